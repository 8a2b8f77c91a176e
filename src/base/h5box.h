/* Moves one rank's box of a dataset whose first three dimensions span a larger box. Any further
 * dimension is moved whole. No single transfer exceeds parallel_message_limit(). */
#ifndef VMOM_BASE_H5BOX_H
#define VMOM_BASE_H5BOX_H

#include "base/box.h"
#include "base/h5file.h"

typedef struct {
    Box whole;
    Box part;   /* may be empty */
    hid_t type; /* in memory; borrowed */
    int components;
    void *data; /* over `part`, in the order of box_offset */
} H5Box;

/* Collective, on a file from h5_share. */
Status h5_box_write(MPI_Comm comm, const H5File *file, const char *path, const H5Box *box);
/* Not collective. */
Status h5_box_read(const H5File *file, const char *path, const H5Box *box);

#endif
