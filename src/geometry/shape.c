#include "geometry/shape_kind.h"

#include "base/alloc.h"

Placement placement_identity(void)
{
    return (Placement){.rotation = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
}

/* Turns that add up to quarter turns leave exact zeros and ones. */
static double tidied(double entry)
{
    return fabs(entry) < 1e-14 ? 0 : entry;
}

void placement_rotate(Placement *placement, int axis, double angle)
{
    const double c = tidied(cos(angle)), s = tidied(sin(angle));
    double *first = placement->rotation[(axis + 1) % 3];
    double *second = placement->rotation[(axis + 2) % 3];
    for (int i = 0; i < 3; i++) {
        const double u = first[i], v = second[i];
        first[i] = tidied(c * u - s * v);
        second[i] = tidied(s * u + c * v);
    }
    for (int a = 0; a < 3; a++) {
        double *row = placement->rotation[a];
        for (int i = 0; i < 3; i++)
            if (row[(i + 1) % 3] == 0 && row[(i + 2) % 3] == 0)
                row[i] = copysign(1, row[i]);
    }
}

void *shape_allocate(const ShapeKind *kind, size_t size)
{
    Shape *shape = alloc_zeroed(1, size);
    *shape = (Shape){kind, placement_identity(), 1};
    return shape;
}

void shape_destroy(Shape *shape)
{
    if (shape && shape->kind->release)
        shape->kind->release(shape);
    free(shape);
}

void shape_place(Shape *shape, const Placement *placement)
{
    shape->placement = *placement;
}

double shape_convex_area(const Shape *shape)
{
    return shape->kind->area ? shape->kind->area(shape) : NAN;
}

int32_t shape_region_count(const Shape *shape)
{
    return shape->region_count;
}

Frame shape_frame(const Shape *shape, const Grid *grid)
{
    Frame frame = {.step = grid->step};
    for (int a = 0; a < 3; a++) {
        /* A centre that is meant for a node or a voxel's middle lands on it, so that rounding
         * favours neither side. */
        const double place = (shape->placement.center[a] - grid->origin[a]) / grid->step;
        const double nearest = round(2 * place) / 2;
        frame.origin[a] = fabs(place - nearest) < ON_SURFACE / 10 ? nearest : place;
        for (int i = 0; i < 3; i++)
            frame.rotation[a][i] = shape->placement.rotation[a][i];
    }
    return frame;
}

/* How far the shape reaches from its origin along one of the world's axes, in metres. */
static double reach(const Shape *shape, int axis, double sign)
{
    const double *row = shape->placement.rotation[axis];
    return sign *
           shape->kind->reach(shape, (double[3]){sign * row[0], sign * row[1], sign * row[2]});
}

void shape_bounds(const Shape *shape, double lo[3], double hi[3])
{
    for (int a = 0; a < 3; a++) {
        lo[a] = shape->placement.center[a] + reach(shape, a, -1);
        hi[a] = shape->placement.center[a] + reach(shape, a, 1);
    }
}

Bounds shape_bounds_in_cells(const Shape *shape, const Frame *frame)
{
    Bounds bounds;
    for (int a = 0; a < 3; a++) {
        bounds.lo[a] = frame->origin[a] + reach(shape, a, -1) / frame->step;
        bounds.hi[a] = frame->origin[a] + reach(shape, a, 1) / frame->step;
    }
    return bounds;
}

void shape_add_core(const Frame *frame, double z, const double half[3], bool round, Triangles *core)
{
    int flat = 0;
    while (flat < 2 && half[flat] > 0)
        flat++;
    const int u = (flat + 1) % 3, v = (flat + 2) % 3;
    const int sides = round && half[u] > 0 && half[v] > 0 ? 256 : 4;
    double point[3];
    frame_point(frame, (double[3]){0, 0, z}, point);
    const int32_t middle = triangles_add_point(core, point);
    for (int k = 0; k < sides; k++) {
        const double c = cos(2 * PI * k / sides), s = sin(2 * PI * k / sides);
        double local[3] = {0, 0, z};
        local[u] += half[u] * (sides == 4 ? c - s : c);
        local[v] += half[v] * (sides == 4 ? c + s : s);
        frame_point(frame, local, point);
        triangles_add_point(core, point);
        triangles_add(core, middle, middle + 1 + k, middle + 1 + (k + 1) % sides);
    }
}
