/* The two-grid preconditioner, for dielectrics in the edge scheme.
 *
 * A grid that is much finer than its waves need converges slowly for the sake of a few resonant
 * modes, and a coarse grid has those too. With P the transfer from it and R its adjoint,
 *
 *     M = w I + P (A_c^-1 - w I) R
 *
 * leaves the static spectrum of A, between 1 / eps and 1, which w centres on 1. A_c is inverted
 * only roughly, so M needs a flexible method. Collective unless it says not. */
#ifndef VMOM_SOLVER_COARSE_H
#define VMOM_SOLVER_COARSE_H

#include "solver/operator.h"

typedef struct {
    int factor;      /* of the step; zero where a coarse grid would not pay */
    double contrast; /* the largest |eps| */
    int restart;     /* steps whose vectors the method keeps */
} CoarsePlan;

enum { COARSE_MOST_RESTART = 15 };

/* Not collective. It rests on the scene alone, so that memory can be foretold. */
CoarsePlan coarse_plan(const Scene *scene, double frequency);

typedef struct Coarse Coarse;

/* The coarse solves take the given arithmetic. The caller destroys it, even after a failure. */
Status coarse_create(System *system, const Scene *scene, CoarsePlan plan, Arithmetic arithmetic,
                     Coarse **made);
void coarse_destroy(Coarse *coarse);

/* M r comes in two halves, so that a method can keep the small vector between them in place of the
 * large one. The second half is linear. */

/* Not collective. This rank's values in that small vector. */
int coarse_count(const Coarse *coarse);
/* `scratch` is as long as r. */
Status coarse_correct(Coarse *coarse, const Complex *r, Complex *scratch, Complex *correction);
/* r and z may be one array. */
Status coarse_expand(Coarse *coarse, const Complex *correction, const Complex *r, Complex *z);

#endif
