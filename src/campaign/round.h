/* The frequencies that are dealt out together, and what is still due at each. Nothing here is
 * collective, and every rank reaches the same round from the same listing. */
#ifndef VMOM_CAMPAIGN_ROUND_H
#define VMOM_CAMPAIGN_ROUND_H

#include "campaign/board.h"
#include "campaign/checkpoint.h"
#include "campaign/workload.h"

typedef struct {
    const Workload *workload; /* borrowed, like the checkpoint */
    const Checkpoint *checkpoint;
    bool finishes; /* whether Study.finish is called at each frequency */

    int count; /* of frequencies; zero when the run is over */
    int *frequencies;
    int64_t items, due; /* that fall to this run, and those among them that are not saved */

    int lanes; /* the frequencies that are not finished */
    int *lane_frequencies;
    int64_t *lane_counts, *lane_due;
} Round;

/* See workload_round. */
Round round_create(const Workload *workload, const Checkpoint *checkpoint, int number,
                   const Record *const *results);
void round_release(Round *round);

/* It borrows the round. */
BoardLayout round_layout(const Round *round, int groups);

#endif
