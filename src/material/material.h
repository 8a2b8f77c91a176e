/* Permittivity against frequency. No MPI. */
#ifndef VMOM_MATERIAL_MATERIAL_H
#define VMOM_MATERIAL_MATERIAL_H

#include "base/constants.h"
#include "base/error.h"

#include <math.h>
#include <stdbool.h>

typedef struct Material Material;

/* A material's permittivity is the sum of its terms. */
typedef struct {
    Complex (*eps)(const void *data, double frequency); /* called only within the range */
    void *data;                                         /* owned; one block */
    double lowest, highest;                             /* its range in Hz; highest is 0 for none */
    bool of_carriers;                                   /* free ones, as opposed to bound charges */
} Term;

/* The name is copied. `constant` is its first term. */
Material *material_create(const char *name, Complex constant);
void material_destroy(Material *material);
/* Takes over the term's data. */
void material_add(Material *material, Term term);
bool material_is_dispersive(const Material *material);

/* For messages that refuse gain. */
#define TIME_CONVENTION                                                                            \
    "time goes as exp(+j omega t), so a lossy material has a negative Im eps, and a positive "     \
    "eps_loss, tan_delta, sigma or k"

const char *material_name(const Material *material);

/* Relative to vacuum, with loss as a negative imaginary part; a perfect conductor's real part is
 * INFINITY. Refuses a frequency, in Hz, outside the material's range, and a value that is zero, not
 * finite or means gain. */
Status material_eps(const Material *material, double frequency, Complex *eps);

/* In S/m, at a frequency that material_eps accepts: the complex conductivity of its free carriers,
 * plus omega eps0 times the loss of everything else. Infinite for a perfect conductor. */
Complex material_conductivity(const Material *material, double frequency);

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
