/* Krylov methods, precisions, preconditioners and warm starts all reach one answer.
 * ranks: 1 2 */
#include "support/check.h"

#include "base/parallel.h"
#include "support/problem.h"

static const char *const SPHERE = "grid: {step: 0.05}\n"
                                  "solver: {tolerance: 1.0e-10, preconditioner: none}\n"
                                  "shapes: [{type: sphere, radius: 0.2, material: {eps: 4}}]\n";

static const char *const FED_SILICON =
    "grid: {step: 0.05}\n"
    "solver: {tolerance: 1.0e-7}\n"
    "shapes:\n"
    "  - {type: sphere, radius: 0.3, truncation: 90, material: {eps: 11.9}}\n"
    "  - {type: cuboid, size: [0.3, 0.1, 0], material: pec}\n";

typedef struct {
    Complex forward;
    int iterations;
} Outcome;

static Outcome solve_with(const char *text, const char *const *overrides, const char *note)
{
    Problem problem = problem_create(MPI_COMM_WORLD, text, overrides);
    assert_ok(problem_illuminate(&problem, 1, 0));
    const Complex forward = problem_solve(&problem, NULL);
    const Outcome outcome = {forward, problem.info.iterations};
    assert_below(problem.info.residual, problem.scene->solver.tolerance);
    assert_near(problem.info.history[outcome.iterations], problem.info.residual, 0);
    assert_true(!note || problem_said(&problem, note));
    problem_destroy(&problem);
    return outcome;
}

static void assert_agree(Outcome got, Outcome expected, double tolerance)
{
    assert_near(got.forward, expected.forward, tolerance * cabs(expected.forward));
}

UNIT_TEST(stock_methods_and_mixed_precision_meet_the_tolerance)
{
    const Outcome ours = solve_with(SPHERE, NULL, NULL);
    assert_agree(solve_with(SPHERE, OVERRIDES("solver.precision=mixed"), NULL), ours, 1e-9);
    static const char *const methods[] = {"gmres", "bcgs", "tfqmr"};
    for (int m = 0; m < COUNT_OF(methods); m++) {
        assert_int_equal(PetscOptionsSetValue(NULL, "-ksp_type", methods[m]), 0);
        assert_agree(solve_with(SPHERE, NULL, NULL), ours, 1e-9);
    }
    assert_int_equal(PetscOptionsClearValue(NULL, "-ksp_type"), 0);
}

/* For it e^T X e is zero, and so is every later r^T X r, unless the method steps aside. */
UNIT_TEST(circular_polarisation_does_not_break_cocr)
{
    const Outcome linear = solve_with(SPHERE, NULL, NULL);
    Problem problem = problem_create(MPI_COMM_WORLD, SPHERE, NULL);
    assert_ok(problem_illuminate(&problem, M_SQRT1_2, I * M_SQRT1_2));
    assert_near(problem_solve(&problem, NULL), linear.forward, 1e-9 * cabs(linear.forward));
    assert_below(problem.info.iterations, 1.2 * linear.iterations + 2);
    problem_destroy(&problem);
}

UNIT_TEST(preconditioners_agree_and_help)
{
    const Outcome none = solve_with(FED_SILICON, OVERRIDES("solver.preconditioner=none"), NULL);
    const Outcome metal =
        solve_with(FED_SILICON, OVERRIDES("solver.preconditioner=metal"), "dense block");
    const Outcome sparse = solve_with(FED_SILICON, OVERRIDES("solver.preconditioner=sparse"), NULL);
    assert_agree(metal, none, 1e-5);
    assert_agree(sparse, none, 1e-5);
    assert_below(metal.iterations, none.iterations);
    /* With nothing but metal the block is the whole matrix. */
    assert_in_range(
        solve_with(FED_SILICON, OVERRIDES("shapes[0].material=vacuum"), NULL).iterations, 1, 2);
    assert_below(sparse.iterations, 30);
}

/* Returns whether a hard problem with many right-hand sides converged within a few hundred steps.
 */
static bool solve_one_of_many(const char *note)
{
    Problem problem =
        problem_create(MPI_COMM_SELF, FED_SILICON,
                       OVERRIDES("shapes[0].radius=0.55", "symmetry={x: electric, y: magnetic}",
                                 "solver.max_iterations=300"));
    assert_ok(solver_prepare(problem.solver, problem.scene, problem.scene->frequencies[0], 100,
                             problem.report));
    assert_ok(problem_illuminate(&problem, 1, 0));
    assert_ok(solver_solve(problem.solver, problem.e, problem.u, NULL, &problem.info));
    assert_true(problem_said(&problem, note));
    problem_destroy(&problem);
    return problem.info.converged;
}

UNIT_TEST(auto_factors_when_it_pays_and_fits)
{
    assert_true(solve_one_of_many("preconditioner: sparse, since"));
    setenv("VMOM_MEMORY_PER_RANK", "1M", 1);
    assert_false(solve_one_of_many("going on without the sparse preconditioner"));
    Problem problem =
        problem_create(MPI_COMM_WORLD, FED_SILICON, OVERRIDES("solver.preconditioner=sparse"));
    assert_ok(problem_illuminate(&problem, 1, 0));
    assert_refused(solver_solve(problem.solver, problem.e, problem.u, NULL, &problem.info),
                   "the sparse factor needs");
    problem_destroy(&problem);
    unsetenv("VMOM_MEMORY_PER_RANK");
}

