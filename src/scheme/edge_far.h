/* The edge scheme's tables far from the source, in closed form.
 *
 * There A is the Green's function g, and B is the transform of w(kappa) / (kappa^2 - k^2), with
 * w = kappa^2 / |d|^2. The term of order kappa^2n in w splits into cubic harmonics of degree l, and
 * each transforms to the same harmonic times (-1)^(l/2) k^2n (-jk / 4 pi) h_l(kR), less the
 * negative powers of k in that product, which the singularity of w at the origin cancels. No
 * periodic grid is needed, so the cost is that of the offsets asked for, whatever the grid's shape.
 */
#ifndef VMOM_SCHEME_EDGE_FAR_H
#define VMOM_SCHEME_EDGE_FAR_H

#include "base/constants.h"

/* From this offset on, along any axis, T is right to a few parts in 1e7 of its largest entry. */
enum { EDGE_FAR_FROM = 16 };

typedef struct EdgeFar EdgeFar;

EdgeFar *edge_far_create(Complex k);
void edge_far_destroy(EdgeFar *far);
void edge_far_at(EdgeFar *far, const int offset[3], Complex *a, Complex *b);

#endif
