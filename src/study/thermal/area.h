/* The area of the black body that the emission is compared with: four times the bodies' shadow,
 * averaged over directions. For a convex body that is its surface. For any other it leaves out
 * cavities and hollows, as the emission of a black body of that shape would. No MPI. */
#ifndef VMOM_STUDY_THERMAL_AREA_H
#define VMOM_STUDY_THERMAL_AREA_H

#include "scene/scene.h"

typedef struct {
    double value;     /* in square metres */
    const char *rule; /* how it was found, in a few words for the user */
} Area;

Status area_find(const Scene *scene, double frequency, Area *area);

#endif
