/* The choice of method at one frequency, and how its work is cut into items. Both depend on the
 * scene alone, never on the ranks or the machine. Nothing is collective. */
#ifndef VMOM_STUDY_THERMAL_PLAN_H
#define VMOM_STUDY_THERMAL_PLAN_H

#include "scene/thermal.h"
#include "solver/solver.h"

/* A target error is not trusted before this many realizations. */
enum { PLAN_FEWEST_REALIZATIONS = 20 };

typedef struct {
    ThermalMethod method; /* never auto */
    bool silent;          /* no body is both lossy and warm, so there is nothing to solve */
    int64_t exact_items;  /* of `trace` or `modal`, which come first */
    int64_t realizations; /* in the items after them */
    int64_t items;
    int solves_per_item; /* roughly */
} Plan;

typedef struct {
    int64_t first, count;
} Batch;

Plan plan_of(const Scene *scene, const Survey *survey, double frequency);
/* The realizations of an item after the exact ones. */
Batch plan_batch(const Plan *plan, int64_t item);

/* About how many spherical waves reach the bodies with more than `fraction` of the strongest's
 * power. */
double plan_mode_estimate(const Scene *scene, double frequency, double fraction);

/* The box around the shapes, as far as it lies in the grid, in metres. */
void plan_bounds(const Scene *scene, double corner[3], double size[3]);

bool plan_wants_pattern(const Scene *scene);
/* A body's own temperature, or else the scene's of this index. */
double plan_temperature(const Scene *scene, int body, int index);
/* Whether each body has a lossy region; the caller frees the list. */
bool *plan_lossy_bodies(const Scene *scene, double frequency);

#endif
