/* The sections `units` and `frequencies`. */
#include "base/alloc.h"
#include "base/units.h"
#include "scene/sections.h"

static Status read_unit(const Node *node, double (*unit_of)(const char *), const char *names,
                        double *unit)
{
    const char *name = NULL;
    TRY(read_text(node, REQUIRED, &name));
    *unit = unit_of(name);
    return *unit > 0 ? STATUS_OK : REFUSE(node, "must be one of %s, got '%.60s'", names, name);
}

Status units_read(Reader *reader, Node *root)
{
    Tree *tree = root->tree;
    Node *units = node_at(root, "units"), *length = node_at(units, "length");
    if (!node_given(units))
        return REFUSE(units, "is required, as in units: {length: mm, frequency: GHz}");
    TRY(read_unit(node_at(units, "frequency"), unit_of_frequency, FREQUENCY_UNIT_NAMES,
                  &tree->frequency_unit));
    if (length->kind == NODE_MAP) {
        double frequency = 0;
        TRY(read_number(node_at(length, "wavelength_at"), REQUIRED | POSITIVE | FREQUENCY,
                        &frequency));
        tree->length_unit = SPEED_OF_LIGHT / frequency;
    } else {
        TRY(read_unit(length, unit_of_length, LENGTH_UNIT_NAMES " or {wavelength_at: frequency}",
                      &tree->length_unit));
    }
    reader->scene->length_unit = tree->length_unit;
    reader->scene->frequency_unit = tree->frequency_unit;
    return STATUS_OK;
}

static int compare_doubles(const void *first, const void *second)
{
    const double a = *(const double *)first, b = *(const double *)second;
    return (a > b) - (a < b);
}

static Status refuse_repeats(const Scene *scene, const Node *node)
{
    double *sorted = alloc_copy(scene->frequencies, scene->frequency_count, sizeof(double));
    qsort(sorted, (size_t)scene->frequency_count, sizeof(double), compare_doubles);
    Status status = STATUS_OK;
    for (int i = 1; i < scene->frequency_count && status == STATUS_OK; i++)
        if (sorted[i] - sorted[i - 1] <= 1e-12 * sorted[i])
            status = REFUSE(node, "holds %.9g twice", sorted[i] / scene->frequency_unit);
    free(sorted);
    return status;
}

static Status read_adaptive(Node *range, Scene *scene)
{
    Node *adaptive = node_at(range, "adaptive");
    bool asked = false;
    double tolerance = 1e-3;
    TRY(read_bool(adaptive, OPTIONAL, &asked));
    TRY(read_between(node_at(range, "tolerance"), POSITIVE, 0, 1, &tolerance));
    if (asked && node_find(range->parent, "ports") < 0)
        return REFUSE(adaptive, "fits network parameters, and so needs `ports`");
    if (asked && scene->frequencies[0] > scene->frequencies[scene->frequency_count - 1])
        return REFUSE(adaptive, "needs a start below the stop");
    scene->adaptive_tolerance = asked ? tolerance : 0;
    return STATUS_OK;
}

Status frequencies_read(Reader *reader, Node *root)
{
    Scene *scene = reader->scene;
    Node *node = node_at(root, "frequencies");
    Series series = {0};
    const Status status =
        read_series(node, REQUIRED | POSITIVE | FREQUENCY, SCENE_MAX_FREQUENCIES, &series);
    scene->frequency_count = series.count;
    scene->frequencies = series.values;
    TRY(status);
    TRY(refuse_repeats(scene, node));
    return node->kind == NODE_MAP ? read_adaptive(node, scene) : STATUS_OK;
}
