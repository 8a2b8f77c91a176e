/* Solves systems one after another on one communicator, and keeps whatever the next can use:
 * tables and FFT plans while the grid and the wavenumber stay, a factorisation for all sources of
 * a frequency, and earlier solutions as the start of a sweep's next. Collective unless it says not.
 */
#ifndef VMOM_SOLVER_SOLVER_H
#define VMOM_SOLVER_SOLVER_H

#include "solver/system.h"

typedef struct Solver Solver;

Status solver_create(MPI_Comm comm, Solver **made);
void solver_destroy(Solver *solver);

/* Rasterises the scene and readies the operator at one frequency, unless it stands ready. `solves`
 * is how many right-hand sides are expected, which the choice of preconditioner weighs. The scene
 * and the report are borrowed until the next call. */
Status solver_prepare(Solver *solver, const Scene *scene, double frequency, int64_t solves,
                      Report *report);
/* Not collective. Valid until the next solver_prepare. */
System *solver_system(Solver *solver);

typedef struct {
    bool warm;  /* u holds a first guess */
    int series; /* nonzero: solves with this number vary smoothly from one frequency to the next */
    double tolerance; /* zero: the scene's */
} SolveOptions;

typedef struct {
    bool converged;
    int iterations;
    double residual;       /* |e - A u| / |e|, recomputed in double precision */
    const double *history; /* iterations + 1 residuals, valid until the next solve */
} SolveInfo;

/* A solve that does not converge still returns STATUS_OK, with `converged` false. One that was
 * asked to stop returns STATUS_STOPPED, with the last iterate in u. Options may be NULL. */
Status solver_solve(Solver *solver, Vec e, Vec u, const SolveOptions *options, SolveInfo *info);

/* Totals since solver_create. Not collective. */
typedef struct {
    int64_t products, tables_computed, plans_made;
    double kernel_s, raster_s, preconditioner_s, solve_s, operator_s;
} SolverTotals;

SolverTotals solver_totals(const Solver *solver);

/* What a scene will take, found without allocating a solver. */
typedef struct {
    int64_t unknowns;
    double *body_volume;          /* as rasterised, in cubic metres; the caller frees it */
    double voxels_per_wavelength; /* in the densest dielectric, at the highest frequency */
} Survey;

/* Also gives the warnings and errors that the rasterised scene deserves. */
Status solver_survey(MPI_Comm comm, const Scene *scene, Report *report, Survey *survey);
/* The same on a solver's ranks. The solver keeps what was rasterised, for its next solver_prepare.
 */
Status solver_survey_ahead(Solver *solver, const Scene *scene, Report *report, Survey *survey);

/* An estimate that comes in a moment, with none of the checks that need every voxel. */
Status solver_survey_roughly(MPI_Comm comm, const Scene *scene, Report *report, Survey *survey);

/* Not collective. The peak bytes of the fullest of `ranks` ranks, above an idle process. With zero
 * unknowns it is a lower bound that needs no survey. */
double solver_memory(const Scene *scene, int64_t unknowns, int ranks);

#endif
