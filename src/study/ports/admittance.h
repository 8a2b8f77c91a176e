/* The admittance matrix of a frequency's items, in its stationary form. */
#ifndef VMOM_STUDY_PORTS_ADMITTANCE_H
#define VMOM_STUDY_PORTS_ADMITTANCE_H

#include "fields/solution.h"
#include "study/study.h"

enum { RESIDUALS_HELD = 4 }; /* volumes, for which every item is read once more */

/* Collective. Adds scale p_i^T r_j to each Y_ij off the diagonal, which leaves an error of second
 * order in the residuals. Y_ij and Y_ji are worked out apart, and agree only if the operator is
 * symmetric. */
Status admittance_correct(const SystemInfo *info, const ItemSource *items, Complex *y);

#endif
