/* Which body fills each voxel of a grid, which need not be the scene's. A conducting sheet takes
 * one layer of voxels. No MPI. */
#ifndef VMOM_STUDY_THERMAL_OCCUPANCY_H
#define VMOM_STUDY_THERMAL_OCCUPANCY_H

#include "scheme/filling.h"

typedef struct {
    Scene scene; /* a shallow copy, on that grid */
    Filling *filling;
} Occupancy;

/* Borrows the scene. Destroy it even after a failure. */
Status occupancy_create(const Scene *scene, const Grid *grid, double frequency,
                        Occupancy *occupancy);
void occupancy_destroy(Occupancy *occupancy);

/* The body at a point in cells, or LABEL_BACKGROUND. */
int occupancy_body_at(const Occupancy *occupancy, const double point[3]);
/* The same at the centres of a part of the grid, in 16 bits. */
Volume occupancy_bodies(const Occupancy *occupancy, Box part);

#endif
