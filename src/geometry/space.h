/* Vectors and boxes in cells, for this folder alone. */
#ifndef VMOM_GEOMETRY_SPACE_H
#define VMOM_GEOMETRY_SPACE_H

#include <math.h>
#include <stdbool.h>

/* A point within this many cells of a surface is on it. */
#define ON_SURFACE 1e-9

/* Closed, and along the axes. */
typedef struct {
    double lo[3], hi[3];
} Bounds;

/* Unlike fmin and fmax, these compile to one instruction. */
static inline double lesser(double a, double b)
{
    return a < b ? a : b;
}

static inline double greater(double a, double b)
{
    return a > b ? a : b;
}

static inline double clamped(double x, double lo, double hi)
{
    return lesser(greater(x, lo), hi);
}

static inline double vector_dot(const double a[3], const double b[3])
{
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

static inline void vector_cross(const double a[3], const double b[3], double product[3])
{
    product[0] = a[1] * b[2] - a[2] * b[1];
    product[1] = a[2] * b[0] - a[0] * b[2];
    product[2] = a[0] * b[1] - a[1] * b[0];
}

static inline void vector_minus(const double a[3], const double b[3], double difference[3])
{
    for (int i = 0; i < 3; i++)
        difference[i] = a[i] - b[i];
}

static inline void vector_between(const double a[3], const double b[3], double t, double point[3])
{
    for (int i = 0; i < 3; i++)
        point[i] = a[i] + t * (b[i] - a[i]);
}

/* Returns the length that it had. A zero vector stays zero. */
static inline double vector_normalise(double v[3])
{
    const double length = sqrt(vector_dot(v, v));
    const double scale = length > 0 ? 1 / length : 0;
    for (int i = 0; i < 3; i++)
        v[i] *= scale;
    return length;
}

/* The sum of the components' sizes: 1 for a unit vector along an axis, and more for any other. */
static inline double vector_taxicab(const double v[3])
{
    return fabs(v[0]) + fabs(v[1]) + fabs(v[2]);
}

/* Twice the vector area of a triangle. */
static inline void vector_area(const double a[3], const double b[3], const double c[3],
                               double area[3])
{
    double ab[3], ac[3];
    vector_minus(b, a, ab);
    vector_minus(c, a, ac);
    vector_cross(ab, ac, area);
}

static inline Bounds bounds_empty(void)
{
    return (Bounds){{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}};
}

static inline Bounds bounds_around(const double point[3], double half)
{
    return (Bounds){{point[0] - half, point[1] - half, point[2] - half},
                    {point[0] + half, point[1] + half, point[2] + half}};
}

static inline void bounds_include(Bounds *bounds, const double point[3])
{
    for (int a = 0; a < 3; a++) {
        bounds->lo[a] = lesser(bounds->lo[a], point[a]);
        bounds->hi[a] = greater(bounds->hi[a], point[a]);
    }
}

static inline Bounds bounds_grown(const Bounds *bounds, double margin)
{
    Bounds grown;
    for (int a = 0; a < 3; a++) {
        grown.lo[a] = bounds->lo[a] - margin;
        grown.hi[a] = bounds->hi[a] + margin;
    }
    return grown;
}

/* Whether the two come within `gap` of each other along every axis. */
static inline bool bounds_meet(const Bounds *first, const Bounds *second, double gap)
{
    for (int a = 0; a < 3; a++)
        if (first->lo[a] > second->hi[a] + gap || second->lo[a] > first->hi[a] + gap)
            return false;
    return true;
}

static inline void bounds_middle(const Bounds *bounds, double middle[3], double half[3])
{
    for (int a = 0; a < 3; a++) {
        middle[a] = (bounds->lo[a] + bounds->hi[a]) / 2;
        half[a] = (bounds->hi[a] - bounds->lo[a]) / 2;
    }
}

static inline double bounds_width(const Bounds *bounds, int axis)
{
    return bounds->hi[axis] - bounds->lo[axis];
}

static inline int bounds_longest_axis(const Bounds *bounds)
{
    int longest = 0;
    for (int a = 1; a < 3; a++)
        if (bounds_width(bounds, a) > bounds_width(bounds, longest) + ON_SURFACE)
            longest = a;
    return longest;
}

static inline bool bounds_is_point(const Bounds *bounds)
{
    return bounds->lo[0] == bounds->hi[0] && bounds->lo[1] == bounds->hi[1] &&
           bounds->lo[2] == bounds->hi[2];
}

#endif
