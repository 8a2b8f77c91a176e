/* What a run makes of the work that it finds in its folder. */
#ifndef VMOM_CAMPAIGN_RESUME_H
#define VMOM_CAMPAIGN_RESUME_H

#include "campaign/manifest.h"
#include "campaign/run.h"

/* Collective. Refuses the folder, or leaves in it a listed checkpoint that holds only what is valid
 * for this run, under `manifest`. If the folder has this very run's results, it changes nothing,
 * loads them into the harvest and marks the manifest as finished. */
Status resume_prepare(Run *run, Manifest *manifest, Harvest *harvest);

#endif
