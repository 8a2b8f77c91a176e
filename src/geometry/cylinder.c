#include "geometry/shape_kind.h"

typedef struct {
    Shape base;
    double radius, half_height;
} Cylinder;

static double reach(const Shape *shape, const double direction[3])
{
    const Cylinder *cylinder = (const Cylinder *)shape;
    return cylinder->radius * hypot(direction[0], direction[1]) +
           cylinder->half_height * fabs(direction[2]);
}

static double area(const Shape *shape)
{
    const Cylinder *cylinder = (const Cylinder *)shape;
    return 2 * PI * cylinder->radius * (cylinder->radius + 2 * cylinder->half_height);
}

static Solid *solid(const Shape *shape, const Frame *frame)
{
    const Cylinder *cylinder = (const Cylinder *)shape;
    const double r = cylinder->radius, h = cylinder->half_height;
    const Convex round = {{-INFINITY, -INFINITY, -h}, {INFINITY, INFINITY, h}, {r, r, r}, true};
    const Convex wire = {.lo = {0, 0, -h}, .hi = {0, 0, h}};
    const Bounds bounds = shape_bounds_in_cells(shape, frame);
    return convex_solid(r / frame->step > ON_SURFACE ? &round : &wire, frame, &bounds);
}

static void core(const Shape *shape, const Frame *frame, Triangles *triangles)
{
    const Cylinder *cylinder = (const Cylinder *)shape;
    const double r = cylinder->radius, h = cylinder->half_height;
    if (2 * lesser(r, h) / frame->step > STURDY - ON_SURFACE)
        return;
    if (r <= h)
        shape_add_core(frame, 0, (double[3]){0, 0, h}, true, triangles);
    else if (!frame_is_aligned(frame, 2))
        shape_add_core(frame, 0, (double[3]){r, r, 0}, true, triangles);
}

static const ShapeKind CYLINDER = {.reach = reach, .solid = solid, .area = area, .core = core};

Shape *shape_cylinder(double radius, double height)
{
    Cylinder *cylinder = shape_allocate(&CYLINDER, sizeof *cylinder);
    cylinder->radius = radius;
    cylinder->half_height = height / 2;
    return &cylinder->base;
}
