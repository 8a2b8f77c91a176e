/* The steps of campaign_preflight, for a run that chooses its groups once it knows what is left. */
#ifndef VMOM_CAMPAIGN_PREFLIGHT_H
#define VMOM_CAMPAIGN_PREFLIGHT_H

#include "campaign/campaign.h"

/* Collective. Refuses a scene with no study. The survey is the caller's even after a failure.
 * A solver on the same ranks, which may be NULL, keeps what is rasterised. */
Status preflight_survey(MPI_Comm comm, Solver *solver, const Scene *scene, Report *report,
                        Survey *survey);

/* Collective. Surveys the scene, and refuses it if `groups` groups of comm's ranks, or one group if
 * that is zero, do not fit into plan->bytes_at_hand. */
Status preflight_admit(MPI_Comm comm, Solver *solver, const Scene *scene, int groups,
                       Report *report, Preflight *plan);

/* Not collective. Sets plan->groups and plan->bytes_needed for `items` that can run side by side:
 * `groups` if there is work for so many, and for zero the most that fit. */
void preflight_choose_groups(const Scene *scene, int groups, int64_t items, Preflight *plan);

/* Not collective. Refuses a surveyed plan whose groups do not fit. */
Status preflight_check_memory(const Scene *scene, const Preflight *plan);

#endif
