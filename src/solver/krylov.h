/* What our two KSP types share. */
#ifndef VMOM_SOLVER_KRYLOV_H
#define VMOM_SOLVER_KRYLOV_H

#include <petsc/private/kspimpl.h>

static inline PetscErrorCode krylov_set_up(KSP ksp)
{
    (void)ksp;
    return 0;
}

/* Makes a KSP a method that follows the true residual. `data` comes from PetscNew. */
static inline PetscErrorCode krylov_define(KSP ksp, PetscErrorCode (*solve)(KSP), void *data)
{
    ksp->data = data;
    ksp->ops->setup = krylov_set_up;
    ksp->ops->solve = solve;
    ksp->ops->destroy = KSPDestroyDefault;
    ksp->ops->buildsolution = KSPBuildSolutionDefault;
    ksp->ops->buildresidual = KSPBuildResidualDefault;
    return KSPSetSupportedNorm(ksp, KSP_NORM_UNPRECONDITIONED, PC_LEFT, 3);
}

/* Shows a step's residual to the monitors and the test, and sets the reason if the solve is over.
 */
static inline PetscErrorCode krylov_judge(KSP ksp, double norm)
{
    ksp->rnorm = norm;
    PetscCall(KSPLogResidualHistory(ksp, norm));
    PetscCall(KSPMonitor(ksp, ksp->its, norm));
    PetscCall(ksp->converged(ksp, ksp->its, norm, &ksp->reason, ksp->cnvP));
    if (!ksp->reason && ksp->its >= ksp->max_it)
        ksp->reason = KSP_DIVERGED_ITS;
    return 0;
}

#endif
