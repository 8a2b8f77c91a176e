#include "scene/reader.h"

#include "base/alloc.h"
#include "base/parallel.h"
#include "base/shared_files.h"
#include "scene/sections.h"

#include <string.h>

Status reader_agree(const Reader *reader, Status status)
{
    const MPI_Comm *comm = files_communicator(&reader->files);
    return comm ? parallel_agree(*comm, status) : status;
}

Status read_path(const Reader *reader, const Node *node, char **path)
{
    const char *name = NULL;
    TRY(read_text(node, REQUIRED, &name));
    *path = files_resolve(reader->scene->path, name);
    /* A scene typed on Windows separates folders with backslashes. */
    for (char *c = *path + strlen(*path) - strlen(name); *c; c++)
        if (*c == '\\')
            *c = '/';
    return STATUS_OK;
}

Status read_file(Reader *reader, const Node *node, size_t limit, NamedFile *file)
{
    *file = (NamedFile){0};
    TRY(read_path(reader, node, &file->path));
    if (reader->stored)
        return STATUS_OK;
    TRY(node_blame(node,
                   reader->files.read(reader->files.context, file->path, limit, &file->bytes)));
    reader->files_hash = hash_bytes(reader->files_hash + 1, file->bytes.data, file->bytes.size);
    return STATUS_OK;
}

void named_file_destroy(NamedFile *file)
{
    free(file->path);
    free(file->bytes.data);
    *file = (NamedFile){0};
}

Status read_placement(Node *map, Placement *placement)
{
    *placement = placement_identity();
    Node *turns = node_at(map, "rotate");
    TRY(read_list(turns, OPTIONAL, SCENE_MAX_TURNS));
    for (int i = 0; i < node_count(turns); i++) {
        Node *turn = node_item(turns, i);
        if (turn->kind != NODE_MAP)
            return REFUSE(turn, "must be a turn such as {axis: x, angle: 30}");
        int axis = 0;
        double angle = 0;
        TRY(read_axis(node_at(turn, "axis"), REQUIRED, &axis));
        TRY(read_between(node_at(turn, "angle"), REQUIRED | ANGLE, -36000, 36000, &angle));
        placement_rotate(placement, axis, angle);
    }
    return read_vector(node_at(map, "center"), LENGTH, placement->center);
}

Status reader_add_body(Reader *reader, const Node *node, const char *name, Shape *shape,
                       const Material *const *materials)
{
    Scene *scene = reader->scene;
    const int32_t regions = shape_region_count(shape);
    if (scene->body_count == SCENE_MAX_BODIES ||
        regions > SCENE_MAX_REGIONS - scene->region_count) {
        shape_destroy(shape);
        return REFUSE(node, "passes the limit of %d shapes and ports, or of %d materials in them",
                      SCENE_MAX_BODIES, SCENE_MAX_REGIONS);
    }
    scene->bodies =
        alloc_reserve(scene->bodies, &reader->body_capacity, scene->body_count + 1, sizeof(Body));
    scene->bodies[scene->body_count++] = (Body){.name = alloc_printf("%s", name),
                                                .place = node_place(node),
                                                .shape = shape,
                                                .first_region = scene->region_count,
                                                .temperature = NAN};
    scene->region_materials = alloc_reserve(scene->region_materials, &reader->region_capacity,
                                            scene->region_count + regions, sizeof(Material *));
    for (int32_t i = 0; i < regions; i++)
        scene->region_materials[scene->region_count++] = materials[i];
    return STATUS_OK;
}
