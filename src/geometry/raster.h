/* Shapes as the grid sees them, in cells. No MPI: rank 0 labels whole planes, which is cheap, and
 * the rank that owns a cut cell works out its mixture, which is not.
 *
 * Later shapes overwrite earlier ones. Conductors are never averaged: a site is metal if it lies in
 * the closed conductor and not strictly inside a later dielectric, so a cut leaves the rim, and the
 * dielectrics are averaged as if the metal were not there. */
#ifndef VMOM_GEOMETRY_RASTER_H
#define VMOM_GEOMETRY_RASTER_H

#include "base/report.h"
#include "geometry/grid.h"
#include "geometry/shape.h"

/* Regions are numbered from zero through all shapes, in order. */
enum { REGION_BACKGROUND = -1, REGION_CUT = -2 };

typedef struct {
    int shape_count;
    const Shape *const *shapes; /* borrowed for the raster's life */
    const char *const *names;   /* for notes and errors */
    const bool *conductor;      /* for each region */
    Grid grid;
    bool smoothing; /* false: the region at each site's own position, never REGION_CUT */
    bool on_edges;  /* thin conductors snap to grid planes, or else to one layer of voxels */
} RasterInput;

typedef struct Raster Raster;

/* Snaps thin conductors, with a note that says by how much. */
Status raster_create(const RasterInput *input, Report *report, Raster **raster);
void raster_destroy(Raster *raster);

/* Labels the sites at index + offset for every index of a box, in box_offset order: the conductor's
 * region if the site is metal, else the region that fills the unit cube around it, else REGION_CUT,
 * which may err on the safe side. The box is usually one plane across any axis, and may reach past
 * the grid. Without `metal`, conductors are left out altogether. */
void raster_label(const Raster *raster, Box box, const double offset[3], bool metal,
                  int32_t *regions);

enum { MIX_CAPACITY = 128 };

typedef struct {
    int count;
    struct {
        int32_t region;
        double fraction; /* above zero; they sum to one */
        /* The integral of the region's inward normal over its surface inside the cube, which is
         * the gradient of its fraction. A surface that lies in a face of the cube counts nothing.
         */
        double gradient[3];
    } parts[MIX_CAPACITY];
} Mix;

/* The dielectric regions in the unit cube around a point. Safe to call from several threads. */
void raster_mix(const Raster *raster, const double centre[3], Mix *mix);

/* The region at a point, conductors included. */
int32_t raster_region_at(const Raster *raster, const double point[3]);

/* The bounds of a shape in cells, as snapped. Returns whether snapping changed them. */
bool raster_shape_bounds(const Raster *raster, int shape, double lo[3], double hi[3]);
/* The thickness in cells of a flat conductor that has snapped to one plane or layer; else zero. */
double raster_film_thickness(const Raster *raster, int shape);
/* Whether a site belongs to a closed shape as snapped, whatever later shapes do to it. */
bool raster_shape_holds(const Raster *raster, int shape, const double site[3]);

#endif
