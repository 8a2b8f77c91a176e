/* A node owns half of each of its edges' diagonal. Given the mean m = w0 u0 + w1 u1 of two of them,
 * (K0 u0^2 + K1 u1^2)/2 is at least m^2 / (2 w0^2/K0 + 2 w1^2/K1). So the node's share of K is
 * definite if its couplings, scaled by those bounds, have no eigenvalue below -1. */
#include "scheme/definite.h"

#include <math.h>
#include <stdbool.h>

/* At a `lean` of 1 the weights are as the sizes, which gives the largest bounds. */
static void set_weights(const double sizes[3][2], double lean, double weights[3][2])
{
    for (int a = 0; a < 3; a++)
        for (int side = 0; side < 2; side++) {
            const double own = sizes[a][side], other = sizes[a][1 - side];
            weights[a][side] = own == 0     ? 0
                               : other == 0 ? 0.5
                                            : 0.5 + lean * (own / (own + other) - 0.5);
        }
}

/* Minus that lowest eigenvalue. `ridge` says that the couplings' product is positive, as it is for
 * one flat surface. */
static double strain(const double sizes[3][2], const double couplings[3], bool ridge, double lean)
{
    double weights[3][2], softness[3] = {0}, squares = 0, product = 1;
    set_weights(sizes, lean, weights);
    for (int a = 0; a < 3; a++)
        for (int side = 0; side < 2; side++)
            if (sizes[a][side] > 0)
                softness[a] += 2 * weights[a][side] * weights[a][side] / sizes[a][side];
    for (int a = 0; a < 3; a++) {
        const double scaled = couplings[a] * sqrt(softness[(a + 1) % 3] * softness[(a + 2) % 3]);
        squares += scaled * scaled;
        product *= scaled;
    }
    /* The eigenvalues solve x^3 = squares x +- 2 product. */
    const double radius = sqrt(squares / 3);
    if (radius < 0.5)
        return 2 * radius; /* a bound that is good enough */
    const double cosine = fmin(1, product / (radius * radius * radius));
    return 2 * radius * cos(acos(ridge ? -cosine : cosine) / 3);
}

void definite_weights(const double sizes[3][2], Complex cross[3], double weights[3][2])
{
    const double couplings[3] = {sqrt(abs2(cross[0])), sqrt(abs2(cross[1])), sqrt(abs2(cross[2]))};
    const bool ridge = creal(cross[0]) * creal(cross[1]) * creal(cross[2]) >= 0;
    double lean = 0;
    if (strain(sizes, couplings, ridge, 0) > 1) {
        const double least = strain(sizes, couplings, ridge, 1);
        lean = 1;
        for (int a = 0; a < 3 && least > 1; a++)
            cross[a] /= least;
        for (double step = 0.5; least < 1 && step > 1e-13; step /= 2)
            lean -= strain(sizes, couplings, ridge, lean - step) <= 1 ? step : 0;
    }
    set_weights(sizes, lean, weights);
}
