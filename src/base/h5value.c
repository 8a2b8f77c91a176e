#include "base/h5value.h"

#include "base/alloc.h"

hid_t h5_value_type(ValueType type)
{
    if (type != VALUE_COMPLEX)
        return H5Tcopy(type == VALUE_REAL    ? H5T_NATIVE_DOUBLE
                       : type == VALUE_INT16 ? H5T_NATIVE_INT16
                                             : H5T_NATIVE_INT64);
    const hid_t pair = H5Tcreate(H5T_COMPOUND, sizeof(Complex));
    H5Tinsert(pair, "r", 0, H5T_NATIVE_DOUBLE);
    H5Tinsert(pair, "i", sizeof(double), H5T_NATIVE_DOUBLE);
    return pair;
}

hid_t h5_bool_type(void)
{
    const hid_t type = H5Tenum_create(H5T_NATIVE_INT8);
    H5Tenum_insert(type, "FALSE", &(int8_t){0});
    H5Tenum_insert(type, "TRUE", &(int8_t){1});
    return type;
}

hid_t h5_text_type(void)
{
    const hid_t type = H5Tcopy(H5T_C_S1);
    H5Tset_size(type, H5T_VARIABLE);
    H5Tset_cset(type, H5T_CSET_UTF8);
    return type;
}

static bool set(hid_t object, const char *name, hid_t type, int count, const void *values)
{
    const hid_t space =
        count == 1 ? H5Screate(H5S_SCALAR) : H5Screate_simple(1, &(hsize_t){count}, NULL);
    const hid_t attribute = H5Acreate2(object, name, type, space, H5P_DEFAULT, H5P_DEFAULT);
    const bool ok = H5Awrite(attribute, type, values) >= 0;
    H5Aclose(attribute);
    H5Sclose(space);
    return ok;
}

static bool get(hid_t object, const char *name, hid_t type, int count, void *values)
{
    if (H5Aexists(object, name) <= 0)
        return false;
    const hid_t attribute = H5Aopen(object, name, H5P_DEFAULT);
    const hid_t space = H5Aget_space(attribute);
    const bool ok =
        H5Sget_simple_extent_npoints(space) == count && H5Aread(attribute, type, values) >= 0;
    H5Sclose(space);
    H5Aclose(attribute);
    return ok;
}

bool h5_set_text(hid_t object, const char *name, const char *text)
{
    const hid_t type = h5_text_type();
    const bool ok = set(object, name, type, 1, &text);
    H5Tclose(type);
    return ok;
}

bool h5_set_integers(hid_t object, const char *name, int count, const int *values)
{
    return set(object, name, H5T_NATIVE_INT, count, values);
}

char *h5_get_text(hid_t object, const char *name)
{
    const hid_t type = h5_text_type();
    char *stored = NULL, *text = NULL;
    if (get(object, name, type, 1, &stored))
        text = alloc_printf("%s", stored ? stored : "");
    H5free_memory(stored);
    H5Tclose(type);
    return text;
}

bool h5_get_integers(hid_t object, const char *name, int count, int *values)
{
    return get(object, name, H5T_NATIVE_INT, count, values);
}

/* H5Lexists fails, rather than says no, if a group on the way is missing. */
bool h5_exists(hid_t file, const char *path)
{
    return H5Lexists(file, path, H5P_DEFAULT) > 0;
}

hid_t h5_new_dataset(hid_t file, const char *path, const char *unit, hid_t type, int rank,
                     const hsize_t *shape, const hsize_t *chunk)
{
    const hid_t link = H5Pcreate(H5P_LINK_CREATE), layout = H5Pcreate(H5P_DATASET_CREATE);
    H5Pset_create_intermediate_group(link, true);
    H5Pset_char_encoding(link, H5T_CSET_UTF8);
    H5Pset_obj_track_times(layout, false);
    if (H5Tis_variable_str(type) <= 0) {
        H5Pset_alloc_time(layout, H5D_ALLOC_TIME_EARLY);
        H5Pset_fill_time(layout, H5D_FILL_TIME_NEVER);
    }
    if (chunk)
        H5Pset_chunk(layout, rank, chunk);
    const hid_t space = rank == 0 ? H5Screate(H5S_SCALAR) : H5Screate_simple(rank, shape, NULL);
    hid_t dataset = H5Dcreate2(file, path, type, space, link, layout, H5P_DEFAULT);
    if (dataset >= 0 && !h5_set_text(dataset, "units", unit)) {
        H5Dclose(dataset);
        dataset = H5I_INVALID_HID;
    }
    H5Sclose(space);
    H5Pclose(layout);
    H5Pclose(link);
    return dataset;
}

int h5_shape(hid_t dataset, int capacity, hsize_t *shape)
{
    const hid_t space = H5Dget_space(dataset);
    int rank = H5Sget_simple_extent_ndims(space);
    if (rank > capacity || (rank > 0 && H5Sget_simple_extent_dims(space, shape, NULL) < 0))
        rank = -1;
    H5Sclose(space);
    return rank;
}
