#include "study/ports/rational.h"

#include "base/alloc.h"

#include <cblas.h>
#include <lapacke.h>

Rational rational_fit(int count, const double *at, const Complex *const *samples, int64_t length)
{
    Rational rational = {.count = count};
    /* Of unit length, so that a sample on a resonance does not outweigh the rest. */
    Complex *columns = NEW(Complex, length * count);
    double scales[RATIONAL_MAX_SAMPLES], singular[RATIONAL_MAX_SAMPLES],
        spare[RATIONAL_MAX_SAMPLES];
    for (int j = 0; j < count; j++) {
        rational.at[j] = at[j];
        const double norm = cblas_dznrm2((int)length, samples[j], 1);
        scales[j] = norm > 0 ? 1 / norm : 1;
        for (int64_t i = 0; i < length; i++)
            columns[j * length + i] = scales[j] * samples[j][i];
    }
    /* A failure leaves the weights zero, and so every value and its doubt NaN. */
    Complex *right = NEW(Complex, (int64_t)count * count);
    if (LAPACKE_zgesvd(LAPACK_COL_MAJOR, 'N', 'S', (lapack_int)length, count, columns,
                       (lapack_int)length, singular, NULL, 1, right, count, spare) == 0)
        for (int k = 0; k <= RATIONAL_RIVALS; k++)
            for (int j = 0; j < count; j++)
                rational.weights[k][j] = scales[j] * conj(right[j * count + count - 1 - k]);
    free(right);
    free(columns);
    return rational;
}

/* Fills w_j / (x - x_j), and returns their sum. */
static Complex fractions(const Rational *rational, int rank, double x, Complex *terms)
{
    Complex sum = 0;
    for (int j = 0; j < rational->count; j++) {
        terms[j] = rational->weights[rank][j] / (x - rational->at[j]);
        sum += terms[j];
    }
    return sum;
}

Blend rational_blend(const Rational *rational, double x)
{
    Blend blend = {0};
    const Complex denominator = fractions(rational, 0, x, blend.value);
    for (int j = 0; j < rational->count; j++)
        blend.value[j] /= denominator;
    for (int k = 0; k < RATIONAL_RIVALS; k++) {
        const Complex change = fractions(rational, k + 1, x, blend.doubt[k]);
        for (int j = 0; j < rational->count; j++)
            blend.doubt[k][j] = (blend.doubt[k][j] - change * blend.value[j]) / denominator;
    }
    return blend;
}
