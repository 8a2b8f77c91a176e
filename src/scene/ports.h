/* Volumetric gap ports, in SI. Each is also a body of the scene, after the shapes. */
#ifndef VMOM_SCENE_PORTS_H
#define VMOM_SCENE_PORTS_H

#include "scene/reader.h"

enum { PORTS_MAX = 1000, PORT_MAX_CELLS = 1000000 /* in the box around one port */ };

typedef struct {
    const char *name; /* its body's */
    int body;
    double size[3]; /* along its own axes, as given */
    double length;  /* of its body along its direction, which is at least a step */
    Placement placement;
    int axis;            /* its own axis along which it drives */
    double direction[3]; /* of its field, as a unit vector on the world's axes */
    bool oblique;        /* that is not one of the grid's axes */
    Complex voltage;
    Complex impedance; /* of its source */
    double reference;  /* the resistance that S refers to */
} Port;

struct Ports {
    int count;
    Port *ports;
};

/* The top-level keys that select this study, ending with NULL. */
extern const char *const ports_keys[];

Status ports_read(Reader *reader, Node *root);
void ports_destroy(Ports *ports);

/* Whether a body is a port under a step across. Averaging would lose such a port, so it fills its
 * sites as a conductor does, whatever its material. */
bool ports_thin_body(const Scene *scene, int body);

/* The box along the world's axes around the port as it was given. */
void port_bounds(const Port *port, double lo[3], double hi[3]);

#endif
