/* What a checkpoint says about itself, in its file run.h5. Without that file it holds nothing.
 * Collective over all ranks of the run. */
#ifndef VMOM_CAMPAIGN_MANIFEST_H
#define VMOM_CAMPAIGN_MANIFEST_H

#include "campaign/checkpoint.h"
#include "campaign/scene_mark.h"
#include "campaign/workload.h"

typedef struct {
    bool exists, finished;
    SceneMark mark;
    char *scene_text, *scene_path; /* owned; the path is absolute */
    int part, parts;
    int64_t realizations;
    SolverTotals totals; /* of all runs on this checkpoint that lived to tell */
    double seconds;
} Manifest;

/* Not collective. Of a run that is about to begin. */
Manifest manifest_create(const Workload *workload);
/* Not collective. */
void manifest_release(Manifest *manifest);

/* Having none is no failure. Release the manifest whatever the status. */
Status manifest_load(MPI_Comm comm, const Checkpoint *checkpoint, Manifest *manifest);
Status manifest_store(MPI_Comm comm, const Checkpoint *checkpoint, const Manifest *manifest);
/* Removes the manifest, and then the work that it vouched for. */
Status manifest_discard(MPI_Comm comm, Checkpoint *checkpoint);

#endif
