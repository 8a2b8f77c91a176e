/* The settings of the thermal study, in SI. */
#ifndef VMOM_SCENE_THERMAL_H
#define VMOM_SCENE_THERMAL_H

#include "scene/reader.h"

enum { THERMAL_MAX_TEMPERATURES = 1000, THERMAL_MAX_REALIZATIONS = 10000000 };

typedef enum { THERMAL_AUTO, THERMAL_TRACE, THERMAL_MODAL, THERMAL_MONTE_CARLO } ThermalMethod;

struct Thermal {
    Series temperatures; /* of the bodies that have none of their own */
    ThermalMethod method;
    int realizations;
    double target_error; /* relative; zero for none */
    int64_t seed;
};

/* The top-level keys that select this study, ending with NULL. */
extern const char *const thermal_keys[];

Status thermal_read(Reader *reader, Node *root);
void thermal_destroy(Thermal *thermal);

#endif
