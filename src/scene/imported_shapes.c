/* Shapes from files: STL meshes, voxel lists and arrays of permittivity. */
#include "base/alloc.h"
#include "geometry/stl.h"
#include "geometry/voxels.h"
#include "scene/permittivity_array.h"
#include "scene/sections.h"

/* What a stored scene has in place of a shape whose file it does not read. */
static Shape *unread_shape(void)
{
    return shape_cuboid((const double[3]){0, 0, 0});
}

Status stl_shape_read(Reader *reader, Node *node, FilledShape *filled)
{
    Node *name = node_at(node, "file");
    double scale = reader->scene->length_unit;
    TRY(read_number(node_at(node, "scale"), POSITIVE | LENGTH, &scale));
    TRY(fill_shape(reader, node, 1, filled));
    NamedFile file;
    Status status = read_file(reader, name, STL_MAX_BYTES, &file);
    if (status == STATUS_OK && reader->stored)
        filled->shape = unread_shape();
    else if (status == STATUS_OK)
        status = node_blame(
            name, stl_read(&file.bytes, file.path, scale, reader->report, &filled->shape));
    named_file_destroy(&file);
    return status;
}

/* Entry n of the list, counted from 1, is the material with the number n. */
static Status fill_numbered(Reader *reader, Node *list, const Material **numbered,
                            FilledShape *filled)
{
    const int count = node_count(list);
    for (int i = 0; i < count; i++)
        TRY(read_material(reader, node_item(list, i), NULL, &numbered[i]));
    const int32_t regions = shape_region_count(filled->shape);
    filled->materials = NEW(const Material *, regions);
    for (int32_t i = 0; i < regions; i++) {
        const int32_t number = reader->stored ? 1 : voxels_material_number(filled->shape, i);
        if (number > count)
            return REFUSE(list, "has %d entries, but the file uses the material number %d", count,
                          number);
        filled->materials[i] = numbered[number - 1];
    }
    return STATUS_OK;
}

static Status fill_list(Reader *reader, Node *node, FilledShape *filled)
{
    Node *list = node_at(node, "materials");
    if (!node_given(list))
        return fill_shape(reader, node, shape_region_count(filled->shape), filled);
    if (node_given(node_at(node, "material")))
        return REFUSE(list, "give either `material`, for all voxels, or `materials`, not both");
    TRY(read_list(list, REQUIRED, SCENE_MAX_BODIES));
    const Material **numbered = NEW(const Material *, node_count(list));
    const Status status = fill_numbered(reader, list, numbered, filled);
    free(numbered);
    return status;
}

static void fill_graded(Reader *reader, const PermittivityArray *array, FilledShape *filled)
{
    Scene *scene = reader->scene;
    scene->graded = alloc_reserve(scene->graded, &reader->graded_capacity,
                                  scene->graded_count + array->value_count, sizeof(Material *));
    filled->materials = NEW(const Material *, array->value_count);
    for (int32_t i = 0; i < array->value_count; i++)
        filled->materials[i] = scene->graded[scene->graded_count++] =
            material_create("graded", array->values[i]);
}

static Status read_array(Reader *reader, Node *node, const NamedFile *file, const char *dataset,
                         VoxelSize size, FilledShape *filled)
{
    if (node_given(node_at(node, "material")) || node_given(node_at(node, "materials")))
        return REFUSE(node, "takes no material, since %s gives each voxel's permittivity",
                      file->path);
    PermittivityArray array;
    const Status status = permittivity_array_parse(&file->bytes, dataset, &array);
    if (status == STATUS_OK) {
        filled->shape = voxels_from_array(array.counts, array.indices, array.value_count, size);
        fill_graded(reader, &array, filled);
    } else {
        error_prefix("%s", file->path);
    }
    permittivity_array_destroy(&array);
    return node_blame(node_at(node, "file"), status);
}

static Status read_voxels(Reader *reader, Node *node, const NamedFile *file, FilledShape *filled)
{
    VoxelSize size = {.grid_step = reader->scene->grid.step};
    const char *dataset = NULL;
    TRY(read_number(node_at(node, "voxel_size"), POSITIVE | LENGTH, &size.size));
    TRY(read_text(node_at(node, "dataset"), OPTIONAL, &dataset));
    if (reader->stored) {
        filled->shape = unread_shape();
        if (node_given(node_at(node, "material")) || node_given(node_at(node, "materials")))
            return fill_list(reader, node, filled);
        fill_graded(reader, &(PermittivityArray){.value_count = 1, .values = &(Complex){NAN}},
                    filled);
        return STATUS_OK;
    }
    if (bytes_are_hdf5(&file->bytes))
        return read_array(reader, node, file, dataset, size, filled);
    if (dataset)
        return REFUSE(node_at(node, "dataset"), "is for HDF5 files, and %s is none", file->path);
    TRY(node_blame(node_at(node, "file"),
                   voxels_read(&file->bytes, file->path, size, &filled->shape)));
    return fill_list(reader, node, filled);
}

Status voxel_shape_read(Reader *reader, Node *node, FilledShape *filled)
{
    NamedFile file;
    Status status = read_file(reader, node_at(node, "file"), VOXELS_MAX_BYTES, &file);
    if (status == STATUS_OK)
        status = read_voxels(reader, node, &file, filled);
    named_file_destroy(&file);
    return status;
}
