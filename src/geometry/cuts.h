/* What later dielectrics leave of a conductor. The remainder is closed again: a site stays if
 * points of the conductor right beside it do. So a cut leaves its rim, but no skin where it is
 * flush with the conductor and no seam where it abuts another cut. All places are as snapped. */
#ifndef VMOM_GEOMETRY_CUTS_H
#define VMOM_GEOMETRY_CUTS_H

#include "geometry/layer.h"

typedef enum {
    CUT_NONE,
    CUT_TOUCHES,
    CUT_SPLITS, /* it lies within a cut that has no thickness */
    CUT_REMOVES
} CutEffect;

/* The most that any one cut does to a box. */
CutEffect cuts_effect(const Raster *raster, const Layer *metal, const Bounds *box);
/* Whether a point of the closed conductor stays. */
bool cuts_spare(const Raster *raster, const Layer *metal, const double point[3]);
/* Whether one dielectric takes any metal away. It tries some points where their bounds overlap. */
bool cuts_bite(const Layer *metal, const Layer *cutter);

/* Whether the surface of a cut meets `cells`. If a `site` is given, the cut must also leave a wall
 * near it that is too thin to hold together by its own sites, as in a pipe or a ring. */
bool cuts_leave_wall(const Raster *raster, const Layer *metal, const Bounds *cells,
                     const double *site);

#endif
