/* The sites and weights that give one component of the field at a point. Only sites of the point's
 * own medium are used, and none that lies behind another medium or a conducting sheet: a Lagrange
 * rule where they surround the point, and a local cubic fit near a surface. */
#ifndef VMOM_FIELDS_STENCIL_H
#define VMOM_FIELDS_STENCIL_H

#include "fields/media.h"
#include "fields/space.h"

/* A stencil looks this many indices from its point's cell. */
enum { STENCIL_REACH = 5, STENCIL_CAPACITY = 320 };

typedef struct {
    int count;
    int at[STENCIL_CAPACITY][3];
    double weights[STENCIL_CAPACITY];
    bool in_the_open; /* there is nothing but its medium within two and a half cells */
} Stencil;

typedef struct {
    const Scheme *scheme;
    const Volume *around; /* from media_around */
    const double *point;  /* in cells */
    MediumId medium;
    int order; /* the most sites along an axis: 4 or 6 */
} StencilRequest;

void stencil_find(const StencilRequest *request, int component, Stencil *stencil);

#endif
