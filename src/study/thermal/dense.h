/* The dense algebra of `trace`, on one process. Matrices are stored by columns. Whatever takes long
 * returns STATUS_STOPPED soon after the report asks for a stop. */
#ifndef VMOM_STUDY_THERMAL_DENSE_H
#define VMOM_STUDY_THERMAL_DENSE_H

#include "solver/system.h"

typedef struct Dense Dense;

/* Borrows the sites, one for each unknown. */
Dense *dense_create(const SystemInfo *info, const Site *sites, const Report *report);
void dense_destroy(Dense *dense);

void dense_coupling_column(Dense *dense, int column, Complex *values); /* of T */
/* Builds A = K - T X from a sequential K, and factors it in place. */
Status dense_factor(Dense *dense, Mat k);
/* Solves with A, or with its transpose, in place. */
Status dense_solve(const Dense *dense, bool transposed, int count, Complex *columns);

/* Columns C with C C^T = -Im T, by Cholesky's method with pivoting, until what is left of the
 * diagonal is below `tolerance` of it. The caller frees them, even after a stop. */
Status dense_radiating_columns(Dense *dense, double tolerance, Complex **columns, int *count);

#endif
