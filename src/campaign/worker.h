/* What each group does in a round: takes items from the board, works and saves them, and turns a
 * frequency into results once it has finished the last item that was missing. */
#ifndef VMOM_CAMPAIGN_WORKER_H
#define VMOM_CAMPAIGN_WORKER_H

#include "campaign/collector.h"
#include "campaign/crew.h"

/* Collective over all ranks of the run. A single group gives its results to the collector as they
 * come, if there is one; all others are left in the checkpoint. */
Status worker_run(Crew *crew, const Round *round, Collector *collector);

#endif
