/* Bodies placed in space, in metres. No MPI. A shape is filled by one region, or by many if it is
 * a voxel list; what a region is made of is the scene's business. */
#ifndef VMOM_GEOMETRY_SHAPE_H
#define VMOM_GEOMETRY_SHAPE_H

#include "base/error.h"

#include <stdbool.h>
#include <stdint.h>

typedef struct Shape Shape;

/* world = rotation * local + center */
typedef struct {
    double rotation[3][3];
    double center[3];
} Placement;

Placement placement_identity(void);
/* Adds a counter-clockwise turn, in radians, about a fixed axis, after the turns so far. */
void placement_rotate(Placement *placement, int axis, double angle);

/* Arguments are valid, and angles in radians. A truncation of pi keeps the whole sphere. A size,
 * height or cylinder radius of zero gives a sheet or a wire. */
Shape *shape_sphere(double radius, double truncation);
Shape *shape_cuboid(const double size[3]);
Shape *shape_cylinder(double radius, double height);
Shape *shape_ellipsoid(const double semi_axes[3]);
Shape *shape_lens(double diameter, double truncation, double eccentricity);
void shape_destroy(Shape *shape);

void shape_place(Shape *shape, const Placement *placement);
/* The tightest box along the world's axes. */
void shape_bounds(const Shape *shape, double lo[3], double hi[3]);
/* The surface area of a convex shape, with both faces of a sheet; NaN for a mesh or a voxel list.
 */
double shape_convex_area(const Shape *shape);
int32_t shape_region_count(const Shape *shape);

#endif
