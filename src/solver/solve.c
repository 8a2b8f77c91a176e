/* One solve is a few rounds of a Krylov method, each on the true residual that the last one left.
 * That is what meets the tolerance under single-precision products, whatever the method believes.
 */
#include "base/alloc.h"
#include "base/petsc.h"
#include "solver/cocr.h"
#include "solver/state.h"

/* How far one round can bring the residual down with products or a basis in single precision. */
static const double SINGLE_REACH = 2e-6;

static const double DOUBLE_REACH = 1e-12;
/* Steps beyond which single precision loses more by delaying convergence than it gains in each. */
enum { LONG_SOLVE = 400 };

typedef enum { ROUND_ENDED, ROUND_STOPPED, ROUND_UPGRADES, ROUND_STAGNATES } RoundEnd;

typedef struct {
    Solver *solver;
    Vec e, u;
    Vec residual, correction;      /* made when first needed */
    bool started;                  /* else u is zero and the residual is e */
    double scale;                  /* |e| */
    double asked, tolerance, norm; /* relative to that; the goal may be tighter than was asked */
    int iterations, max_iterations;

    /* The round in hand. */
    int first_iteration, best_iteration;
    double target, best;
    RoundEnd end;
} Solve;

static void log_residual(Solve *solve, double norm)
{
    Solver *solver = solve->solver;
    solver->residuals = alloc_reserve(solver->residuals, &solver->residual_capacity,
                                      (int64_t)solve->iterations + 1, sizeof(double));
    solver->residuals[solve->iterations] = norm;
}

static bool stop_agreed(KSP ksp, const Solver *solver)
{
    bool stop = report_stop_asked(solver->report);
    if (!cocr_share_flag(ksp, stop, &stop))
        MPI_Allreduce(MPI_IN_PLACE, &stop, 1, MPI_C_BOOL, MPI_LOR, solver->comm);
    return stop;
}

static PetscErrorCode judge(KSP ksp, PetscInt iteration, PetscReal absolute,
                            KSPConvergedReason *reason, void *context)
{
    Solve *solve = context;
    const Solver *solver = solve->solver;
    const double norm = absolute / solve->scale;
    solve->iterations = solve->first_iteration + (int)iteration;
    if (norm < solve->best) {
        solve->best = norm;
        solve->best_iteration = solve->iterations;
    }
    log_residual(solve, norm);
    const SolveProgress now = {solve->iterations, norm, solve->tolerance};
    report_progress(solver->report, &now);
    if (stop_agreed(ksp, solver) && norm > solve->target)
        solve->end = ROUND_STOPPED;
    else if (norm > solve->target &&
             strategy_should_upgrade(solver->strategy, &now, solver->residuals,
                                     solve->max_iterations, solver->solves))
        solve->end = ROUND_UPGRADES;
    else if (solver->system->arithmetic == ARITHMETIC_SINGLE &&
             solve->iterations > 2 * solve->best_iteration + LONG_SOLVE)
        solve->end = ROUND_STAGNATES;
    *reason = !isfinite(norm)             ? KSP_DIVERGED_NANORINF
              : norm <= solve->target     ? KSP_CONVERGED_RTOL
              : solve->end != ROUND_ENDED ? KSP_CONVERGED_ITS
                                          : KSP_CONVERGED_ITERATING;
    return 0;
}

static Status measure(Solve *solve)
{
    System *system = solve->solver->system;
    if (!solve->residual)
        TRY(system_vector(system, &solve->residual));
    TRY(system_residual(system, solve->e, solve->u, solve->residual, &solve->norm));
    solve->norm /= solve->scale;
    solve->started = true;
    return STATUS_OK;
}

static Status iterate(Solve *solve, Vec right, Vec unknown)
{
    KSP ksp = solve->solver->strategy->ksp;
    const bool single =
        solve->solver->system->arithmetic == ARITHMETIC_SINGLE || solve->solver->strategy->coarse;
    /* The margin saves a further round when the method's residual is a shade below the true one. */
    solve->target = fmax(0.97 * solve->tolerance, single ? SINGLE_REACH * solve->norm : 0);
    solve->first_iteration = solve->iterations;
    solve->end = ROUND_ENDED;
    TRY_PETSC(KSPSetTolerances(ksp, PETSC_DEFAULT, PETSC_DEFAULT, PETSC_DEFAULT,
                               solve->max_iterations - solve->iterations));
    TRY_PETSC(KSPSetConvergenceTest(ksp, judge, solve, NULL));
    return petsc_status(KSPSolve(ksp, right, unknown));
}

/* A round that ends in overflow is taken back. */
static Status run_round(Solve *solve)
{
    if (solve->started && !solve->correction)
        TRY(system_vector(solve->solver->system, &solve->correction));
    Vec found = solve->started ? solve->correction : solve->u;
    double size = 0;
    TRY(iterate(solve, solve->started ? solve->residual : solve->e, found));
    TRY_PETSC(VecNorm(found, NORM_2, &size));
    if (!isfinite(size))
        TRY_PETSC(VecZeroEntries(found));
    if (solve->started)
        TRY_PETSC(VecAXPY(solve->u, 1, found));
    if (solve->end == ROUND_STOPPED) {
        error_set("stopped on request after %d iterations", solve->iterations);
        return STATUS_STOPPED;
    }
    return measure(solve);
}

