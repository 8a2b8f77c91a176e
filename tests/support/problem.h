/* A prepared solver for a scene given as text, with a plane wave to solve for. All collective. */
#ifndef VMOM_TESTS_PROBLEM_H
#define VMOM_TESTS_PROBLEM_H

#include "solver/solver.h"
#include "support/scenes.h"

typedef struct {
    Scene *scene;
    Report *report;
    Solver *solver;
    System *system;
    Vec e, u;
    SolveInfo info;
} Problem;

/* Lengths are in wavelengths at the first frequency unless the text has its own `frequencies`. The
 * overrides end with NULL. */
Problem problem_create(MPI_Comm comm, const char *text, const char *const *overrides);
void problem_destroy(Problem *problem);

/* Sets e to a wave along z. */
Status problem_illuminate(Problem *problem, Complex ex, Complex ey);
/* Solves, and requires convergence. Returns e^H p, of which the extinction is the imaginary part.
 */
Complex problem_solve(Problem *problem, const SolveOptions *options);

bool problem_said(const Problem *problem, const char *words);

#endif
