/* What a run reports beyond its summary, in SI and radians. */
#ifndef VMOM_SCENE_OUTPUTS_H
#define VMOM_SCENE_OUTPUTS_H

#include "scene/reader.h"

enum { OUTPUTS_MAX_LINES = 1000, OUTPUTS_MAX_POINTS = 1000000, OUTPUTS_MAX_DIRECTIONS = 10000000 };

/* Every theta at every phi; both counts are zero if none was asked for. */
typedef struct {
    Series theta, phi;
} FarFieldRequest;

typedef struct {
    char *name;
    double from[3], to[3];
    int points; /* both ends included */
} LineRequest;

struct Outputs {
    FarFieldRequest far_field;
    int line_count;
    LineRequest *lines;
};

/* Gives every scene its outputs, empty if the key is absent. */
Status outputs_read(Reader *reader, Node *root);
void outputs_destroy(Outputs *outputs);

#endif
