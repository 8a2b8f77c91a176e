/* The frequencies between two solved ones, and the rational fit that fills them in from the solved
 * results around them. No MPI. */
#ifndef VMOM_STUDY_PORTS_INTERVAL_H
#define VMOM_STUDY_PORTS_INTERVAL_H

#include "base/record.h"
#include "scene/ports.h"
#include "study/ports/rational.h"

typedef struct {
    const Scene *scene;
    int first, end; /* its frequencies' indices, with `end` solved */
    Rational fit;
    const Record *samples[RATIONAL_MAX_SAMPLES]; /* borrowed */
} Interval;

/* The largest error that an entry of S may have. Infinite if S is not finite or not passive. */
double interval_doubt(const Interval *interval, int frequency);

/* Whether such results keep their far fields for `vmom post`, which a very long sweep cannot. */
static inline bool interval_keeps_far_fields(const Scene *scene)
{
    return (int64_t)scene->frequency_count * scene->ports->count <= 1001;
}

/* Fills an empty result with the network, the powers and the patterns. */
Status interval_record(const Interval *interval, int frequency, Record *result);

#endif
