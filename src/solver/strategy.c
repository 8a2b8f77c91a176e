#include "solver/strategy.h"

#include "base/alloc.h"
#include "base/memory_limit.h"
#include "base/parallel.h"
#include "base/petsc.h"
#include "solver/cocr.h"
#include "solver/metal.h"
#include "solver/twogrid.h"

enum {
    ALWAYS_DENSE = 1200,   /* metal unknowns that factor in a moment */
    MOST_DENSE = 5000,     /* and that one rank can be asked to factor */
    LARGE_LATTICE = 10000, /* sites from which the transforms are what takes the time */
    TRIAL = 40,            /* iterations between looks at the rate */
    COARSE_TRIAL = 20,     /* in which a coarse grid must gain a digit */
    FACTORED_STEPS = 15,   /* that a solve takes with the sparse factor */
    RESTART = 80
};

static const double SAFE_CONTRAST = 9;

/* One core's rates. Only their ratios matter. */
static const double SECONDS_PER_SITE = 1.2e-7, DENSE_FLOPS = 3e10, SPARSE_FLOPS = 4e10,
                    BYTES_PER_SECOND = 1e10;

Arithmetic strategy_arithmetic(PrecisionKind precision, const Frame *frame)
{
    const bool single = precision == PRECISION_AUTO ? box_count(frame->kept) >= LARGE_LATTICE
                                                    : precision == PRECISION_MIXED;
    return single ? ARITHMETIC_SINGLE : ARITHMETIC_DOUBLE;
}

static PetscErrorCode shell_apply(PC pc, Vec r, Vec z)
{
    Preconditioner *preconditioner = NULL;
    PetscCall(PCShellGetContext(pc, &preconditioner));
    PETSC_TRY(preconditioner->apply(preconditioner->state, r, z));
    return 0;
}

/* Flexible GMRES keeps its residual true whatever rounding does to the factor's solves. */
static Status make_ksp(Strategy *strategy)
{
    Preconditioner *preconditioner = &strategy->preconditioner;
    const bool plain = !preconditioner->apply;
    PC pc = NULL;
    TRY_PETSC(KSPDestroy(&strategy->ksp));
    TRY_PETSC(KSPCreate(strategy->system->info.comm, &strategy->ksp));
    KSP ksp = strategy->ksp;
    TRY_PETSC(KSPSetOperators(ksp, strategy->system->matrix, strategy->system->matrix));
    TRY_PETSC(KSPSetType(ksp, plain || preconditioner->self_adjoint ? KSPCOCR : KSPFGMRES));
    TRY_PETSC(KSPGMRESSetRestart(ksp, RESTART));
    if (strategy->coarse)
        TRY_PETSC(twogrid_attach(ksp, strategy->coarse, strategy->restart));
    TRY_PETSC(KSPGetPC(ksp, &pc));
    TRY_PETSC(PCSetType(pc, plain ? PCNONE : PCSHELL));
    if (!plain) {
        TRY_PETSC(PCShellSetContext(pc, preconditioner));
        TRY_PETSC(PCShellSetApply(pc, shell_apply));
        TRY_PETSC(KSPSetNormType(ksp, KSP_NORM_UNPRECONDITIONED));
    }
    return petsc_status(KSPSetFromOptions(ksp));
}

static void drop(Preconditioner *preconditioner)
{
    if (preconditioner->destroy)
        preconditioner->destroy(preconditioner->state);
    *preconditioner = (Preconditioner){0};
}

/* Keeps the present preconditioner if the new one cannot be made. */
static Status install(Strategy *strategy, Status (*create)(System *, Preconditioner *))
{
    const Phase phase = phase_begin("VmomFactor");
    Preconditioner made = {0};
    const Status status = create(strategy->system, &made);
    drop(status == STATUS_OK ? &strategy->preconditioner : &made);
    if (status == STATUS_OK)
        strategy->preconditioner = made;
    strategy->system->totals->preconditioner_s += phase_end(phase);
    return status;
}

static Status install_sparse(Strategy *strategy)
{
    toeplitz_release(strategy->system->toeplitz);
    TRY(install(strategy, sparse_create));
    /* Beside the factor's solves the product costs little. */
    strategy->system->arithmetic = ARITHMETIC_DOUBLE;
    return STATUS_OK;
}

