/* The driver of every run. It checks that a scene fits, deals the study's items out to groups of
 * ranks, saves each as it ends, and turns them into results. Everything here is collective. */
#ifndef VMOM_CAMPAIGN_CAMPAIGN_H
#define VMOM_CAMPAIGN_CAMPAIGN_H

#include "study/study.h"

/* What a scene will take. Bytes are those of the fullest rank, above an idle process. */
typedef struct {
    Survey survey;  /* all zero for a study without a grid */
    bool estimated; /* the grid is too large to count its unknowns in passing */
    int64_t items;  /* over all frequencies; the most there can be */
    int ranks, groups;
    double bytes_needed;  /* with that many ranks and groups */
    double bytes_at_hand; /* for each rank here and now */
} Preflight;

/* Surveys the scene and lets its study object, without allocating a solver. With `ranks` zero the
 * plan is for `comm` itself, and one that exceeds the memory at hand is refused. Any other count
 * asks about a machine that we cannot see, so an excess is only warned of. With `groups` zero it
 * takes the most that memory and the items allow. Release the result even after a failure. */
Status campaign_preflight(MPI_Comm comm, const Scene *scene, int ranks, int groups, Report *report,
                          Preflight *preflight);
void preflight_release(Preflight *preflight);
/* Collective. Refuses other work on the scene's grid, if it needs more bytes a rank than are at
 * hand.
 */
Status campaign_admit_bytes(MPI_Comm comm, const Scene *scene, double needed);

typedef struct {
    const char *folder; /* NULL saves nothing, and keeps the results' volumes in the harvest */
    int groups;         /* zero: the most that memory and the items allow */
    bool resume, force; /* either lets the folder hold an earlier run, which force discards */
    int part, parts;    /* part 0 to parts - 1 of a job array; with zero parts, all of the work */

    /* May be NULL. Called on rank 0 whenever it learns that more items are finished. */
    void (*progress)(void *context, int64_t done, int64_t total);
    void *context;
} CampaignOptions;

/* The same on every rank. A part of a job array and a run that stopped or failed have no results.
 */
typedef struct {
    Survey survey;
    Record *run; /* what spans the results, and the totals */
    int result_count;
    Record **results; /* in order of frequency; with volumes only if there was no folder */
} Harvest;

void harvest_release(Harvest *harvest);

/* Runs a scene on `comm`. The solver is one of `comm` that may outlive the run, and so keep its
 * tables and plans for the next; it may be NULL, and is left idle if there are several groups.
 * STATUS_NOT_CONVERGED comes with complete results, and STATUS_STOPPED leaves a folder to resume.
 * Release the harvest whatever the status. */
Status campaign_run(MPI_Comm comm, Solver *solver, const Scene *scene,
                    const CampaignOptions *options, Report *report, Harvest *harvest);

/* Joins the folders of a job array's parts into the results that a single run would have written
 * to `folder`. Names every part that is missing, unfinished, repeated or from another scene. */
Status campaign_merge(MPI_Comm comm, int count, const char *const *parts, const char *folder,
                      bool force, Report *report, Harvest *harvest);

#endif
