/* A mesh on the grid. A point is inside if the surfaces wind around it, which gives the union of
 * bodies that touch or overlap. */
#include "geometry/mesh.h"

#include "base/alloc.h"

/* A piece with more triangles is first halved, while it is at least this many cells long. */
enum { FEW_TRIANGLES = 16 };
#define LEAST_HALVED 0.1

typedef struct {
    Solid base;
    Triangles triangles;
    const int32_t *shells;
} MeshSolid;

static bool holds(const Triangles *triangles, const double point[3])
{
    int winding = 0;
    BvhSearch search;
    triangles_search_ray(triangles, point, &search);
    for (int32_t t; bvh_next(&search, &t);)
        winding += triangles_pierced(triangles, t, point);
    return winding != 0;
}

static int32_t classify(const Solid *base, const Bounds *box, double slack)
{
    const Triangles *triangles = &((const MeshSolid *)base)->triangles;
    const Bounds near = bounds_grown(box, fabs(slack));
    if (!bounds_meet(&base->bounds, &near, 0))
        return REGION_BACKGROUND;
    if (triangles_meet(triangles, &near, NULL))
        return !bounds_is_point(box) ? REGION_CUT : slack >= 0 ? 0 : REGION_BACKGROUND;
    return holds(triangles, box->lo) ? 0 : REGION_BACKGROUND;
}

typedef struct {
    const Triangles *triangles;
    const double *origin;
    const PieceSink *sink;
} Splitter;

/* Whether a triangle passes through the inside of a piece, and if so its plane. */
static bool crosses(const Splitter *splitter, int32_t t, const Polyhedron *piece, Plane *plane)
{
    Polygon polygon;
    triangles_polygon(splitter->triangles, t, splitter->origin, &polygon);
    for (int f = piece->face_count - 1; f >= 0; f--) {
        Plane within = piece->faces[f].plane;
        within.offset -= ON_SURFACE;
        if (!polygon_clip(&polygon, &within))
            return false;
    }
    triangles_area(splitter->triangles, t, plane->normal);
    if (vector_normalise(plane->normal) == 0)
        return false;
    plane->offset = vector_dot(plane->normal, polygon.corners[0]);
    return true;
}

static Plane halving_plane(const Bounds *bounds)
{
    const int axis = bounds_longest_axis(bounds);
    Plane plane = {.offset = (bounds->lo[axis] + bounds->hi[axis]) / 2};
    plane.normal[axis] = 1;
    return plane;
}

/* Divides a piece by the triangles' planes until none passes through it. The list is reordered. */
static void divide(const Splitter *splitter, const Polyhedron *piece, int32_t *list, int32_t count)
{
    int32_t kept = 0;
    Plane plane, own;
    for (int32_t i = 0; i < count; i++) {
        const int32_t t = list[i];
        if (crosses(splitter, t, piece, &own) && polyhedron_side(piece, &own) == SIDE_BOTH) {
            plane = own;
            list[i] = list[kept];
            list[kept++] = t;
        }
    }
    if (kept == 0) {
        double point[3];
        polyhedron_inner_point(piece, point);
        for (int a = 0; a < 3; a++)
            point[a] += splitter->origin[a];
        const int32_t region = holds(splitter->triangles, point) ? 0 : REGION_BACKGROUND;
        splitter->sink->take(splitter->sink->context, piece, region, NULL);
        return;
    }
    const Bounds bounds = polyhedron_bounds(piece);
    if (kept > FEW_TRIANGLES && bounds_width(&bounds, bounds_longest_axis(&bounds)) > LEAST_HALVED)
        plane = halving_plane(&bounds);
    else
        kept--;
    Polyhedron parts[2];
    polyhedron_cut(piece, &plane, &parts[0], &parts[1]);
    divide(splitter, &parts[0], list, kept);
    divide(splitter, &parts[1], list, kept);
}

static void split(const Solid *base, const Polyhedron *piece, const double origin[3],
                  const PieceSink *sink)
{
    const Splitter splitter = {&((const MeshSolid *)base)->triangles, origin, sink};
    Bounds place = polyhedron_bounds(piece);
    for (int a = 0; a < 3; a++) {
        place.lo[a] += origin[a];
        place.hi[a] += origin[a];
    }
    int32_t *list = NULL, count = 0;
    int64_t capacity = 0;
    BvhSearch search;
    bvh_search(splitter.triangles->index, &place, &search);
    for (int32_t t; bvh_next(&search, &t);) {
        list = alloc_reserve(list, &capacity, count + 1, sizeof *list);
        list[count++] = t;
    }
    divide(&splitter, piece, list, count);
    free(list);
}

/* Adds a polygon's vector area, and the integral of the coordinate along an axis over its shadow.
 */
static void integrate(const Polygon *polygon, int axis, double area[3], double *moment)
{
    const double *first = polygon->corners[0];
    for (int c = 2; c < polygon->count; c++) {
        double part[3];
        vector_area(first, polygon->corners[c - 1], polygon->corners[c], part);
        for (int a = 0; a < 3; a++)
            area[a] += part[a] / 2;
        *moment += part[axis] *
                   (first[axis] + polygon->corners[c - 1][axis] + polygon->corners[c][axis]) / 6;
    }
}

/* Whether a polygon lies in a face of the unit cube. */
static bool lies_in_face(const Polygon *polygon)
{
    const Bounds bounds = polygon_bounds(polygon);
    for (int a = 0; a < 3; a++)
        if (bounds.lo[a] > 0.5 - ON_SURFACE || bounds.hi[a] < ON_SURFACE - 0.5)
            return true;
    return false;
}

