/* An incident field that a user has sampled on a rectilinear grid. A file lists its points in any
 * order: as CSV with the columns x, y, z, ex_re, ex_im, ey_re, ey_im, ez_re and ez_im, or as HDF5
 * with the arrays position_m and e, whose last dimension is 3. No MPI. */
#ifndef VMOM_SCENE_SAMPLED_FIELD_H
#define VMOM_SCENE_SAMPLED_FIELD_H

#include "base/constants.h"
#include "base/files.h"

enum { SAMPLED_MAX_POINTS = 1 << 24, SAMPLED_MAX_BYTES = 1 << 30 };

typedef struct {
    int n[3];
    double *at[3]; /* the rising coordinates along each axis, in metres */
    Complex *e;    /* [x][y][z][component], in V/m */
} SampledField;

/* `length_unit` is that of a CSV file's positions, unless its header gives one. Destroy the field
 * even after a failure. */
Status sampled_field_parse(const char *path, const Bytes *file, double length_unit,
                           SampledField *field);
void sampled_field_destroy(SampledField *field);

/* The index of the last coordinate that is not above this one, or zero. */
int sampled_field_below(const SampledField *field, int axis, double coordinate);

#endif
