/* A user's HDF5 file, read from its bytes. HDF5's own error stack is silent while one is open, and
 * nothing is collective. Messages leave it to the caller to name the file. */
#ifndef VMOM_BASE_H5IMAGE_H
#define VMOM_BASE_H5IMAGE_H

#include "base/files.h"

#include <hdf5.h>
#include <stdbool.h>

typedef struct {
    hid_t id;
    H5E_auto2_t host_handler;
    void *host_context;
} H5Image;

/* Close it even after a failure. */
Status h5_image_open(const Bytes *file, H5Image *image);
void h5_image_close(H5Image *image);

/* Opens an array of real or complex numbers that the file itself holds. On success the caller
 * closes it with H5Dclose. */
Status h5_image_array(const H5Image *image, const char *name, hid_t *dataset, bool *is_complex);

#endif
