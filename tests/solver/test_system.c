/* The operator across slabs and mirrors, against one rank's and the whole body's.
 * ranks: 1 2 3 7 */
#include "support/check.h"

#include "base/parallel.h"
#include "scheme/labels.h"
#include "support/problem.h"

#include <omp.h>

static const char *const MIXTURE =
    "grid: {step: 0.06}\n"
    "solver: {tolerance: 1.0e-11, preconditioner: metal}\n"
    "shapes:\n"
    "  - {type: ellipsoid, semi_axes: [0.2, 0.13, 0.16], rotate: [{axis: z, angle: 25}],\n"
    "     material: {eps: 3, eps_loss: 0.4}}\n"
    "  - {type: sphere, radius: 0.1, center: [0.1, 0.05, 0.08], material: {eps: 6}}\n"
    "  - {type: cuboid, size: [0.12, 0.12, 0], center: [-0.06, 0, -0.06], material: pec}\n";

static const char *const SYMMETRIC =
    "grid: {step: 0.05, size: [0.4, 0.35, 0.3]}\n"
    "solver: {tolerance: 1.0e-11}\n"
    "shapes:\n"
    "  - {type: ellipsoid, semi_axes: [0.2, 0.17, 0.14], material: {eps: 4, eps_loss: 0.2}}\n"
    "  - {type: cuboid, size: [0.2, 0.05, 0.1], material: {sigma: 1.0e5}}\n";

static const char *const SCHEMES[] = {"grid.scheme=edge", "grid.scheme=voxel"};

static Complex dot(Vec conjugated, Vec other)
{
    Complex value = 0;
    assert_int_equal(VecDot(other, conjugated, &value), 0);
    return value;
}

static Complex forward_on(MPI_Comm comm, const char *scheme)
{
    Problem problem = problem_create(comm, MIXTURE, OVERRIDES(scheme));
    assert_ok(problem_illuminate(&problem, 1, 0.3));
    const Complex forward = problem_solve(&problem, NULL);
    problem_destroy(&problem);
    return forward;
}

UNIT_TEST(ranks_threads_and_messages_change_nothing)
{
    for (int s = 0; s < 2; s++) {
        const Complex alone = forward_on(MPI_COMM_SELF, SCHEMES[s]);
        if (parallel_size(MPI_COMM_WORLD) == 1) {
            setenv("OMP_NUM_THREADS", "3", 1);
            omp_set_num_threads(3);
        }
        assert_near(forward_on(MPI_COMM_WORLD, SCHEMES[s]), alone, 1e-9 * cabs(alone));
        unsetenv("OMP_NUM_THREADS");
        setenv("VMOM_SHARED_MEMORY", "0", 1);
        assert_near(forward_on(MPI_COMM_WORLD, SCHEMES[s]), alone, 1e-9 * cabs(alone));
        unsetenv("VMOM_SHARED_MEMORY");
    }
}

UNIT_TEST(k_is_symmetric_and_energy_balances)
{
    for (int s = 0; s < 2; s++) {
        Problem problem = problem_create(MPI_COMM_WORLD, MIXTURE, OVERRIDES(SCHEMES[s]));
        assert_ok(problem_illuminate(&problem, 1, I));
        const double extinction = -cimag(problem_solve(&problem, NULL));
        Vec *work = NULL;
        Mat k = NULL;
        double error = 0;
        assert_int_equal(VecDuplicateVecs(problem.u, 2, &work), 0);
        assert_ok(system_apply_loss(problem.system, problem.u, work[0]));
        const double absorption = creal(dot(problem.u, work[0]));
        assert_ok(system_apply_x(problem.system, problem.u, work[0]));
        assert_ok(system_apply_t(problem.system, work[0], work[1]));
        const double scattering = -cimag(dot(work[0], work[1]));
        assert_true(absorption > 0 && scattering > 0);
        assert_near(absorption + scattering, extinction, 1e-9 * extinction);

        assert_ok(system_k_matrix(problem.system, &k));
        assert_ok(system_apply_k(problem.system, problem.u, work[0]));
        assert_int_equal(MatMultTranspose(k, problem.u, work[1]), 0);
        assert_int_equal(VecAXPY(work[1], -1, work[0]), 0);
        assert_int_equal(VecNorm(work[1], NORM_INFINITY, &error), 0);
        assert_below(error, 1e-12);
        assert_int_equal(MatDestroy(&k), 0);
        assert_int_equal(VecDestroyVecs(2, &work), 0);
        problem_destroy(&problem);
    }
}

