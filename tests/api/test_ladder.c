#include "support/check.h"

#include "api/extrapolate.h"
#include "api/ladder.h"

static const double STEPS[] = {1, 0.7, 0.55, 0.4};

static Limit limit_of(int count, double order, double scatter, uint64_t seed)
{
    double values[COUNT_OF(STEPS)];
    for (int i = 0; i < count; i++)
        values[i] = 5 + pow(STEPS[i], order) * (1 + scatter * (2 * check_random(4 * seed + i) - 1));
    return extrapolate(count, STEPS, values, 0);
}

UNIT_TEST(a_pure_power_gives_its_order_and_its_limit)
{
    const double orders[] = {0.6, 1, 1.5, 2};
    for (int i = 0; i < COUNT_OF(orders); i++) {
        const Limit limit = limit_of(4, orders[i], 0, 0);
        assert_int_equal(limit.trend, TREND_MONOTONE);
        assert_near(limit.order, orders[i], 1e-9);
        assert_near(limit.value, 5, 1e-9);
        assert_below(limit.error, 1.3 * pow(STEPS[3], orders[i]));
    }
}

UNIT_TEST(the_error_covers_the_limit_despite_scatter)
{
    const int trials = 1000;
    for (int count = 3; count <= 4; count++) {
        for (int order = 1; order <= 2; order++) {
            int covered = 0;
            for (int seed = 0; seed < trials; seed++) {
                const Limit limit = limit_of(count, order, 0.2, seed);
                covered += fabs(limit.value - 5) <= limit.error;
            }
            assert_below(0.9 * trials, covered);
        }
    }
}

UNIT_TEST(a_figure_that_wanders_or_drifts_is_called_so)
{
    Limit limit = extrapolate(4, STEPS, (double[]){16.7, 49.1, -27.1, -20}, 0);
    assert_int_equal(limit.trend, TREND_IRREGULAR);
    assert_true(limit.value == -20 && limit.error > 70);
    limit = extrapolate(4, STEPS, (double[]){log(1), log(0.7), log(0.55), log(0.4)}, 0);
    assert_int_equal(limit.trend, TREND_SLOW);
    limit = extrapolate(3, STEPS, (double[]){1, 1.00001, 0.99999}, 1e-4);
    assert_int_equal(limit.trend, TREND_SETTLED);
    assert_int_equal(limit_of(2, 1, 0, 0).trend, TREND_ASSUMED);
}

static Ladder ladder_of(const char *grid, const char *rest)
{
    char *text = alloc_printf("units: {length: m, frequency: Hz}\nfrequencies: 1e6\ngrid: %s\n"
                              "materials: {glass: {eps: 2}}\n%s\n",
                              grid, rest);
    Scene *scene = NULL;
    assert_ok(scene_parse(text, "scene.yaml", NULL, 0, NULL, NULL, &scene));
    const Ladder ladder = ladder_choose(scene, 100, 0);
    int own = 0;
    for (int i = 0; i < ladder.count; i++) {
        own += fabs(ladder.steps[i] - 1) < 1e-12;
        assert_true(i == 0 || ladder.steps[i] < ladder.steps[i - 1]);
    }
    assert_int_equal(own, 1);
    scene_destroy(scene);
    free(text);
    return ladder;
}

static void assert_divides(const Ladder *ladder, double length)
{
    for (int i = 0; i < ladder->count; i++)
        assert_near(length / ladder->steps[i], round(length / ladder->steps[i]), 1e-9);
}

UNIT_TEST(fixed_grids_and_ports_stay_on_whole_voxels)
{
    const char *sphere = "shapes: [{type: sphere, radius: 10, material: glass}]";
    Ladder ladder = ladder_of("{step: 1}", sphere);
    assert_near(ladder.steps[0] / ladder.steps[ladder.count - 1], 2.5, 1e-9);
    ladder = ladder_of("{step: 1, size: [21, 28, 35]}", sphere);
    assert_divides(&ladder, 7);
    ladder = ladder_of("{step: 1, center: [0.3, 0, 0]}",
                       "shapes: [{type: cuboid, size: [20, 4, 4], center: [0.3, 0, 0], "
                       "material: pec}]\n"
                       "ports: [{name: a, size: [4, 4, 4], center: [0.3, 0, 0], direction: x}]");
    assert_divides(&ladder, 2);
    assert_near(ladder.steps[0], 2, 1e-12);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_pure_power_gives_its_order_and_its_limit),
        cmocka_unit_test(the_error_covers_the_limit_despite_scatter),
        cmocka_unit_test(a_figure_that_wanders_or_drifts_is_called_so),
        cmocka_unit_test(fixed_grids_and_ports_stay_on_whole_voxels),
    };
    return RUN_TESTS(tests);
}
