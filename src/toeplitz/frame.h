/* How a lattice is laid out for the product: which part of it mirror symmetry leaves, and which of
 * its axes plays which role. Nothing here is collective. */
#ifndef VMOM_TOEPLITZ_FRAME_H
#define VMOM_TOEPLITZ_FRAME_H

#include "base/box.h"

/* Ranks own whole planes across the slab axis. A plane holds rows, which run along the line axis.
 */
typedef enum { ROLE_SLAB, ROLE_ROW, ROLE_LINE } Role;

/* Component c at index i equals sign[c] times itself at index sum[c] - i. */
typedef struct {
    bool active;
    int sum[3];
    int sign[3];
} Mirror;

typedef struct {
    Box whole;
    Box kept;         /* up to and including the mirrors */
    Mirror mirror[3]; /* across x, y and z */
    int axis[3];      /* for each role */
} Frame;

/* `mirrors` may be NULL. */
Frame frame_create(Box whole, const Mirror mirrors[3]);
bool frame_equal(const Frame *first, const Frame *second);

/* Vectors hold one value for a site and all its images, in an orthonormal basis. This moves an
 * index to the image that is kept, and returns the field at the site for a value of one there: zero
 * if the symmetry forbids any, else +-1/sqrt(images). */
double frame_fold(const Frame *frame, int component, int index[3]);

/* The kept planes from `first` on, counted from the lowest. */
Box frame_planes(const Frame *frame, int first, int count);

/* Consecutive sites of one component along the line axis. */
typedef struct {
    int index[3];
    int component;
    int length;
} Run;

#endif
