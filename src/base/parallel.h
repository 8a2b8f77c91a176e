/* What every MPI module needs: agreement on failures, and messages of any size. */
#ifndef VMOM_BASE_PARALLEL_H
#define VMOM_BASE_PARALLEL_H

#include "base/error.h"

#include <mpi.h>
#include <stdbool.h>
#include <stdint.h>

int parallel_rank(MPI_Comm comm);
int parallel_size(MPI_Comm comm);

/* Threads in a rank: one, unless $OMP_NUM_THREADS asks for more, since ranks usually fill the
 * cores. Every parallel region names this count, and parallel_thread numbers its threads. */
int parallel_threads(void);
int parallel_thread(void);

/* Collective. Every rank returns the status, and holds the message, of the lowest rank that
 * failed. A collective function calls this before it returns what only some ranks may have seen. */
Status parallel_agree(MPI_Comm comm, Status status);

/* The most bytes in one message or one write: 1 GiB, well inside MPI's 32-bit counts, or
 * $VMOM_MESSAGE_BYTES if that is smaller. */
int64_t parallel_message_limit(void);

/* Collective. */
void parallel_broadcast(MPI_Comm comm, int root, void *data, int64_t bytes);
/* Collective. Sums in place; a complex array is twice as many doubles. */
void parallel_sum(MPI_Comm comm, double *values, int64_t count);

/* Deals `total` items out evenly: the first item of `part`, or `total` for part == parts. */
static inline int64_t parallel_share(int64_t total, int parts, int part)
{
    return total / parts * part + (part < total % parts ? part : total % parts);
}

#endif
