/* Maxwell's equations on the Yee grid, C - k^2 eps, around the unknowns and inside an absorbing
 * layer. The matrix is complex symmetric. */
#ifndef VMOM_SOLVER_MAXWELL_H
#define VMOM_SOLVER_MAXWELL_H

#include "solver/operator.h"

/* Not collective. The nodes at which the matrix has rows: three each, in box_offset order. */
Box maxwell_box(const Frame *frame, Box unknowns);

static inline PetscInt maxwell_row(Box box, const Site *site)
{
    return (PetscInt)(3 * box_offset(box, site->index) + site->component);
}

/* Collective. `contrast` holds eps - 1 for each row, and gives the matrix its distribution. The
 * caller destroys the matrix, even after a failure. */
Status maxwell_assemble(const Frame *frame, Box unknowns, Complex k, Vec contrast, Mat *matrix);

#endif
