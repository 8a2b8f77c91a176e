#include "fields/weights.h"

#include "base/alloc.h"

#include <math.h>
#include <string.h>

enum { MAX_TERMS = 20 }; /* of a cubic in three variables */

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

void weights_fit(Scatter samples, int degree, double amplification, double *weights)
{
    const int count = samples.count;
    double *trial = NEW(double, count);
    Basis basis = {.count = count,
                   .at = samples.at,
                   .importance = NEW(double, count),
                   .rows = NEW(double, MAX_TERMS *((int64_t)count + 1))};
    for (int i = 0; i < count; i++) {
        const double *at = samples.at[i];
        const double softened = 2 + at[0] * at[0] + at[1] * at[1] + at[2] * at[2];
        basis.importance[i] = (samples.trust ? samples.trust[i] : 1) / pow(softened / 2, 3);
    }
    for (int n = 0; n <= degree; n++) {
        for (int x = n; x >= 0; x--)
            for (int y = n - x; y >= 0; y--)
                add_term(&basis, (int[3]){x, y, n - x - y}, trial);
        double total = 0;
        for (int i = 0; i < count; i++)
            total += fabs(trial[i]);
        if (total > amplification)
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
