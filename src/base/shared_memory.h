/* Memory that all ranks of a communicator see, where they share a node. It has no name in any file
 * system, so a killed run leaves nothing behind. Functions are collective unless they say not. */
#ifndef VMOM_BASE_SHARED_MEMORY_H
#define VMOM_BASE_SHARED_MEMORY_H

#include <mpi.h>
#include <stddef.h>

/* Zeroed, and taken from the system only as it is touched. Gives NULL on every rank if the ranks
 * are on several nodes, if the system refuses, or if $VMOM_SHARED_MEMORY is 0. */
void *shared_memory_create(MPI_Comm comm, size_t bytes);
/* Not collective. */
void shared_memory_destroy(void *memory, size_t bytes);

/* Not collective. Clears a stretch, and gets its pages in one call rather than a fault for each. */
void shared_memory_claim(void *start, size_t bytes);

/* What any rank wrote before this call, all see after it. */
void shared_memory_meet(MPI_Comm comm);
/* Gives the pages back to the system. The memory stays valid, and its contents are lost. */
void shared_memory_empty(MPI_Comm comm, void *memory, size_t bytes);

#endif
