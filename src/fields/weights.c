#include "fields/weights.h"

#include "base/alloc.h"

#include <math.h>
#include <string.h>

enum { MAX_TERMS = 20 }; /* of a cubic in three variables */

/* The most that the weights' magnitudes may add up to. */
static const double MAX_AMPLIFICATION = 8;

void weights_lagrange(int count, const double *nodes, double x, double *weights)
{
    for (int i = 0; i < count; i++) {
        weights[i] = 1;
        for (int j = 0; j < count; j++)
            if (j != i)
                weights[i] *= (x - nodes[j]) / (nodes[i] - nodes[j]);
    }
}

/* Polynomials that are orthonormal over the samples. Each is a row of its values there, and then
 * its value at the origin. The fit of one degree is then that of the last plus the new terms. */
typedef struct {
    int count, terms;
    const double (*at)[3];
    double *importance, *rows;
} Basis;

static double inner_product(const Basis *basis, const double *first, const double *second)
{
    double sum = 0;
    for (int i = 0; i < basis->count; i++)
        sum += basis->importance[i] * first[i] * second[i];
    return sum;
}

/* Adds the monomial's share to the weights, unless the samples cannot tell it from earlier ones. */
static void add_term(Basis *basis, const int power[3], double *weights)
{
    const int count = basis->count;
    const int64_t stride = count + 1;
    double *row = basis->rows + basis->terms * stride;
    for (int i = 0; i <= count; i++) {
        row[i] = 1;
        for (int a = 0; a < 3; a++)
            for (int n = 0; n < power[a]; n++)
                row[i] *= i < count ? basis->at[i][a] : 0;
    }
    for (int term = 0; term < basis->terms; term++) {
        const double *earlier = basis->rows + term * stride;
        const double overlap = inner_product(basis, row, earlier);
        for (int i = 0; i <= count; i++)
            row[i] -= overlap * earlier[i];
    }
    const double norm = sqrt(inner_product(basis, row, row));
    if (norm < 1e-6)
        return;
    for (int i = 0; i <= count; i++)
        row[i] /= norm;
    for (int i = 0; i < count; i++)
        weights[i] += row[count] * basis->importance[i] * row[i];
    basis->terms++;
}

void weights_fit(int count, const double (*at)[3], int degree, double *weights)
{
    double *trial = NEW(double, count);
    Basis basis = {.count = count,
                   .at = at,
                   .importance = NEW(double, count),
                   .rows = NEW(double, (int64_t)MAX_TERMS *(count + 1))};
    for (int i = 0; i < count; i++) {
        const double softened =
            0.1 + at[i][0] * at[i][0] + at[i][1] * at[i][1] + at[i][2] * at[i][2];
        basis.importance[i] = 1 / (softened * softened);
    }
    for (int n = 0; n <= degree; n++) {
        for (int x = n; x >= 0; x--)
            for (int y = n - x; y >= 0; y--)
                add_term(&basis, (int[3]){x, y, n - x - y}, trial);
        double amplification = 0;
        for (int i = 0; i < count; i++)
            amplification += fabs(trial[i]);
        if (amplification > MAX_AMPLIFICATION)
            break;
        memcpy(weights, trial, count * sizeof(double));
    }
    free(trial);
    free(basis.importance);
    free(basis.rows);
}

int band_limit(double x, double tolerance)
{
    int order = (int)x + 1;
    while (fabs(jn(order, x)) > tolerance)
        order++;
    return order;
}
