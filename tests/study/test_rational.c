#include "study/ports/rational.h"
#include "support/check.h"

#include <math.h>

enum { LENGTH = 40, POLES = 8 };

/* Poles a hundredth of the band from it, whose residues span `independent` dimensions. */
static Complex component(int i, double x, int independent)
{
    Complex sum = 0;
    for (int m = 0; m < POLES; m++)
        sum += (check_random(100 * (i % independent) + m) - 0.5) /
               (x - (m + check_random(m)) / POLES - 0.01 * I);
    return sum;
}

/* The largest error of the first component, and the largest doubt about it. */
static void try_fit(int count, int independent, double noise, double *error, double *doubt)
{
    double at[RATIONAL_MAX_SAMPLES] = {0};
    Complex values[RATIONAL_MAX_SAMPLES][LENGTH];
    const Complex *samples[RATIONAL_MAX_SAMPLES] = {0};
    for (int j = 0; j < count; j++) {
        at[j] = j / (count - 1.0);
        for (int i = 0; i < LENGTH; i++)
            values[j][i] = component(i, at[j], independent) +
                           noise * (check_random(7777 + j * LENGTH + i) - 0.5);
        samples[j] = values[j];
    }
    const Rational fit = rational_fit(count, at, samples, LENGTH);
    *error = *doubt = 0;
    for (int step = 0; step < 256; step++) {
        const double x = (step + 0.5) / 256;
        const Blend blend = rational_blend(&fit, x);
        Complex value = 0, change = 0;
        for (int j = 0; j < count; j++) {
            value += blend.value[j] * values[j][0];
            change += blend.doubt[0][j] * values[j][0];
        }
        assert_true(isfinite(cabs(value)));
        *error = fmax(*error, cabs(value - component(0, x, independent)));
        *doubt = fmax(*doubt, cabs(change));
    }
}

/* The function's peaks are about 50 high. */
UNIT_TEST(too_few_samples_are_doubted)
{
    double error = 0, doubt = 0;
    try_fit(POLES - 2, LENGTH, 0, &error, &doubt);
    assert_true(error > 1 && doubt > 1);
}

UNIT_TEST(fewer_than_two_samples_a_pole_are_enough)
{
    double error = 0, doubt = 0;
    try_fit(POLES + 6, LENGTH, 0, &error, &doubt);
    assert_below(error, 1e-8);
    try_fit(POLES + 2, LENGTH, 0, &error, &doubt);
    assert_below(error, 0.5);
}

UNIT_TEST(few_independent_components_do_too)
{
    double error = 0, doubt = 0;
    try_fit(POLES + 6, 4, 0, &error, &doubt);
    assert_below(error, 1e-6);
}

UNIT_TEST(noise_and_needless_samples_do_no_harm)
{
    double error = 0, doubt = 0;
    try_fit(RATIONAL_MAX_SAMPLES, LENGTH, 1e-4, &error, &doubt);
    assert_below(error, 1e-2);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(too_few_samples_are_doubted),
                                       cmocka_unit_test(fewer_than_two_samples_a_pole_are_enough),
                                       cmocka_unit_test(few_independent_components_do_too),
                                       cmocka_unit_test(noise_and_needless_samples_do_no_harm)};
    return RUN_TESTS(tests);
}
