/* How one system is solved: the preconditioner, the Krylov method and the arithmetic. Under `auto`
 * the solves start cheaply, give up a coarse grid that does not help, and move to the sparse factor
 * once that is seen to pay. Choices rest on counts and never on clocks, so they are the same in
 * every run. Collective. */
#ifndef VMOM_SOLVER_STRATEGY_H
#define VMOM_SOLVER_STRATEGY_H

#include "solver/coarse.h"
#include "solver/preconditioner.h"

#include <petscksp.h>

/* What one frequency of a scene teaches the next. */
typedef struct {
    bool sparse_pays, single_fails, coarse_fails;
} Lessons;

typedef struct {
    System *system;
    Lessons *lessons;
    KSP ksp;
    Preconditioner preconditioner;
    Coarse *coarse; /* in place of that, or NULL */
    int restart;
    Arithmetic plain_arithmetic; /* for when the coarse grid is given up */
    bool may_upgrade;
    double tightening; /* what the tolerance must be multiplied by to resolve all of the response */
    double step_s, factor_s, factored_solve_s; /* modelled, on one core */
} Strategy;

/* `solves` is how many right-hand sides are expected. The caller destroys the strategy, even after
 * a failure. */
Status strategy_create(System *system, const Scene *scene, int64_t solves, Lessons *lessons,
                       Report *report, Strategy **made);
void strategy_destroy(Strategy *strategy);

/* Not collective. Whether a solve should go on in another way. It has reached `now`, through
 * `residuals`, and has `solves` - 1 more after it. */
bool strategy_should_upgrade(const Strategy *strategy, const SolveProgress *now,
                             const double *residuals, int max_iterations, int64_t solves);
/* Keeps things as they are, with a note, if the factor does not fit. */
Status strategy_upgrade(Strategy *strategy, Report *report);

/* Not collective. The arithmetic that a frame's products start in. */
Arithmetic strategy_arithmetic(PrecisionKind precision, const Frame *frame);

#endif
