/* A cycle builds A M V = V H from the residual's direction, with w the newest vector of V, and
 * takes the step M V y that minimises | |r| e_1 - H y |. */
#include "solver/twogrid.h"

#include "base/alloc.h"
#include "solver/basis.h"
#include "solver/krylov.h"

#include <lapacke.h>

enum { MOST = COARSE_MOST_RESTART };
_Static_assert(MOST <= (int)BASIS_MOST, "the basis holds a cycle");

typedef struct {
    Coarse *coarse;
    int restart;
} Settings;

typedef struct {
    KSP ksp;
    Mat matrix;
    Coarse *coarse;
    Basis basis;
    Complex *z, *w, *corrections;
    Vec z_vector, w_vector; /* around those arrays */

    /* The cycle in hand. */
    int steps;
    double first_norm, w_norm;
    Complex h[MOST][MOST + 1]; /* by columns */
    Complex y[MOST + 1];
} Iteration;

static Complex *correction_of(const Iteration *it, int step)
{
    return it->corrections + (int64_t)step * coarse_count(it->coarse);
}

/* Returns the residual's norm, or NaN if H is singular. */
static double minimise(Iteration *it)
{
    Complex h[MOST][MOST + 1];
    memcpy(h, it->h, sizeof h);
    memset(it->y, 0, sizeof it->y);
    it->y[0] = it->first_norm;
    const lapack_int failed = LAPACKE_zgels(LAPACK_COL_MAJOR, 'N', it->steps + 1, it->steps, 1,
                                            &h[0][0], MOST + 1, it->y, MOST + 1);
    double norm = failed ? NAN : cabs(it->y[it->steps]);
    /* Nodes may round differently, and all ranks must stop together. */
    MPI_Bcast(&norm, 1, MPI_DOUBLE, 0, it->basis.comm);
    return norm;
}

static PetscErrorCode step(Iteration *it, double *norm)
{
    const int j = it->steps++;
    basis_store(&it->basis, j, 1 / it->w_norm, it->w);
    PETSC_TRY(coarse_correct(it->coarse, it->w, it->z, correction_of(it, j)));
    PETSC_TRY(coarse_expand(it->coarse, correction_of(it, j), it->w, it->z));
    PetscCall(KSP_MatMult(it->ksp, it->matrix, it->z_vector, it->w_vector));
    basis_orthogonalise(&it->basis, j + 1, it->w, it->h[j]);
    it->w_norm = creal(it->h[j][j + 1]);
    *norm = minimise(it);
    return 0;
}

static PetscErrorCode update_solution(Iteration *it)
{
    const int count = coarse_count(it->coarse);
    Complex *sum = correction_of(it, 0);
    for (int i = 0; i < count; i++) {
        sum[i] *= it->y[0];
        for (int j = 1; j < it->steps; j++)
            sum[i] += it->y[j] * correction_of(it, j)[i];
    }
    basis_combine(&it->basis, it->steps, it->y, 0, it->z);
    PETSC_TRY(coarse_expand(it->coarse, sum, it->z, it->z));
    return VecAXPY(it->ksp->vec_sol, 1, it->z_vector);
}

/* Leaves the residual in w, with no product. */
static void restart(Iteration *it, double norm)
{
    Complex shares[MOST + 1] = {it->first_norm};
    for (int j = 0; j < it->steps; j++)
        for (int i = 0; i <= j + 1; i++)
            shares[i] -= it->h[j][i] * it->y[j];
    basis_combine(&it->basis, it->steps, shares, shares[it->steps] / it->w_norm, it->w);
    it->steps = 0;
    it->first_norm = it->w_norm = norm;
}

static PetscErrorCode iterate(Iteration *it)
{
    KSP ksp = it->ksp;
    double norm = 0;
    PetscCall(VecCopy(ksp->vec_rhs, it->w_vector));
    PetscCall(VecNorm(it->w_vector, NORM_2, &norm));
    it->first_norm = it->w_norm = norm;
    for (ksp->its = 0;; ksp->its++) {
        PetscCall(krylov_judge(ksp, norm));
        const bool full = it->steps == it->basis.capacity;
        if (it->steps > 0 && isfinite(norm) && (full || ksp->reason))
            PetscCall(update_solution(it));
        if (ksp->reason)
            return 0;
        if (full)
            restart(it, norm);
        PetscCall(step(it, &norm));
    }
}

static PetscErrorCode wrap_and_iterate(Iteration *it, const Medium *medium)
{
    const PetscInt total = (PetscInt)medium->total;
    PetscCall(VecCreateMPIWithArray(medium->comm, 1, medium->count, total, it->z, &it->z_vector));
    PetscCall(VecCreateMPIWithArray(medium->comm, 1, medium->count, total, it->w, &it->w_vector));
    return iterate(it);
}

/* The work vectors last only as long as a solve, since what follows one needs their memory. */
static PetscErrorCode solve(KSP ksp)
{
    const Settings *settings = ksp->data;
    System *system = NULL;
    Iteration it = {.ksp = ksp, .coarse = settings->coarse};
    PetscCheck(it.coarse, PETSC_COMM_SELF, PETSC_ERR_USER_INPUT,
               "twogrid cannot be asked for; `preconditioner: auto` takes it where it pays");
    PetscCall(KSPGetOperators(ksp, &it.matrix, NULL));
    PetscCall(MatShellGetContext(it.matrix, &system));
    PetscCall(VecZeroEntries(ksp->vec_sol));
    const Medium *medium = system->medium;
    it.basis = basis_create(medium->comm, medium->count, settings->restart);
    it.z = alloc_aligned(medium->count, sizeof(Complex));
    it.w = alloc_aligned(medium->count, sizeof(Complex));
    it.corrections = NEW(Complex, (int64_t)settings->restart * coarse_count(it.coarse));
    const PetscErrorCode code = wrap_and_iterate(&it, medium);
    (void)VecDestroy(&it.z_vector);
    (void)VecDestroy(&it.w_vector);
    free(it.corrections);
    free(it.w);
    free(it.z);
    basis_destroy(&it.basis);
    return code;
}

static PetscErrorCode create(KSP ksp)
{
    Settings *settings = NULL;
    PetscCall(PetscNew(&settings));
    return krylov_define(ksp, solve, settings);
}

PetscErrorCode twogrid_attach(KSP ksp, Coarse *coarse, int restart)
{
    PetscCall(KSPRegister("twogrid", create));
    PetscCall(KSPSetType(ksp, "twogrid"));
    *(Settings *)ksp->data = (Settings){coarse, restart};
    return 0;
}
