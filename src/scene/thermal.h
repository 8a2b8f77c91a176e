/* The settings of the thermal study, in SI. */
#ifndef VMOM_SCENE_THERMAL_H
#define VMOM_SCENE_THERMAL_H

#include "scene/reader.h"

enum { THERMAL_MAX_TEMPERATURES = 1000, THERMAL_MAX_REALIZATIONS = 10000000 };

typedef enum { LAW_PLANCK, LAW_RAYLEIGH_JEANS } ThermalLaw;
typedef enum { THERMAL_AUTO, THERMAL_TRACE, THERMAL_MODAL, THERMAL_MONTE_CARLO } ThermalMethod;

/* What the thermal and the waveguide study share. */
typedef struct {
    Series temperatures; /* at least one; of the bodies that have none of their own */
    ThermalLaw law;
} Warmth;

struct Thermal {
    Warmth warmth;
    ThermalMethod method;
    int realizations;    /* with a target error, the most */
    double target_error; /* relative; zero for none */
    int64_t seed;
    bool rms_field;
    int field_realizations; /* behind the RMS field, unless the method finds it exactly */
    double area;            /* of the black body; zero takes it from the shapes */
};

/* The top-level keys that select this study, ending with NULL. */
extern const char *const thermal_keys[];
/* By ThermalMethod, ending with NULL. */
extern const char *const thermal_method_names[];

Status thermal_read(Reader *reader, Node *root);
void thermal_destroy(Thermal *thermal);

/* The keys `temperature` and `law` of a map. Without the first, `fallback` is the temperature,
 * unless it is NaN. The caller frees the temperatures, even after a failure. */
Status warmth_read(Node *map, double fallback, Warmth *warmth);

#endif
