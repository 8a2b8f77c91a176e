/* What the readers of the scene's sections share. They run in this order, and each may use what the
 * earlier ones put into the scene: units, frequencies, materials, background, grid step and scheme,
 * symmetry, shapes, the study, the grid's extent, solver, outputs. A reader hangs its struct on the
 * scene before it fills it, so that scene_destroy frees it after a failure too. */
#ifndef VMOM_SCENE_READER_H
#define VMOM_SCENE_READER_H

#include "scene/scene.h"
#include "scene/values.h"

typedef struct Reader {
    Scene *scene;
    Report *report;
    FileSource files;
    const SceneFacts *stored; /* set when the files that the scene names must not be read */
    uint64_t files_hash;
    const Material *vacuum, *pec; /* made when first used */
    double grid_center[3];
    double grid_slack[3]; /* in cells: how far rounding lets a body reach past a fixed grid */
    int64_t material_capacity, graded_capacity, body_capacity, region_capacity;
} Reader;

typedef struct {
    char *path;
    Bytes bytes;
} NamedFile;

/* For what each rank has read by itself: a failure on one must stop them all at the same place. */
Status reader_agree(const Reader *reader, Status status);

/* The path that a required node names, as seen from the scene's folder. The caller frees it. */
Status read_path(const Reader *reader, const Node *node, char **path);
/* Reads the file that a required node names, and counts it into the fingerprint. Under
 * reader->stored it succeeds with bytes.data NULL. Destroy the file even after a failure. */
Status read_file(Reader *reader, const Node *node, size_t limit, NamedFile *file);
void named_file_destroy(NamedFile *file);

/* A material by name or inline, checked at every frequency. It belongs to the scene. An absent node
 * gives the built-in material `fallback`, or is refused if that is NULL. */
Status read_material(Reader *reader, Node *node, const char *fallback, const Material **material);

/* The keys `center` and `rotate` of a map. */
Status read_placement(Node *map, Placement *placement);

/* Adds a body to the scene, which takes over the shape, even after a failure, and copies the name.
 * There is one material for each of the shape's regions. */
Status reader_add_body(Reader *reader, const Node *node, const char *name, Shape *shape,
                       const Material *const *materials);

#endif
