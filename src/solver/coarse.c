#include "solver/coarse.h"

#include "base/alloc.h"
#include "base/parallel.h"
#include "base/petsc.h"
#include "solver/cocr.h"
#include "solver/transfer.h"

/* A better coarse solve saves no fine steps. */
static const double COARSE_TOLERANCE = 0.1;
enum { MOST_COARSE_STEPS = 1000 };

struct Coarse {
    System *fine, *system;
    Toeplitz *toeplitz;
    SolverTotals totals; /* which stay out of the run's */
    Transfer *transfer;
    KSP ksp;
    Vec source, flux;
    double weight;
};

static Scene coarsened(const Scene *scene, int factor)
{
    Scene coarse = *scene;
    coarse.smoothing = true;
    coarse.grid.step *= factor;
    for (int a = 0; a < 3; a++) {
        coarse.grid.cells[a] = (scene->grid.cells[a] + factor - 1) / factor;
        coarse.grid.origin[a] -=
            scene->grid.step * (factor * coarse.grid.cells[a] - scene->grid.cells[a]) / 2;
    }
    return coarse;
}

static Status make_system(Coarse *coarse, const Filling *filling)
{
    const SystemInfo *fine = &coarse->fine->info;
    const SystemInfo info = system_info_of(fine->comm, filling->scene, fine->frequency);
    const Frame frame = medium_frame(filling->scene);
    Medium *medium = NULL;
    coarse->toeplitz = toeplitz_create(info.comm, &frame, info.scheme->form);
    Volume table = scheme_table(info.comm, info.scheme, info.k, info.lattice);
    toeplitz_set_kernel(coarse->toeplitz, &table);
    volume_destroy(&table);
    TRY(medium_create(info.comm, filling, &medium));
    TRY(system_create(&info, medium, coarse->toeplitz, &coarse->totals, &coarse->system));
    coarse->system->product_event = "VmomCoarse";
    return transfer_create(coarse->fine->medium, &fine->grid, medium, filling, &coarse->transfer);
}

static Status make_ksp(Coarse *coarse)
{
    PC pc = NULL;
    TRY(system_vector(coarse->system, &coarse->source));
    TRY(system_vector(coarse->system, &coarse->flux));
    TRY_PETSC(KSPCreate(coarse->system->info.comm, &coarse->ksp));
    TRY_PETSC(KSPSetOperators(coarse->ksp, coarse->system->matrix, coarse->system->matrix));
    TRY_PETSC(KSPSetType(coarse->ksp, KSPCOCR));
    TRY_PETSC(KSPGetPC(coarse->ksp, &pc));
    TRY_PETSC(PCSetType(pc, PCNONE));
    return petsc_status(
        KSPSetTolerances(coarse->ksp, COARSE_TOLERANCE, 0, 1e10, MOST_COARSE_STEPS));
}

Status coarse_create(System *system, const Scene *scene, CoarsePlan plan, Arithmetic arithmetic,
                     Coarse **made)
{
    Coarse *coarse = *made = NEW(Coarse, 1);
    *coarse = (Coarse){.fine = system, .weight = 2 / (1 + 1 / plan.contrast)};
    const Scene small = coarsened(scene, plan.factor);
    Filling *filling = NULL;
    Status status = parallel_agree(system->info.comm,
                                   filling_create(&small, system->info.frequency, NULL, &filling));
    if (status == STATUS_OK)
        status = make_system(coarse, filling);
    filling_destroy(filling);
    TRY(status);
    coarse->system->arithmetic = arithmetic;
    return make_ksp(coarse);
}

void coarse_destroy(Coarse *coarse)
{
    if (!coarse)
        return;
    (void)VecDestroy(&coarse->source);
    (void)VecDestroy(&coarse->flux);
    (void)KSPDestroy(&coarse->ksp);
    transfer_destroy(coarse->transfer);
    system_destroy(coarse->system);
    toeplitz_destroy(coarse->toeplitz);
    free(coarse);
}

int coarse_count(const Coarse *coarse)
{
    return coarse->system->medium->count;
}

Status coarse_correct(Coarse *coarse, const Complex *r, Complex *scratch, Complex *correction)
{
    Complex *source = NULL;
    const Complex *flux = NULL;
    TRY(medium_apply(coarse->fine->medium, MATRIX_X, r, 0, scratch));
    TRY_PETSC(VecGetArrayWrite(coarse->source, &source));
    TRY(transfer_restrict(coarse->transfer, scratch, source));
    TRY_PETSC(VecRestoreArrayWrite(coarse->source, &source));
    TRY_PETSC(KSPSolve(coarse->ksp, coarse->source, coarse->flux));
    TRY_PETSC(VecAXPY(coarse->flux, -coarse->weight, coarse->source));
    TRY_PETSC(VecGetArrayRead(coarse->flux, &flux));
    TRY(medium_apply(coarse->system->medium, MATRIX_X, flux, 0, correction));
    return petsc_status(VecRestoreArrayRead(coarse->flux, &flux));
}

Status coarse_expand(Coarse *coarse, const Complex *correction, const Complex *r, Complex *z)
{
    return transfer_prolong(coarse->transfer, correction, coarse->weight, r, z);
}
