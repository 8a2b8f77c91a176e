/* What a very large scene will take, found in a moment. Counting its unknowns exactly would take as
 * long as rasterising it, and much of the memory. */
#ifndef VMOM_API_ESTIMATE_H
#define VMOM_API_ESTIMATE_H

#include "campaign/campaign.h"

bool estimate_is_needed(const Scene *scene);

/* Collective. Stands in for campaign_preflight, with the same arguments. Large shapes are measured
 * on a coarser grid, and none of the checks that need the true one are made. */
Status estimate_preflight(MPI_Comm comm, const Scene *scene, int ranks, int groups, Report *report,
                          Preflight *preflight);

/* Not collective. Refuses work on the scene's grid that needs more bytes a rank than are at hand.
 */
Status estimate_admit(const Scene *scene, double needed, double at_hand);

#endif
