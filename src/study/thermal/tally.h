/* What one item finds. With A u = e for the columns e of a factor of -Im T, the power is
 * 4 Theta sum u^H (Im K) u, and each unknown's term is its share. With A^T p = s for sources whose
 * covariance is Theta Im K, p gives the field and the pattern. Collective unless it says not. */
#ifndef VMOM_STUDY_THERMAL_TALLY_H
#define VMOM_STUDY_THERMAL_TALLY_H

#include "study/thermal/emitter.h"

/* The entries of an item's record. Maps and the pattern are sums over the item's samples. */
#define ITEM_METHOD "method"
#define ITEM_EMISSION "emission"   /* [sample][body], power over Theta */
#define ITEM_REMAINDER "remainder" /* [body], the part of that from modes that shared a solve */
#define ITEM_SOURCE_SAMPLES "source_samples" /* behind the field and a sampled pattern */
#define ITEM_SOLVES "solves"
#define ITEM_HISTORY "residual_history" /* of its longest solve */
#define ITEM_SHARES "shares"            /* a volume, in W/Hz at the first temperature */
#define ITEM_FIELD "field"              /* a volume of the mean square, in V^2/m^2/Hz */
#define ITEM_PATTERN "pattern"          /* [polarisation][theta][phi], in W/Hz/sr */

enum { TALLY_STEP_SOLVES = 3 };

typedef struct {
    Emitter emitter;
    Record *record;
    double *emission, *remainder, *pattern; /* the record's; the last is NULL if not asked for */
    int64_t source_samples, solves;
    SolveInfo worst;
    Vec shares, field; /* at the unknowns, over 4 theta and in cells */
    Vec scratch;

    /* A stop loses nothing: the step's solutions so far are kept as its next first guesses. */
    int64_t step;
    int step_solves, guesses;
    Vec flux[TALLY_STEP_SOLVES];
} Tally;

/* Starts an item of this many samples in `record`, from `partial` unless that is NULL. Destroy the
 * tally even after a failure. */
Status tally_create(const Task *task, int64_t expected_solves, int64_t samples,
                    const Record *partial, Record *record, Tally *tally);
void tally_destroy(Tally *tally);
/* Completes the record after work that ended with this status, and passes the status on. */
Status tally_store(Tally *tally, const Record *partial, Status status);

/* Runs the steps that remain. A step makes all its solves before it adds anything. */
typedef Status (*Step)(Tally *tally, void *context, int64_t step);
Status tally_run(Tally *tally, int64_t steps, Step step, void *context);

/* Solves A u = e. The tally keeps u until the step ends. */
Status tally_solve(Tally *tally, Vec e, Vec *u);
/* Turns sources s into the polarisation of A^T p = s, in place. */
Status tally_solve_sources(Tally *tally, Vec s);

/* Adds the loss of a solution to the maps, and to one value for each body. */
Status tally_absorb(Tally *tally, Vec u, double *emission);

#endif