static Status install_metal(Strategy *strategy, int64_t count, int64_t solves, Report *report)
{
    const System *system = strategy->system;
    const double size = (double)count, bytes = size * size * sizeof(Complex);
    const double factor_s = 8 * size * size * size / 3 / DENSE_FLOPS;
    const bool pays =
        !system->info.scheme->on_edges || factor_s < 300 * strategy->step_s * (double)solves;
    if (count <= ALWAYS_DENSE ||
        (count <= MOST_DENSE && pays && 2 * bytes < memory_at_hand(system->info.comm))) {
        report_note(report, "preconditioner: metal, as a dense block of %lld unknowns",
                    (long long)count);
        strategy->step_s += bytes / BYTES_PER_SECOND;
        return install(strategy, metal_block_create);
    }
    if (!system->info.scheme->on_edges) {
        report_note(report,
                    "preconditioner: none, since %lld metal unknowns are too many for a dense "
                    "block, and the others need the edge scheme",
                    (long long)count);
        return STATUS_OK;
    }
    report_note(report,
                "preconditioner: metal, by scaling its loops, since a dense block of %lld "
                "unknowns would cost too much",
                (long long)count);
    return install(strategy, metal_loops_create);
}

static Status try_sparse(Strategy *strategy, Report *report)
{
    strategy->may_upgrade = false;
    const Status status = install_sparse(strategy);
    strategy->lessons->sparse_pays = status == STATUS_OK;
    if (status == STATUS_OK)
        report_note(report,
                    "preconditioner: sparse, since iterating converges too slowly without it");
    else
        report_note(report,
                    "going on without the sparse preconditioner, which would be faster (%s)",
                    error_message());
    return status;
}

static void drop_coarse(Strategy *strategy)
{
    coarse_destroy(strategy->coarse);
    strategy->coarse = NULL;
    strategy->system->arithmetic = strategy->plain_arithmetic;
}

/* It comes with its own Krylov method, so not if the user names another. That one's short cycles do
 * not mind rounding, whatever the contrast. */
static bool try_coarse(Strategy *strategy, const Scene *scene, Report *report)
{
    System *system = strategy->system;
    const CoarsePlan plan = coarse_plan(scene, system->info.frequency);
    PetscBool named = PETSC_FALSE;
    (void)PetscOptionsHasName(NULL, NULL, "-ksp_type", &named);
    if (plan.factor == 0 || named || strategy->lessons->coarse_fails)
        return false;
    const Phase phase = phase_begin("VmomFactor");
    strategy->plain_arithmetic = system->arithmetic;
    strategy->restart = plan.restart;
    if (coarse_create(system, scene, plan, system->arithmetic, &strategy->coarse) != STATUS_OK)
        drop_coarse(strategy);
    system->totals->preconditioner_s += phase_end(phase);
    if (!strategy->coarse)
        return false;
    if (!strategy->lessons->single_fails)
        system->arithmetic = strategy_arithmetic(scene->solver.precision, &system->medium->frame);
    report_note(report,
                "preconditioner: a grid %d times coarser, since that still resolves the waves",
                plan.factor);
    return true;
}

static void model_costs(Strategy *strategy)
{
    const Medium *medium = strategy->system->medium;
    const FactorCost cost = sparse_cost(&medium->frame, unknowns_box(medium, false));
    const double rows = 3 * (double)box_count(medium->frame.kept);
    strategy->step_s = SECONDS_PER_SITE * (double)box_count(medium->frame.kept) + 2e-5;
    strategy->factor_s = cost.flops / SPARSE_FLOPS + 2e-5 * rows + 0.05;
    strategy->factored_solve_s =
        FACTORED_STEPS * (strategy->step_s + 2 * sizeof(Complex) * cost.entries / BYTES_PER_SECOND);
}

/* Rounding delays a Krylov method, the more so the worse the conditioning. In single precision that
 * costs up to a quarter more steps below this contrast, and several times more with metal. */
static bool has_high_contrast(const Medium *medium)
{
    bool high = false;
    for (const Stretch *s = medium->stretches; s < medium->stretches + medium->stretch_count; s++)
        high = high || s->metal || abs2(s->k) * SAFE_CONTRAST * SAFE_CONTRAST < 1;
    MPI_Allreduce(MPI_IN_PLACE, &high, 1, MPI_C_BOOL, MPI_LOR, medium->comm);
    return high;
}

/* Of an incident field, a fraction below the metal's size in radians drives the eddy currents, yet
 * they scatter as much as the charges do. */
