/* The inside of a raster: its shapes as layers, of which later ones cover earlier ones. */
#ifndef VMOM_GEOMETRY_LAYER_H
#define VMOM_GEOMETRY_LAYER_H

#include "geometry/shape_kind.h"

/* No surface moves further than this many cells by snapping. */
#define SNAP_REACH 2.0
/* A face of a conductor or of a cut that is this close to a grid plane is meant to lie in it. */
#define NEARLY 1e-3

typedef enum {
    SNAP_NONE,
    SNAP_COLLAPSE, /* its middle section stands for it, on a grid plane or in a layer of voxels */
    SNAP_STRETCH,  /* both faces go to grid planes, and what lies between follows */
    SNAP_EXTEND    /* a face moves to stay in touch with a neighbour, and nothing else does */
} SnapKind;

/* Solids never move: a site is taken back to where it would lie in the solid as it was given. So a
 * conductor's cuts and its neighbouring dielectrics keep their places relative to it. */
typedef struct {
    Solid *solid;
    int shape;
    int32_t first_region;
    bool conductor; /* a voxel list of both kinds gives two layers */
    SnapKind snap[3];
    Bounds snapped; /* of a dielectric, only where it cuts metal */
    Triangles core; /* as snapped, and empty for most */
} Layer;

struct Raster {
    Grid grid;
    bool smoothing, on_edges;
    int layer_count;
    Layer *layers;
    int *first_layer; /* of each shape, and one past the last */
    Bvh *index;       /* of the layers, by their solids' bounds */
};

static inline int32_t layer_classify(const Layer *layer, const Bounds *box, double slack)
{
    const int32_t region = layer->solid->kind->classify(layer->solid, box, slack);
    return region < 0 ? region : layer->first_region + region;
}

/* Whether a layer takes part in the averaging of dielectrics. */
static inline bool layer_fills(const Layer *layer)
{
    return !layer->conductor && layer->solid->flat_count == 0;
}

/* Decides how every layer snaps, and takes the cores along. */
void snap_layers(Raster *raster);
/* Whether that has changed a layer along an axis by more than what is likely a rounded figure. */
bool snap_has_moved(const Layer *layer, int axis);
/* Tells the user what became of thin shapes. */
void snap_explain(const Raster *raster, const char *const *names, Report *report);
/* A coordinate of the solid as it was given, from one as snapped, and the reverse. */
double snap_undo(const Layer *layer, int axis, double snapped);
double snap_apply(const Layer *layer, int axis, double given);
Bounds snap_undo_box(const Layer *layer, const Bounds *snapped);

/* What a conductor makes of all the sites within a box: its region, REGION_BACKGROUND if none is
 * metal, or REGION_CUT if they may differ. `offset` tells their kind, as in raster_label. Later
 * dielectrics count only with `cuts`. */
int32_t metal_classify(const Raster *raster, const Layer *metal, const Bounds *sites,
                       const double offset[3], bool cuts);

#endif
