/* A run from its first round to its files: what a campaign and the merge of its parts share.
 * Collective over all its ranks. */
#ifndef VMOM_CAMPAIGN_RUN_H
#define VMOM_CAMPAIGN_RUN_H

#include "campaign/collector.h"
#include "campaign/crew.h"

typedef struct {
    /* Borrowed. */
    MPI_Comm comm;
    Solver *solver; /* may be NULL */
    const CampaignOptions *options;
    Report *report;
    double start; /* by MPI_Wtime */

    /* Owned, and set up by the caller. A run without a folder has no checkpoint. */
    Preflight plan;
    Workload workload;
    Folder *folder;
    Checkpoint *checkpoint; /* listed */
    SolverTotals totals;    /* of the work that the results should account for */

    /* Owned, and made by run_rounds. A part of a job array has no collector. */
    Collector *collector;
    Crew *crew;
    int64_t items; /* in the rounds so far */
} Run;

/* Does the work that the checkpoint lacks, and adds its totals, whatever the status. */
Status run_rounds(Run *run);
/* After run_rounds: concludes, writes the files, and fills the harvest. */
Status run_conclude(Run *run, Harvest *harvest);
/* Moves the survey into the harvest, and frees the rest. */
void run_release(Run *run, Harvest *harvest);

/* Not collective. STATUS_NOT_CONVERGED, with a message, if any result is flagged so. */
Status harvest_verdict(const Harvest *harvest, const Scene *scene);

#endif
