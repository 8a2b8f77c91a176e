/* Triangles that share their corners. One with two equal corners stands for a segment. */
#ifndef VMOM_GEOMETRY_TRIANGLES_H
#define VMOM_GEOMETRY_TRIANGLES_H

#include "geometry/bvh.h"
#include "geometry/polyhedron.h"

/* Starts zeroed, and owns its arrays. */
typedef struct {
    int32_t point_count, count;
    int64_t point_capacity, capacity;
    double (*points)[3];
    int32_t (*corners)[3];
    Bvh *index; /* NULL until triangles_index */
} Triangles;

/* Returns the new point's number. */
int32_t triangles_add_point(Triangles *triangles, const double point[3]);
void triangles_add(Triangles *triangles, int32_t a, int32_t b, int32_t c);
void triangles_index(Triangles *triangles);
/* Leaves a zeroed struct. */
void triangles_release(Triangles *triangles);

static inline const double *triangles_corner(const Triangles *triangles, int32_t t, int corner)
{
    return triangles->points[triangles->corners[t][corner]];
}

/* Twice the vector area. */
static inline void triangles_area(const Triangles *triangles, int32_t t, double area[3])
{
    vector_area(triangles_corner(triangles, t, 0), triangles_corner(triangles, t, 1),
                triangles_corner(triangles, t, 2), area);
}

enum { POLYGON_CORNERS = POLYHEDRON_FACES + 8 };

/* What clipping leaves of a triangle. */
typedef struct {
    int count;
    double corners[POLYGON_CORNERS][3];
} Polygon;

/* A triangle in coordinates that count from `origin`. */
void triangles_polygon(const Triangles *triangles, int32_t t, const double origin[3],
                       Polygon *polygon);
Bounds polygon_bounds(const Polygon *polygon);
/* These keep the closed part inside, and return whether there is any. */
bool polygon_clip(Polygon *polygon, const Plane *plane);
bool polygon_clip_to_box(Polygon *polygon, const Bounds *box);

/* Whether any triangle meets a box. `contact`, which may be NULL, receives the bounds of all that
 * lies within the box. */
bool triangles_meet(const Triangles *triangles, const Bounds *box, Bounds *contact);

/* Whether the ray from a point towards +z passes through a triangle from its back (1), from its
 * front (-1) or not at all (0). Of triangles that share a side, a ray through it takes one. */
int triangles_pierced(const Triangles *triangles, int32_t t, const double point[3]);
/* Starts a search for the triangles that this ray may pierce. */
void triangles_search_ray(const Triangles *triangles, const double point[3], BvhSearch *search);

#endif
