#include "support/check.h"

#include "study/waveguide/guide.h"

#include <petscdt.h>

static const double FREQUENCY = SPEED_OF_LIGHT / 1e-3;

static Guide guide_of(double width, double height, double thickness, Complex eps)
{
    return (Guide){width * 1e-3, height * 1e-3, thickness * 1e-3, FREQUENCY, 1, eps};
}

/* Rytov's currents, one by one: 8 Theta sigma in each orientation and unit volume, as peak values.
 */
static double sum_of_sources(const Guide *guide, const GuideMode *mode)
{
    enum { ACROSS = 7, ALONG = 40 };
    double depths[ALONG], weights[ALONG], sum = 0;
    const double h = guide->thickness;
    assert_int_equal(PetscDTGaussQuadrature(ALONG, -h / 2, h / 2, depths, weights), 0);
    for (int z = 0; z < ALONG; z++)
        for (int x = 0; x < ACROSS; x++)
            for (int y = 0; y < ACROSS; y++)
                for (int a = 0; a < 3; a++) {
                    const double at[3] = {guide->width * ((x + 0.5) / ACROSS - 0.5),
                                          guide->height * ((y + 0.5) / ACROSS - 0.5), depths[z]};
                    const Complex moment[3] = {a == 0, a == 1, a == 2};
                    sum += weights[z] * guide_source_power(guide, mode, at, moment);
                }
    const double sigma = -2 * PI * guide->frequency * EPSILON_0 * cimag(guide->eps);
    return 8 * sigma * sum * guide->width * guide->height / (ACROSS * ACROSS);
}

UNIT_TEST(elementary_sources_add_up_to_kirchhoffs_law)
{
    Guide guides[] = {guide_of(0.8, 0.4, 0.25, 12 - I), guide_of(2.3, 1.7, 0.6, 12 - 3 * I),
                      guide_of(1.3, 1.2, 0.01, -20 - 30 * I), guide_of(1.3, 1.2, 0.4, 2 - 0.1 * I)};
    guides[3].filling = 4; /* so that some modes are cut off in the slab */
    const int expected[] = {1, 25, 10, 39};
    for (int g = 0; g < COUNT_OF(guides); g++) {
        int count;
        GuideMode *modes = guide_modes(&guides[g], &count);
        assert_int_equal(count, expected[g]);
        for (int i = 0; i < count; i++) {
            const double absorbed = 1 - abs2(modes[i].reflection);
            assert_near(sum_of_sources(&guides[g], &modes[i]) / absorbed, 1, 1e-9);
            assert_near(guide_slab_emission(&guides[g], &modes[i]) / absorbed, 1, 1e-9);
        }
        free(modes);
    }
}

/* In an empty guide a source and its image behind the short interfere. */
UNIT_TEST(a_source_in_an_empty_guide_has_its_textbook_power)
{
    const Guide guide = guide_of(0.8, 0.4, 0.5, 1);
    int count;
    GuideMode *modes = guide_modes(&guide, &count);
    const double k = 2 * PI / 1e-3, beta = sqrt(k * k - pow(PI / guide.width, 2));
    const double at[3] = {0.1e-3, -0.05e-3, 0.07e-3};
    const double shape = cos(PI * at[0] / guide.width) * sin(beta * (at[2] + 0.25e-3));
    const double power = ETA_0 * k / beta * shape * shape / (guide.width * guide.height);
    assert_near(guide_source_power(&guide, modes, at, (Complex[]){3, I, 5}) / power, 1, 1e-12);
    free(modes);
}

/* This fixes the signs between the components, which no source along one axis shows. */
UNIT_TEST(the_field_in_the_slab_has_no_divergence)
{
    const Guide guide = guide_of(1.3, 1.2, 0.4, 4);
    int count;
    GuideMode *modes = guide_modes(&guide, &count);
    const double step = 1e-8;
    for (int i = 0; i < count; i++) {
        double divergence = 0, size = 0;
        for (int side = 0; side < 6; side++) {
            double at[3] = {0.21e-3, 0.13e-3, 0.05e-3};
            at[side / 2] += side % 2 ? step : -step;
            /* A lossless slab's field has one phase, so powers give each component's product with
             * that along a fixed direction. */
            Complex moment[3] = {1, 2, 3};
            const double fixed = guide_source_power(&guide, &modes[i], at, moment);
            moment[side / 2] += 1;
            const double above = guide_source_power(&guide, &modes[i], at, moment);
            moment[side / 2] -= 2;
            const double below = guide_source_power(&guide, &modes[i], at, moment);
            const double component = (above - below) / (4 * sqrt(fixed));
            divergence += (side % 2 ? component : -component) / (2 * step);
            size += fabs(component) / guide.width;
        }
        assert_below(fabs(divergence), 1e-5 * size);
    }
    free(modes);
}

UNIT_TEST(extreme_slabs_stay_finite)
{
    const Guide guides[] = {
        guide_of(1, 1, 1e6, 12 - 1e7 * I), /* TE20 at cut-off, 1e10 skin depths */
        guide_of(1 + 1e-11, 1, 1e4, 12 - 1e-3 * I), guide_of(1.3, 1.2, 1e-4, 12 - I),
        guide_of(1, 0.3, 0.2, 0.25 - 1e-5 * I) /* at cut-off in the slab */};
    for (int g = 0; g < COUNT_OF(guides); g++) {
        int count;
        GuideMode *modes = guide_modes(&guides[g], &count);
        for (int i = 0; i < count; i++) {
            const double emission = guide_slab_emission(&guides[g], &modes[i]);
            assert_true(emission > 0);
            assert_near(emission, 1 - abs2(modes[i].reflection), 1e-9 * emission + 1e-15);
            assert_true(isfinite(guide_source_power(&guides[g], &modes[i], (double[]){1e-4, 0, 0},
                                                    (Complex[]){1, 1, 1})));
        }
        free(modes);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(elementary_sources_add_up_to_kirchhoffs_law),
        cmocka_unit_test(a_source_in_an_empty_guide_has_its_textbook_power),
        cmocka_unit_test(the_field_in_the_slab_has_no_divergence),
        cmocka_unit_test(extreme_slabs_stay_finite)};
    return RUN_TESTS(tests);
}
