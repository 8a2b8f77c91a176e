/* The form of Chronopoulos and Gear, which needs one reduction a step:
 *
 *     z = M r     w = A z     gamma = z^T X r     delta = z^T X w
 *     beta = gamma / gamma'   alpha = gamma / (delta - beta gamma / alpha')
 *     p = z + beta p          s = w + beta s      x += alpha p        r -= alpha s
 *
 * The same reduction carries the Gram matrix of r, w and s, which gives the norm of the next r. */
#include "solver/cocg.h"

#include "base/alloc.h"
#include "base/parallel.h"
#include "solver/operator.h"

#include <petsc/private/kspimpl.h>

typedef struct {
    bool flag, any;
} Shared;

enum { R, W, P, S, Z, WORK_VECTORS };
enum { GAMMA, DELTA, RW, RS, WS, RR, WW, SS, FLAG, SUMS };

typedef struct {
    KSP ksp;
    Medium *medium;
    bool preconditioned; /* else z is r */
    Vec vectors[WORK_VECTORS];
    Complex *arrays[WORK_VECTORS];
    Complex sums[SUMS];
    Complex gamma, alpha; /* of the last step; alpha is zero after a restart */
} Iteration;

static void add_stretch(const Iteration *it, const Stretch *stretch, Complex sums[SUMS])
{
    const Complex *r = it->arrays[R], *w = it->arrays[W], *s = it->arrays[S], *z = it->arrays[Z];
    Complex gamma = 0, delta = 0, rw = 0, rs = 0, ws = 0;
    double rr = 0, ww = 0, ss = 0;
    for (int i = stretch->first; i < stretch[1].first; i++) {
        gamma += z[i] * r[i];
        delta += z[i] * w[i];
        rw += conj(r[i]) * w[i];
        rs += conj(r[i]) * s[i];
        ws += conj(w[i]) * s[i];
        rr += abs2(r[i]);
        ww += abs2(w[i]);
        ss += abs2(s[i]);
    }
    const Complex found[] = {
        (1 - stretch->k) * gamma, (1 - stretch->k) * delta, rw, rs, ws, rr, ww, ss};
    for (int n = 0; n < COUNT_OF(found); n++)
        sums[n] += found[n];
}

static PetscErrorCode reduce(Iteration *it)
{
    Shared *shared = it->ksp->data;
    Complex sums[SUMS] = {[FLAG] = shared->flag};
#pragma omp parallel for num_threads(parallel_threads()) schedule(static) reduction(+ : sums[:SUMS])
    for (int64_t s = 0; s < it->medium->stretch_count; s++)
        add_stretch(it, &it->medium->stretches[s], sums);
    const Complex *others[] = {[GAMMA] = it->arrays[R], [DELTA] = it->arrays[W]};
    PETSC_TRY(medium_cross_forms(it->medium, it->arrays[Z], 2, others, sums));
    PetscCallMPI(MPI_Allreduce(sums, it->sums, 2 * SUMS, MPI_DOUBLE, MPI_SUM, it->medium->comm));
    shared->any = it->sums[FLAG] != 0;
    return 0;
}

static PetscErrorCode update(Iteration *it, Complex alpha, Complex beta)
{
    Complex *r = it->arrays[R], *p = it->arrays[P], *s = it->arrays[S], *x = NULL;
    const Complex *z = it->arrays[Z], *w = it->arrays[W];
    PetscCall(VecGetArray(it->ksp->vec_sol, &x));
#pragma omp parallel for simd num_threads(parallel_threads()) schedule(static)
    for (int i = 0; i < it->medium->count; i++) {
        p[i] = z[i] + beta * p[i];
        s[i] = w[i] + beta * s[i];
        x[i] += alpha * p[i];
        r[i] -= alpha * s[i];
    }
    PetscCall(VecRestoreArray(it->ksp->vec_sol, &x));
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

static PetscErrorCode apply(Iteration *it, Vec from)
{
    if (it->preconditioned)
        PetscCall(KSP_PCApply(it->ksp, from, it->vectors[Z]));
    Mat matrix = NULL;
    PetscCall(KSPGetOperators(it->ksp, &matrix, NULL));
    return KSP_MatMult(it->ksp, matrix, it->preconditioned ? it->vectors[Z] : from, it->vectors[W]);
}

/* r^T X r may vanish though r does not. For circular polarisation on a round body it does so at
 * every step, since one handedness pairs only with the other. A step along the conjugate of r,
 * which has the other, mends that for good. */
static PetscErrorCode side_step(Iteration *it, double *norm)
{
    Vec *v = it->vectors;
    double moved = 0;
    PetscCall(VecCopy(v[R], v[P]));
    PetscCall(VecConjugate(v[P]));
    PetscCall(apply(it, v[P]));
    PetscCall(VecNorm(v[W], NORM_2, &moved));
    const Complex size = moved > 0 ? CMPLX(0.4, 0.3) * *norm / moved : 0;
    PetscCall(VecAXPY(it->ksp->vec_sol, size, v[it->preconditioned ? Z : P]));
    PetscCall(VecAXPY(v[R], -size, v[W]));
    it->alpha = 0;
    return VecNorm(v[R], NORM_2, norm);
}

/* Compares gamma with what it would be if no phases cancelled. */
static PetscErrorCode starts_badly(const Iteration *it, bool *badly)
{
    double scale = 0;
    for (const Stretch *s = it->medium->stretches; s->first < it->medium->count; s++) {
        double sum = 0;
        for (int i = s->first; i < s[1].first; i++)
            sum += sqrt(abs2(it->arrays[Z][i]) * abs2(it->arrays[R][i]));
        scale += sqrt(abs2(1 - s->k)) * sum;
    }
    PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, &scale, 1, MPI_DOUBLE, MPI_SUM, it->medium->comm));
    *badly = cabs(it->sums[GAMMA]) < 1e-5 * scale;
    return 0;
}

