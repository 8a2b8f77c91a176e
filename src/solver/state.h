/* The inside of a Solver. Private to this folder. */
#ifndef VMOM_SOLVER_STATE_H
#define VMOM_SOLVER_STATE_H

#include "solver/history.h"
#include "solver/strategy.h"

struct Solver {
    MPI_Comm comm;
    SolverTotals totals;

    /* These last while the lattice does; the kernel, while k does too. */
    Toeplitz *toeplitz;
    Frame frame;
    const Scheme *scheme;
    Complex k;
    char *grid_file;

    /* These last while the scene and the frequency do. */
    uint64_t fingerprint;
    System *system;
    Strategy *strategy;

    /* What the last survey rasterised, at its scene's first frequency, until it is taken. */
    Medium *surveyed;
    uint64_t surveyed_fingerprint;
    double surveyed_s;

    const Scene *scene;
    Report *report;
    int64_t solves;
    Lessons lessons;
    History *history;

    double *residuals; /* of the last solve */
    int64_t residual_capacity;
};

#endif
