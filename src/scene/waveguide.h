/* A warm slab at the shorted end of a rectangular waveguide, in SI. It needs no grid. Positions
 * count from the slab's centre: x across the width, y across the height, and z from the short at
 * -thickness/2 towards the open guide, which the scene's background fills. */
#ifndef VMOM_SCENE_WAVEGUIDE_H
#define VMOM_SCENE_WAVEGUIDE_H

#include "scene/thermal.h"

enum { WAVEGUIDE_MAX_SOURCES = 1000 };

typedef struct {
    char *name;
    double position[3];
    Complex moment[3]; /* current times length, peak */
} WaveguideSource;

struct Waveguide {
    double width, height, thickness;
    const Material *material; /* the scene's */
    Warmth warmth;
    int source_count;
    WaveguideSource *sources;
};

/* The top-level keys that select this study, ending with NULL. */
extern const char *const waveguide_keys[];

Status waveguide_read(Reader *reader, Node *root);
void waveguide_destroy(Waveguide *waveguide);

#endif
