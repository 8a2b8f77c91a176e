/* The sections that every scene may have, in the order in which they are read. */
#ifndef VMOM_SCENE_SECTIONS_H
#define VMOM_SCENE_SECTIONS_H

#include "scene/reader.h"

enum {
    SCENE_MAX_FREQUENCIES = 100000,
    SCENE_MAX_POLES = 100,
    SCENE_MAX_REGIONS = 4000000,
    SCENE_MAX_TURNS = 100,
    GRID_MAX_AXIS = 1000000
};
#define GRID_MAX_CELLS 1e12
#define GRID_FARTHEST 1e9 /* steps from the origin */

Status units_read(Reader *reader, Node *root);
Status frequencies_read(Reader *reader, Node *root);
Status materials_read(Reader *reader, Node *root); /* and the background */
Status grid_read(Reader *reader, Node *root);      /* and the symmetry */
Status shapes_read(Reader *reader, Node *root);
Status grid_settle(Reader *reader,
                   Node *root); /* fits the grid, or checks that the bodies fit it */
Status solver_settings_read(Reader *reader, Node *root);

/* A material from a map of models, named `name`. It is the caller's, even after a failure. */
Status material_from_models(Reader *reader, Node *node, const char *name, Material **material);

/* A shape at its own origin, with a material for each region. Both are the caller's to free, even
 * after a failure. */
typedef struct {
    Shape *shape;
    const Material **materials;
    const Node *flat; /* the key that makes it a sheet or a wire, or NULL */
} FilledShape;

/* Reads the key `material`, for all `regions`. */
Status fill_shape(Reader *reader, Node *node, int32_t regions, FilledShape *filled);

Status stl_shape_read(Reader *reader, Node *node, FilledShape *filled);
Status voxel_shape_read(Reader *reader, Node *node, FilledShape *filled);

#endif
