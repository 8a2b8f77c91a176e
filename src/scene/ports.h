/* Volumetric gap ports, in SI. Each is also a body of the scene, after the shapes. */
#ifndef VMOM_SCENE_PORTS_H
#define VMOM_SCENE_PORTS_H

#include "scene/reader.h"

enum { PORTS_MAX = 1000 };

typedef struct {
    const char *name; /* its body's */
    int body;
    double size[3]; /* along its own axes */
    Placement placement;
    int axis; /* its own axis along which it drives */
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

#endif
