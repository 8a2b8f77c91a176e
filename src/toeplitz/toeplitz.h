/* The product of a block-Toeplitz kernel with a vector on part of a lattice, by zero-padded FFTs
 * over slabs. It knows no physics. Everything is collective unless it says not.
 *
 * Each rank transforms its non-empty rows along the line axis. An exchange then brings it a few
 * spectral planes at a time, and it finishes each in cache: rows, columns, multiply, and back. No
 * line that holds only padding is ever transformed. Ranks on one node need no exchange, since they
 * share the memory that holds the rows. */
#ifndef VMOM_TOEPLITZ_TOEPLITZ_H
#define VMOM_TOEPLITZ_TOEPLITZ_H

#include "base/volume.h"
#include "toeplitz/frame.h"
#include "toeplitz/kernel.h"

/* Of the transforms and the exchanges. Vectors are double either way. */
typedef enum { ARITHMETIC_DOUBLE, ARITHMETIC_SINGLE, ARITHMETIC_COUNT } Arithmetic;

typedef struct Toeplitz Toeplitz;

Toeplitz *toeplitz_create(MPI_Comm comm, const Frame *frame, KernelForm form);
void toeplitz_destroy(Toeplitz *toeplitz);

/* Not collective. The offsets at which a lattice needs the kernel's tables. */
Box toeplitz_offsets(Box lattice, KernelForm form);
/* `tables` covers those offsets, in any distribution, with one component for each table. */
void toeplitz_set_kernel(Toeplitz *toeplitz, const Volume *tables);

/* Plans an arithmetic's line transforms by timing them, which pays if many products follow. Without
 * this call they are planned by estimate. Does nothing a second time. */
void toeplitz_tune(Toeplitz *toeplitz, Arithmetic arithmetic);

/* The sites that a vector holds. */
typedef struct Mask Mask;

/* This rank's runs, which are borrowed, in the vector's order: by plane, component, row and start.
 * A plane belongs to one rank, and ranks beyond the count of planes have none. */
Mask *mask_create(const Toeplitz *toeplitz, const Run *runs, int64_t run_count);
void mask_destroy(Mask *mask);

/* Makes the plans and the work space that such a product lacks, as it would itself. */
void toeplitz_prepare(Toeplitz *toeplitz, const Mask *mask, Arithmetic arithmetic);
/* out = T in, on the mask's sites. The two may be one array. `in` must be zero on any site whose
 * mirror image lies outside the lattice. */
void toeplitz_apply(Toeplitz *toeplitz, Mask *mask, Arithmetic arithmetic, const Complex *in,
                    Complex *out);

/* Gives back the work space, if it is large, until the next product. */
void toeplitz_release(Toeplitz *toeplitz);

/* Not collective. What one of `ranks` ranks needs, when a fraction `filled` of all rows has sites.
 */
typedef struct {
    int padded[3]; /* for each role */
    double spectrum_bytes, work_bytes;
    double exchanges, messages, message_bytes; /* sent by a rank in a product; bytes in each */
} ToeplitzCost;

ToeplitzCost toeplitz_cost(const Frame *frame, KernelForm form, Arithmetic arithmetic,
                           double filled, int ranks);

#endif
