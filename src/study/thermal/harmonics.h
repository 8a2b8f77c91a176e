/* The real vector spherical harmonics: an orthonormal basis of the tangent fields on the unit
 * sphere, numbered by rising degree. No MPI. */
#ifndef VMOM_STUDY_THERMAL_HARMONICS_H
#define VMOM_STUDY_THERMAL_HARMONICS_H

#include "base/constants.h"

#include <stdint.h>

/* Of degree 1 to `degree`. */
static inline int64_t harmonic_count(int degree)
{
    return 2 * (int64_t)degree * (degree + 2);
}

/* A harmonic's dependence on phi is that of cos(m phi) for an order m >= 0, or of sin(-m phi). */
int harmonic_order(int64_t index);

/* Along a circle of latitude, the theta and phi components are Re(value exp(j |m| phi)). */
void harmonic_on_ring(int64_t index, double cos_theta, double sin_theta, Complex value[2]);

/* The Cartesian components at a unit vector, with the pole along `axis`. */
void harmonic_at(int64_t index, int axis, const double direction[3], double value[3]);

#endif
