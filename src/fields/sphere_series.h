/* A smooth Cartesian vector over all directions, as a double Fourier series: letting theta run on
 * to 2 pi, through f(2 pi - theta, phi) = f(theta, phi + pi), makes it periodic in both angles. */
#ifndef VMOM_FIELDS_SPHERE_SERIES_H
#define VMOM_FIELDS_SPHERE_SERIES_H

#include "fields/direction.h"

#include <stdint.h>

typedef struct {
    int n;                 /* harmonics of each angle; even */
    Complex *coefficients; /* owned; [component][theta's harmonic][phi's], in an FFT's order */
} SphereSeries;

/* Zero, with room for harmonics up to the degree. */
SphereSeries sphere_series_create(int degree);
void sphere_series_destroy(SphereSeries *series);

static inline int64_t sphere_series_size(const SphereSeries *series)
{
    return 3 * (int64_t)series->n * series->n;
}

/* It is fitted to samples at the first n / 2 of these thetas and at n of these phis. */
static inline double sphere_series_theta(const SphereSeries *series, int index)
{
    return 2 * PI * (index + 0.5) / series->n;
}

static inline double sphere_series_phi(const SphereSeries *series, int index)
{
    return 2 * PI * index / series->n;
}

/* `samples` is [theta][phi][component]. */
void sphere_series_fit(SphereSeries *series, const Complex *samples);

/* The term may have fewer harmonics than the sum. */
void sphere_series_add(SphereSeries *sum, Complex weight, const SphereSeries *term);

/* Visits every direction of a grid with the vector there, and its place in a [theta][phi] array. */
typedef void (*DirectionVisitor)(void *context, int64_t place, const Direction *direction,
                                 const Complex vector[3]);
void sphere_series_visit(const SphereSeries *series, Angles angles, DirectionVisitor visitor,
                         void *context);

#endif
