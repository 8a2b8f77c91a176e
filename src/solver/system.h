/* The equation (K - T X) u = e, X = I - K, for one scene at one frequency: u is the flux, E = K u
 * the field and p = X u the polarisation, all in V/m. Vectors hold the unknowns alone. Under mirror
 * symmetry they hold the part that remains, in an orthonormal basis, so norms and dot products are
 * those of the whole body. Every function that takes a Vec or makes one is collective. */
#ifndef VMOM_SOLVER_SYSTEM_H
#define VMOM_SOLVER_SYSTEM_H

#include "scheme/scheme.h"

#include <petscmat.h>

typedef struct System System;

typedef struct {
    MPI_Comm comm;
    const Scheme *scheme;
    Grid grid;
    Box lattice; /* of the whole body */
    double frequency;
    Complex background; /* its permittivity */
    Complex k;          /* its wavenumber times the step */
    int64_t unknowns;   /* that are solved for, on all ranks */
} SystemInfo;

/* Not collective. All but the count of unknowns, which needs a system. */
SystemInfo system_info_of(MPI_Comm comm, const Scene *scene, double frequency);
const SystemInfo *system_info(const System *system);

/* Zeroed; the caller destroys it. */
Status system_vector(const System *system, Vec *vector);

typedef struct {
    int index[3];
    int component;
} Site;

/* Sets every unknown to the function's value at its site. Under symmetry, refuses a function that
 * does not have it. */
typedef Complex (*SiteFunction)(void *context, const Site *site);
Status system_sample(const System *system, SiteFunction function, void *context, Vec vector);

/* Not collective. Fills one site for each of this rank's unknowns. */
void system_sites(const System *system, Site *sites);

/* In and out must differ. */
Status system_apply_k(System *system, Vec u, Vec field);
Status system_apply_x(System *system, Vec u, Vec p);
Status system_apply_loss(System *system, Vec u, Vec out); /* (Im K) u */
Status system_apply_t(System *system, Vec p, Vec field);
/* K, assembled as AIJ; the caller destroys it. */
Status system_k_matrix(const System *system, Mat *k);

/* All collective. A volume has three components over the whole lattice, and is the caller's. */
Status system_expand(const System *system, Vec vector, Volume *volume); /* zero off the unknowns */
Status system_restrict(const System *system, const Volume *volume, Vec vector);
Status system_radiate(System *system, Vec p, Volume *field); /* T p at every site */
Status system_labels(const System *system, Volume *labels);  /* see scheme/labels.h */

#endif
