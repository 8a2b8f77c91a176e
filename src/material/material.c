#include "material/material.h"

#include "base/alloc.h"

/* A table's end, typed to seven digits as a frequency, still counts as inside it. */
static const double RANGE_SLACK = 1e-6;

struct Material {
    char *name;
    Complex constant;
    Term *terms;
    int64_t term_count, capacity;
};

Material *material_create(const char *name, Complex constant)
{
    Material *material = NEW(Material, 1);
    material->name = alloc_printf("%s", name);
    material->constant = constant;
    return material;
}

void material_destroy(Material *material)
{
    if (!material)
        return;
    for (int64_t i = 0; i < material->term_count; i++)
        free(material->terms[i].data);
    free(material->terms);
    free(material->name);
    free(material);
}

void material_add(Material *material, Term term)
{
    material->terms =
        alloc_reserve(material->terms, &material->capacity, material->term_count + 1, sizeof(Term));
    material->terms[material->term_count++] = term;
}

bool material_is_dispersive(const Material *material)
{
    return material->term_count > 0;
}

const char *material_name(const Material *material)
{
    return material->name;
}

static Status check_range(const Term *term, double frequency)
{
    if (term->highest == 0 || (frequency >= term->lowest * (1 - RANGE_SLACK) &&
                               frequency <= term->highest * (1 + RANGE_SLACK)))
        return STATUS_OK;
    const bool tera = term->lowest >= 1e12;
    const double unit = tera ? 1e12 : 1e9;
    const char *name = tera ? "THz" : "GHz";
    return BAD_INPUT("%.7g %s is outside the range of its data, %.7g to %.7g %s (wavelengths of "
                     "%.7g to %.7g um)",
                     frequency / unit, name, term->lowest / unit, term->highest / unit, name,
                     1e6 * SPEED_OF_LIGHT / term->highest, 1e6 * SPEED_OF_LIGHT / term->lowest);
}

Status material_eps(const Material *material, double frequency, Complex *eps)
{
    *eps = material->constant;
    if (eps_is_pec(*eps))
        return STATUS_OK;
    for (int64_t i = 0; i < material->term_count; i++) {
        const Term *term = &material->terms[i];
        TRY(check_range(term, frequency));
        *eps += term->eps(term->data, frequency);
    }
    if (!(abs2(*eps) < 1e100))
        return BAD_INPUT("has no finite permittivity at %.7g GHz", frequency / 1e9);
    if (abs2(*eps) < 1e-24)
        return BAD_INPUT("has a permittivity of zero at %.7g GHz; give it some loss",
                         frequency / 1e9);
    if (cimag(*eps) > 0)
        return BAD_INPUT("eps = %g%+gj at %.7g GHz means gain: " TIME_CONVENTION, creal(*eps),
                         cimag(*eps), frequency / 1e9);
    return STATUS_OK;
}

Complex material_conductivity(const Material *material, double frequency)
{
    if (eps_is_pec(material->constant))
        return INFINITY;
    Complex eps = I * cimag(material->constant);
    for (int64_t i = 0; i < material->term_count; i++) {
        const Term *term = &material->terms[i];
        const Complex part = term->eps(term->data, frequency);
        eps += term->of_carriers ? part : I * cimag(part);
    }
    return I * 2 * PI * frequency * EPSILON_0 * eps;
}
