/* Restarted flexible GMRES for the two-grid preconditioner, as a PETSc KSP for a System's matrix.
 *
 * PETSc's own keeps two vectors a step. This keeps one, in single precision, and the coarse
 * correction that rebuilds the other. So a solve gains six digits at most, and starts from zero. */
#ifndef VMOM_SOLVER_TWOGRID_H
#define VMOM_SOLVER_TWOGRID_H

#include "solver/coarse.h"

#include <petscksp.h>

/* Gives a KSP this type. The coarse grid is borrowed. */
PetscErrorCode twogrid_attach(KSP ksp, Coarse *coarse, int restart);

#endif
