/* The total field at any points: interpolated within the lattice, and summed from the polarisation
 * beyond it. */
#ifndef VMOM_FIELDS_PROBE_H
#define VMOM_FIELDS_PROBE_H

#include "fields/direction.h"
#include "fields/media.h"
#include "fields/radiator.h"
#include "fields/solution.h"

typedef struct {
    const Solution *solution;
    const Media *media;
    Radiator *radiator; /* of the solution's polarisation */
    Incident *incident; /* or NULL */
} Probe;

/* Collective. `points` is [count][3] in metres and the same on every rank, and `e` is too, in V/m.
 * Refuses a point that needs the incident field where that is not known. */
Status probe_points(const Probe *probe, int64_t count, const double *points, Complex *e);

/* Collective. The outgoing field, which leaves out an incoming wave, on a sphere about the origin
 * that encloses the lattice. Each of the three arrays, for r, theta and phi, is [theta][phi]. */
void probe_sphere(const Probe *probe, double radius, Angles angles, Complex *const e[3]);

#endif
