/* The figures of a pattern's main beam. Angles are in radians. No MPI. */
#ifndef VMOM_STUDY_PORTS_LOBES_H
#define VMOM_STUDY_PORTS_LOBES_H

#include "base/constants.h"

typedef struct {
    const void *context;
    /* E_theta and E_phi, for theta within [0, pi]. */
    void (*at)(const void *context, double theta, double phi, Complex field[2]);
    int degree; /* the highest of the spherical harmonics that make it up */
} Pattern;

typedef struct {
    /* Between the half-power points, or 2 pi if there are none. Both planes hold the peak's
     * direction, and the E plane the long axis of its polarisation. */
    double e_plane_width, h_plane_width;
    /* Relative to the peak, or zero if there is none: the highest lobe in those planes between the
     * half-power points and the back lobe, and the power in the opposite direction. */
    double side_lobe, back;
} Lobes;

/* Of the beam whose peak is in this direction. */
Lobes lobes_measure(const Pattern *pattern, double theta, double phi);

#endif
