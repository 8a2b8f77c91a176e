/* The grid steps on which to solve a scene in order to see it converge. Not collective. */
#ifndef VMOM_API_LADDER_H
#define VMOM_API_LADDER_H

#include "scene/scene.h"

enum { LADDER_MAX_STEPS = 16 };

typedef struct {
    int count;
    double steps[LADDER_MAX_STEPS]; /* in metres, falling */
} Ladder;

/* Chooses `count` steps, or three or four for 0, with the scene's own among them. A fixed grid
 * stays a whole number of voxels, and every face of a port or a conductor that lies on a grid plane
 * stays on one: else each step would solve a different antenna. */
Ladder ladder_choose(const Scene *scene, double voxels_per_wavelength, int count);

/* Takes the user's steps, which are in the scene's unit and in any order. */
Status ladder_take(const Scene *scene, int count, const double *steps, Ladder *ladder);

#endif
