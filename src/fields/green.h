/* The fields of point sources in the background, with g = exp(-j k r) / (4 pi r) and lengths in
 * cells. */
#ifndef VMOM_FIELDS_GREEN_H
#define VMOM_FIELDS_GREEN_H

#include "fields/cloud.h"

typedef enum {
    GREEN_CURRENT, /* k^2 g along the axis, without its charges */
    GREEN_CHARGE,  /* -grad g */
    GREEN_DIPOLE   /* (k^2 + grad div) g along the axis */
} GreenKind;

/* Sources of one kind, laid out for vector instructions. A zeroed struct holds none. */
typedef struct {
    GreenKind kind;
    int axis, count;
    double centre[3], radius;
    double *x, *y, *z, *re, *im; /* from the centre; one allocation */
} Swarm;

/* The cloud's nonzero sources, times a factor. */
Swarm swarm_create(const Cloud *cloud, GreenKind kind, int axis, Complex factor);
void swarm_destroy(Swarm *swarm);
/* Adds their field, which is huge but finite on a source. */
void swarm_add(const Swarm *swarm, Complex k, const double point[3], Complex e[3]);

/* The same for one dipole, at a nonzero offset from it. */
void dipole_field_add(Complex k, const double offset[3], int axis, Complex moment, Complex e[3]);

#endif
