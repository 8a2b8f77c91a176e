/* The inside of a System, and A = K - T X as a PETSc matrix. Private to this folder. */
#ifndef VMOM_SOLVER_OPERATOR_H
#define VMOM_SOLVER_OPERATOR_H

#include "scheme/medium.h"
#include "solver/solver.h"
#include "toeplitz/toeplitz.h"

struct System {
    SystemInfo info;
    Medium *medium;
    Toeplitz *toeplitz;        /* borrowed */
    SolverTotals *totals;      /* borrowed */
    const char *product_event; /* in PETSc's log */
    Mask *mask;
    Mat matrix;
    Arithmetic arithmetic; /* of the matrix's products */
    Arithmetic radiation;  /* of system_radiate's: single only where the solution is no better */
};

/* Collective. Takes the medium over, even if it fails. */
Status system_create(const SystemInfo *info, Medium *medium, Toeplitz *toeplitz,
                     SolverTotals *totals, System **made);
void system_destroy(System *system);

/* Collective. out = T in, counted and timed. The two may be one array. */
void system_convolve(System *system, Mask *mask, Arithmetic arithmetic, const Complex *in,
                     Complex *out);
/* Collective. out = A in. */
Status system_multiply(System *system, Arithmetic arithmetic, Vec in, Vec out);
/* Collective. r = e - A u, in double precision, and its norm. */
Status system_residual(System *system, Vec e, Vec u, Vec r, double *norm);

/* Passes one of our failures up through PETSc, which then reports our message. */
#define PETSC_TRY(call)                                                                            \
    PetscCheck((call) == STATUS_OK, PETSC_COMM_SELF, PETSC_ERR_LIB, "%s", error_message())

#endif
