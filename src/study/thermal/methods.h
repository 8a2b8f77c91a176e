/* The three ways to work an item into a tally. Collective. */
#ifndef VMOM_STUDY_THERMAL_METHODS_H
#define VMOM_STUDY_THERMAL_METHODS_H

#include "study/thermal/plan.h"
#include "study/thermal/tally.h"

/* LAPACK indexes a matrix with 32 bits. */
enum { TRACE_MAX_UNKNOWNS = 46000 };

/* Everything at once, from a dense matrix on the first rank. A stop keeps nothing. */
Status trace_work(Tally *tally);
/* Not collective. The first rank's bytes. */
double trace_memory(const Scene *scene, const Survey *survey, double frequency);

/* Every `items`-th spherical wave, from number `item` on. */
Status modal_work(Tally *tally, int64_t item, int64_t items);

/* Realizations of the power, if the tally has samples of it, and of the field and the pattern. */
Status monte_carlo_work(Tally *tally, Batch batch);

#endif
