/* Points and boxes on the lattice. */
#ifndef VMOM_FIELDS_SPACE_H
#define VMOM_FIELDS_SPACE_H

#include "solver/system.h"

#include <math.h>

static inline void to_cells(const Grid *grid, const double metres[3], double point[3])
{
    for (int a = 0; a < 3; a++)
        point[a] = (metres[a] - grid->origin[a]) / grid->step;
}

static inline void site_position(const Scheme *scheme, const Site *site, double point[3])
{
    for (int a = 0; a < 3; a++)
        point[a] = site->index[a] + scheme->offset[site->component][a];
}

static inline Box cell_of(const double point[3])
{
    return (Box){{(int)floor(point[0]), (int)floor(point[1]), (int)floor(point[2])}, {1, 1, 1}};
}

/* The least box that holds both; the first may be empty. */
static inline Box enclosing(Box first, Box second)
{
    for (int a = 0; a < 3 && box_count(first) > 0; a++) {
        const int end = max_int(first.lo[a] + first.n[a], second.lo[a] + second.n[a]);
        second.lo[a] = min_int(first.lo[a], second.lo[a]);
        second.n[a] = end - second.lo[a];
    }
    return second;
}

static inline double norm_of(const double v[3])
{
    return sqrt(v[0] * v[0] + v[1] * v[1] + v[2] * v[2]);
}

/* From a point to the box's farthest corner. */
static inline double reach_of(Box box, const double point[3])
{
    double corner[3];
    for (int a = 0; a < 3; a++)
        corner[a] = fmax(point[a] - box.lo[a], box.lo[a] + box.n[a] - point[a]);
    return norm_of(corner);
}

#endif
