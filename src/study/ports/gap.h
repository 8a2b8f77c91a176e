/* A port as the grid sees it. No MPI: a gap is small, and every rank holds all of it.
 *
 * A site of component c is a link one cell long, between two nodes in the edge scheme and between
 * two faces in the voxel scheme. Across the port a potential rises from 0 on the conductor at one
 * end to 1 on that at the other, and the weight w of a link is the potential's rise along it. So
 * every path through the port gains the same voltage, however ragged its staircase, and no closed
 * one gains any. A voltage V impresses e = V w / step, and the current is the transpose,
 * I = j omega eps step^2 w^T p, so that V conj(I) / 2 is exactly the power given to the body. */
#ifndef VMOM_STUDY_PORTS_GAP_H
#define VMOM_STUDY_PORTS_GAP_H

#include "scene/ports.h"
#include "scheme/filling.h"
#include "solver/system.h"

typedef struct {
    Volume weights; /* real, with three components; `part` is the whole */
    int64_t links;  /* of nonzero weight */
    double norm;    /* of the weights */
    /* The box that those links stand for, in metres. */
    double lo[3], hi[3];
    int joined_ends; /* how many of the two touch a conductor */
    bool bypassed;   /* a conductor beside it joins its ends */
    int shared_with; /* another port that holds some of its links, or -1 */
} Gap;

Gap gap_create(const Filling *filling, int port);
void gap_destroy(Gap *gap);

/* Zero away from the gap. */
double gap_weight(const Gap *gap, const Site *site);

#endif
