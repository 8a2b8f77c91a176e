/* The state that the library shares with its host program: MPI, PETSc and the BLAS's threads. */
#ifndef VMOM_API_STARTUP_H
#define VMOM_API_STARTUP_H

#include "base/report.h"

/* Keeps OpenBLAS to one thread, since ranks already fill the cores, unless the environment names a
 * count. Returns what to restore. */
int startup_limit_blas(void);
void startup_restore_blas(int threads);

/* Warns of each option given to vmom_initialize that PETSc has not used: it is likely misspelt. */
void startup_warn_of_unused_options(Report *report);

#endif
