/* The two-grid preconditioner reaches the plain method's answer in far fewer steps.
 * ranks: 1 3 */
#include "support/check.h"

#include "base/parallel.h"
#include "solver/coarse.h"
#include "support/problem.h"

#define WALLS "symmetry={x: electric, y: magnetic}"

static const char *const SPHERE = "grid: {step: 0.02083333333333333}\n"
                                  "shapes: [{type: sphere, radius: 0.5, material: {eps: 4}}]\n";

typedef struct {
    Complex forward;
    int iterations;
} Outcome;

static Outcome solve_with(const char *const *overrides, Complex ey, const char *note)
{
    Problem problem = problem_create(MPI_COMM_WORLD, SPHERE, overrides);
    assert_ok(problem_illuminate(&problem, 1, ey));
    const Complex forward = problem_solve(&problem, NULL);
    assert_below(problem.info.residual, problem.scene->solver.tolerance);
    assert_true(!note || problem_said(&problem, note));
    problem_destroy(&problem);
    return (Outcome){forward, problem.info.iterations};
}

UNIT_TEST(it_meets_a_tolerance_beyond_single_precision)
{
    const Outcome plain = solve_with(
        OVERRIDES(WALLS, "solver={tolerance: 1.0e-9, preconditioner: none, precision: double}"), 0,
        NULL);
    const Outcome quick = solve_with(OVERRIDES(WALLS, "solver.tolerance=1.0e-9"), 0, "4 times");
    assert_near(quick.forward, plain.forward, 1e-8 * cabs(plain.forward));
    assert_below(quick.iterations, 0.4 * plain.iterations);
}

/* It is the same sphere, so a wave of either handedness meets twice the linear extinction. */
UNIT_TEST(it_takes_circular_polarisation_and_grids_that_it_does_not_divide)
{
    const Outcome linear =
        solve_with(OVERRIDES(WALLS, "shapes[0].material.eps=[4, -0.2]"), 0, NULL);
    const Outcome circular =
        solve_with(OVERRIDES("grid.size=[1.0416666666667, 1.0833333333333, 1.125]",
                             "shapes[0].material.eps=[4, -0.2]"),
                   I, "times coarser");
    assert_near(circular.forward, 2 * linear.forward, 1e-3 * cabs(linear.forward));
    assert_below(circular.iterations, 14);
}

/* The coarse grid sees a uniform block where there are thin layers of high contrast. */
UNIT_TEST(it_is_given_up_where_it_does_not_help)
{
    char *shapes = alloc_printf("shapes=[");
    for (int layer = -6; layer <= 6; layer++) {
        char *longer = alloc_printf("%s{type: cuboid, size: [0.5, 0.5, 0.02], center: [0, 0, %g], "
                                    "material: {eps: 15}}%s",
                                    shapes, 0.04 * layer, layer < 6 ? ", " : "]");
        free(shapes);
        shapes = longer;
    }
    const Outcome outcome =
        solve_with(OVERRIDES(WALLS, shapes, "grid.step=0.01"), 0, "without the coarse grid");
    assert_below(outcome.iterations, 100);
    free(shapes);
}

static int factor_with(const char *const *overrides)
{
    Problem problem = problem_create(MPI_COMM_SELF, SPHERE, overrides);
    const int factor = coarse_plan(problem.scene, problem.scene->frequencies[0]).factor;
    problem_destroy(&problem);
    return factor;
}

UNIT_TEST(it_is_planned_only_for_finely_sampled_dielectrics)
{
    static const char *const unfit[] = {
        "grid.step=0.025",         "grid.scheme=voxel",          "solver.preconditioner=none",
        "shapes[0].material=pec",  "shapes[0].material.eps=0.5", "shapes[0].material.eps=1.2",
        "shapes[0].material.eps=8"};
    assert_int_equal(factor_with(OVERRIDES(WALLS)), 4);
    for (int i = 0; i < COUNT_OF(unfit); i++)
        assert_int_equal(factor_with(OVERRIDES(WALLS, unfit[i])), 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(it_meets_a_tolerance_beyond_single_precision),
        cmocka_unit_test(it_takes_circular_polarisation_and_grids_that_it_does_not_divide),
        cmocka_unit_test(it_is_given_up_where_it_does_not_help),
        cmocka_unit_test(it_is_planned_only_for_finely_sampled_dielectrics)};
    return RUN_TESTS(tests);
}
