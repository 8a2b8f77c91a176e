/* The items of a scene, and those among them that fall to one part of a job array. Nothing here is
 * collective. */
#ifndef VMOM_CAMPAIGN_WORKLOAD_H
#define VMOM_CAMPAIGN_WORKLOAD_H

#include "study/study.h"

typedef struct {
    const Scene *scene; /* borrowed, like the survey */
    const Survey *survey;
    const Study *study;
    int64_t *counts; /* of items, at each frequency */
    int part, parts; /* zero parts: all of the work */
} Workload;

/* The scene must have a study. */
Workload workload_create(const Scene *scene, const Survey *survey, int part, int parts);
void workload_release(Workload *workload);

/* The realizations in an item; zero unless a resumed run may ask for more of them. */
int64_t workload_item_size(const Workload *workload, int frequency, int64_t item);
/* Over the items of the first frequency that has any. */
int64_t workload_realizations(const Workload *workload);

bool workload_is_adaptive(const Workload *workload);
/* Whether a frequency may need fewer items than its count. */
bool workload_may_end_early(const Workload *workload);

/* Whether each frequency falls to one part as a whole, which can then turn it into results. */
bool workload_keeps_frequencies(const Workload *workload);
/* The part to which an item falls. It stays the same when realizations are added. */
int workload_owner(const Workload *workload, int frequency, int64_t item);

/* Names, in rising order, the frequencies to solve next, and returns how many. An adaptive sweep
 * takes several rounds, for which `results` has a slot at each frequency; others take one. */
int workload_round(const Workload *workload, int round, const Record *const *results,
                   int *frequencies);

#endif
