/* Shapes made of cubic voxels, each of which belongs to one of the shape's regions. */
#ifndef VMOM_GEOMETRY_VOXELS_H
#define VMOM_GEOMETRY_VOXELS_H

#include "base/files.h"
#include "geometry/raster.h"

enum { VOXELS_MAX_COUNT = 50000000, VOXELS_MAX_INDEX = 1000000, VOXELS_MAX_BYTES = 1 << 30 };

/* In metres. A `size` of zero stands for the size that the file states or else for the grid's step.
 * Voxels that take the grid's step move by up to half of it, so as to land on the grid's own. */
typedef struct {
    double size;
    double grid_step;
} VoxelSize;

/* Reads rows of "i j k" or "i j k material" as text or CSV, an ADDA geometry file, a DDSCAT shape
 * file or what voxels_write wrote. Voxel (i, j, k) reaches from (i, j, k) to (i + 1, j + 1, k + 1)
 * sizes from the shape's origin. Messages begin with `path`. */
Status voxels_read(const Bytes *file, const char *path, VoxelSize size, Shape **shape);

/* A list has one region for each material number that it uses, in rising order. Numbers are at
 * least 1, and are 1 where a file gives none; a row with the number 0 is an empty voxel. */
int32_t voxels_material_number(const Shape *shape, int32_t region);

/* A block centred on the shape's origin, from an array with z running fastest. Each entry is a
 * region below `region_count`, or negative for an empty voxel. The array is not kept. */
Shape *voxels_from_array(const int counts[3], const int32_t *regions, int32_t region_count,
                         VoxelSize size);

typedef struct {
    void *context;
    Status (*write)(void *context, const char *text, size_t size);
} TextSink;

/* Lists the grid's voxels, each with the region at its centre, a piece of text at a time. The list
 * records the grid's step and corner, and so is read back at the same place. `numbers` holds the
 * material number of each region, or 0 to leave it out. `names[n - 1]` describes number n. */
Status voxels_write(const Raster *raster, const int32_t *numbers, int name_count,
                    const char *const *names, const TextSink *sink);
/* False for a conductor that is a sheet or a wire of edges, which such a list leaves out. */
bool voxels_can_hold(const Raster *raster, int shape);

#endif