static PetscErrorCode step(Iteration *it, double *norm)
{
    PetscCall(apply(it, it->vectors[R]));
    PetscCall(reduce(it));
    const bool fresh = it->alpha == 0;
    const Complex gamma = it->sums[GAMMA], beta = fresh ? 0 : gamma / it->gamma;
    const Complex alpha = gamma / (it->sums[DELTA] - (fresh ? 0 : beta * gamma / it->alpha));
    const double next = next_norm(it->sums, alpha, beta);
    bool broken = alpha == 0 || !isfinite(abs2(alpha)) || next > 1e7 * *norm;
    if (!broken && it->ksp->its == 0)
        PetscCall(starts_badly(it, &broken));
    if (broken)
        return side_step(it, norm);
    it->gamma = gamma;
    it->alpha = alpha;
    *norm = next;
    return update(it, alpha, beta);
}

static PetscErrorCode iterate(Iteration *it)
{
    KSP ksp = it->ksp;
    Mat matrix = NULL;
    double norm = 0;
    PetscCall(KSPGetOperators(ksp, &matrix, NULL));
    if (!ksp->guess_zero)
        PetscCall(KSP_MatMult(ksp, matrix, ksp->vec_sol, it->vectors[R]));
    PetscCall(VecAYPX(it->vectors[R], -1, ksp->vec_rhs));
    PetscCall(VecNorm(it->vectors[R], NORM_2, &norm));
    for (ksp->its = 0;; ksp->its++) {
        ksp->rnorm = norm;
        PetscCall(KSPLogResidualHistory(ksp, norm));
        PetscCall(KSPMonitor(ksp, ksp->its, norm));
        PetscCall(ksp->converged(ksp, ksp->its, norm, &ksp->reason, ksp->cnvP));
        if (!ksp->reason && ksp->its >= ksp->max_it)
            ksp->reason = KSP_DIVERGED_ITS;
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
    Iteration it = {.ksp = ksp, .medium = system->medium, .preconditioned = !plain};
    const int owned = plain ? Z : WORK_VECTORS;
    for (int v = 0; v < WORK_VECTORS; v++)
        it.arrays[v] = v < owned ? alloc_aligned(it.medium->count, sizeof(Complex)) : it.arrays[R];
    const PetscErrorCode code = wrap_and_iterate(&it);
    for (int v = 0; v < WORK_VECTORS; v++) {
        (void)VecDestroy(&it.vectors[v]);
        if (v < owned)
            free(it.arrays[v]);
    }
    return code;
}

static PetscErrorCode set_up(KSP ksp)
{
    (void)ksp;
    return 0;
}

static PetscErrorCode create(KSP ksp)
{
    Shared *shared = NULL;
    PetscCall(PetscNew(&shared));
    ksp->data = shared;
    ksp->ops->setup = set_up;
    ksp->ops->solve = solve;
    ksp->ops->destroy = KSPDestroyDefault;
    ksp->ops->buildsolution = KSPBuildSolutionDefault;
    ksp->ops->buildresidual = KSPBuildResidualDefault;
    return KSPSetSupportedNorm(ksp, KSP_NORM_UNPRECONDITIONED, PC_LEFT, 3);
}

PetscErrorCode cocg_register(void)
{
    return KSPRegister(KSPCOCG, create);
}

bool cocg_share_flag(KSP ksp, bool flag, bool *any)
{
    if (ksp->ops->solve != solve)
        return false;
    Shared *shared = ksp->data;
    shared->flag = flag;
    *any = shared->any;
    return true;
}
