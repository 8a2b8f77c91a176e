#include "scene/thermal.h"

#include "base/alloc.h"

enum { DEFAULT_REALIZATIONS = 100, DEFAULT_MOST_REALIZATIONS = 100000, DEFAULT_FOR_FIELD = 16 };

const char *const thermal_keys[] = {"thermal", NULL};
const char *const thermal_method_names[] = {"auto", "trace", "modal", "monte_carlo", NULL};

Status warmth_read(Node *map, double fallback, Warmth *warmth)
{
    static const char *const laws[] = {"planck", "rayleigh_jeans", NULL};
    int law = LAW_PLANCK;
    TRY(read_choice(node_at(map, "law"), OPTIONAL, laws, &law));
    warmth->law = (ThermalLaw)law;
    Node *temperature = node_at(map, "temperature");
    if (node_given(temperature) || isnan(fallback))
        return read_series(temperature, REQUIRED | NOT_NEGATIVE, THERMAL_MAX_TEMPERATURES,
                           &warmth->temperatures);
    warmth->temperatures = (Series){1, alloc_copy(&fallback, 1, sizeof fallback)};
    return STATUS_OK;
}

/* NaN unless every body has a temperature of its own. */
static double highest_own_temperature(const Scene *scene)
{
    double highest = NAN;
    for (int b = 0; b < scene->body_count; b++) {
        if (isnan(scene->bodies[b].temperature))
            return NAN;
        highest = fmax(highest, scene->bodies[b].temperature);
    }
    return highest;
}

static Status read_sampling(Node *node, Thermal *thermal)
{
    TRY(read_int64(node_at(node, "seed"), OPTIONAL, 0, INT64_MAX, &thermal->seed));
    /* A finished run may be extended, so how far to go is no part of the fingerprint, except where
     * it decides the method. */
    Node *realizations = node_at(node, "realizations"), *target = node_at(node, "target_error");
    realizations->incidental = true;
    target->incidental = thermal->method != THERMAL_AUTO;
    TRY(read_between(target, POSITIVE, 0, 1, &thermal->target_error));
    thermal->realizations =
        thermal->target_error > 0 ? DEFAULT_MOST_REALIZATIONS : DEFAULT_REALIZATIONS;
    TRY(read_int(realizations, OPTIONAL, 1, THERMAL_MAX_REALIZATIONS, &thermal->realizations));

    Node *for_field = node_at(node, "field_realizations");
    thermal->rms_field = thermal->method == THERMAL_MONTE_CARLO || node_given(for_field);
    TRY(read_bool(node_at(node, "rms_field"), OPTIONAL, &thermal->rms_field));
    return read_int(for_field, OPTIONAL, 1, THERMAL_MAX_REALIZATIONS, &thermal->field_realizations);
}

Status thermal_read(Reader *reader, Node *root)
{
    Scene *scene = reader->scene;
    Thermal *thermal = scene->thermal = NEW(Thermal, 1);
    *thermal = (Thermal){.seed = 1, .field_realizations = DEFAULT_FOR_FIELD};
    Node *node = node_at(root, "thermal");
    TRY(warmth_read(node, highest_own_temperature(scene), &thermal->warmth));
    int method = THERMAL_AUTO;
    TRY(read_choice(node_at(node, "method"), OPTIONAL, thermal_method_names, &method));
    thermal->method = (ThermalMethod)method;
    TRY(read_number(node_at(node, "area"), POSITIVE, &thermal->area));
    thermal->area *= scene->length_unit * scene->length_unit;
    return read_sampling(node, thermal);
}

void thermal_destroy(Thermal *thermal)
{
    if (!thermal)
        return;
    free(thermal->warmth.temperatures.values);
    free(thermal);
}
