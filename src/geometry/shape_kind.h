/* What a kind of shape provides. A new kind is one file with one of these tables, a struct that
 * begins with a Shape, and a constructor. */
#ifndef VMOM_GEOMETRY_SHAPE_KIND_H
#define VMOM_GEOMETRY_SHAPE_KIND_H

#include "geometry/solid.h"

#include <stddef.h>

typedef struct {
    /* The greatest value of direction . x over the shape, in its own axes and in metres. */
    double (*reach)(const Shape *shape, const double direction[3]);
    /* The solid may borrow from the shape. */
    Solid *(*solid)(const Shape *shape, const Frame *frame);

    /* The rest may be NULL. */

    /* Of a convex shape's surface. */
    double (*area)(const Shape *shape);
    /* Adds, in cells, the surfaces or lines that stand for the parts of a conductor that are too
     * thin to hold together on the grid. */
    void (*core)(const Shape *shape, const Frame *frame, Triangles *core);
    /* For a shape of several regions: the solid of those whose flag equals `wanted`. */
    Solid *(*part)(const Shape *shape, const Frame *frame, const bool *flags, bool wanted);
    /* Moves a shape that belongs on the grid's own voxels. */
    void (*align)(const Shape *shape, Frame *frame);
    /* Frees what the shape points to. */
    void (*release)(Shape *shape);
} ShapeKind;

struct Shape {
    const ShapeKind *kind;
    Placement placement;
    int32_t region_count;
};

/* A zeroed struct of `size` bytes, with one region, at the origin. */
void *shape_allocate(const ShapeKind *kind, size_t size);
Frame shape_frame(const Shape *shape, const Grid *grid);
Bounds shape_bounds_in_cells(const Shape *shape, const Frame *frame);

/* A rotated conductor this many cells thick holds together by its own sites. */
#define STURDY 2.0

/* Adds a rectangle or an ellipse around a point of the shape's z axis, or a line. `half` holds its
 * half sizes along the shape's axes, of which one or two are zero. All is in metres. */
void shape_add_core(const Frame *frame, double z, const double half[3], bool round,
                    Triangles *core);

#endif
