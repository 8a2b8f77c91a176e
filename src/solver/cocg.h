/* Conjugate orthogonal conjugate gradients, as a PETSc KSP for a System's matrix.
 *
 * A = K - T X is self-adjoint in the unconjugated product a^T X b, so a step takes one product with
 * A, where BiCGStab takes two. A preconditioner must be self-adjoint in that product too. */
#ifndef VMOM_SOLVER_COCG_H
#define VMOM_SOLVER_COCG_H

#include <petscksp.h>
#include <stdbool.h>

#define KSPCOCG "cocg"

PetscErrorCode cocg_register(void);

/* Lets the convergence test learn whether any rank has raised `flag`, with no reduction of its own:
 * the flag rides in the next step's. Returns false, and leaves `any` alone, for another KSP type.
 */
bool cocg_share_flag(KSP ksp, bool flag, bool *any);

#endif
