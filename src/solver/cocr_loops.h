/* The two passes over the work vectors that a step of COCR makes. Neither is collective. */
#ifndef VMOM_SOLVER_COCR_LOOPS_H
#define VMOM_SOLVER_COCR_LOOPS_H

#include "scheme/medium.h"

/* Z, M and Q are the preconditioned R, W and S, or else the same arrays. Each is padded with zeros
 * to a multiple of WORK_PADDING values. */
enum { R, W, S, P, Z, M, Q, WORK_VECTORS };
enum { WORK_PADDING = 4 };
/* WXM is w^T X m, RW is r^H w, and so on. */
enum { GAMMA, WXM, WXQ, SXQ, FORMS, RW = FORMS, RS, WS, RR, WW, SS, FLAG, SUMS };

/* Adds this rank's share of each sum, with the diagonal of X alone. */
void cocr_add_sums(const Medium *medium, Complex *const work[WORK_VECTORS], Complex sums[SUMS]);
void cocr_update(int count, Complex *const work[WORK_VECTORS], Complex *x, Complex alpha,
                 Complex beta);

#endif
