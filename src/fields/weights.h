/* Weights that give a function's value at one point from its samples elsewhere. */
#ifndef VMOM_FIELDS_WEIGHTS_H
#define VMOM_FIELDS_WEIGHTS_H

/* Of the polynomial through `count` distinct nodes, at x. */
void weights_lagrange(int count, const double *nodes, double x, double *weights);

typedef struct {
    int count;
    const double (*at)[3]; /* in cells; they may all lie in a plane or on a line */
    const double *trust;   /* how much each counts, besides its nearness; NULL for all alike */
} Scatter;

/* Of the polynomial that best fits the samples, at the origin. Its degree is the highest, up to
 * `degree` and at most 3, at which the weights' magnitudes add up to no more than `amplification`.
 */
void weights_fit(Scatter samples, int degree, double amplification, double *weights);

/* The least order from which the Bessel functions J_n(x) stay below a tolerance: the number of
 * Chebyshev nodes, or of harmonics, that exp(j x t) needs over |t| <= 1. */
int band_limit(double x, double tolerance);

#endif
