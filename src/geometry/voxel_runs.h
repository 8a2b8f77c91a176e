/* A voxel list as runs along z, so that its memory follows its surface and not its bounding box. */
#ifndef VMOM_GEOMETRY_VOXEL_RUNS_H
#define VMOM_GEOMETRY_VOXEL_RUNS_H

#include "geometry/shape_kind.h"
#include "geometry/voxels.h"

enum { VOXEL_FORMAT_VERSION = 1 };

typedef struct {
    int32_t at[3], length, region;
} Run;

/* Starts zeroed. The runs are in rising order of x, y and z, and do not overlap. */
typedef struct {
    int64_t count, capacity;
    Run *runs;
} Runs;

/* Adds a voxel that comes after all so far. */
void runs_append(Runs *runs, const int at[3], int32_t region);

/* Takes over the runs, and `numbers`, which holds each region's material number or is NULL.
 * `corner` is where voxel (0, 0, 0) begins, in voxels from the shape's origin. */
Shape *runs_shape(Runs *runs, int32_t region_count, int32_t *numbers, const double corner[3],
                  VoxelSize size);

/* Borrows the runs, and leaves out the regions whose flag is not `wanted`, if there are flags. The
 * frame takes places in voxels to cells. */
Solid *runs_solid(const Runs *runs, const Frame *frame, const Bounds *bounds, const bool *flags,
                  bool wanted);

#endif
