/* The voxel grid. Positions "in cells" count steps from its lowest corner, so voxel (i, j, k) has
 * its centre at (i + 1/2, j + 1/2, k + 1/2). */
#ifndef VMOM_GEOMETRY_GRID_H
#define VMOM_GEOMETRY_GRID_H

#include "base/box.h"

typedef struct {
    double origin[3]; /* the lowest corner, in metres */
    double step;      /* in metres */
    int cells[3];     /* each at least 1 */
} Grid;

static inline Box grid_box(const Grid *grid)
{
    return (Box){.n = {grid->cells[0], grid->cells[1], grid->cells[2]}};
}

#endif
