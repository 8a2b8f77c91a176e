/* With z = M r, a step is
 *
 *     w = A z    m = M w    gamma = w^T X z    beta = gamma / gamma'
 *     p = z + beta p        s = w + beta s     q = m + beta q         alpha = gamma / s^T X q
 *     x += alpha p          r -= alpha s       z -= alpha q
 *
 * It takes one reduction: s^T X q and the next |r| are expanded in products of the vectors as they
 * were before beta was known. Recurrences for those would be cheaper, but cost a fifth more steps
 * on resonant bodies. */
#include "solver/cocr.h"

#include "base/alloc.h"
#include "solver/cocr_loops.h"
#include "solver/krylov.h"
#include "solver/operator.h"

/* Once the residual is down to the rounding in the product's symmetry, the steps shrink to nothing.
 * A solve ends when they have been idle twice as long as they were busy, and this many more; one
 * that starts afresh from the true residual goes on. Shorter rests are part of converging. */
enum { PATIENCE = 20 };

typedef struct {
    bool flag, any;
} Shared;

typedef struct {
    KSP ksp;
    Mat matrix;
    Medium *medium;
    bool preconditioned; /* else z, m and q are r, w and s */
    Vec vectors[WORK_VECTORS];
    Complex *arrays[WORK_VECTORS];
    Complex sums[SUMS];
    int idle_steps;
    Complex gamma; /* of the last step; zero after a restart */
} Iteration;

static PetscErrorCode reduce(Iteration *it)
{
    Shared *shared = it->ksp->data;
    Complex sums[SUMS] = {[FLAG] = shared->flag};
    cocr_add_sums(it->medium, it->arrays, sums);
    Complex *const *v = it->arrays;
    const Complex *pairs[FORMS][2] = {
        [GAMMA] = {v[W], v[Z]}, [WXM] = {v[W], v[M]}, [WXQ] = {v[W], v[Q]}, [SXQ] = {v[S], v[Q]}};
    PETSC_TRY(medium_cross_forms(it->medium, FORMS, pairs, sums));
    PetscCallMPI(MPI_Allreduce(sums, it->sums, 2 * SUMS, MPI_DOUBLE, MPI_SUM, it->medium->comm));
    shared->any = it->sums[FLAG] != 0;
    return 0;
}

static PetscErrorCode update(Iteration *it, Complex alpha, Complex beta)
{
    Complex *x = NULL;
    PetscCall(VecGetArray(it->ksp->vec_sol, &x));
    cocr_update(it->medium->count, it->arrays, x, alpha, beta);
    PetscCall(VecRestoreArray(it->ksp->vec_sol, &x));
    PetscCall(PetscObjectStateIncrease((PetscObject)it->vectors[Z]));
    return PetscObjectStateIncrease((PetscObject)it->vectors[R]);
}

/* |r - alpha (w + beta s)| */
static double next_norm(const Complex sums[SUMS], Complex alpha, Complex beta)
{
    const double step = creal(sums[WW] + 2 * beta * sums[WS] + abs2(beta) * sums[SS]);
    const double squared =
        creal(sums[RR] - 2 * alpha * (sums[RW] + beta * sums[RS])) + abs2(alpha) * step;
    return sqrt(
        fmax(squared, 1e-15 * creal(sums[RR]))); /* below that, the difference is rounding */
}

/* Without a preconditioner the two share their storage. */
static PetscErrorCode precondition(Iteration *it, int from, int to)
{
    return it->preconditioned ? KSP_PCApply(it->ksp, it->vectors[from], it->vectors[to]) : 0;
}

static PetscErrorCode restart(Iteration *it, double *norm)
{
    it->gamma = 0;
    PetscCall(precondition(it, R, Z));
    return VecNorm(it->vectors[R], NORM_2, norm);
}

/* gamma may vanish though r does not. For circular polarisation on a round body it does so at every
 * step, since one handedness pairs only with the other. A step along the conjugate of r, which has
 * the other, mends that for good. */
static PetscErrorCode side_step(Iteration *it, double *norm)
{
    Vec *v = it->vectors;
    double moved = 0;
    PetscCall(VecCopy(v[R], v[S]));
    PetscCall(VecConjugate(v[S]));
    PetscCall(precondition(it, S, Q));
    PetscCall(KSP_MatMult(it->ksp, it->matrix, v[Q], v[W]));
    PetscCall(VecNorm(v[W], NORM_2, &moved));
    const Complex size = moved > 0 ? CMPLX(0.4, 0.3) * *norm / moved : 0;
    PetscCall(VecAXPY(it->ksp->vec_sol, size, v[Q]));
    PetscCall(VecAXPY(v[R], -size, v[W]));
    return restart(it, norm);
}

