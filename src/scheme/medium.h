/* The unknowns and the sparse symmetric matrix K, across slabs.
 *
 * The diagonal is stored in stretches of one value, so the inside of a body costs next to nothing.
 * The rest is a sum over the nodes that an interface passes: node by node, K_ab couples the mean of
 * the two a edges to the mean of the two b edges. A voxel is a node whose edges all lie at its
 * centre. */
#ifndef VMOM_SCHEME_MEDIUM_H
#define VMOM_SCHEME_MEDIUM_H

#include "scheme/filling.h"
#include "toeplitz/frame.h"

#include <petscsf.h>

typedef struct {
    int first; /* it ends where the next begins, and lies within one run */
    bool metal;
    Complex k;
} Stretch;

typedef struct {
    int site[3][2];      /* an unknown of this rank or, from `count` on, a ghost */
    double weight[3][2]; /* in the mean; zero for a site that takes no part */
    Complex cross[3];    /* yz, xz, xy */
} Node;

typedef struct {
    MPI_Comm comm;
    Frame frame;
    Volume labels; /* on this rank's planes of frame.kept */

    int count;            /* of this rank's unknowns */
    int64_t first, total; /* among all ranks' */
    int64_t run_count, stretch_count, node_count;
    Run *runs;
    Stretch *stretches; /* and one more, to end the last */
    Node *nodes;

    /* Edges in the last plane of the rank below that this rank's nodes touch. */
    int ghost_count;
    PetscSF ghosts;
    Complex *ghost_values; /* a set for each of MEDIUM_MOST_VECTORS */
} Medium;

/* The scene's lattice, with its walls. */
Frame medium_frame(const Scene *scene);

/* Collective. */
Status medium_create(MPI_Comm comm, const Filling *filling, Medium **made);
void medium_destroy(Medium *medium);
/* Collective. The unknowns that medium_create would find, with none of its storage. */
int64_t medium_count(MPI_Comm comm, const Filling *filling);

typedef enum { MATRIX_K, MATRIX_X, MATRIX_LOSS /* Im K */ } MediumMatrix;

/* Collective. out = M in + keep * out, where keep is 0, 1 or -1. In and out must differ. */
Status medium_apply(Medium *medium, MediumMatrix matrix, const Complex *in, double keep,
                    Complex *out);
/* Collective, but leaves the sum over ranks to the caller: adds this rank's share of a^T X b, from
 * the part of X off the diagonal, to sums[i] for each {a, b} = pairs[i]. */
enum { MEDIUM_MOST_VECTORS = 5 }; /* pairs, and distinct vectors among them */
Status medium_cross_forms(Medium *medium, int count, const Complex *pairs[][2], Complex *sums);

/* Loops over the unknowns take this many at a time, with the diagonal written out in cache.
 * That is written in whole vectors, which need a little more room. */
enum { MEDIUM_CHUNK = 256, MEDIUM_ROOM = MEDIUM_CHUNK + 4 };

/* Not collective. Writes the diagonal of M for the chunk that begins at `first`, and returns the
 * chunk's length. `hint` is NULL or what the last call left, which saves a search. */
int medium_diagonal(const Medium *medium, MediumMatrix matrix, int first, const Stretch **hint,
                    Complex diagonal[MEDIUM_ROOM]);

#endif
