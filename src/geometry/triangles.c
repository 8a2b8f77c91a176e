#include "geometry/triangles.h"

#include "base/alloc.h"

#include <string.h>

int32_t triangles_add_point(Triangles *triangles, const double point[3])
{
    triangles->points = alloc_reserve(triangles->points, &triangles->point_capacity,
                                      triangles->point_count + 1, sizeof *triangles->points);
    memcpy(triangles->points[triangles->point_count], point, sizeof *triangles->points);
    return triangles->point_count++;
}

void triangles_add(Triangles *triangles, int32_t a, int32_t b, int32_t c)
{
    triangles->corners = alloc_reserve(triangles->corners, &triangles->capacity,
                                       triangles->count + 1, sizeof *triangles->corners);
    memcpy(triangles->corners[triangles->count++], (int32_t[3]){a, b, c},
           sizeof *triangles->corners);
}

static Bounds triangle_bounds(const void *triangles, int32_t t)
{
    Bounds bounds = bounds_empty();
    for (int c = 0; c < 3; c++)
        bounds_include(&bounds, triangles_corner(triangles, t, c));
    return bounds;
}

void triangles_index(Triangles *triangles)
{
    bvh_destroy(triangles->index);
    triangles->index = bvh_create(triangles->count, triangle_bounds, triangles);
}

void triangles_release(Triangles *triangles)
{
    free(triangles->points);
    free(triangles->corners);
    bvh_destroy(triangles->index);
    *triangles = (Triangles){0};
}

void triangles_polygon(const Triangles *triangles, int32_t t, const double origin[3],
                       Polygon *polygon)
{
    polygon->count = 3;
    for (int c = 0; c < 3; c++)
        vector_minus(triangles_corner(triangles, t, c), origin, polygon->corners[c]);
}

bool polygon_clip(Polygon *polygon, const Plane *plane)
{
    double height[POLYGON_CORNERS], old[POLYGON_CORNERS][3];
    const int count = polygon->count;
    int above = 0;
    for (int c = 0; c < count; c++) {
        height[c] = vector_dot(plane->normal, polygon->corners[c]) - plane->offset;
        above += height[c] > 0;
    }
    if (above == 0)
        return count > 0;
    polygon->count = 0;
    if (above == count)
        return false;
    memcpy(old, polygon->corners, (size_t)count * sizeof old[0]);
    for (int c = 0, last = count - 1; c < count && polygon->count + 2 <= POLYGON_CORNERS;
         last = c++) {
        if ((height[last] > 0) != (height[c] > 0))
            vector_between(old[last], old[c], height[last] / (height[last] - height[c]),
                           polygon->corners[polygon->count++]);
        if (height[c] <= 0)
            memcpy(polygon->corners[polygon->count++], old[c], sizeof old[c]);
    }
    return true;
}

Bounds polygon_bounds(const Polygon *polygon)
{
    Bounds bounds = bounds_empty();
    for (int c = 0; c < polygon->count; c++)
        bounds_include(&bounds, polygon->corners[c]);
    return bounds;
}

bool polygon_clip_to_box(Polygon *polygon, const Bounds *box)
{
    const Bounds own = polygon_bounds(polygon);
    if (!bounds_meet(&own, box, 0))
        return false;
    for (int a = 0; a < 3; a++) {
        Plane lower = {.offset = -box->lo[a]}, upper = {.offset = box->hi[a]};
        lower.normal[a] = -1;
        upper.normal[a] = 1;
        if (own.lo[a] < box->lo[a] && !polygon_clip(polygon, &lower))
            return false;
        if (own.hi[a] > box->hi[a] && !polygon_clip(polygon, &upper))
            return false;
    }
    return true;
}

bool triangles_meet(const Triangles *triangles, const Bounds *box, Bounds *contact)
{
    const double origin[3] = {0};
    if (contact)
        *contact = bounds_empty();
    bool met = false;
    BvhSearch search;
    bvh_search(triangles->index, box, &search);
    for (int32_t t; bvh_next(&search, &t);) {
        Polygon polygon;
        triangles_polygon(triangles, t, origin, &polygon);
        if (!polygon_clip_to_box(&polygon, box))
            continue;
        if (!contact)
            return true;
        met = true;
        for (int c = 0; c < polygon.count; c++)
            bounds_include(contact, polygon.corners[c]);
    }
    return met;
}

/* a_x b_y - a_y b_x by Kahan's rule, which gets the sign right. */
static double determinant(const double a[3], const double b[3])
{
    const double product = a[1] * b[0];
    return fma(a[0], b[1], -product) - fma(a[1], b[0], -product);
}

int triangles_pierced(const Triangles *triangles, int32_t t, const double point[3])
{
    double corners[3][3], height = 0;
    for (int c = 0; c < 3; c++)
        vector_minus(triangles_corner(triangles, t, c), point, corners[c]);
    int turns = 0;
    for (int c = 0; c < 3; c++) {
        const double *from = corners[(c + 1) % 3], *to = corners[(c + 2) % 3];
        const double weight = determinant(from, to);
        /* A tie falls as if the ray were a little further along x, and far less along y. */
        const double side = weight != 0        ? weight
                            : from[1] != to[1] ? from[1] - to[1]
                                               : to[0] - from[0];
        turns += (side > 0) - (side < 0);
        height += weight * corners[c][2];
    }
    return abs(turns) == 3 && height * turns > 0 ? turns / 3 : 0;
}

void triangles_search_ray(const Triangles *triangles, const double point[3], BvhSearch *search)
{
    Bounds ray = bounds_around(point, 0);
    ray.hi[2] = INFINITY;
    bvh_search(triangles->index, &ray, search);
}
