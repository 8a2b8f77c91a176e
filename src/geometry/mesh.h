/* Shapes bounded by triangles, and the steps that make one of the triangles in a file. */
#ifndef VMOM_GEOMETRY_MESH_H
#define VMOM_GEOMETRY_MESH_H

#include "geometry/shape_kind.h"

/* Side k of triangle t has the number 3t + k, and runs from corner k to the next. */
typedef struct {
    int32_t low, high; /* its two points, in rising order */
    int32_t number;
} MeshSide;

/* All sides, sorted so that those between the same two points are adjacent. The caller frees it. */
MeshSide *mesh_sides(const Triangles *mesh);
/* One past the last side between the same points as sides[first]. */
int32_t mesh_sides_end(const Triangles *mesh, const MeshSide *sides, int32_t first);
Bounds mesh_bounds(const Triangles *mesh);

/* Joins equal points, and drops triangles that then have two equal corners. */
void mesh_weld(Triangles *mesh);
/* Mends cracks that are only rounding error, so that an even number of triangles share each side.
 * Refuses a mesh that stays open. */
Status mesh_close(Triangles *mesh);
/* Turns the triangles of a closed mesh so that they face out of its bodies and into its cavities.
 * `shells` receives the closed surface that each belongs to, or -1 where surfaces share a side. */
Status mesh_orient(Triangles *mesh, const char *path, Report *report, int32_t *shells);

/* Takes over an oriented mesh in metres, and its shells. */
Shape *mesh_shape(Triangles *mesh, int32_t *shells);
/* Takes over an oriented mesh in cells, and borrows its shells. */
Solid *mesh_solid(Triangles *mesh, const int32_t *shells);

#endif
