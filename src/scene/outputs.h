/* What a run reports beyond its summary, in SI and radians. */
#ifndef VMOM_SCENE_OUTPUTS_H
#define VMOM_SCENE_OUTPUTS_H

#include "scene/reader.h"

enum { OUTPUTS_MAX_LINES = 1000, OUTPUTS_MAX_POINTS = 1000000, OUTPUTS_MAX_DIRECTIONS = 10000000 };

/* Every theta at every phi; both counts are zero if none was asked for. */
typedef struct {
    Series theta, phi;
    double distance; /* from the origin, at which the field is wanted as well; or zero */
} FarFieldRequest;

typedef struct {
    char *name; /* a line's; NULL for the single points */
    int count;
    double *positions; /* [count][3] */
} PointList;

struct Outputs {
    FarFieldRequest far_field;
    int list_count; /* the lines, and then the single points if there are any */
    PointList *lists;
    bool fields; /* whether the volumes are stored */
};

/* Gives every scene its outputs, empty if the key is absent. */
Status outputs_read(Reader *reader, Node *root);
void outputs_destroy(Outputs *outputs);

#endif
