/* Approximate inverses of A. Making, applying and destroying one are collective. */
#ifndef VMOM_SOLVER_PRECONDITIONER_H
#define VMOM_SOLVER_PRECONDITIONER_H

#include "solver/operator.h"

typedef struct {
    void *state;
    Status (*apply)(void *state, Vec r, Vec z);
    void (*destroy)(void *state);
    bool self_adjoint; /* in the product a^T X b, as COCR needs */
} Preconditioner;

/* Each fills in `made` before anything can fail, so that the caller can always destroy it. */

/* A dense factorisation of A among the metal unknowns. */
Status metal_block_create(System *system, Preconditioner *made);

/* For more metal than that can hold; edges only. Currents that circulate around a face have a
 * factor k^2 that the others lack, and a curl-curl over the metal's faces takes it out. */
Status metal_loops_create(System *system, Preconditioner *made);

/* A factorisation of Maxwell's equations on the Yee grid; edges only. It is refused as bad input,
 * before the factor is allocated, if that would not fit. */
Status sparse_create(System *system, Preconditioner *made);

/* Not collective. What that factor is expected to take, for unknowns within a box. */
typedef struct {
    double entries, flops, bytes;
} FactorCost;

FactorCost sparse_cost(const Frame *frame, Box unknowns);

#endif
