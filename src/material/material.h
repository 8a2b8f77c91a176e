/* Permittivity against frequency. No MPI. */
#ifndef VMOM_MATERIAL_MATERIAL_H
#define VMOM_MATERIAL_MATERIAL_H

#include "base/constants.h"
#include "base/error.h"

#include <math.h>
#include <stdbool.h>

typedef struct Material Material;

const char *material_name(const Material *material);

/* Relative to vacuum, with loss as a negative imaginary part; a perfect conductor's real part is
 * INFINITY. Refuses a frequency, in Hz, outside the material's range. */
Status material_eps(const Material *material, double frequency, Complex *eps);

static inline bool eps_is_pec(Complex eps)
{
    return isinf(creal(eps));
}

/* Whether a permittivity, relative to the background, is a good conductor's, which is never
 * averaged with its neighbours. */
static inline bool eps_is_conductor(Complex eps)
{
    return creal(eps) < 0 || abs2(eps) > 1e6;
}

#endif