/* The outward vector area of the surface within a cube, if all of that is one shell's. */
static bool find_area(const MeshSolid *solid, const double centre[3], double area[3])
{
    const Bounds place = bounds_around(centre, 0.5), cube = bounds_around((double[3]){0}, 0.5);
    int32_t shell = -1;
    double unused = 0;
    BvhSearch search;
    bvh_search(solid->triangles.index, &place, &search);
    for (int32_t t; bvh_next(&search, &t);) {
        Polygon polygon;
        triangles_polygon(&solid->triangles, t, centre, &polygon);
        if (!polygon_clip_to_box(&polygon, &cube) || lies_in_face(&polygon))
            continue;
        if (solid->shells[t] < 0 || (shell >= 0 && solid->shells[t] != shell))
            return false;
        shell = solid->shells[t];
        integrate(&polygon, 0, area, &unused);
    }
    return true;
}

/* The integral of the winding number over a cube. Each triangle counts for the part of the cube
 * that it shades from a light far along `sign` times the axis. */
static double shaded_volume(const Triangles *triangles, const double centre[3], int axis,
                            double sign)
{
    Bounds place = bounds_around(centre, 0.5), column = bounds_around((double[3]){0}, 0.5);
    (sign > 0 ? place.hi : place.lo)[axis] = sign * INFINITY;
    (sign > 0 ? column.hi : column.lo)[axis] = sign * INFINITY;
    Plane beyond = {.offset = -0.5};
    beyond.normal[axis] = -sign;
    double volume = 0;
    BvhSearch search;
    bvh_search(triangles->index, &place, &search);
    for (int32_t t; bvh_next(&search, &t);) {
        Polygon polygon;
        triangles_polygon(triangles, t, centre, &polygon);
        if (!polygon_clip_to_box(&polygon, &column))
            continue;
        /* The depth shaded is the height over the cube's dark face, less that over its lit one. */
        for (int face = -1; face <= 1; face += 2) {
            double area[3] = {0}, moment = 0;
            integrate(&polygon, axis, area, &moment);
            volume -= face * (moment - face * sign * area[axis] / 2);
            if (face < 0 && !polygon_clip(&polygon, &beyond))
                break;
        }
    }
    return volume;
}

static bool measure(const Solid *base, const double centre[3], Measure *inside)
{
    const MeshSolid *solid = (const MeshSolid *)base;
    double area[3] = {0};
    if (!find_area(solid, centre, area))
        return false;
    /* Looking the way that the surface faces, the column meets the fewest triangles. */
    int axis = 0;
    for (int a = 1; a < 3; a++)
        axis = fabs(area[a]) > fabs(area[axis]) ? a : axis;
    const double volume = shaded_volume(&solid->triangles, centre, axis, area[axis] < 0 ? -1 : 1);
    *inside = (Measure){volume, {-area[0], -area[1], -area[2]}};
    /* Anything else is within a second body. */
    return volume >= 0 && volume <= 1;
}

/* A wall holds together if it is as thick as the sum of its normal's components. */
static void skin(const Solid *base, Triangles *thin)
{
    const Triangles *triangles = &((const MeshSolid *)base)->triangles;
    for (int32_t t = 0; t < triangles->count; t++) {
        double normal[3], beneath[3];
        triangles_area(triangles, t, normal);
        if (vector_normalise(normal) < ON_SURFACE)
            continue;
        const double depth = vector_taxicab(normal) - 1e-6;
        for (int a = 0; a < 3; a++) {
            beneath[a] = -depth * normal[a];
            for (int c = 0; c < 3; c++)
                beneath[a] += triangles_corner(triangles, t, c)[a] / 3;
        }
        if (holds(triangles, beneath))
            continue;
        const int32_t first = thin->point_count;
        for (int c = 0; c < 3; c++)
            triangles_add_point(thin, triangles_corner(triangles, t, c));
        triangles_add(thin, first, first + 1, first + 2);
    }
}

static void destroy(Solid *solid)
{
    triangles_release(&((MeshSolid *)solid)->triangles);
    free(solid);
}

static const SolidKind MESH_SOLID = {
    .classify = classify, .split = split, .measure = measure, .skin = skin, .destroy = destroy};

/* Whether every triangle lies in one of the two end faces, or runs from one to the other. */
static bool is_prism(const Triangles *mesh, const Bounds *bounds, int axis)
{
    for (int32_t t = 0; t < mesh->count; t++) {
        double normal[3];
        triangles_area(mesh, t, normal);
        vector_normalise(normal);
        const double place = triangles_corner(mesh, t, 0)[axis];
        const bool at_end = lesser(place - bounds->lo[axis], bounds->hi[axis] - place) < ON_SURFACE;
        if (fabs(normal[axis]) > 1e-6 && !(at_end && fabs(normal[axis]) > 1 - 1e-12))
            return false;
    }
    return true;
}

Solid *mesh_solid(Triangles *mesh, const int32_t *shells)
{
    MeshSolid *solid = NEW(MeshSolid, 1);
    *solid = (MeshSolid){{.kind = &MESH_SOLID, .bounds = mesh_bounds(mesh)}, *mesh, shells};
    *mesh = (Triangles){0};
    triangles_index(&solid->triangles);
    for (int a = 0; a < 3; a++)
        solid->base.is_prism[a] = is_prism(&solid->triangles, &solid->base.bounds, a);
    return &solid->base;
}
