/* A three-dimensional array of permittivity in an HDF5 file, for graded bodies. No MPI. */
#ifndef VMOM_SCENE_PERMITTIVITY_ARRAY_H
#define VMOM_SCENE_PERMITTIVITY_ARRAY_H

#include "base/constants.h"
#include "base/files.h"

#include <stdbool.h>
#include <stdint.h>

enum { ARRAY_MAX_VOXELS = 50000000, ARRAY_MAX_VALUES = 2000000 };

typedef struct {
    int counts[3];
    int32_t *indices; /* [x][y][z] into `values`, or -1 where the file has a zero */
    int32_t value_count;
    Complex *values; /* distinct, finite and passive */
} PermittivityArray;

bool bytes_are_hdf5(const Bytes *file);

/* Reads real numbers, or complex ones as h5py writes them, from a file's bytes. A NULL dataset
 * stands for the only one at the top of the file, or else "eps". Destroy the array even after a
 * failure. */
Status permittivity_array_parse(const Bytes *file, const char *dataset, PermittivityArray *array);
void permittivity_array_destroy(PermittivityArray *array);

#endif
