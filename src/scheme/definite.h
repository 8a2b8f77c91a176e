/* Keeps the edge scheme's K definite at any contrast.
 *
 * A node's couplings come from its own cube and the diagonal from its edges' cubes. Above a
 * contrast of about 15, an edge in the denser material then has too small a K for the couplings of
 * the node at its end. K becomes indefinite, and the surface rings with resonances that the body
 * lacks. */
#ifndef VMOM_SCHEME_DEFINITE_H
#define VMOM_SCHEME_DEFINITE_H

#include "base/constants.h"

/* Gives the weights of a node's two edges along each axis, in the means that `cross` couples. They
 * are 1/2 wherever that is safe. Else they lean towards the edge with the larger |K|, as far as is
 * needed, and if that is not enough `cross` shrinks. `sizes` holds each edge's |K|, and zero for
 * one that takes no part, which gets no weight. */
void definite_weights(const double sizes[3][2], Complex cross[3], double weights[3][2]);

#endif
