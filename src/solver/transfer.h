/* Carries vectors between a grid's unknowns and those of a coarser grid with the same centre.
 *
 * Inside a body the flux is smooth right up to the surface, so it is the interpolated coarse
 * polarisation over the interpolated mean of X. Everything is collective. */
#ifndef VMOM_SOLVER_TRANSFER_H
#define VMOM_SOLVER_TRANSFER_H

#include "scheme/medium.h"

typedef struct Transfer Transfer;

/* `filling` is the coarse grid's, and `fine` is borrowed. The caller destroys the transfer, even
 * after a failure. */
Status transfer_create(const Medium *fine, const Grid *fine_grid, const Medium *coarse,
                       const Filling *filling, Transfer **made);
void transfer_destroy(Transfer *transfer);

/* fine = keep * base + the flux that a coarse polarisation stands for. */
Status transfer_prolong(Transfer *transfer, const Complex *polarisation, double keep,
                        const Complex *base, Complex *fine);
/* The transpose of that map, as a mean over each coarse cell. */
Status transfer_restrict(Transfer *transfer, const Complex *fine, Complex *coarse);

#endif
