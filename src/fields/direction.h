/* Spherical angles, in radians, and their unit vectors. */
#ifndef VMOM_FIELDS_DIRECTION_H
#define VMOM_FIELDS_DIRECTION_H

#include "base/constants.h"

#include <math.h>

typedef struct {
    double r[3], theta[3], phi[3];
} Direction;

static inline Direction direction_of(double cos_theta, double sin_theta, double cos_phi,
                                     double sin_phi)
{
    return (Direction){.r = {sin_theta * cos_phi, sin_theta * sin_phi, cos_theta},
                       .theta = {cos_theta * cos_phi, cos_theta * sin_phi, -sin_theta},
                       .phi = {-sin_phi, cos_phi, 0}};
}

/* Any angles will do: a negative theta continues a cut through the pole. */
static inline Direction direction_at(double theta, double phi)
{
    return direction_of(cos(theta), sin(theta), cos(phi), sin(phi));
}

static inline Complex component_along(const Complex vector[3], const double unit[3])
{
    return vector[0] * unit[0] + vector[1] * unit[1] + vector[2] * unit[2];
}

/* Without the rounding errors that would hide the number that was typed. */
static inline double degrees_of(double angle)
{
    return round(angle / DEGREE * 1e10) / 1e10;
}

/* Every theta at every phi. Arrays over it are [theta][phi]. */
typedef struct {
    int theta_count, phi_count;
    const double *theta, *phi;
} Angles;

#endif
