/* What a finished run hands to the writers. All is borrowed, and only rank 0's copy is read. */
#ifndef VMOM_OUTPUT_FINDINGS_H
#define VMOM_OUTPUT_FINDINGS_H

#include "base/record.h"
#include "solver/solver.h"

typedef struct {
    const Scene *scene;
    const Survey *survey;
    const Record *run; /* what spans the results; lands at the top of result.h5 and summary.json */
    const Record *const *results; /* in order; their volumes are ignored */
    int count;
    const Report *report; /* its notes and warnings are stored */
} Findings;

/* Adds `operator_products` and `timing_s` to a run's record. */
void findings_totals(Record *run, const SolverTotals *totals, double total_s);
/* Adds `grid`, `scene` and `shapes/volume_m3`. The writer does this for itself. */
void findings_describe(Record *run, const Scene *scene, const Survey *survey);

/* The bodies that are not ports, which come first. */
int findings_shape_count(const Scene *scene);
const char *findings_study_name(StudyKind study);

#endif
