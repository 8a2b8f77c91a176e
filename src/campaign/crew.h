/* A run's ranks, split into groups that each have a solver, and the way that a stop or a failure
 * travels among them. "Collective" means over all ranks of the run. */
#ifndef VMOM_CAMPAIGN_CREW_H
#define VMOM_CAMPAIGN_CREW_H

#include "campaign/board.h"
#include "campaign/campaign.h"

typedef struct {
    MPI_Comm all, comm; /* the run's ranks, and this group's */
    int groups, group;
    bool leads; /* whether this is the group's first rank */
    Solver *solver;
    Report *report; /* the group's, whose stop flag also answers to the other groups */

    Board *board;         /* of the round under way */
    int64_t base, total;  /* items finished before the round, and in all */
    int64_t done, shown;  /* as far as this rank knows, and as it last told the user */
    double last_look;     /* at the board, by MPI_Wtime */
    Report *outer_report; /* the caller's */
    const CampaignOptions *options;
    volatile sig_atomic_t stop;
    bool owns_solver;
    SolverTotals totals_before;
} Crew;

/* Collective. A single group uses `solver` unless that is NULL. Several may each take up to
 * `bytes_at_hand` a rank. The options and the report are borrowed. */
Status crew_create(MPI_Comm comm, int groups, double bytes_at_hand, Solver *solver,
                   const CampaignOptions *options, Report *report, Crew **created);
/* Collective. Accepts NULL. */
void crew_destroy(Crew *crew);

/* Not collective. Shows progress, and takes note of a halt. */
void crew_hear(Crew *crew, BoardNews news);
/* Collective over the group. Whether any of its ranks was asked to stop. */
bool crew_must_stop(Crew *crew);

/* Collective. Ends a round in which this group came to `status`: halts the others unless that is
 * STATUS_OK, waits for them, and returns the first failure, or else whether any group stopped. */
Status crew_gather(Crew *crew, Status status);

/* Collective. The work of all groups since crew_create. Accepts NULL. */
SolverTotals crew_totals(const Crew *crew);
/* Not collective. first + weight * second */
SolverTotals totals_combined(SolverTotals first, int weight, SolverTotals second);

#endif
