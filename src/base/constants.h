/* Physical constants in SI (CODATA 2018), and the complex type. Time goes as exp(+j omega t). */
#ifndef VMOM_BASE_CONSTANTS_H
#define VMOM_BASE_CONSTANTS_H

#include <complex.h>

typedef double _Complex Complex;

/* The GNU C library offers it to GCC alone. */
#ifndef CMPLX
#define CMPLX(re, im) __builtin_complex((double)(re), (double)(im))
#endif

#define PI 3.14159265358979323846
#define DEGREE (PI / 180)
#define SPEED_OF_LIGHT 299792458.0
#define EPSILON_0 8.8541878128e-12
#define MU_0 (1 / (EPSILON_0 * SPEED_OF_LIGHT * SPEED_OF_LIGHT))
#define ETA_0 (1 / (EPSILON_0 * SPEED_OF_LIGHT))
#define PLANCK 6.62607015e-34
#define BOLTZMANN 1.380649e-23
#define ELECTRON_CHARGE 1.602176634e-19
#define ELECTRON_MASS 9.1093837015e-31

static inline double abs2(Complex z)
{
    return creal(z) * creal(z) + cimag(z) * cimag(z);
}

static inline int min_int(int a, int b)
{
    return a < b ? a : b;
}

static inline int max_int(int a, int b)
{
    return a > b ? a : b;
}

#endif
