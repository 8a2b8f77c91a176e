#include "base/petsc.h"

#include <stdbool.h>

Status petsc_status(PetscErrorCode code)
{
    if (code == 0)
        return STATUS_OK;
    const char *kind = NULL;
    char *detail = NULL;
    PetscErrorMessage(code, &kind, &detail);
    error_set("PETSc: %s", detail && *detail ? detail : kind ? kind : "unknown error");
    const bool users = code == PETSC_ERR_ARG_UNKNOWN_TYPE || code == PETSC_ERR_USER_INPUT ||
                       code == PETSC_ERR_ARG_OUTOFRANGE || code == PETSC_ERR_SUP;
    return users ? STATUS_BAD_INPUT : STATUS_FAILURE;
}

Phase phase_begin(const char *name)
{
    Phase phase = {.start = MPI_Wtime()};
    /* Registering a known name only looks it up. */
    PetscLogEventRegister(name, PETSC_OBJECT_CLASSID, &phase.event);
    (void)PetscLogEventBegin(phase.event, 0, 0, 0, 0);
    return phase;
}

double phase_end(Phase phase)
{
    (void)PetscLogEventEnd(phase.event, 0, 0, 0, 0);
    return MPI_Wtime() - phase.start;
}
