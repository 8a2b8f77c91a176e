#include "fuzz/tamper.h"

#include "base/alloc.h"
#include "base/h5value.h"

#include <math.h>
#include <string.h>

enum { REMOVE, SET, RETYPE, RESHAPE, ACTIONS };
enum { MOST_RANK = 6, MOST_NAMES = 512, MOST_VALUES = 1 << 16 };

static const double NUMBERS[] = {0,    1,      -1,    2,     3,       7,     0.5,
                                 -300, 1000,   32767, 65536, 2.1e9,   4.3e9, -2.147e9,
                                 9e18, 1e-300, 1e300, NAN,   INFINITY};
static const char *const TEXTS[] = {"", "edge", "voxel", "../x", "\xff", "{}", "[", "thermal"};

typedef struct {
    int count;
    char *names[MOST_NAMES];
} Names;

/* The contents of a dataset or an attribute. */
typedef struct {
    hid_t type; /* in memory and in the file */
    int rank;
    hsize_t shape[MOST_RANK];
    char *bytes;
} Contents;

static herr_t add_name(hid_t group, const char *name, const H5L_info_t *link, void *context)
{
    (void)group, (void)link;
    Names *names = context;
    if (names->count < MOST_NAMES)
        names->names[names->count++] = alloc_printf("%s", name);
    return 0;
}

static int64_t count_of(const Contents *contents)
{
    int64_t count = 1;
    for (int a = 0; a < contents->rank; a++)
        count *= (int64_t)contents->shape[a];
    return count;
}

static void set_value(Contents *contents, int64_t index, uint8_t choice)
{
    char *place = contents->bytes + (size_t)index * H5Tget_size(contents->type);
    const H5T_class_t class = H5Tget_class(contents->type);
    double number = NUMBERS[choice % COUNT_OF(NUMBERS)];
    if (class == H5T_STRING && H5Tis_variable_str(contents->type) > 0) {
        memcpy(place, &TEXTS[choice % COUNT_OF(TEXTS)], sizeof(char *));
    } else if (class == H5T_INTEGER || class == H5T_FLOAT) {
        H5Tconvert(H5T_NATIVE_DOUBLE, contents->type, 1, &number, NULL, H5P_DEFAULT);
        memcpy(place, &number, H5Tget_size(contents->type));
    } else if (class == H5T_COMPOUND) {
        memcpy(place + choice / 128 * sizeof number, &number, sizeof number);
    } else {
        *place = (char)choice;
    }
}

static hid_t other_type(uint8_t choice)
{
    const hid_t plain[] = {H5T_NATIVE_DOUBLE, H5T_NATIVE_FLOAT, H5T_NATIVE_INT64,
                           H5T_NATIVE_INT16,  H5T_NATIVE_UINT8, H5T_C_S1};
    const int kind = choice % (COUNT_OF(plain) + 3);
    return kind == 0   ? h5_text_type()
           : kind == 1 ? h5_bool_type()
           : kind == 2 ? h5_value_type(VALUE_COMPLEX)
                       : H5Tcopy(plain[kind - 3]);
}

static void reshape(Contents *contents, const Edit *edit)
{
    if (contents->rank == 0 || edit->detail % 4 == 0) {
        const int rank = edit->detail / 4 % MOST_RANK;
        for (int a = contents->rank; a < rank; a++)
            contents->shape[a] = 1 + edit->element % 3;
        contents->rank = rank;
    } else {
        contents->shape[edit->detail / 4 % contents->rank] = edit->element % 12;
    }
}

/* What `old` becomes. It may point into the old texts. */
static Contents changed(const Contents *old, const Edit *edit)
{
    const int action = edit->action % ACTIONS;
    Contents fresh = *old;
    fresh.type = action == RETYPE ? other_type(edit->detail) : H5Tcopy(old->type);
    if (action == RESHAPE)
        reshape(&fresh, edit);
    fresh.rank = count_of(&fresh) > MOST_VALUES ? 0 : fresh.rank;
    const size_t size = H5Tget_size(fresh.type);
    const int64_t count = count_of(&fresh), kept = action == RETYPE ? 0 : count_of(old);
    fresh.bytes = alloc_zeroed(count, size);
    for (int64_t i = 0; i < count; i++) {
        if (i < kept)
            memcpy(fresh.bytes + (size_t)i * size, old->bytes + (size_t)i * size, size);
        if (i >= kept || (action == SET && i == (edit->element + 256 * edit->detail) % count))
            set_value(&fresh, i, edit->value);
    }
    return fresh;
}

