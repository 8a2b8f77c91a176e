#include "geometry/mesh.h"

#include "base/alloc.h"

typedef struct {
    Shape base;
    Triangles triangles;
    int32_t *shells;
} Mesh;

static double reach(const Shape *shape, const double direction[3])
{
    const Triangles *triangles = &((const Mesh *)shape)->triangles;
    double most = -INFINITY;
    for (int32_t t = 0; t < triangles->count; t++)
        for (int c = 0; c < 3; c++)
            most = greater(most, vector_dot(direction, triangles_corner(triangles, t, c)));
    return most;
}

/* Files hold about seven digits. A coordinate that close to a plane of sites lies in it. */
static Solid *solid(const Shape *shape, const Frame *frame)
{
    const Mesh *mesh = (const Mesh *)shape;
    const Triangles *given = &mesh->triangles;
    const Bounds bounds = mesh_bounds(given);
    double furthest = 0;
    for (int a = 0; a < 3; a++)
        furthest = greater(furthest, greater(-bounds.lo[a], bounds.hi[a]));
    const double rounding = lesser(1e-6 * furthest / frame->step, 1e-3);

    Triangles placed = {0};
    for (int32_t p = 0; p < given->point_count; p++) {
        double point[3];
        frame_point(frame, given->points[p], point);
        for (int a = 0; a < 3; a++)
            if (fabs(point[a] - round(2 * point[a]) / 2) < rounding)
                point[a] = round(2 * point[a]) / 2;
        triangles_add_point(&placed, point);
    }
    for (int32_t t = 0; t < given->count; t++)
        triangles_add(&placed, given->corners[t][0], given->corners[t][1], given->corners[t][2]);
    return mesh_solid(&placed, mesh->shells);
}

static void release(Shape *shape)
{
    triangles_release(&((Mesh *)shape)->triangles);
    free(((Mesh *)shape)->shells);
}

static const ShapeKind MESH = {.reach = reach, .solid = solid, .release = release};

Shape *mesh_shape(Triangles *mesh, int32_t *shells)
{
    Mesh *shape = shape_allocate(&MESH, sizeof *shape);
    shape->triangles = *mesh;
    shape->shells = shells;
    *mesh = (Triangles){0};
    return &shape->base;
}
