/* A warm slab at the shorted end of a rectangular waveguide, in SI. It needs no grid. */
#ifndef VMOM_SCENE_WAVEGUIDE_H
#define VMOM_SCENE_WAVEGUIDE_H

#include "scene/reader.h"

struct Waveguide {
    double width, height, thickness;
    const Material *material; /* the scene's */
    Series temperatures;
};

/* The top-level keys that select this study, ending with NULL. */
extern const char *const waveguide_keys[];

Status waveguide_read(Reader *reader, Node *root);
void waveguide_destroy(Waveguide *waveguide);

#endif
