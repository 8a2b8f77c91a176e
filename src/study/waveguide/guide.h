/* The propagating modes of a rectangular guide that ends in a slab and a short, at one frequency.
 * By reciprocity, a current moment J at r sends the amplitude -J.E(r)/2 into a mode, where E is the
 * field that this mode sets up in the slab when it arrives with unit amplitude. No MPI. */
#ifndef VMOM_STUDY_WAVEGUIDE_GUIDE_H
#define VMOM_STUDY_WAVEGUIDE_GUIDE_H

#include "base/constants.h"

#include <stdbool.h>

/* In SI. Positions count from the slab's centre, with the short at z = -thickness/2. */
typedef struct {
    double width, height, thickness;
    double frequency;
    double filling; /* the permittivity of the open guide */
    Complex eps;    /* the slab's; may be a perfect conductor's */
} Guide;

typedef struct {
    bool tm;
    int m, n;           /* half periods across the width and the height */
    double cutoff;      /* in Hz, in the open guide */
    Complex reflection; /* of the transverse electric field, at the slab's face */
    Complex beta;       /* the wavenumber along z in the slab */
    Complex amplitude;  /* of the standing wave there */
} GuideMode;

/* No fewer than guide_modes returns, and found at once. */
double guide_mode_bound(const Guide *guide);
/* By rising cut-off; a mode at its cut-off carries nothing and is left out. The caller frees them.
 */
GuideMode *guide_modes(const Guide *guide, int *count);

/* The watts that a peak current moment, in A m, sends into the mode from a point of the slab. */
double guide_source_power(const Guide *guide, const GuideMode *mode, const double position[3],
                          const Complex moment[3]);
/* The power per unit Theta of the fluctuating sources of the whole slab: guide_source_power summed
 * over three orientations and integrated over the volume. */
double guide_slab_emission(const Guide *guide, const GuideMode *mode);

#endif