static double eddy_share(const System *system)
{
    const Box box = unknowns_box(system->medium, true);
    const double size = cabs(system->info.k) * max_int(box.n[0], max_int(box.n[1], box.n[2]));
    return fmin(1, size * fmax(size, 0.1));
}

static Status choose(Strategy *strategy, const Scene *scene, int64_t solves, Report *report)
{
    const SolverSettings *settings = &scene->solver;
    System *system = strategy->system;
    const PreconditionerKind kind = settings->preconditioner;
    const int64_t metal = metal_count(system->medium);
    const bool delicate = strategy->lessons->single_fails || has_high_contrast(system->medium);
    system->arithmetic = delicate && settings->precision == PRECISION_AUTO
                             ? ARITHMETIC_DOUBLE
                             : strategy_arithmetic(settings->precision, &system->medium->frame);
    strategy->tightening = metal > 0 ? eddy_share(system) : 1;
    model_costs(strategy);
    strategy->may_upgrade = kind == PRECOND_AUTO && system->info.scheme->on_edges;
    if (kind == PRECOND_SPARSE)
        return install_sparse(strategy);
    if (strategy->may_upgrade && strategy->lessons->sparse_pays &&
        try_sparse(strategy, report) == STATUS_OK)
        return STATUS_OK;
    if (kind != PRECOND_NONE && metal > 0)
        return install_metal(strategy, metal, solves, report);
    if (kind != PRECOND_NONE && !try_coarse(strategy, scene, report))
        report_note(report, "preconditioner: none%s, since there is no metal",
                    strategy->may_upgrade ? " unless convergence proves slow" : "");
    return STATUS_OK;
}

Status strategy_create(System *system, const Scene *scene, int64_t solves, Lessons *lessons,
                       Report *report, Strategy **made)
{
    Strategy *strategy = *made = NEW(Strategy, 1);
    *strategy = (Strategy){.system = system, .lessons = lessons};
    TRY(choose(strategy, scene, solves, report));
    if (box_count(system->medium->frame.kept) >= LARGE_LATTICE) {
        const Phase phase = phase_begin("VmomPlan");
        toeplitz_tune(system->toeplitz, system->arithmetic);
        phase_end(phase);
    }
    return make_ksp(strategy);
}

void strategy_destroy(Strategy *strategy)
{
    if (!strategy)
        return;
    (void)KSPDestroy(&strategy->ksp);
    coarse_destroy(strategy->coarse);
    drop(&strategy->preconditioner);
    free(strategy);
}

/* At the rate of the solve's second half. Krylov methods stall and then speed up, so that is
 * believed only so far, and the further the longer the solve has gone on. */
static double steps_to_go(const SolveProgress *now, const double *residuals)
{
    const int steps = now->iteration;
    double best[2] = {INFINITY, INFINITY}; /* of the first half, and of all */
    for (int i = 0; i <= steps; i++)
        for (int span = 2 * i > steps; span < 2; span++)
            best[span] = fmin(best[span], residuals[i]);
    const double rate = 2 * log(best[0] / best[1]) / steps;
    return fmin(log(best[1] / now->tolerance) / fmax(rate, 1e-30), steps * (3 + steps / 100.0));
}

bool strategy_should_upgrade(const Strategy *strategy, const SolveProgress *now,
                             const double *residuals, int max_iterations, int64_t solves)
{
    if (strategy->coarse)
        return now->iteration >= COARSE_TRIAL &&
               residuals[now->iteration] > 0.1 * residuals[now->iteration - COARSE_TRIAL];
    if (!strategy->may_upgrade || now->iteration == 0 || now->iteration % TRIAL != 0 ||
        now->iteration + TRIAL > max_iterations)
        return false;
    const double steps = now->iteration + steps_to_go(now, residuals);
    const double iterating = strategy->step_s * (steps * (double)solves - now->iteration);
    const bool hopeless =
        steps > max_iterations && now->iteration >= max_int(max_iterations / 10, 10 * TRIAL);
    return hopeless || iterating > strategy->factor_s + strategy->factored_solve_s * (double)solves;
}

Status strategy_upgrade(Strategy *strategy, Report *report)
{
    if (strategy->coarse) {
        report_note(report, "going on without the coarse grid, which does not help enough");
        strategy->lessons->coarse_fails = true;
        drop_coarse(strategy);
        return make_ksp(strategy);
    }
    return try_sparse(strategy, report) == STATUS_OK ? make_ksp(strategy) : STATUS_OK;
}
