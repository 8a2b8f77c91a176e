/* Weights that give a function's value at one point from its samples elsewhere. */
#ifndef VMOM_FIELDS_WEIGHTS_H
#define VMOM_FIELDS_WEIGHTS_H

/* Of the polynomial through `count` distinct nodes, at x. */
void weights_lagrange(int count, const double *nodes, double x, double *weights);

/* Of the polynomial that best fits scattered samples, at the origin; `at` is in cells, and nearer
 * samples count more. The degree is the highest, up to `degree` and at most 3, that does not
 * amplify the samples' errors unduly. Samples that lie in a plane or on a line are fine. */
void weights_fit(int count, const double (*at)[3], int degree, double *weights);

/* The least order from which the Bessel functions J_n(x) stay below a tolerance: the number of
 * Chebyshev nodes, or of harmonics, that exp(j x t) needs over |t| <= 1. */
int band_limit(double x, double tolerance);

#endif
