#include "geometry/solid.h"

#include "base/alloc.h"

#include <string.h>

/* A point found on a rotated sheet is less exact than a site of the grid. */
#define ON_SHEET (100 * ON_SURFACE)

typedef struct {
    Solid base;
    int plane_count;
    Plane planes[6];
    bool is_flat[6];
    bool is_curved;
    Quadric quadric;
    CellImage cell; /* of an ellipsoid */
} ConvexSolid;

static int32_t classify(const Solid *base, const Bounds *box, double slack)
{
    const ConvexSolid *solid = (const ConvexSolid *)base;
    if (!bounds_meet(&base->bounds, box, slack < 0 ? ON_SHEET : slack))
        return REGION_BACKGROUND;
    double middle[3], half[3];
    bounds_middle(box, middle, half);
    bool cut = false;
    for (int p = 0; p < solid->plane_count; p++) {
        const double *n = solid->planes[p].normal;
        const double growth = solid->is_flat[p] && slack < 0 ? ON_SHEET : slack;
        const double height = vector_dot(n, middle) - solid->planes[p].offset - growth;
        const double reach = fabs(n[0]) * half[0] + fabs(n[1]) * half[1] + fabs(n[2]) * half[2];
        if (height > reach)
            return REGION_BACKGROUND;
        cut |= height > -reach;
    }
    const Side side = solid->is_curved ? quadric_side(&solid->quadric, box, slack) : SIDE_BELOW;
    if (side == SIDE_ABOVE)
        return REGION_BACKGROUND;
    return cut || side == SIDE_BOTH ? REGION_CUT : 0;
}

static void split(const Solid *base, const Polyhedron *piece, const double origin[3],
                  const PieceSink *sink)
{
    const ConvexSolid *solid = (const ConvexSolid *)base;
    Polyhedron kept[2], outside;
    for (int p = 0; p < solid->plane_count; p++) {
        Plane plane = solid->planes[p];
        plane.offset -= vector_dot(plane.normal, origin);
        const Side side = polyhedron_side(piece, &plane);
        if (side == SIDE_ABOVE) {
            sink->take(sink->context, piece, REGION_BACKGROUND, NULL);
            return;
        }
        if (side == SIDE_BOTH) {
            Polyhedron *inside = piece == &kept[0] ? &kept[1] : &kept[0];
            polyhedron_cut(piece, &plane, inside, &outside);
            sink->take(sink->context, &outside, REGION_BACKGROUND, NULL);
            piece = inside;
        }
    }
    sink->take(sink->context, piece, 0, solid->is_curved ? &solid->quadric : NULL);
}

static bool measure(const Solid *base, const double centre[3], Measure *inside)
{
    const ConvexSolid *solid = (const ConvexSolid *)base;
    if (!solid->is_curved || solid->quadric.is_cylinder)
        return false;
    for (const Plane *plane = solid->planes; plane < solid->planes + solid->plane_count; plane++)
        if (plane->offset - vector_dot(plane->normal, centre) < vector_taxicab(plane->normal) / 2)
            return false;
    return quadric_measure_cell(&solid->quadric, &solid->cell, centre, inside);
}

static double distance(const Solid *base, const double point[3], const bool fixed[3],
                       double normal[3])
{
    const ConvexSolid *solid = (const ConvexSolid *)base;
    double furthest = -INFINITY;
    for (int p = 0; p < solid->plane_count + solid->is_curved; p++) {
        double level, slope[3];
        if (p == solid->plane_count) {
            level = quadric_level(&solid->quadric, point, slope);
        } else {
            memcpy(slope, solid->planes[p].normal, sizeof slope);
            level = vector_dot(slope, point) - solid->planes[p].offset;
        }
        for (int a = 0; a < 3; a++)
            slope[a] = fixed[a] ? 0 : slope[a];
        const double steepness = vector_normalise(slope);
        /* Of equals, the first counts, which is the same for a mirror image. */
        if (steepness > 0 && level / steepness > furthest + ON_SURFACE) {
            furthest = level / steepness;
            memcpy(normal, slope, sizeof slope);
        }
    }
    return furthest;
}

static void destroy(Solid *solid)
{
    free(solid);
}

static const SolidKind CONVEX = {.classify = classify,
                                 .split = split,
                                 .measure = measure,
                                 .destroy = destroy,
                                 .distance = distance};

static void add_planes(ConvexSolid *solid, const Convex *convex, const Frame *frame, int axis)
{
    double direction[3];
    frame_axis(frame, axis, direction);
    const double thickness = (convex->hi[axis] - convex->lo[axis]) / frame->step;
    const bool is_flat = thickness < 2 * ON_SURFACE;
    for (int sign = -1; sign <= 1; sign += 2) {
        const double limit = (sign < 0 ? convex->lo : convex->hi)[axis] / frame->step;
        if (isinf(limit))
            continue;
        solid->is_flat[solid->plane_count] = is_flat;
        solid->planes[solid->plane_count++] =
            (Plane){{sign * direction[0], sign * direction[1], sign * direction[2]},
                    sign * (limit + vector_dot(direction, frame->origin))};
    }
    if (is_flat)
        frame_axis(frame, axis, solid->base.flat[solid->base.flat_count++]);
    for (int a = 0; a < 3; a++)
        if (isfinite(thickness) && frame_is_aligned(frame, axis) && fabs(direction[a]) > 0.5)
            solid->base.is_prism[a] = true;
}

Solid *convex_solid(const Convex *convex, const Frame *frame, const Bounds *bounds)
{
    ConvexSolid *solid = NEW(ConvexSolid, 1);
    solid->base = (Solid){.kind = &CONVEX, .bounds = *bounds};
    solid->is_curved = convex->radii[0] > 0;
    Quadric *quadric = &solid->quadric;
    quadric->is_cylinder = convex->is_cylinder;
    for (int i = 0; i < 3; i++) {
        add_planes(solid, convex, frame, i);
        quadric->centre[i] = frame->origin[i];
        quadric->radii[i] = convex->radii[i] / frame->step;
        frame_axis(frame, i, quadric->axes[i]);
    }
    if (solid->is_curved)
        solid->cell = quadric_cell_image(quadric);
    solid->base.least_radius =
        lesser(quadric->radii[0], lesser(quadric->radii[1], quadric->radii[2]));
    return &solid->base;
}
