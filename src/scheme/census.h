/* What became of each body on the grid, and whether the scene has the symmetry that it claims. */
#ifndef VMOM_SCHEME_CENSUS_H
#define VMOM_SCHEME_CENSUS_H

#include "scheme/filling.h"

typedef struct {
    double cells; /* its volume; a conductor counts the voxels whose centres it holds */
    double sites; /* at which it is the conductor */
} Tally;

/* Collective. Fills one tally for each body, over the whole grid, and refuses a wall about which
 * the matter is not symmetric. */
Status census_take(MPI_Comm comm, const Filling *filling, Tally *tallies);
/* Collective. About each body's volume in cubic metres, however large the grid. Checks nothing. */
Status census_estimate(MPI_Comm comm, const Scene *scene, double *volumes);

#endif