UNIT_TEST(a_ground_plane_converges_without_a_dense_block)
{
    const char *plane = "grid: {step: 0.025}\n"
                        "solver: {tolerance: 1.0e-6, preconditioner: metal}\n"
                        "shapes: [{type: cuboid, size: [1.3, 1.3, 0], material: pec}]\n";
    const Outcome loops = solve_with(plane, NULL, "by scaling its loops");
    assert_below(loops.iterations, 70);
    assert_agree(solve_with(plane, OVERRIDES("symmetry={x: electric, y: magnetic}"), NULL), loops,
                 1e-5);
}

/* The forward amplitude of a small conductor holds its electric and magnetic polarisabilities, and
 * neither depends on the frequency. */
UNIT_TEST(eddy_currents_are_resolved_at_low_frequency)
{
    const char *cube = "frequencies: 3\n"
                       "grid: {step: 0.05}\n"
                       "solver: {tolerance: 1.0e-4, preconditioner: none}\n"
                       "shapes: [{type: cuboid, size: [0.2, 0.2, 0.2], material: pec}]\n";
    assert_agree(solve_with(cube, OVERRIDES("frequencies=0.003"), NULL),
                 solve_with(cube, OVERRIDES("solver.tolerance=1.0e-8"), NULL), 1e-3);
}

UNIT_TEST(a_stalled_iteration_starts_afresh)
{
    const char *cube = "frequencies: 0.6\n"
                       "grid: {step: 0.05}\n"
                       "solver: {tolerance: 1.0e-8, preconditioner: metal}\n"
                       "shapes: [{type: cuboid, size: [0.6, 0.6, 0.6], material: pec}]\n";
    assert_below(solve_with(cube, NULL, "by scaling its loops").iterations, 200);
}

UNIT_TEST(a_sweep_starts_from_its_past_and_keeps_its_plans)
{
    Problem problem = problem_create(
        MPI_COMM_WORLD, SPHERE,
        OVERRIDES("frequencies={start: 300, stop: 305, points: 6}", "solver.tolerance=1.0e-6"));
    int first = 0;
    for (int f = 0; f < 6; f++) {
        assert_ok(
            solver_prepare(problem.solver, problem.scene, problem.scene->frequencies[f], 1, NULL));
        problem.system = solver_system(problem.solver);
        assert_ok(problem_illuminate(&problem, 1, 0));
        problem_solve(&problem, &(SolveOptions){.series = 1});
        first = f == 0 ? problem.info.iterations : first;
    }
    assert_below(problem.info.iterations, first / 4.0);
    assert_int_equal(solver_totals(problem.solver).plans_made, 1);
    assert_int_equal(solver_totals(problem.solver).tables_computed, 6);
    problem_destroy(&problem);
}

static void stop_at_five(void *context, const SolveProgress *progress)
{
    *(sig_atomic_t *)context = progress->iteration >= 5 && parallel_rank(MPI_COMM_WORLD) == 0;
}

UNIT_TEST(a_stop_on_one_rank_leaves_an_iterate_to_go_on_from)
{
    const Outcome whole = solve_with(SPHERE, NULL, NULL);
    sig_atomic_t stop = 0;
    Report *report = report_create(&(ReportSink){&stop, NULL, stop_at_five, &stop});
    Problem problem = problem_create(MPI_COMM_WORLD, SPHERE, NULL);
    const double frequency = problem.scene->frequencies[0];
    assert_ok(problem_illuminate(&problem, 1, 0));
    assert_ok(solver_prepare(problem.solver, problem.scene, frequency, 1, report));
    assert_int_equal(solver_solve(problem.solver, problem.e, problem.u, NULL, &problem.info),
                     STATUS_STOPPED);
    assert_in_range(problem.info.iterations, 5, 6);
    assert_ok(solver_prepare(problem.solver, problem.scene, frequency, 1, NULL));
    assert_near(problem_solve(&problem, &(SolveOptions){.warm = true}), whole.forward,
                1e-9 * cabs(whole.forward));
    assert_below(problem.info.history[0], 0.5);
    report_destroy(report);
    problem_destroy(&problem);
}

UNIT_TEST(too_few_iterations_are_flagged)
{
    Problem problem = problem_create(MPI_COMM_WORLD, SPHERE, OVERRIDES("solver.max_iterations=3"));
    assert_ok(problem_illuminate(&problem, 1, 0));
    assert_ok(solver_solve(problem.solver, problem.e, problem.u, NULL, &problem.info));
    assert_false(problem.info.converged);
    assert_int_equal(problem.info.iterations, 3);
    assert_true(problem.info.residual > 1e-3);
    problem_destroy(&problem);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(stock_methods_and_mixed_precision_meet_the_tolerance),
        cmocka_unit_test(circular_polarisation_does_not_break_cocr),
        cmocka_unit_test(preconditioners_agree_and_help),
        cmocka_unit_test(auto_factors_when_it_pays_and_fits),
        cmocka_unit_test(a_ground_plane_converges_without_a_dense_block),
        cmocka_unit_test(eddy_currents_are_resolved_at_low_frequency),
        cmocka_unit_test(a_stalled_iteration_starts_afresh),
        cmocka_unit_test(a_sweep_starts_from_its_past_and_keeps_its_plans),
        cmocka_unit_test(a_stop_on_one_rank_leaves_an_iterate_to_go_on_from),
        cmocka_unit_test(too_few_iterations_are_flagged)};
    return RUN_TESTS(tests);
}
