/* Shapes on a small grid, for the tests of the rasteriser. The step is one metre and the grid's
 * centre is the origin, so these functions take places in cells from that centre. */
#ifndef VMOM_TESTS_BODIES_H
#define VMOM_TESTS_BODIES_H

#include "geometry/raster.h"

enum { BODIES_CAPACITY = 4096 };

#define AT(x, y, z) ((const double[3]){x, y, z})

typedef struct {
    int reach; /* the grid has this many cells on each side of its centre */
    bool on_voxels, unsmoothed;
    int count, region_count;
    Shape *shapes[BODIES_CAPACITY];
    bool conductor[BODIES_CAPACITY]; /* for each region */
    Raster *raster;
    Report *report;
} Bodies;

/* Each takes the shape over. `turns` holds degrees about x, y and z in that order, or is NULL. */
void bodies_add(Bodies *bodies, Shape *shape, const double centre[3], const double turns[3]);
void bodies_add_metal(Bodies *bodies, Shape *shape, const double centre[3], const double turns[3]);
/* Makes the raster, once all shapes are there. */
void bodies_rasterise(Bodies *bodies);
void bodies_release(Bodies *bodies);

/* The indices of all sites, with a margin of one. */
Box bodies_lattice(const Bodies *bodies);
/* The labels over that lattice, which the caller frees. */
int32_t *bodies_label(const Bodies *bodies, const double offset[3], bool metal);
/* The sum of a region's fractions over all cubes of a lattice. */
double bodies_volume(const Bodies *bodies, int32_t region, const double offset[3]);
/* A region's fraction of the cube around a place. `gradient` may be NULL. */
double bodies_fraction(const Bodies *bodies, int32_t region, const double place[3],
                       double gradient[3]);
int32_t bodies_region_at(const Bodies *bodies, const double place[3]);
/* Whether a note or a warning holds these words. */
bool bodies_said(const Bodies *bodies, const char *words);

/* The number of separate pieces of metal: edges join at nodes, and voxels at faces. */
int bodies_pieces(const Bodies *bodies);
/* Whether metal parts the voxel at the centre from the outside. Between voxels, a face is closed if
 * all four of its edges are metal. */
bool bodies_is_sealed(const Bodies *bodies);

/* Requires the same fractions and gradients of regions up to `count` in every cube. */
void bodies_assert_alike(const Bodies *first, const Bodies *second, int32_t count,
                         const double offset[3], double tolerance);

#endif
