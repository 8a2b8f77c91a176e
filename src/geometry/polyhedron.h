/* Convex pieces of a cube, in cells from the cube's centre. A piece is a bag of edges, each of
 * which knows its two faces: sums over the boundary need no more, and no rounding can tangle it. */
#ifndef VMOM_GEOMETRY_POLYHEDRON_H
#define VMOM_GEOMETRY_POLYHEDRON_H

#include "geometry/space.h"

enum { POLYHEDRON_FACES = 64, POLYHEDRON_EDGES = 108 };

/* The points with normal . x <= offset. The normal has unit length. */
typedef struct {
    double normal[3], offset;
} Plane;

typedef struct {
    Plane plane;
    /* The share of the face's vector area in the gradient: 1 on the cube's surface, 0 inside it. */
    double weight;
} Face;

typedef struct {
    double end[2][3];
    int face[2]; /* from end 0 to end 1 is counter-clockwise around face 0, seen from outside */
} Edge;

typedef struct {
    int face_count, edge_count;
    Face faces[POLYHEDRON_FACES]; /* a face that was cut away stays, with no edges */
    Edge edges[POLYHEDRON_EDGES];
} Polyhedron;

/* How much of a cube something fills, and how that changes as the cube moves. */
typedef struct {
    double volume, gradient[3];
} Measure;

typedef enum { SIDE_BELOW, SIDE_ABOVE, SIDE_BOTH } Side;

/* A box within the unit cube around the origin. */
void polyhedron_box(const Bounds *box, Polyhedron *piece);

/* What lies within ON_SURFACE of the plane counts for neither side. A piece that has no room for
 * another cut is given to the side that it reaches further into. */
Side polyhedron_side(const Polyhedron *piece, const Plane *plane);
/* The parts below and above a plane, whose new faces come last. `above` may be NULL. */
void polyhedron_cut(const Polyhedron *piece, const Plane *plane, Polyhedron *below,
                    Polyhedron *above);

/* `areas`, which may be NULL, receives the area of each face. */
Measure polyhedron_measure(const Polyhedron *piece, double *areas);
/* The least and the greatest value of direction . x. */
void polyhedron_range(const Polyhedron *piece, const double direction[3], double range[2]);
Bounds polyhedron_bounds(const Polyhedron *piece);
void polyhedron_inner_point(const Polyhedron *piece, double point[3]);

#endif
