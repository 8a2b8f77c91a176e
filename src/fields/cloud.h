/* Point sources on a tensor grid that stand in for one component of a volume. They are its values
 * moved onto Chebyshev nodes by the transpose of interpolation, so they give the same sum against
 * any kernel that is smooth over the box, with far fewer terms. Nothing is collective. */
#ifndef VMOM_FIELDS_CLOUD_H
#define VMOM_FIELDS_CLOUD_H

#include "base/volume.h"

typedef struct {
    int n[3];
    double *at[3];   /* the coordinates along each axis, in cells */
    Complex *values; /* [x][y][z]; NULL, with no nodes, if all would be zero */
} Cloud;

/* From this rank's sites in `box`, which sit at index + offset. The nodes depend on the box alone,
 * and along an axis that has no more sites than `nodes` they are the sites themselves. */
Cloud cloud_gather(const Volume *volume, int component, const double offset[3], Box box,
                   const int nodes[3]);
void cloud_destroy(Cloud *cloud);

#endif
