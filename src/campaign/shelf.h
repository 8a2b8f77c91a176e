/* The finished items of one frequency as a group sees them, wherever they were worked. Every
 * function but shelf_clear is collective over the group. */
#ifndef VMOM_CAMPAIGN_SHELF_H
#define VMOM_CAMPAIGN_SHELF_H

#include "campaign/checkpoint.h"
#include "campaign/workload.h"

typedef struct {
    MPI_Comm comm;
    const Workload *workload;
    const Checkpoint *checkpoint; /* if NULL, items stay in memory */
    int frequency;

    Record *
        *held; /* by item, with gaps; beyond the first few, volumes are left to the checkpoint */
    int64_t held_count, capacity;
    double offered_bytes; /* of the items put, over all ranks */
    int64_t examined;     /* no prefix up to this length is enough */
} Shelf;

SavedKey shelf_key(const Workload *workload, SavedKind kind, int frequency, int64_t item);

/* Forgets what is held in memory, so that the shelf may turn to another frequency. */
void shelf_clear(Shelf *shelf);

/* Takes the record over. */
Status shelf_put(Shelf *shelf, int64_t item, Record *record);

/* How many items the frequency needs, if its first `finished` tell, and otherwise -1. */
Status shelf_needed(Shelf *shelf, int64_t finished, int64_t *needed);

/* The first `count` items, for Study.finish. */
ItemSource shelf_source(Shelf *shelf, int64_t count);

/* Once the results of `count` items are safe: removes the items, or, where more realizations may be
 * asked for, shrinks them. */
Status shelf_retire(Shelf *shelf, int64_t count);

#endif
