#include "base/h5image.h"

Status h5_image_open(const Bytes *file, H5Image *image)
{
    H5Eget_auto2(H5E_DEFAULT, &image->host_handler, &image->host_context);
    H5Eset_auto2(H5E_DEFAULT, NULL, NULL);
    const hid_t access = H5Pcreate(H5P_FILE_ACCESS);
    H5Pset_fapl_core(access, 1 << 20, false);
    H5Pset_file_image(access, file->data, file->size);
    /* The library wants a name for the image that no file has. */
    image->id = H5Fopen("/dev/null/image", H5F_ACC_RDONLY, access);
    H5Pclose(access);
    return image->id < 0 ? BAD_INPUT("is a truncated or damaged HDF5 file") : STATUS_OK;
}

void h5_image_close(H5Image *image)
{
    if (image->id >= 0)
        H5Fclose(image->id);
    H5Eset_auto2(H5E_DEFAULT, image->host_handler, image->host_context);
}

static herr_t refuse_link(const char *parent_file, const char *parent_group, const char *child_file,
                          const char *child_object, unsigned *flags, hid_t access, void *context)
{
    (void)parent_file, (void)parent_group, (void)child_file, (void)child_object;
    (void)flags, (void)access, (void)context;
    return -1;
}

static Status check_array(hid_t dataset, const char *name, bool *is_complex)
{
    const hid_t creation = H5Dget_create_plist(dataset);
    const bool elsewhere =
        H5Pget_external_count(creation) != 0 || H5Pget_layout(creation) == H5D_VIRTUAL;
    H5Pclose(creation);
    if (elsewhere)
        return BAD_INPUT("%s: keeps its values in other files; store them in this one", name);

    const hid_t type = H5Dget_type(dataset);
    const H5T_class_t kind = H5Tget_class(type);
    *is_complex = kind == H5T_COMPOUND && H5Tget_member_index(type, "r") >= 0 &&
                  H5Tget_member_index(type, "i") >= 0;
    H5Tclose(type);
    if (!*is_complex && kind != H5T_FLOAT && kind != H5T_INTEGER)
        return BAD_INPUT("%s: must hold real numbers, or complex ones with the members r and i",
                         name);
    return STATUS_OK;
}

Status h5_image_array(const H5Image *image, const char *name, hid_t *dataset, bool *is_complex)
{
    /* A link to another file would escape the fingerprint, and be opened by every rank. */
    const hid_t access = H5Pcreate(H5P_DATASET_ACCESS);
    H5Pset_elink_cb(access, refuse_link, NULL);
    *dataset = H5Dopen2(image->id, name, access);
    H5Pclose(access);
    if (*dataset < 0)
        return BAD_INPUT("has no dataset '%s'", name);
    const Status status = check_array(*dataset, name, is_complex);
    if (status != STATUS_OK)
        H5Dclose(*dataset);
    return status;
}
