/* What lights the body in the scattering study, in SI and radians. */
#ifndef VMOM_SCENE_SOURCES_H
#define VMOM_SCENE_SOURCES_H

#include "scene/reader.h"
#include "scene/sampled_field.h"

enum { SOURCES_MAX_WAVES = 100000, SOURCES_MAX_DIPOLES = 1000 };

/* It comes from (theta, phi), with components along the unit vectors of that direction, in V/m. */
typedef struct {
    double theta, phi;
    Complex e_theta, e_phi;
} PlaneWave;

typedef struct {
    PlaneWave at_focus; /* its direction, and its field at the focus */
    double focus[3];
    double waist; /* the radius at which the field there has fallen to 1/e */
} Beam;

typedef struct {
    char *place; /* "scene.yaml:12: dipoles[0]", to begin a message with */
    double position[3];
    Complex moment[3]; /* current times length, in A m */
} Dipole;

/* Each wave and each beam gives a result, then all the dipoles together, then the sampled field. */
struct Sources {
    int wave_count, beam_count, dipole_count;
    PlaneWave *waves;
    Beam *beams;
    Dipole *dipoles;
    char *sampled_place;  /* NULL without a sampled field */
    SampledField sampled; /* empty in a stored scene */
};

/* The top-level keys that select this study, ending with NULL. */
extern const char *const sources_keys[];

Status sources_read(Reader *reader, Node *root);
void sources_destroy(Sources *sources);

#endif
