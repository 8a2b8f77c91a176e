/* The discretisations. Private to this folder; others ask scheme_of. */
#ifndef VMOM_SCHEME_SCHEMES_H
#define VMOM_SCHEME_SCHEMES_H

#include "scheme/scheme.h"

extern const Scheme edge_scheme, voxel_scheme;

/* The scalar Green's function, exp(-jkR) / (4 pi R). */
static inline Complex green(Complex k, double distance)
{
    return cexp(-I * k * distance) / (4 * PI * distance);
}

/* sin(x) / x */
static inline Complex sinc(Complex x)
{
    return abs2(x) < 1e-16 ? 1 : csin(x) / x;
}

#endif
