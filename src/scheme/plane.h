/* K in one plane of the lattice, dense, before the unknowns are packed. Private to this folder, and
 * not collective. Arrays hold component after component, each in box_offset order. */
#ifndef VMOM_SCHEME_PLANE_H
#define VMOM_SCHEME_PLANE_H

#include "scheme/stream.h"

typedef struct {
    Box box;
    int64_t sites;
    int32_t *regions;
    Complex *diagonal;
    int16_t *labels;
    int *unknowns; /* each site's number on this rank, or -1 */
    /* For each node: bit a is set if its a edges are coupled to others, and `cross` is then valid.
     */
    uint8_t *coupled;
    Complex (*cross)[3];
} Plane;

Plane plane_create(const Frame *frame);
void plane_destroy(Plane *plane);

/* Takes a held plane from the stream, with no couplings yet. */
void plane_load(Plane *plane, const Stream *stream, const Frame *frame, int index);
/* Finds the couplings of the plane's nodes. `below` is the plane before it, which is not read for
 * voxels or for the lattice's lowest plane. */
void plane_couple(Plane *plane, const Plane *below, const Filling *filling, const Frame *frame);
/* Fills the diagonal and the labels, after plane_couple. */
void plane_fill(Plane *plane, const Filling *filling);

static inline bool region_is_metal(const Filling *filling, int32_t region)
{
    return region != REGION_CUT && filling->conductor[region];
}

#endif
