/* How much memory a job may still take: the least that the node, the control group, SLURM and the
 * process's own limit allow, shared among the ranks of each node. */
#ifndef VMOM_BASE_MEMORY_LIMIT_H
#define VMOM_BASE_MEMORY_LIMIT_H

#include <mpi.h>

/* Collective. The bytes that each rank of `comm` may still take: the least over its ranks, and
 * INFINITY where the system tells nothing. $VMOM_MEMORY_PER_RANK, in bytes or with a suffix K, M, G
 * or T, replaces what the system says. */
double memory_at_hand(MPI_Comm comm);

/* Not collective. Fixes what memory_at_hand answers for `group` and its duplicates: `bytes`, less
 * what the rank takes from now on. A group of a larger job needs this, since it cannot ask how many
 * other ranks share its nodes, nor how much they are about to take. */
void memory_allot(MPI_Comm group, double bytes);

/* Not collective. The bytes that this process holds now. */
double memory_resident(void);

/* Not collective. This process's share when `ranks` of them, which hold `resident` bytes together,
 * use its node. The system's files are looked for under `root`, which is "" outside tests. */
double memory_share(const char *root, int ranks, double resident);

#endif
