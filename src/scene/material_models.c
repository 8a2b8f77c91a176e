/* The keys of one material. Each model adds its terms to the permittivity. */
#include "base/alloc.h"
#include "material/models.h"
#include "scene/material_file.h"
#include "scene/sections.h"

static Status read_loss(const Node *node, unsigned rules, double *value)
{
    TRY(read_number(node, rules, value));
    if (*value < 0)
        return REFUSE(node, "must not be negative, got %.60s, which means gain: " TIME_CONVENTION,
                      node->text);
    return STATUS_OK;
}

static Status add_sigma(Reader *reader, Node *node, Material *material)
{
    (void)reader;
    double sigma = 0;
    TRY(read_loss(node, REQUIRED, &sigma));
    material_add(material, term_drude(sigma, 0));
    return STATUS_OK;
}

static Status add_drude(Reader *reader, Node *node, Material *material)
{
    (void)reader;
    double sigma = 0, tau = 0;
    TRY(read_loss(node_at(node, "sigma_dc"), REQUIRED, &sigma));
    TRY(read_number(node_at(node, "tau"), REQUIRED | NOT_NEGATIVE, &tau));
    material_add(material, term_drude(sigma, tau));
    return STATUS_OK;
}

static Status add_silicon(Reader *reader, Node *node, Material *material)
{
    (void)reader;
    double electrons = 0, mass = SILICON_MASS, tau = 0;
    TRY(read_between(node_at(node, "electrons"), REQUIRED | NOT_NEGATIVE, 0, 5e28, &electrons));
    TRY(read_number(node_at(node, "tau"), POSITIVE, &tau));
    Node *mass_node = node_at(node, "mass");
    TRY(read_number(mass_node, POSITIVE, &mass));
    if (mass < 1e-3 || mass > 1e3)
        return REFUSE(mass_node, "is in electron masses, such as %g, got %g", SILICON_MASS, mass);
    if (electrons > 0)
        material_add(material, term_silicon(electrons, mass, tau));
    return STATUS_OK;
}

static Status add_debye(Reader *reader, Node *node, Material *material)
{
    (void)reader;
    double strength = 0, tau = 0;
    TRY(read_loss(node_at(node, "delta_eps"), REQUIRED, &strength));
    TRY(read_loss(node_at(node, "tau"), REQUIRED, &tau));
    material_add(material, term_debye(strength, tau));
    return STATUS_OK;
}

static Status add_lorentz(Reader *reader, Node *node, Material *material)
{
    (void)reader;
    double strength = 0, resonance = 0, damping = 0;
    TRY(read_loss(node_at(node, "delta_eps"), REQUIRED, &strength));
    TRY(read_number(node_at(node, "frequency"), REQUIRED | POSITIVE | FREQUENCY, &resonance));
    TRY(read_loss(node_at(node, "damping"), REQUIRED | FREQUENCY, &damping));
    material_add(material, term_lorentz(strength, resonance, damping));
    return STATUS_OK;
}

static Status add_measured(Reader *reader, const NamedFile *file, bool ignore_loss,
                           Material *material)
{
    Measured measured;
    Term term;
    Status status = material_file_parse(file->path, &file->bytes, reader->report, &measured);
    if (ignore_loss) {
        free(measured.loss.samples);
        measured.loss = (Curve){0};
    }
    if (status == STATUS_OK)
        status = term_measured(&measured, &term);
    if (status == STATUS_OK)
        material_add(material, term);
    measured_destroy(&measured);
    return status;
}

static Status add_file(Reader *reader, Node *node, Material *material)
{
    bool ignore_loss = false;
    TRY(read_bool(node_at(node->parent, "ignore_loss"), OPTIONAL, &ignore_loss));
    NamedFile file;
    Status status = read_file(reader, node, MATERIAL_FILE_LIMIT, &file);
    if (status == STATUS_OK && file.bytes.data)
        status = node_blame(node, add_measured(reader, &file, ignore_loss, material));
    named_file_destroy(&file);
    return status;
}

static const struct {
    const char *key;
    Status (*add)(Reader *reader, Node *node, Material *material);
    bool repeats; /* it may be a list */
} models[] = {
    {"sigma", add_sigma, false}, {"drude", add_drude, true},     {"silicon", add_silicon, false},
    {"debye", add_debye, true},  {"lorentz", add_lorentz, true}, {"file", add_file, false},
};

/* The part that is the same at every frequency. */
static Status read_constant(const Reader *reader, Node *node, Complex *eps)
{
    Node *eps_node = node_at(node, "eps"), *tangent_node = node_at(node, "tan_delta");
    double loss = 0, tangent = 0;
    *eps = node_given(node_at(node, "silicon")) ? SILICON_EPS : 1;
    TRY(read_complex(eps_node, OPTIONAL, eps));
    TRY(read_loss(node_at(node, "eps_loss"), OPTIONAL, &loss));
    TRY(read_loss(tangent_node, OPTIONAL, &tangent));
    if (cimag(*eps) > 0)
        return REFUSE(eps_node, "%g%+gj means gain: " TIME_CONVENTION, creal(*eps), cimag(*eps));
    if (node_given(node_at(node, "file"))) {
        const Node *clash = node_given(eps_node) ? eps_node : tangent_node;
        if (node_given(clash))
            return REFUSE(clash, "cannot go with `file`, which gives the permittivity; eps_loss, "
                                 "sigma and poles can");
        *eps = reader->stored ? NAN : 0;
    }
    *eps -= I * (loss + tangent * fabs(creal(*eps)));
    return STATUS_OK;
}

Status material_from_models(Reader *reader, Node *node, const char *name, Material **material)
{
    Complex constant = 1;
    TRY(read_constant(reader, node, &constant));
    *material = material_create(name, constant);
    for (int m = 0; m < COUNT_OF(models); m++) {
        Node *model = node_at(node, models[m].key);
        TRY(read_list(model, OPTIONAL, SCENE_MAX_POLES));
        const int count = models[m].repeats ? node_count(model) : node_given(model);
        for (int i = 0; i < count; i++)
            TRY(models[m].add(reader, models[m].repeats ? node_item(model, i) : model, *material));
    }
    TRY(refuse_unknown_keys(node, true));
    return node->count > 0 ? STATUS_OK : REFUSE(node, "is empty; give at least eps or sigma");
}
