/* Types, attributes and new datasets, as h5py expects them. Nothing here is collective or leaves a
 * message: a failure is false, NULL or a negative identifier, for h5_check to put into words. */
#ifndef VMOM_BASE_H5VALUE_H
#define VMOM_BASE_H5VALUE_H

#include "base/volume.h"

#include <hdf5.h>

/* The caller closes each with H5Tclose. */
hid_t h5_value_type(ValueType type);
hid_t h5_bool_type(void); /* of one byte */
hid_t h5_text_type(void); /* of a pointer to UTF-8 */

bool h5_set_text(hid_t object, const char *name, const char *text);
bool h5_set_integers(hid_t object, const char *name, int count, const int *values);
/* The caller frees it. */
char *h5_get_text(hid_t object, const char *name);
bool h5_get_integers(hid_t object, const char *name, int count, int *values);

bool h5_exists(hid_t file, const char *path);
/* Makes any missing group on the way, gives the dataset its room in the file at once, and sets its
 * `units`. Without `chunk` it is contiguous. The caller closes it with H5Dclose. */
hid_t h5_new_dataset(hid_t file, const char *path, const char *unit, hid_t type, int rank,
                     const hsize_t *shape, const hsize_t *chunk);
/* Returns the rank, or -1 if that is above `capacity`. */
int h5_shape(hid_t dataset, int capacity, hsize_t *shape);

#endif
