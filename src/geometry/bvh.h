/* A tree of bounding boxes, which finds the few items near a place among millions. */
#ifndef VMOM_GEOMETRY_BVH_H
#define VMOM_GEOMETRY_BVH_H

#include "geometry/space.h"

#include <stdint.h>

typedef struct Bvh Bvh;

Bvh *bvh_create(int32_t count, Bounds (*bounds_of)(const void *context, int32_t item),
                const void *context);
void bvh_destroy(Bvh *bvh);

typedef struct {
    float lo[3], hi[3];
} BvhBox;

typedef struct {
    int32_t node, first, end;
} BvhBranch;

typedef struct {
    const Bvh *bvh;
    BvhBox box;
    int32_t next, end; /* what is left of the current leaf */
    int depth;
    BvhBranch pending[32];
} BvhSearch;

/* Yields, in no particular order, every item that meets a box and some that come close to it. */
void bvh_search(const Bvh *bvh, const Bounds *box, BvhSearch *search);
bool bvh_next(BvhSearch *search, int32_t *item);

#endif
