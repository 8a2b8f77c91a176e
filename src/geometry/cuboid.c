#include "geometry/shape_kind.h"

typedef struct {
    Shape base;
    double half[3];
} Cuboid;

static double reach(const Shape *shape, const double direction[3])
{
    const double *half = ((const Cuboid *)shape)->half;
    return fabs(direction[0]) * half[0] + fabs(direction[1]) * half[1] +
           fabs(direction[2]) * half[2];
}

static double area(const Shape *shape)
{
    const double *half = ((const Cuboid *)shape)->half;
    return 8 * (half[0] * half[1] + half[1] * half[2] + half[2] * half[0]);
}

static Solid *solid(const Shape *shape, const Frame *frame)
{
    const double *half = ((const Cuboid *)shape)->half;
    const Convex convex = {.lo = {-half[0], -half[1], -half[2]}, .hi = {half[0], half[1], half[2]}};
    const Bounds bounds = shape_bounds_in_cells(shape, frame);
    return convex_solid(&convex, frame, &bounds);
}

/* Sizes along the grid's axes are left to snapping. */
static void core(const Shape *shape, const Frame *frame, Triangles *triangles)
{
    const double *half = ((const Cuboid *)shape)->half;
    const double most = greater(half[0], greater(half[1], half[2]));
    double kept[3];
    bool thin = false;
    for (int i = 0; i < 3; i++) {
        const bool drop = !frame_is_aligned(frame, i) && half[i] < most &&
                          2 * half[i] / frame->step < STURDY - ON_SURFACE;
        kept[i] = drop ? 0 : half[i];
        thin |= drop;
    }
    if (thin)
        shape_add_core(frame, 0, kept, false, triangles);
}

static const ShapeKind CUBOID = {.reach = reach, .solid = solid, .area = area, .core = core};

Shape *shape_cuboid(const double size[3])
{
    Cuboid *cuboid = shape_allocate(&CUBOID, sizeof *cuboid);
    for (int i = 0; i < 3; i++)
        cuboid->half[i] = size[i] / 2;
    return &cuboid->base;
}
