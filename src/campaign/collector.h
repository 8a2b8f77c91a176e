/* Puts a run's results in order and passes them to the writer, one at a time: straight from the
 * study where one group does all the work, and otherwise from the checkpoint. Collective over all
 * ranks of the run, unless it says not. */
#ifndef VMOM_CAMPAIGN_COLLECTOR_H
#define VMOM_CAMPAIGN_COLLECTOR_H

#include "campaign/campaign.h"
#include "campaign/round.h"
#include "output/folder.h"

typedef struct Collector Collector;

/* Without a folder nothing is written and the results keep their volumes. */
Status collector_create(MPI_Comm comm, const Workload *workload, const Folder *folder,
                        Collector **created);
void collector_destroy(Collector *collector);

/* Not collective. Borrows the round until the next. */
void collector_begin_round(Collector *collector, const Round *round);
/* Loads the round's saved results that come before result `index` of a frequency. */
Status collector_catch_up(Collector *collector, int frequency, int64_t index);
/* Takes over the result at the place that was caught up with, and moves on by one. */
Status collector_add(Collector *collector, Record *result);
/* Loads the rest, as of the checkpoint's last listing. */
Status collector_end_round(Collector *collector);

/* Not collective. For an adaptive sweep: a slot at each frequency. */
const Record *const *collector_results(const Collector *collector);

/* Lets the study conclude, writes the files, and moves the results into the harvest, whose `run`
 * must exist. The run's clock began at MPI_Wtime() == start. */
Status collector_finish(Collector *collector, const SolverTotals *totals, double start,
                        Report *report, Harvest *harvest);

#endif
