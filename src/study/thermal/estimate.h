/* The emission of one frequency as its items come in: exact terms add, and realizations are
 * averaged. Nothing is collective. */
#ifndef VMOM_STUDY_THERMAL_ESTIMATE_H
#define VMOM_STUDY_THERMAL_ESTIMATE_H

#include "study/thermal/spectrum.h"

typedef struct {
    double mean, squares; /* the squares of the deviations, summed */
} Moments;

typedef struct {
    const Scene *scene;
    double frequency;
    ThermalMethod method;
    int64_t samples;
    double *own_theta; /* of each body; NaN if it follows the scene's temperature */
    double *theta;     /* at each of the scene's temperatures */
    Moments *bodies;   /* power over Theta */
    Moments *totals;   /* W/Hz at each of the scene's temperatures */
    double remainder;  /* the W/Hz of the first total that came from shared solves */
} Estimate;

Estimate estimate_create(const Scene *scene, double frequency);
void estimate_destroy(Estimate *estimate);
void estimate_add(Estimate *estimate, const Record *item);

/* At one of the scene's temperatures, beside a black body of this area in square metres that is as
 * warm as the warmest body that emits. */
Emission estimate_total(const Estimate *estimate, int temperature, double area);
/* The power and its error alone, at the first temperature. */
Emission estimate_body(const Estimate *estimate, int body);
/* The largest standard error over its power, among the temperatures. */
double estimate_relative_error(const Estimate *estimate);

#endif