/* Compares gamma with what it would be if no phases cancelled. */
static PetscErrorCode starts_badly(const Iteration *it, bool *badly)
{
    double scale = 0;
    for (const Stretch *s = it->medium->stretches; s->first < it->medium->count; s++) {
        double sum = 0;
        for (int i = s->first; i < s[1].first; i++)
            sum += sqrt(abs2(it->arrays[Z][i]) * abs2(it->arrays[W][i]));
        scale += sqrt(abs2(1 - s->k)) * sum;
    }
    PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, &scale, 1, MPI_DOUBLE, MPI_SUM, it->medium->comm));
    *badly = cabs(it->sums[GAMMA]) < 1e-4 * scale;
    return 0;
}

static PetscErrorCode step(Iteration *it, double *norm)
{
    PetscCall(KSP_MatMult(it->ksp, it->matrix, it->vectors[Z], it->vectors[W]));
    PetscCall(precondition(it, W, M));
    PetscCall(reduce(it));
    const Complex *sums = it->sums;
    const Complex gamma = sums[GAMMA], beta = it->gamma == 0 ? 0 : gamma / it->gamma;
    const Complex alpha = gamma / (sums[WXM] + beta * (2 * sums[WXQ] + beta * sums[SXQ]));
    const double next = next_norm(it->sums, alpha, beta);
    bool broken = alpha == 0 || !isfinite(abs2(alpha)) || next > 1e7 * *norm;
    if (!broken && it->ksp->its == 0)
        PetscCall(starts_badly(it, &broken));
    if (broken)
        return side_step(it, norm);
    it->gamma = gamma;
    it->idle_steps = fabs(next - *norm) < 1e-6 * *norm ? it->idle_steps + 1 : 0;
    *norm = next;
    return update(it, alpha, beta);
}

static PetscErrorCode iterate(Iteration *it)
{
    KSP ksp = it->ksp;
    double norm = 0;
    if (!ksp->guess_zero)
        PetscCall(KSP_MatMult(ksp, it->matrix, ksp->vec_sol, it->vectors[R]));
    PetscCall(VecAYPX(it->vectors[R], -1, ksp->vec_rhs));
    PetscCall(restart(it, &norm));
    for (ksp->its = 0;; ksp->its++) {
        PetscCall(krylov_judge(ksp, norm));
        if (!ksp->reason && it->idle_steps >= 2 * (ksp->its - it->idle_steps) + PATIENCE)
            ksp->reason = KSP_DIVERGED_BREAKDOWN;
        if (ksp->reason)
            return 0;
        PetscCall(step(it, &norm));
    }
}

static PetscErrorCode wrap_and_iterate(Iteration *it)
{
    const Medium *medium = it->medium;
    for (int v = 0; v < WORK_VECTORS; v++)
        PetscCall(VecCreateMPIWithArray(medium->comm, 1, medium->count, (PetscInt)medium->total,
                                        it->arrays[v], &it->vectors[v]));
    return iterate(it);
}

/* The work vectors last only as long as a solve, since what follows one needs their memory. */
static PetscErrorCode solve(KSP ksp)
{
    Mat matrix = NULL;
    System *system = NULL;
    PetscBool plain = PETSC_FALSE;
    PetscCall(KSPGetOperators(ksp, &matrix, NULL));
    PetscCall(MatShellGetContext(matrix, &system));
    PetscCall(PetscObjectTypeCompare((PetscObject)ksp->pc, PCNONE, &plain));
    *(Shared *)ksp->data = (Shared){0};
    Iteration it = {
        .ksp = ksp, .matrix = matrix, .medium = system->medium, .preconditioned = !plain};
    const int owned = plain ? Z : WORK_VECTORS;
    for (int v = 0; v < WORK_VECTORS; v++)
        it.arrays[v] =
            v < owned ? alloc_aligned((int64_t)it.medium->count + WORK_PADDING, sizeof(Complex))
                      : it.arrays[v - Z];
    const PetscErrorCode code = wrap_and_iterate(&it);
    for (int v = 0; v < WORK_VECTORS; v++) {
        (void)VecDestroy(&it.vectors[v]);
        if (v < owned)
            free(it.arrays[v]);
    }
    return code;
}

static PetscErrorCode create(KSP ksp)
{
    Shared *shared = NULL;
    PetscCall(PetscNew(&shared));
    return krylov_define(ksp, solve, shared);
}

PetscErrorCode cocr_register(void)
{
    return KSPRegister(KSPCOCR, create);
}

bool cocr_share_flag(KSP ksp, bool flag, bool *any)
{
    if (ksp->ops->solve != solve)
        return false;
    Shared *shared = ksp->data;
    shared->flag = flag;
    *any = shared->any;
    return true;
}
