#include "scene/permittivity_array.h"

#include "base/alloc.h"
#include "base/h5image.h"
#include "base/h5value.h"
#include "material/material.h"
#include "scene/tree.h"

#include <string.h>

enum { SLOT_COUNT = 1 << 22, SLAB_VALUES = 1 << 20 }; /* over twice ARRAY_MAX_VALUES slots */

typedef struct {
    PermittivityArray *array;
    int32_t *slots; /* an open hash table of indices into the values, plus one */
    int64_t capacity;
    hid_t dataset, type; /* the type is the one in memory */
    bool is_complex;
} Collector;

bool bytes_are_hdf5(const Bytes *file)
{
    /* MATLAB puts a block of its own before the signature. */
    for (size_t at = 0; at + 8 <= file->size; at = at ? 2 * at : 512)
        if (memcmp(file->data + at, "\x89HDF\r\n\x1A\n", 8) == 0)
            return true;
    return false;
}

static Status collect(Collector *collector, Complex eps, int64_t place)
{
    PermittivityArray *array = collector->array;
    const int *n = array->counts;
    const bool finite = abs2(eps) < 1e80;
    if (!finite || cimag(eps) > 0)
        return BAD_INPUT(
            "the value %g%+gj at [%d, %d, %d] %s", creal(eps), cimag(eps),
            (int)(place / n[2] / n[1]), (int)(place / n[2] % n[1]), (int)(place % n[2]),
            finite ? "means gain: " TIME_CONVENTION : "is not finite; an empty voxel is a zero");
    array->indices[place] = -1;
    if (abs2(eps) < 1e-24)
        return STATUS_OK;
    const double parts[2] = {creal(eps) + 0.0, cimag(eps) + 0.0}; /* -0 is 0 */
    const uint64_t hash = hash_bytes(1, parts, sizeof parts);
    uint64_t slot = (hash ^ hash >> 32) % SLOT_COUNT;
    while (collector->slots[slot] && array->values[collector->slots[slot] - 1] != eps)
        slot = (slot + 1) % SLOT_COUNT;
    if (!collector->slots[slot]) {
        if (array->value_count == ARRAY_MAX_VALUES)
            return BAD_INPUT("has more distinct values than the limit of %d; round them",
                             ARRAY_MAX_VALUES);
        array->values =
            alloc_reserve(array->values, &collector->capacity, array->value_count + 1, sizeof eps);
        array->values[array->value_count++] = eps;
        collector->slots[slot] = array->value_count;
    }
    array->indices[place] = collector->slots[slot] - 1;
    return STATUS_OK;
}

static Status collect_planes(Collector *collector, int first, int planes, double *buffer)
{
    const int *n = collector->array->counts;
    const hsize_t start[3] = {(hsize_t)first, 0, 0};
    const hsize_t count[3] = {(hsize_t)planes, (hsize_t)n[1], (hsize_t)n[2]};
    const hid_t stored = H5Dget_space(collector->dataset),
                memory = H5Screate_simple(3, count, NULL);
    const bool ok =
        H5Sselect_hyperslab(stored, H5S_SELECT_SET, start, NULL, count, NULL) >= 0 &&
        H5Dread(collector->dataset, collector->type, memory, stored, H5P_DEFAULT, buffer) >= 0;
    H5Sclose(memory);
    H5Sclose(stored);
    if (!ok)
        return BAD_INPUT("is damaged, or is compressed with a filter other than gzip");
    const int64_t plane = (int64_t)n[1] * n[2];
    for (int64_t i = 0; i < planes * plane; i++)
        TRY(collect(collector, collector->is_complex ? ((const Complex *)buffer)[i] : buffer[i],
                    first * plane + i));
    return STATUS_OK;
}

static Status collect_all(Collector *collector)
{
    PermittivityArray *array = collector->array;
    const int64_t plane = (int64_t)array->counts[1] * array->counts[2];
    const int planes = min_int(array->counts[0], max_int(1, (int)(SLAB_VALUES / plane)));
    array->indices = NEW(int32_t, array->counts[0] * plane);
    collector->slots = NEW(int32_t, SLOT_COUNT);
    double *buffer = NEW(double, 2 * plane * planes);
    Status status = STATUS_OK;
    for (int first = 0; first < array->counts[0] && status == STATUS_OK; first += planes)
        status =
            collect_planes(collector, first, min_int(planes, array->counts[0] - first), buffer);
    free(buffer);
    free(collector->slots);
    TRY(status);
    return array->value_count > 0 ? STATUS_OK
                                  : BAD_INPUT("holds only zeros, which are empty voxels");
}

static Status read_counts(Collector *collector)
{
    hsize_t shape[3];
    if (h5_shape(collector->dataset, 3, shape) != 3)
        return BAD_INPUT("must be an array of three dimensions, [x][y][z]");
    const double size[3] = {(double)shape[0], (double)shape[1], (double)shape[2]};
    if (size[0] * size[1] * size[2] > ARRAY_MAX_VOXELS || size[0] * size[1] * size[2] == 0)
        return BAD_INPUT("has %.0f x %.0f x %.0f values, and must have from 1 to the limit of %d",
                         size[0], size[1], size[2], ARRAY_MAX_VOXELS);
    for (int a = 0; a < 3; a++)
        collector->array->counts[a] = (int)shape[a];
    return STATUS_OK;
}

static Status read_dataset(const H5Image *image, const char *name, PermittivityArray *array)
{
    char only[256] = "eps";
    H5G_info_t top;
    if (!name && H5Gget_info(image->id, &top) >= 0 && top.nlinks == 1)
        H5Lget_name_by_idx(image->id, ".", H5_INDEX_NAME, H5_ITER_INC, 0, only, sizeof only,
                           H5P_DEFAULT);
    name = name ? name : only;

    Collector collector = {.array = array};
    TRY(h5_image_array(image, name, &collector.dataset, &collector.is_complex));
    collector.type = h5_value_type(collector.is_complex ? VALUE_COMPLEX : VALUE_REAL);
    Status status = read_counts(&collector);
    if (status == STATUS_OK)
        status = collect_all(&collector);
    H5Tclose(collector.type);
    H5Dclose(collector.dataset);
    if (status != STATUS_OK)
        error_prefix("%s", name);
    return status;
}

Status permittivity_array_parse(const Bytes *file, const char *dataset, PermittivityArray *array)
{
    *array = (PermittivityArray){0};
    H5Image image;
    Status status = h5_image_open(file, &image);
    if (status == STATUS_OK)
        status = read_dataset(&image, dataset, array);
    h5_image_close(&image);
    return status;
}

void permittivity_array_destroy(PermittivityArray *array)
{
    free(array->indices);
    free(array->values);
    *array = (PermittivityArray){0};
}
