#include "scene/thermal.h"

#include "base/alloc.h"

const char *const thermal_keys[] = {"thermal", NULL};

Status thermal_read(Reader *reader, Node *root)
{
    static const char *const methods[] = {"auto", "trace", "modal", "monte_carlo", NULL};
    Thermal *thermal = reader->scene->thermal = NEW(Thermal, 1);
    *thermal = (Thermal){.realizations = 100, .seed = 1};
    Node *node = node_at(root, "thermal");
    TRY(read_series(node_at(node, "temperature"), REQUIRED | NOT_NEGATIVE, THERMAL_MAX_TEMPERATURES,
                    &thermal->temperatures));
    int method = THERMAL_AUTO;
    TRY(read_choice(node_at(node, "method"), OPTIONAL, methods, &method));
    thermal->method = (ThermalMethod)method;
    TRY(read_int64(node_at(node, "seed"), OPTIONAL, 0, INT64_MAX, &thermal->seed));

    /* A finished run may be extended, so how far to go is no part of the fingerprint. */
    Node *realizations = node_at(node, "realizations"), *target = node_at(node, "target_error");
    realizations->incidental = target->incidental = true;
    TRY(read_int(realizations, OPTIONAL, 1, THERMAL_MAX_REALIZATIONS, &thermal->realizations));
    return read_between(target, POSITIVE, 0, 1, &thermal->target_error);
}

void thermal_destroy(Thermal *thermal)
{
    if (!thermal)
        return;
    free(thermal->temperatures.values);
    free(thermal);
}
