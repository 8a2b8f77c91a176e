#include "toeplitz/lengths.h"

#include <math.h>

/* The time of one point of a transform, against a power of two's; infinite for a length to avoid.
 * FFTW's vector codelets work best on multiples of 16. */
static double point_cost(int length)
{
    static const struct {
        int prime;
        double cost;
    } factors[] = {{2, 1.0}, {3, 1.08}, {5, 1.08}, {7, 1.2}};
    double cost = length % 16 == 0 ? 1.0 : length % 4 == 0 ? 1.1 : 1.3;
    for (int f = 0; f < 4; f++)
        for (; length % factors[f].prime == 0; length /= factors[f].prime)
            cost *= factors[f].cost;
    return length == 1 ? cost : INFINITY;
}

int fast_length(int needed)
{
    /* A longer line also means more lines along the other axes, and more memory. */
    const double growth = 2.5;
    int best = 0;
    double least = INFINITY;
    for (int length = needed + needed % 2; pow(length, growth) < least; length += 2) {
        const double cost = pow(length, growth) * point_cost(length);
        if (cost < least) {
            least = cost;
            best = length;
        }
    }
    return best;
}
