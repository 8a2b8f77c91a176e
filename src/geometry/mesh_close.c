/* Makes a closed surface of separate triangles, as far as they are one. */
#include "geometry/mesh.h"

#include "base/alloc.h"

#include <float.h>
#include <string.h>

/* The most points tried against open sides, so that a mesh that is all holes is refused soon. */
enum { MAX_TRIALS = 20000000 };

Bounds mesh_bounds(const Triangles *mesh)
{
    Bounds bounds = bounds_empty();
    for (int32_t t = 0; t < mesh->count; t++)
        for (int c = 0; c < 3; c++)
            bounds_include(&bounds, triangles_corner(mesh, t, c));
    return bounds;
}

static uint64_t hash_point(const double point[3])
{
    uint64_t hash = 0;
    for (int a = 0; a < 3; a++) {
        const double value = point[a] == 0 ? 0 : point[a];
        uint64_t bits;
        memcpy(&bits, &value, sizeof bits);
        hash = (hash ^ bits ^ bits >> 32) * 0x9E3779B97F4A7C15U;
        hash ^= hash >> 29;
    }
    return hash;
}

static bool same_point(const double a[3], const double b[3])
{
    return a[0] == b[0] && a[1] == b[1] && a[2] == b[2];
}

void mesh_weld(Triangles *mesh)
{
    int64_t size = 16;
    while (size < 2 * (int64_t)mesh->point_count)
        size *= 2;
    int32_t *table = NEW(int32_t, size); /* one more than a point's new number */
    Triangles welded = {0};
    for (int32_t t = 0; t < mesh->count; t++) {
        int32_t corners[3];
        for (int c = 0; c < 3; c++) {
            const double *point = triangles_corner(mesh, t, c);
            int64_t slot = (int64_t)(hash_point(point) & (uint64_t)(size - 1));
            while (table[slot] && !same_point(welded.points[table[slot] - 1], point))
                slot = (slot + 1) & (size - 1);
            if (!table[slot])
                table[slot] = 1 + triangles_add_point(&welded, point);
            corners[c] = table[slot] - 1;
        }
        if (corners[0] != corners[1] && corners[1] != corners[2] && corners[2] != corners[0])
            triangles_add(&welded, corners[0], corners[1], corners[2]);
    }
    free(table);
    triangles_release(mesh);
    *mesh = welded;
}

static MeshSide side_of(const Triangles *mesh, int32_t number)
{
    const int32_t *corners = mesh->corners[number / 3];
    const int32_t from = corners[number % 3], to = corners[(number + 1) % 3];
    return (MeshSide){min_int(from, to), max_int(from, to), number};
}

static int compare_sides(const void *first, const void *second)
{
    const MeshSide *a = first, *b = second;
    return a->high != b->high ? a->high - b->high : a->number - b->number;
}

MeshSide *mesh_sides(const Triangles *mesh)
{
    const int32_t count = 3 * mesh->count;
    int32_t *ends = NEW(int32_t, (int64_t)mesh->point_count + 1);
    for (int32_t s = 0; s < count; s++)
        ends[side_of(mesh, s).low + 1]++;
    for (int32_t p = 0; p < mesh->point_count; p++)
        ends[p + 1] += ends[p];
    MeshSide *sides = NEW(MeshSide, count);
    for (int32_t s = 0; s < count; s++)
        sides[ends[side_of(mesh, s).low]++] = side_of(mesh, s);
    for (int32_t p = 0, first = 0; p < mesh->point_count; first = ends[p++])
        qsort(sides + first, (size_t)(ends[p] - first), sizeof *sides, compare_sides);
    free(ends);
    return sides;
}

int32_t mesh_sides_end(const Triangles *mesh, const MeshSide *sides, int32_t first)
{
    int32_t end = first + 1;
    while (end < 3 * mesh->count && sides[end].low == sides[first].low &&
           sides[end].high == sides[first].high)
        end++;
    return end;
}

/* The sides that an odd number of triangles share. */
typedef struct {
    const Triangles *mesh;
    int32_t count;
    MeshSide *sides;
    int32_t *crowded; /* for each triangle, how many of them it is the last of three or more on */
    int32_t point_count;
    int32_t *points;
} Rim;

static Rim find_rim(const Triangles *mesh)
{
    Rim rim = {
        mesh, 0, mesh_sides(mesh), NEW(int32_t, mesh->count), 0, NEW(int32_t, mesh->point_count)};
    for (int32_t first = 0, end; first < 3 * mesh->count; first = end) {
        end = mesh_sides_end(mesh, rim.sides, first);
        if ((end - first) % 2 == 0)
            continue;
        const MeshSide side = rim.sides[end - 1];
        rim.sides[rim.count++] = side;
        rim.crowded[side.number / 3] += end - first > 1;
        rim.points[side.low] = rim.points[side.high] = 1;
    }
    for (int32_t p = 0; p < mesh->point_count; p++)
        if (rim.points[p])
            rim.points[rim.point_count++] = p;
    return rim;
}

static void release_rim(Rim *rim)
{
    free(rim->sides);
    free(rim->crowded);
    free(rim->points);
}

static Bounds rim_point_bounds(const void *context, int32_t index)
{
    const Rim *rim = context;
    return bounds_around(rim->mesh->points[rim->points[index]], 0);
}

