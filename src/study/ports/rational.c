#include "study/ports/rational.h"

#include "base/alloc.h"

#include <cblas.h>
#include <lapacke.h>
#include <math.h>

/* A vector with fewer independent components than samples, such as the current on a short wire,
 * leaves many weights equally good. Asking the same of v times some Chebyshev polynomials of x,
 * each less firmly than the one before, picks the smoothest interpolant among them. */
enum { MOMENTS = 6 };
#define MOMENT_DECAY 0.1

Rational rational_fit(int count, const double *at, const Complex *const *samples, int64_t length)
{
    Rational rational = {.count = count};
    const int64_t rows = MOMENTS * length;
    Complex *columns = NEW(Complex, rows * count);
    double scales[RATIONAL_MAX_SAMPLES], singular[RATIONAL_MAX_SAMPLES],
        spare[RATIONAL_MAX_SAMPLES];
    for (int j = 0; j < count; j++) {
        rational.at[j] = at[j];
        /* To unit length, so that a sample on a resonance does not outweigh the rest. */
        const double norm = cblas_dznrm2((int)length, samples[j], 1);
        scales[j] = norm > 0 ? 1 / norm : 1;
        const double angle = 2 * acos(sqrt((at[j] - at[0]) / (at[count - 1] - at[0])));
        for (int k = 0; k < MOMENTS; k++) {
            const double factor = scales[j] * pow(MOMENT_DECAY, k) * cos(k * angle);
            for (int64_t i = 0; i < length; i++)
                columns[j * rows + k * length + i] = factor * samples[j][i];
        }
    }
    /* A failure leaves the weights zero, and so every value and its doubt NaN. */
    Complex *right = NEW(Complex, (int64_t)count * count);
    if (LAPACKE_zgesvd(LAPACK_COL_MAJOR, 'N', 'S', (lapack_int)rows, count, columns,
                       (lapack_int)rows, singular, NULL, 1, right, count, spare) == 0)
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
