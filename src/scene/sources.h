/* What lights the body in the scattering study, in SI and radians. */
#ifndef VMOM_SCENE_SOURCES_H
#define VMOM_SCENE_SOURCES_H

#include "scene/reader.h"

enum { SOURCES_MAX_WAVES = 100000 };

/* It comes from (theta, phi), with components along the unit vectors of that direction, in V/m. */
typedef struct {
    double theta, phi;
    Complex e_theta, e_phi;
} PlaneWave;

struct Sources {
    int wave_count;
    PlaneWave *waves;
};

/* The top-level keys that select this study, ending with NULL. */
extern const char *const sources_keys[];

Status sources_read(Reader *reader, Node *root);
void sources_destroy(Sources *sources);

#endif
