/* Rational interpolation of a vector against frequency, in barycentric form:
 *
 *     v(x) = sum w_j v_j / (x - x_j)  /  sum w_j / (x - x_j).
 *
 * The weights make sum w_j v_j as small as can be. With many components that is the minimal
 * rational interpolant: n samples give n - 1 poles, twice as many as a fit to one component finds,
 * and noise is averaged over the components. Whatever depends linearly on the vector shares its
 * poles, and is interpolated by the same coefficients. No MPI. */
#ifndef VMOM_STUDY_PORTS_RATIONAL_H
#define VMOM_STUDY_PORTS_RATIONAL_H

#include "base/constants.h"

#include <stdint.h>

enum { RATIONAL_RIVALS = 2, RATIONAL_MIN_SAMPLES = 1 + RATIONAL_RIVALS, RATIONAL_MAX_SAMPLES = 32 };

typedef struct {
    int count;
    double at[RATIONAL_MAX_SAMPLES];
    /* The best weights, then the next best. */
    Complex weights[1 + RATIONAL_RIVALS][RATIONAL_MAX_SAMPLES];
} Rational;

/* The places rise, and each sample has `length` components, which is at least `count`. */
Rational rational_fit(int count, const double *at, const Complex *const *samples, int64_t length);

/* What to multiply each sample by, away from the samples' own places. */
typedef struct {
    Complex value[RATIONAL_MAX_SAMPLES];
    /* For the change, to first order, if the next best weights were added. It estimates the error,
     * and is large at a spurious pole, where a further sample then removes it. */
    Complex doubt[RATIONAL_RIVALS][RATIONAL_MAX_SAMPLES];
} Blend;

Blend rational_blend(const Rational *rational, double x);

#endif