static Contents contents_of(hid_t id)
{
    const bool attribute = H5Iget_type(id) == H5I_ATTR;
    const hid_t space = attribute ? H5Aget_space(id) : H5Dget_space(id);
    Contents contents = {.type = attribute ? H5Aget_type(id) : H5Dget_type(id)};
    contents.rank = H5Sget_simple_extent_dims(space, contents.shape, NULL);
    contents.bytes = alloc_zeroed(count_of(&contents), H5Tget_size(contents.type));
    if (attribute)
        H5Aread(id, contents.type, contents.bytes);
    else
        H5Dread(id, contents.type, H5S_ALL, H5S_ALL, H5P_DEFAULT, contents.bytes);
    H5Sclose(space);
    return contents;
}

static void release(Contents *contents, bool owns_texts)
{
    for (int64_t i = 0;
         owns_texts && H5Tis_variable_str(contents->type) > 0 && i < count_of(contents); i++)
        H5free_memory(((char **)contents->bytes)[i]);
    H5Tclose(contents->type);
    free(contents->bytes);
}

static hid_t space_of(const Contents *contents)
{
    return contents->rank > 0 ? H5Screate_simple(contents->rank, contents->shape, NULL)
                              : H5Screate(H5S_SCALAR);
}

static void write_attribute(hid_t object, const char *name, const Contents *contents)
{
    const hid_t space = space_of(contents);
    const hid_t id = H5Acreate2(object, name, contents->type, space, H5P_DEFAULT, H5P_DEFAULT);
    H5Awrite(id, contents->type, contents->bytes);
    H5Aclose(id);
    H5Sclose(space);
}

static herr_t copy_attribute(hid_t from, const char *name, const H5A_info_t *info, void *to)
{
    (void)info;
    const hid_t id = H5Aopen(from, name, H5P_DEFAULT);
    Contents contents = contents_of(id);
    write_attribute(*(hid_t *)to, name, &contents);
    release(&contents, true);
    return H5Aclose(id);
}

static herr_t add_attribute_name(hid_t object, const char *name, const H5A_info_t *info,
                                 void *names)
{
    (void)info;
    return add_name(object, name, NULL, names);
}

static void free_names(Names *names)
{
    for (int i = 0; i < names->count; i++)
        free(names->names[i]);
}

static void edit_attribute(hid_t object, const char *name, const Edit *edit)
{
    const hid_t id = H5Aopen(object, name, H5P_DEFAULT);
    Contents old = contents_of(id), fresh = changed(&old, edit);
    H5Aclose(id);
    H5Adelete(object, name);
    if (edit->action % ACTIONS != REMOVE)
        write_attribute(object, name, &fresh);
    release(&fresh, false);
    release(&old, true);
}

static void edit_object(hid_t file, const char *name, hid_t object, const Edit *edit)
{
    H5Ldelete(file, name, H5P_DEFAULT);
    if (H5Iget_type(object) != H5I_DATASET || edit->action % ACTIONS == REMOVE)
        return;
    Contents old = contents_of(object), fresh = changed(&old, edit);
    const hid_t space = space_of(&fresh);
    hid_t id = H5Dcreate2(file, name, fresh.type, space, H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT);
    H5Dwrite(id, fresh.type, H5S_ALL, H5S_ALL, H5P_DEFAULT, fresh.bytes);
    H5Aiterate2(object, H5_INDEX_NAME, H5_ITER_INC, NULL, copy_attribute, &id);
    H5Dclose(id);
    H5Sclose(space);
    release(&fresh, false);
    release(&old, true);
}

void tamper(const char *path, const Edit *edit)
{
    const hid_t file = H5Fopen(path, H5F_ACC_RDWR, H5P_DEFAULT);
    Names objects = {1, {alloc_printf("/")}}, attributes = {0};
    H5Lvisit(file, H5_INDEX_NAME, H5_ITER_INC, add_name, &objects);
    const int index = (edit->object[0] + 256 * edit->object[1]) % objects.count;
    const hid_t object = H5Oopen(file, objects.names[index], H5P_DEFAULT);
    H5Aiterate2(object, H5_INDEX_NAME, H5_ITER_INC, NULL, add_attribute_name, &attributes);
    if (attributes.count > 0 && (edit->attribute % 2 || index == 0))
        edit_attribute(object, attributes.names[edit->attribute / 2 % attributes.count], edit);
    else if (index > 0)
        edit_object(file, objects.names[index], object, edit);
    H5Oclose(object);
    H5Fclose(file);
    free_names(&attributes);
    free_names(&objects);
}