static void fall_back(Solver *solver)
{
    report_note(solver->report,
                "precision: double from here on, since single precision holds this problem back");
    solver->system->arithmetic = solver->strategy->plain_arithmetic = ARITHMETIC_DOUBLE;
    solver->lessons.single_fails = true;
}

static Status run_rounds(Solve *solve)
{
    Solver *solver = solve->solver;
    for (int stalls = 0; stalls < 2 && solve->norm > solve->tolerance &&
                         solve->iterations < solve->max_iterations;) {
        const double before = solve->norm;
        TRY(run_round(solve));
        const bool single = solver->system->arithmetic == ARITHMETIC_SINGLE;
        if (solve->end == ROUND_UPGRADES) {
            TRY(strategy_upgrade(solver->strategy, solver->report));
        } else if (solve->norm <= solve->tolerance || solve->iterations >= solve->max_iterations) {
            break;
        } else if (single && (solve->end == ROUND_STAGNATES ||
                              solve->norm > fmax(1e-2 * before, 2 * solve->target))) {
            fall_back(solver);
        } else {
            stalls += solve->norm > before / 2;
        }
    }
    return STATUS_OK;
}

/* A guess that is no better than none is dropped. */
static Status start(Solve *solve, const SolveOptions *options)
{
    Solver *solver = solve->solver;
    bool guessed = options->warm;
    if (!solver->strategy) {
        const Status status = strategy_create(solver->system, solver->scene, solver->solves,
                                              &solver->lessons, solver->report, &solver->strategy);
        if (status != STATUS_OK) {
            strategy_destroy(solver->strategy);
            solver->strategy = NULL;
            return status;
        }
    }
    if (!guessed && options->series)
        TRY(history_guess(solver->history, solver->system, options->series, solve->e, solve->u,
                          &guessed));
    if (guessed)
        TRY(measure(solve));
    if (!guessed || !(solve->norm < (options->warm ? 1e3 : 1))) {
        TRY_PETSC(VecZeroEntries(solve->u));
        solve->started = false;
        solve->norm = 1;
    }
    return STATUS_OK;
}

/* PETSc's own options for these two win over the scene's. */
static Status read_limits(Solve *solve, const SolveOptions *options)
{
    const SolverSettings *settings = &solve->solver->scene->solver;
    PetscInt most = settings->max_iterations;
    solve->asked = settings->tolerance;
    TRY_PETSC(PetscOptionsGetReal(NULL, NULL, "-ksp_rtol", &solve->asked, NULL));
    TRY_PETSC(PetscOptionsGetInt(NULL, NULL, "-ksp_max_it", &most, NULL));
    solve->max_iterations = (int)most;
    if (options->tolerance > 0)
        solve->asked = options->tolerance;
    return STATUS_OK;
}

static Status run(Solve *solve, const SolveOptions *options)
{
    Solver *solver = solve->solver;
    TRY(read_limits(solve, options));
    TRY_PETSC(VecNorm(solve->e, NORM_2, &solve->scale));
    if (!isfinite(solve->scale))
        return BAD_INPUT("the incident field is not finite everywhere on the body");
    if (solve->scale == 0)
        return petsc_status(VecZeroEntries(solve->u));
    TRY(start(solve, options));
    solve->tolerance =
        fmax(solve->asked * solver->strategy->tightening, fmin(solve->asked, DOUBLE_REACH));
    solve->best = solve->norm;
    TRY(run_rounds(solve));
    solver->system->radiation =
        solve->asked > SINGLE_REACH ? solver->system->arithmetic : ARITHMETIC_DOUBLE;
    if (solve->norm <= solve->asked && solve->norm > 1e-2 * solver->strategy->tightening &&
        solve->norm > solve->tolerance)
        report_warning(solver->report,
                       "the metal is so small against the wavelength that the solve could not "
                       "resolve its eddy currents, so its magnetic response may be wrong");
    if (solve->iterations > LONG_SOLVE && solver->system->arithmetic == ARITHMETIC_SINGLE &&
        solver->scene->solver.precision == PRECISION_AUTO &&
        solver->solves * solver->scene->frequency_count > 1)
        fall_back(solver);
    if (options->series && solver->scene->frequency_count > 1 && solve->norm <= solve->asked)
        return history_add(solver->history, solver->system, options->series, solve->u);
    return STATUS_OK;
}

Status solver_solve(Solver *solver, Vec e, Vec u, const SolveOptions *options, SolveInfo *info)
{
    const Phase phase = phase_begin("VmomSolve");
    Solve solve = {.solver = solver, .e = e, .u = u};
    const Status status = run(&solve, options ? options : &(SolveOptions){0});
    (void)VecDestroy(&solve.residual);
    (void)VecDestroy(&solve.correction);
    log_residual(&solve, solve.norm);
    *info = (SolveInfo){.converged = status == STATUS_OK && solve.norm <= solve.asked,
                        .iterations = solve.iterations,
                        .residual = solve.norm,
                        .history = solver->residuals};
    solver->totals.solve_s += phase_end(phase);
    return status;
}
