/* A discretisation of (K - T X) u = e: where the unknowns sit, a table for T and a rule for K.
 * Lengths are in cells, and k is the background's wavenumber times the step. Nothing outside this
 * folder needs to know which scheme is in use, and nothing here is collective. */
#ifndef VMOM_SCHEME_SCHEME_H
#define VMOM_SCHEME_SCHEME_H

#include "base/volume.h"
#include "scene/scene.h"
#include "toeplitz/kernel.h"

typedef struct {
    const char *name;
    /* Component c of the site with index n sits at n + offset[c]. */
    double offset[3][3];
    /* Whether the components sit on edges, apart, and are coupled through the nodes between them.
     */
    bool on_edges;
    KernelForm form;

    /* A transverse plane wave E exp(-j k direction.r) has the value (map E)_c exp(-j k direction.r)
     * at a site of component c and position r. The transpose takes the far field of p from the sum
     * of p_c exp(+j k direction.r). With these, energy balances exactly. */
    void (*wave_map)(Complex k, const double direction[3], Complex map[3][3]);

    /* The scalar tables that make up T, at offsets of any length in the first octant. */
    void *(*tables_create)(Complex k);
    void (*tables_at)(void *tables, const int offset[3], Complex *values);
    void (*tables_destroy)(void *tables);
} Scheme;

const Scheme *scheme_of(SchemeKind kind);

/* The scene's grid with the margin that its scheme needs: the indices of all sites. */
Box scheme_lattice(const Scene *scene);
Complex scheme_wavenumber(const Scene *scene, double frequency);

/* Collective. The tables over all offsets within a lattice, each rank computing its own part. */
Volume scheme_table(MPI_Comm comm, const Scheme *scheme, Complex k, Box lattice);

/* Single entries of T, for dense blocks and for fields beyond the lattice. It remembers what it
 * has computed, so one thread uses it at a time. */
typedef struct Coupling Coupling;

Coupling *coupling_create(const Scheme *scheme, Complex k);
void coupling_destroy(Coupling *coupling);
/* The field on component a of site n from a unit p on component b of site n - offset. */
Complex coupling_entry(Coupling *coupling, int a, int b, const int offset[3]);

#endif