static void merge_close_points(Triangles *mesh, const Rim *rim, double gap)
{
    Bvh *index = bvh_create(rim->point_count, rim_point_bounds, rim);
    bool *settled = NEW(bool, rim->point_count);
    int64_t trials = 0;
    for (int32_t i = 0; i < rim->point_count && trials < MAX_TRIALS; i++) {
        if (settled[i])
            continue;
        const double *point = mesh->points[rim->points[i]];
        const Bounds near = bounds_around(point, gap);
        BvhSearch search;
        bvh_search(index, &near, &search);
        for (int32_t j; bvh_next(&search, &j); trials++) {
            const Bounds other = rim_point_bounds(rim, j);
            if (j > i && !settled[j] && bounds_meet(&near, &other, 0)) {
                memcpy(mesh->points[rim->points[j]], point, sizeof *mesh->points);
                settled[j] = true;
            }
        }
    }
    free(settled);
    bvh_destroy(index);
    mesh_weld(mesh);
}

/* A triangle that is given twice is one too many on each of its sides. */
static void drop_repeats(Triangles *mesh, const Rim *rim, double gap)
{
    (void)gap;
    int32_t kept = 0;
    for (int32_t t = 0; t < mesh->count; t++)
        if (rim->crowded[t] < 3)
            memmove(mesh->corners[kept++], mesh->corners[t], sizeof *mesh->corners);
    mesh->count = kept;
}

typedef struct {
    double along;
    int32_t point;
} Stop;

static int compare_stops(const void *first, const void *second)
{
    const double a = ((const Stop *)first)->along, b = ((const Stop *)second)->along;
    return (a > b) - (a < b);
}

/* How far along a side a point lies, or zero if it is not on it. */
static double place_on_side(const double from[3], const double to[3], const double point[3],
                            double gap)
{
    double direction[3], arm[3], aside[3];
    vector_minus(to, from, direction);
    vector_minus(point, from, arm);
    const double length = vector_normalise(direction), along = vector_dot(direction, arm);
    vector_cross(direction, arm, aside);
    return along > gap && along < length - gap && vector_dot(aside, aside) <= gap * gap ? along : 0;
}

/* Where the corners of triangles lie on another's side, triangles of no area fill the slit. */
static void fill_slits(Triangles *mesh, const Rim *rim, double gap)
{
    Bvh *index = bvh_create(rim->point_count, rim_point_bounds, rim);
    Stop *stops = NEW(Stop, (int64_t)rim->point_count + 1);
    const int32_t most = 2 * mesh->count;
    int64_t trials = 0;
    for (int32_t s = 0; s < rim->count && trials < MAX_TRIALS && mesh->count < most; s++) {
        const int32_t number = rim->sides[s].number;
        const int32_t from = mesh->corners[number / 3][number % 3];
        const int32_t to = mesh->corners[number / 3][(number + 1) % 3];
        Bounds near = bounds_around(mesh->points[from], 0);
        bounds_include(&near, mesh->points[to]);
        near = bounds_grown(&near, gap);
        BvhSearch search;
        bvh_search(index, &near, &search);
        size_t count = 0;
        for (int32_t i; bvh_next(&search, &i); trials++) {
            const int32_t p = rim->points[i];
            const double along =
                place_on_side(mesh->points[from], mesh->points[to], mesh->points[p], gap);
            if (along > 0)
                stops[count++] = (Stop){along, p};
        }
        qsort(stops, count, sizeof *stops, compare_stops);
        stops[count].point = to;
        for (size_t k = 0; k < count; k++)
            triangles_add(mesh, from, stops[k].point, stops[k + 1].point);
    }
    free(stops);
    bvh_destroy(index);
}

static Status refuse_open(const Triangles *mesh, const Rim *rim)
{
    Bounds all = bounds_empty();
    for (int32_t i = 0; i < rim->point_count; i++)
        bounds_include(&all, mesh->points[rim->points[i]]);
    const double *a = mesh->points[rim->sides[0].low], *b = mesh->points[rim->sides[0].high];
    return BAD_INPUT("the mesh is open, so it has no inside: there is a hole at the edge from (%g, "
                     "%g, %g) to (%g, %g, %g), in the file's units. All %d open edges lie between "
                     "(%g, %g, %g) and (%g, %g, %g)",
                     a[0], a[1], a[2], b[0], b[1], b[2], rim->count, all.lo[0], all.lo[1],
                     all.lo[2], all.hi[0], all.hi[1], all.hi[2]);
}

Status mesh_close(Triangles *mesh)
{
    static const struct {
        void (*mend)(Triangles *mesh, const Rim *rim, double gap);
        double gap; /* over the mesh's size */
    } steps[] = {{merge_close_points, 1e-7},
                 {merge_close_points, 1e-6},
                 {merge_close_points, 1e-5},
                 {drop_repeats, 0},
                 {fill_slits, 1e-6}};
    const Bounds bounds = mesh_bounds(mesh);
    const double size = bounds_width(&bounds, bounds_longest_axis(&bounds));
    const double rounding =
        FLT_EPSILON * greater(vector_taxicab(bounds.lo), vector_taxicab(bounds.hi));
    Rim rim = find_rim(mesh);
    for (int s = 0; s < COUNT_OF(steps) && rim.count > 0; s++) {
        steps[s].mend(mesh, &rim, clamped(rounding, steps[s].gap * size, 1e-3 * size));
        release_rim(&rim);
        rim = find_rim(mesh);
    }
    const Status status = rim.count > 0 ? refuse_open(mesh, &rim) : STATUS_OK;
    release_rim(&rim);
    return status;
}