typedef struct {
    Complex forward;
    int64_t unknowns;
    Volume u, field, labels;
} Whole;

static void gather(Volume *volume)
{
    Volume all = volume_redistribute(MPI_COMM_WORLD, volume, volume->whole);
    volume_destroy(volume);
    *volume = all;
}

static Whole solve_whole(const char *const *overrides)
{
    Problem problem = problem_create(MPI_COMM_WORLD, SYMMETRIC, overrides);
    assert_ok(problem_illuminate(&problem, 1, 0));
    Whole whole = {problem_solve(&problem, NULL),
                   system_info(problem.system)->unknowns,
                   {.data = NULL},
                   {.data = NULL},
                   {.data = NULL}};
    assert_ok(system_expand(problem.system, problem.u, &whole.u));
    assert_ok(system_restrict(problem.system, &whole.u, problem.e));
    assert_near(dot(problem.e, problem.u), dot(problem.u, problem.u),
                1e-12 * cabs(dot(problem.u, problem.u)));
    assert_ok(system_apply_x(problem.system, problem.u, problem.e));
    assert_ok(system_radiate(problem.system, problem.e, &whole.field));
    assert_ok(system_labels(problem.system, &whole.labels));
    gather(&whole.u);
    gather(&whole.field);
    gather(&whole.labels);
    problem_destroy(&problem);
    return whole;
}

static void whole_destroy(Whole *whole)
{
    volume_destroy(&whole->u);
    volume_destroy(&whole->field);
    volume_destroy(&whole->labels);
}

UNIT_TEST(walls_give_the_whole_body)
{
    static const char *const cases[][3] = {
        {"grid.scheme=edge", "symmetry={x: electric}", "solver.preconditioner=metal"},
        {"grid.scheme=edge", "symmetry={x: electric, y: magnetic}", "solver.preconditioner=sparse"},
        {"grid.scheme=voxel", "symmetry={x: electric, y: magnetic}",
         "solver.preconditioner=metal"}};
    for (int c = 0; c < COUNT_OF(cases); c++) {
        Whole plain = solve_whole(OVERRIDES(cases[c][0]));
        Whole folded = solve_whole(OVERRIDES(cases[c][0], cases[c][1], cases[c][2]));
        assert_near(folded.forward, plain.forward, 1e-8 * cabs(plain.forward));
        assert_below((double)folded.unknowns, (c == 0 ? 0.6 : 0.35) * (double)plain.unknowns);
        FOR_BOX (at, plain.u.whole)
            for (int a = 0; a < 3; a++) {
                assert_near(volume_complex(&folded.u, at)[a], volume_complex(&plain.u, at)[a],
                            1e-6);
                assert_near(volume_complex(&folded.field, at)[a],
                            volume_complex(&plain.field, at)[a], 1e-7);
                assert_int_equal(volume_int16(&folded.labels, at)[a],
                                 volume_int16(&plain.labels, at)[a]);
            }
        whole_destroy(&plain);
        whole_destroy(&folded);
    }
}

UNIT_TEST(a_false_wall_is_refused)
{
    Problem problem =
        problem_create(MPI_COMM_WORLD, SYMMETRIC, OVERRIDES("symmetry={x: magnetic}"));
    assert_refused(problem_illuminate(&problem, 1, 0), "symmetry.x: the source");
    assert_ok(problem_illuminate(&problem, 0, 1));
    problem_destroy(&problem);

    Survey survey;
    problem = problem_create(MPI_COMM_WORLD, SYMMETRIC,
                             OVERRIDES("symmetry={y: magnetic}", "shapes[0].center=[0, 0.001, 0]"));
    assert_refused(solver_survey(MPI_COMM_WORLD, problem.scene, NULL, &survey),
                   "symmetry.y: the shapes are not symmetric");
    problem_destroy(&problem);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(ranks_threads_and_messages_change_nothing),
                                       cmocka_unit_test(k_is_symmetric_and_energy_balances),
                                       cmocka_unit_test(walls_give_the_whole_body),
                                       cmocka_unit_test(a_false_wall_is_refused)};
    return RUN_TESTS(tests);
}
