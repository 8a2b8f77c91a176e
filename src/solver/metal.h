/* Where the unknowns are, and which of them are metal. Private to this folder. */
#ifndef VMOM_SOLVER_METAL_H
#define VMOM_SOLVER_METAL_H

#include "solver/operator.h"

typedef struct {
    Site site;
    int unknown; /* its number on its own rank */
    Complex k;
} MetalSite;

/* Not collective. This rank's; the caller frees them. */
MetalSite *metal_sites(const Medium *medium, int *count);

/* Collective. */
int64_t metal_count(const Medium *medium);
/* Collective. The least box that holds every unknown, or every metal one. */
Box unknowns_box(const Medium *medium, bool metal_only);

#endif
