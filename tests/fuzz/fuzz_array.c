/* Arrays of permittivity. The input gives the rank, shape, type and values of a dataset in a sound
 * HDF5 file, so that it is our reader that is tried, and not the library's. */
#include "base/h5value.h"
#include "fuzz/exercise.h"

#include <string.h>

enum { HEADER = 6, LONGEST_AXIS = 5 };

static void write_dataset(hid_t file, const uint8_t *data, size_t size)
{
    const hid_t complex_type = h5_value_type(VALUE_COMPLEX);
    const hid_t types[] = {complex_type, H5T_IEEE_F64LE, H5T_IEEE_F32BE, H5T_STD_I8LE, H5T_C_S1};
    const hid_t type = types[data[0] % COUNT_OF(types)];
    hsize_t shape[4];
    for (int a = 0; a < 4; a++)
        shape[a] = data[2 + a] % (LONGEST_AXIS + 1);
    const hid_t space = H5Screate_simple(1 + data[1] % 4, shape, NULL);
    const size_t bytes = (size_t)H5Sget_simple_extent_npoints(space) * H5Tget_size(type);
    char *values = NEW(char, (int64_t)bytes);
    memcpy(values, data + HEADER, bytes < size - HEADER ? bytes : size - HEADER);
    const hid_t dataset =
        H5Dcreate2(file, "eps", type, space, H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT);
    H5Dwrite(dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, values);
    H5Dclose(dataset);
    H5Sclose(space);
    H5Tclose(complex_type);
    free(values);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size < HEADER)
        return 0;
    const hid_t access = H5Pcreate(H5P_FILE_ACCESS);
    H5Pset_fapl_core(access, 1 << 16, false);
    const hid_t file = H5Fcreate("/dev/null/made", H5F_ACC_TRUNC, H5P_DEFAULT, access);
    H5Pclose(access);
    write_dataset(file, data, size);
    H5Fflush(file, H5F_SCOPE_LOCAL);
    const ssize_t length = H5Fget_file_image(file, NULL, 0);
    char *image = NEW(char, length);
    H5Fget_file_image(file, image, (size_t)length);
    H5Fclose(file);
    exercise_scene(SCENE_HEAD "shapes: {type: voxels, file: f}", 0, NULL, image, (size_t)length);
    free(image);
    return 0;
}
