#include "base/petsc.h"

#include "base/alloc.h"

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

/* -log_view matches events across ranks by their order, and groups of ranks reach theirs in any. */
void phase_register_all(void)
{
    static const char *const names[] = {"VmomSurvey", "VmomKernel", "VmomRaster",  "VmomPlan",
                                        "VmomFactor", "VmomSolve",  "VmomProduct", "VmomFarField",
                                        "VmomFields", "VmomOutput", "VmomCoarse"};
    PetscLogEvent event = 0;
    for (int n = 0; n < COUNT_OF(names); n++)
        (void)PetscLogEventRegister(names[n], PETSC_OBJECT_CLASSID, &event);
}

Phase phase_begin(const char *name)
{
    Phase phase = {.start = MPI_Wtime()};
    /* Registering a known name only looks it up. */
    (void)PetscLogEventRegister(name, PETSC_OBJECT_CLASSID, &phase.event);
    (void)PetscLogEventBegin(phase.event, 0, 0, 0, 0);
    return phase;
}

double phase_end(Phase phase)
{
    (void)PetscLogEventEnd(phase.event, 0, 0, 0, 0);
    return MPI_Wtime() - phase.start;
}
