/* Conjugate orthogonal conjugate residuals, as a PETSc KSP for a System's matrix.
 *
 * A = K - T X is self-adjoint in the unconjugated product a^T X b, so a step takes one product with
 * A, where BiCGStab takes two. A preconditioner must be self-adjoint in that product too. Its
 * residual falls more smoothly than that of conjugate gradients, and ends 10 to 20 % sooner. */
#ifndef VMOM_SOLVER_COCR_H
#define VMOM_SOLVER_COCR_H

#include <petscksp.h>
#include <stdbool.h>

#define KSPCOCR "cocr"

PetscErrorCode cocr_register(void);

/* Lets the convergence test learn whether any rank has raised `flag`, with no reduction of its own:
 * the flag rides in the next step's. Returns false, and leaves `any` alone, for another KSP type.
 */
bool cocr_share_flag(KSP ksp, bool flag, bool *any);

#endif
