/* The warm bodies as the unknowns see them, at one frequency. Collective unless it says not. */
#ifndef VMOM_STUDY_THERMAL_EMITTER_H
#define VMOM_STUDY_THERMAL_EMITTER_H

#include "study/study.h"
#include "study/thermal/owners.h"

typedef struct {
    const Task *task;
    System *system;
    const SystemInfo *info;
    PetscInt count; /* of this rank's unknowns */
    Site *sites;
    Owner *owners;
    double theta;   /* the largest of the bodies' Theta at the first temperature */
    double *warmth; /* each unknown's Theta over that */
    Mat loss;       /* Im K */
    Mat covariance; /* of the sources over theta: (warmth loss + loss warmth)/2; NULL until asked */

    double centre[3]; /* of the unknowns, in cells */
    double radius;    /* of the sphere around them */
    int long_axis;
    double girth; /* the radius of the cylinder around them, along that axis */
} Emitter;

/* Prepares the solver for this many solves. Destroy the emitter even after a failure. */
Status emitter_create(const Task *task, int64_t solves, Emitter *emitter);
void emitter_destroy(Emitter *emitter);

/* The matrix stays the emitter's. */
Status emitter_covariance(Emitter *emitter, Mat *covariance);

/* Not collective. What (kR)^2 makes of a small body's magnetic dipole beside its electric one, and
 * near one for a large body. A conductor absorbs through the former, so tolerances shrink by it. */
double emitter_smallness(const Emitter *emitter);

#endif
