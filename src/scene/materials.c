/* The sections `materials` and `background`, and materials where they are used. */
#include "base/alloc.h"
#include "base/text.h"
#include "material/measured.h"
#include "scene/sections.h"

static const char *const built_in[] = {"vacuum", "pec", "background"};

static const Material *keep(Reader *reader, Material *material)
{
    Scene *scene = reader->scene;
    scene->materials = alloc_reserve(scene->materials, &reader->material_capacity,
                                     scene->material_count + 1, sizeof(Material *));
    return scene->materials[scene->material_count++] = material;
}

/* What a stored scene has in place of a material from a file. */
static bool is_unread(const Reader *reader, const Material *material)
{
    Complex eps = 0;
    return reader->stored &&
           material_eps(material, reader->scene->frequencies[0], &eps) != STATUS_OK;
}

static Status check_frequencies(const Reader *reader, Node *definition, const Material *material)
{
    const Scene *scene = reader->scene;
    const int count = material_is_dispersive(material) ? scene->frequency_count : 1;
    Complex eps = 0;
    for (int i = 0; i < count && !reader->stored && !definition->checked; i++) {
        if (material_eps(material, scene->frequencies[i], &eps) == STATUS_OK)
            continue;
        const Node *file = node_at(definition, "file");
        if (node_given(file))
            error_prefix("%.200s", file->text);
        return node_blame(definition, STATUS_BAD_INPUT);
    }
    definition->checked = true;
    return STATUS_OK;
}

static Status define(Reader *reader, Node *node, const char *name, const Material **defined)
{
    Material *material = NULL;
    const Status status = material_from_models(reader, node, name, &material);
    if (material)
        *defined = keep(reader, material);
    return status;
}

static Status refuse_name(const Node *node, const Node *defined, const char *name)
{
    const char **names = NEW(const char *, defined->count + COUNT_OF(built_in));
    int count = 0;
    for (int i = 0; i < defined->count; i++)
        names[count++] = defined->items[i]->key;
    for (int i = 0; i < COUNT_OF(built_in); i++)
        names[count++] = built_in[i];
    const char *nearest = nearest_word(name, names, count);
    char list[400];
    list_words(names, count, list, sizeof list);
    free(names);
    if (text_is_digit(*name))
        return REFUSE(node, "must be a name or a map, such as {eps: %.60s}", name);
    if (nearest)
        return REFUSE(node, "unknown material '%.60s'; did you mean '%s'?", name, nearest);
    return REFUSE(node, "unknown material '%.60s'; there are %s", name, list);
}

/* The named materials stand first in the scene's list, in the order of their keys. */
static Status look_up(Reader *reader, const Node *node, const char *name, const Material **material)
{
    const Node *defined = node_at(node->tree->root, "materials");
    const int index = node_find(defined, name);
    if (index >= 0) {
        *material = reader->scene->materials[index];
        TRY(check_frequencies(reader, defined->items[index], *material));
    } else if (text_equal(name, "background")) {
        *material = reader->scene->background;
        if (!*material)
            return REFUSE(node, "must name a material other than itself");
    } else if (text_equal(name, "vacuum")) {
        *material = reader->vacuum =
            reader->vacuum ? reader->vacuum : keep(reader, material_create("vacuum", 1));
    } else if (text_equal(name, "pec")) {
        *material = reader->pec =
            reader->pec ? reader->pec : keep(reader, material_create("pec", INFINITY));
    } else {
        return refuse_name(node, defined, name);
    }
    return STATUS_OK;
}

Status read_material(Reader *reader, Node *node, const char *fallback, const Material **material)
{
    if (node->kind == NODE_MAP) {
        char *name = node_path(node);
        const Status status = define(reader, node, name, material);
        free(name);
        return status == STATUS_OK ? check_frequencies(reader, node, *material) : status;
    }
    const char *name = fallback;
    if (node->kind == NODE_LIST)
        return REFUSE(node, "must be a material's name or a map such as {eps: 4}, got a list");
    TRY(read_text(node, fallback ? OPTIONAL : REQUIRED, &name));
    return look_up(reader, node, name, material);
}

static Status read_named(Reader *reader, Node *node)
{
    node->asked = true;
    TRY(check_name(node, node->key));
    for (int i = 0; i < COUNT_OF(built_in); i++)
        if (text_equal(node->key, built_in[i]))
            return REFUSE(node, "is built in, and cannot be defined again");
    if (node_is(node, "pec") || node_is(node, "vacuum")) {
        keep(reader, material_create(node->key, node_is(node, "pec") ? INFINITY : 1));
        return STATUS_OK;
    }
    if (node->kind != NODE_MAP)
        return REFUSE(node, "must be a map such as {eps: 4}, or pec or vacuum");
    const Material *material = NULL;
    TRY(define(reader, node, node->key, &material));
    /* A scene may list tables that it does not use, and their ranges are then of no concern. */
    return material_is_dispersive(material) ? STATUS_OK : check_frequencies(reader, node, material);
}

static Status recall_background(Reader *reader, const Node *node)
{
    Scene *scene = reader->scene;
    const int count = scene->frequency_count;
    if (reader->stored->frequency_count != count)
        return REFUSE(node, "was stored for %d frequencies, not %d",
                      reader->stored->frequency_count, count);
    Table table = {.columns = 3, .rows = count, .values = NEW(double, 3 * (int64_t)count)};
    for (int64_t i = 0; i < count; i++) {
        table.values[3 * i] = scene->frequencies[i];
        table.values[3 * i + 1] = creal(reader->stored->background[i]);
        table.values[3 * i + 2] = -cimag(reader->stored->background[i]);
    }
    Measured measured = {.loss_kind = LOSS_EPS};
    curve_from_table(&table, 0, 1, 1, 1, &measured.real);
    curve_from_table(&table, 0, 1, 2, 1, &measured.loss);
    Material *material = material_create(material_name(scene->background), 0);
    Term term;
    const Status status = term_measured(&measured, &term);
    if (status == STATUS_OK)
        material_add(material, term);
    measured_destroy(&measured);
    table_destroy(&table);
    for (int i = 0; i < scene->material_count; i++)
        if (scene->materials[i] == scene->background) {
            material_destroy(scene->materials[i]);
            scene->background = scene->materials[i] = material;
            return status;
        }
    material_destroy(material);
    return FAILURE("the background is not among the materials");
}

static Status read_background(Reader *reader, Node *node)
{
    Scene *scene = reader->scene;
    TRY(read_material(reader, node, "vacuum", &scene->background));
    if (is_unread(reader, scene->background))
        TRY(recall_background(reader, node));
    for (int i = 0; i < scene->frequency_count; i++) {
        const Complex eps = scene_background_eps(scene, scene->frequencies[i]);
        if (eps_is_pec(eps))
            return REFUSE(node, "cannot be a perfect conductor, in which no wave travels");
        if (eps_is_conductor(eps) || !(creal(eps) > 0))
            return REFUSE(node,
                          "cannot be a conductor: it needs Re eps > 0 and |eps| <= 1000, but "
                          "has %g%+gj at %.7g GHz",
                          creal(eps), cimag(eps), scene->frequencies[i] / 1e9);
    }
    return STATUS_OK;
}

Status materials_read(Reader *reader, Node *root)
{
    Node *materials = node_at(root, "materials");
    TRY(read_map(materials, OPTIONAL));
    for (int i = 0; i < materials->count; i++)
        TRY(read_named(reader, materials->items[i]));
    return read_background(reader, node_at(root, "background"));
}
