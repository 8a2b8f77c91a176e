#include "support/check.h"

#include "fields/direction.h"
#include "study/thermal/harmonics.h"

#include <petscdt.h>

UNIT_TEST(they_are_orthonormal)
{
    enum { COUNT = 48, RINGS = 6, SPOKES = 11 };
    double cosines[RINGS], weights[RINGS];
    assert_int_equal(PetscDTGaussQuadrature(RINGS, -1, 1, cosines, weights), 0);
    assert_int_equal(harmonic_count(4), COUNT);
    static double products[COUNT][COUNT];
    for (int node = 0; node < RINGS * SPOKES; node++) {
        const int ring = node % RINGS, spoke = node / RINGS;
        const Direction to = direction_at(acos(cosines[ring]), 2 * PI * spoke / SPOKES);
        double values[COUNT][3];
        for (int i = 0; i < COUNT; i++)
            harmonic_at(i, 1, to.r, values[i]);
        for (int i = 0; i < COUNT; i++)
            for (int j = 0; j < COUNT; j++)
                for (int a = 0; a < 3; a++)
                    products[i][j] += weights[ring] * 2 * PI / SPOKES * values[i][a] * values[j][a];
    }
    for (int i = 0; i < COUNT; i++)
        for (int j = 0; j < COUNT; j++)
            assert_near(products[i][j], i == j, 1e-12);
}

/* The addition theorem, at a pole too. */
UNIT_TEST(a_degree_fills_both_polarisations_evenly)
{
    const int degree = 150;
    for (int i = 0; i < 3; i++) {
        const Direction to = direction_at(0.9 * i, 2.1);
        double sums[3] = {0};
        for (int64_t index = harmonic_count(degree - 1); index < harmonic_count(degree); index++) {
            double value[3];
            harmonic_at(index, 2, to.r, value);
            const Complex field[3] = {value[0], value[1], value[2]};
            sums[0] += abs2(component_along(field, to.r));
            sums[1] += abs2(component_along(field, to.theta));
            sums[2] += abs2(component_along(field, to.phi));
        }
        for (int c = 0; c < 3; c++)
            assert_near(sums[c], c == 0 ? 0 : (2 * degree + 1) / (4 * PI), 1e-9);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(they_are_orthonormal),
                                       cmocka_unit_test(a_degree_fills_both_polarisations_evenly)};
    return RUN_TESTS(tests);
}
