#include "support/problem.h"

#include "support/check.h"

#include <string.h>

Problem problem_create(MPI_Comm comm, const char *text, const char *const *overrides)
{
    Problem problem = {.report = report_create(NULL)};
    char *whole = alloc_printf("units: {length: {wavelength_at: 300}, frequency: GHz}\n%s%s",
                               strstr(text, "frequencies") ? "" : "frequencies: 300\n", text);
    int count = 0;
    while (overrides && overrides[count])
        count++;
    assert_ok(
        scene_parse(whole, "test.yaml", NULL, count, overrides, problem.report, &problem.scene));
    free(whole);
    assert_ok(solver_create(comm, &problem.solver));
    assert_ok(solver_prepare(problem.solver, problem.scene, problem.scene->frequencies[0], 1,
                             problem.report));
    problem.system = solver_system(problem.solver);
    assert_ok(system_vector(problem.system, &problem.e));
    assert_ok(system_vector(problem.system, &problem.u));
    return problem;
}

void problem_destroy(Problem *problem)
{
    assert_int_equal(VecDestroy(&problem->e), 0);
    assert_int_equal(VecDestroy(&problem->u), 0);
    solver_destroy(problem->solver);
    scene_destroy(problem->scene);
    report_destroy(problem->report);
}

typedef struct {
    const SystemInfo *info;
    Complex polarisation[3];
} Wave;

static Complex wave_at(void *context, const Site *site)
{
    const Wave *wave = context;
    const SystemInfo *info = wave->info;
    const double z = info->grid.origin[2] / info->grid.step + site->index[2] +
                     info->scheme->offset[site->component][2];
    return wave->polarisation[site->component] * cexp(-I * info->k * z);
}

Status problem_illuminate(Problem *problem, Complex ex, Complex ey)
{
    Wave wave = {system_info(problem->system), {ex, ey, 0}};
    return system_sample(problem->system, wave_at, &wave, problem->e);
}

Complex problem_solve(Problem *problem, const SolveOptions *options)
{
    assert_ok(solver_solve(problem->solver, problem->e, problem->u, options, &problem->info));
    assert_true(problem->info.converged);
    Vec p = NULL;
    Complex forward = 0;
    assert_ok(system_vector(problem->system, &p));
    assert_ok(system_apply_x(problem->system, problem->u, p));
    assert_int_equal(VecDot(p, problem->e, &forward), 0);
    assert_int_equal(VecDestroy(&p), 0);
    return forward;
}

bool problem_said(const Problem *problem, const char *words)
{
    ReportLevel level;
    for (int i = 0; i < report_count(problem->report); i++)
        if (strstr(report_text(problem->report, i, &level), words))
            return true;
    return false;
}
