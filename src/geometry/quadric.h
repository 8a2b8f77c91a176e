/* Ellipsoids and endless round cylinders in cells, and how much of a polyhedron they fill. */
#ifndef VMOM_GEOMETRY_QUADRIC_H
#define VMOM_GEOMETRY_QUADRIC_H

#include "geometry/polyhedron.h"

/* The points with |y| <= 1, where y_i = axes[i] . (x - centre) / radii[i]. A cylinder has three
 * equal radii, and leaves y_2 out of the length. */
typedef struct {
    double centre[3], axes[3][3], radii[3];
    bool is_cylinder;
} Quadric;

/* Whether a box lies inside (below), outside (above) or across the surface, once the radii have
 * grown by `slack`. */
Side quadric_side(const Quadric *quadric, const Bounds *box, double slack);

/* |y| - 1 at a point, and its gradient. */
double quadric_level(const Quadric *quadric, const double point[3], double gradient[3]);

/* The part of a piece that is inside, exact to rounding. The piece's coordinates count from
 * `origin`. `curved` receives the integral of the inward normal over the quadric's surface. */
Measure quadric_measure(const Quadric *quadric, const Polyhedron *piece, const double origin[3],
                        double curved[3]);

/* A cell in an ellipsoid's coordinates y, whatever its place. */
typedef struct {
    double arms[3][3], normals[3][3]; /* its edges along each axis, and its faces across it */
    double volume, areas[3], size2;
} CellImage;

CellImage quadric_cell_image(const Quadric *quadric);
/* As quadric_measure for a whole cell and an ellipsoid, several times sooner. Gives up, and returns
 * false, near the six places where the surface lies along a face. */
bool quadric_measure_cell(const Quadric *quadric, const CellImage *cell, const double centre[3],
                          Measure *inside);
/* The same for a cell around a point in y. */
bool unit_ball_cell(const CellImage *cell, const double middle[3], Measure *inside);

/* The volume of a piece, and the area of each of its faces, inside the unit ball and inside the
 * unit cylinder around z. They read no face's offset. A point within `margin` of the cylinder is
 * on it. */
double unit_ball_overlap(const Polyhedron *piece, double *areas);
double unit_cylinder_overlap(const Polyhedron *piece, double margin, double *areas);

#endif
