/* PETSc under our error convention, and the log events that let -log_view profile a run. */
#ifndef VMOM_BASE_PETSC_H
#define VMOM_BASE_PETSC_H

#include "base/error.h"

#include <petscsys.h>

/* Turns PETSc's error code into a status with PETSc's own words. An unknown type or an option out
 * of range is the user's input; anything else is a failure. */
Status petsc_status(PetscErrorCode code);
#define TRY_PETSC(call) TRY(petsc_status(call))

/* Brackets a phase under a short name such as "VmomKernel". phase_end returns the seconds spent. */
typedef struct {
    PetscLogEvent event;
    double start;
} Phase;

/* Call once PETSc has started. */
void phase_register_all(void);
Phase phase_begin(const char *name);
double phase_end(Phase phase);

#endif
