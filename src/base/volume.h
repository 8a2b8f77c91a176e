/* A dense array over a box, of which each rank holds one part. Its meaning does not depend on the
 * rank count or the slab axis, so it is what leaves the solver and what files store. */
#ifndef VMOM_BASE_VOLUME_H
#define VMOM_BASE_VOLUME_H

#include "base/box.h"

#include <mpi.h>
#include <stddef.h>

typedef enum { VALUE_COMPLEX, VALUE_REAL, VALUE_INT16, VALUE_INT64 } ValueType;

typedef struct {
    Box whole;
    Box part; /* this rank's; may be empty */
    int components;
    ValueType type;
    void *data; /* owned; [x][y][z][component] over `part` */
} Volume;

size_t value_size(ValueType type);

/* Filled with zeros. */
Volume volume_create(Box whole, Box part, int components, ValueType type);
/* Accepts a zeroed struct, and leaves one. */
void volume_destroy(Volume *volume);

/* This rank's even share of the planes of `whole` across `axis`. */
Box volume_slab(MPI_Comm comm, Box whole, int axis);

/* Collective. A new volume that holds `part` on this rank. The parts of `from` must be disjoint.
 * The new ones may overlap, as halos do, and are zero where no rank had a value. */
Volume volume_redistribute(MPI_Comm comm, const Volume *from, Box part);

/* The components at an index inside `part`. */
static inline Complex *volume_complex(const Volume *volume, const int at[3])
{
    return (Complex *)volume->data + box_offset(volume->part, at) * volume->components;
}

static inline double *volume_real(const Volume *volume, const int at[3])
{
    return (double *)volume->data + box_offset(volume->part, at) * volume->components;
}

static inline int16_t *volume_int16(const Volume *volume, const int at[3])
{
    return (int16_t *)volume->data + box_offset(volume->part, at) * volume->components;
}

#endif
