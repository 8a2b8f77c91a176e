/* A few orthonormal vectors, stored in single precision. */
#ifndef VMOM_SOLVER_BASIS_H
#define VMOM_SOLVER_BASIS_H

#include "base/constants.h"

#include <mpi.h>

enum { BASIS_MOST = 16 };

typedef struct {
    MPI_Comm comm;
    int length;    /* of this rank's part of a vector */
    float *values; /* in chunks, each of which has its stretch of every vector in turn */
    int capacity;
} Basis;

Basis basis_create(MPI_Comm comm, int length, int capacity);
void basis_destroy(Basis *basis);

/* Scales w, and stores it as a vector. */
void basis_store(Basis *basis, int index, double scale, Complex *w);
/* Collective. Takes the first `count` vectors out of w. Gives their shares, and then |w|. */
void basis_orthogonalise(const Basis *basis, int count, Complex *w, Complex shares[]);
/* w = keep * w + the first `count` vectors, in the given shares. */
void basis_combine(const Basis *basis, int count, const Complex *shares, Complex keep, Complex *w);

#endif
