/* A shape laid on a grid: what the rasteriser may ask of it, in cells. */
#ifndef VMOM_GEOMETRY_SOLID_H
#define VMOM_GEOMETRY_SOLID_H

#include "geometry/quadric.h"
#include "geometry/raster.h"
#include "geometry/triangles.h"

typedef struct Solid Solid;

/* Receives a piece and the solid's region in it, which is REGION_BACKGROUND outside. With a
 * quadric, only the part of the piece inside that belongs to the region. */
typedef struct {
    void *context;
    void (*take)(void *context, const Polyhedron *piece, int32_t region, const Quadric *within);
} PieceSink;

typedef struct {
    /* The region that fills a box once the solid has grown by `slack`, REGION_BACKGROUND if it
     * stays clear of the box, or else REGION_CUT. Regions count from the shape's first. A point is
     * never cut, and what holds for a box holds for all boxes within it. A sheet or a wire that
     * shrinks does so only along itself. */
    int32_t (*classify)(const Solid *solid, const Bounds *box, double slack);
    /* Divides a piece, whose coordinates count from `origin`, along the solid's flat surfaces. */
    void (*split)(const Solid *solid, const Polyhedron *piece, const double origin[3],
                  const PieceSink *sink);
    void (*destroy)(Solid *solid);

    /* The rest may be NULL. */

    /* A short cut for a unit cube that nothing else cuts. It may decline. */
    bool (*measure)(const Solid *solid, const double centre[3], Measure *measure);
    /* Adds the surface of the walls that are too thin to hold together as a conductor. */
    void (*skin)(const Solid *solid, Triangles *thin);
    /* Roughly how far a point is outside the surface, and in which direction, if it may not move
     * along the `fixed` axes. */
    double (*distance)(const Solid *solid, const double point[3], const bool fixed[3],
                       double normal[3]);
} SolidKind;

struct Solid {
    const SolidKind *kind;
    Bounds bounds;
    double least_radius; /* of its curved surface, or zero if it has none */
    bool is_prism[3];    /* whether all its sections across an axis are the same */
    int flat_count;      /* 1 for a sheet and 2 for a wire */
    double flat[3][3];   /* the directions in which it has no thickness */
};

/* A shape's placement on a grid: cells = rotation * local / step + origin. */
typedef struct {
    double rotation[3][3], origin[3], step;
} Frame;

static inline void frame_point(const Frame *frame, const double local[3], double point[3])
{
    for (int a = 0; a < 3; a++)
        point[a] = vector_dot(frame->rotation[a], local) / frame->step + frame->origin[a];
}

static inline void frame_axis(const Frame *frame, int axis, double direction[3])
{
    for (int a = 0; a < 3; a++)
        direction[a] = frame->rotation[a][axis];
}

/* Whether one of the shape's own axes runs along one of the grid's. */
static inline bool frame_is_aligned(const Frame *frame, int axis)
{
    double direction[3];
    frame_axis(frame, axis, direction);
    return vector_taxicab(direction) < 1 + 1e-12;
}

/* A convex solid in the shape's own axes and in metres: the points between `lo` and `hi`, which may
 * be infinite, and inside an ellipsoid or a cylinder around z if `radii` are given. */
typedef struct {
    double lo[3], hi[3];
    double radii[3];
    bool is_cylinder;
} Convex;

Solid *convex_solid(const Convex *convex, const Frame *frame, const Bounds *bounds);

#endif
