/* What the program learns from its process, and prepares there, before MPI starts. */
#ifndef VMOM_CLI_ENVIRONMENT_H
#define VMOM_CLI_ENVIRONMENT_H

#include <signal.h>
#include <stdbool.h>

/* The rank that mpirun or srun gave this process, or -1 if it was started alone. */
int environment_rank(void);
/* Whether a person watches standard error, if need be through mpirun's pipes. */
bool environment_has_terminal(void);

/* Spares a run the start-up costs that it has no use for. Changes nothing that the user has set. */
void environment_prepare(void);

/* From now on SIGTERM, SIGUSR1 and SIGINT set the flag. A second SIGINT ends the process. */
const volatile sig_atomic_t *environment_catch_stops(void);

#endif
