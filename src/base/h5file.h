/* Our HDF5 files, under our error convention. HDF5 does not recover from a failed write, and in
 * parallel it may hang on one. So rank 0 alone builds a file's structure, and reserves disk space
 * before each step; the ranks open it together only to fill volumes that already have their room.
 * HDF5's own error stack is silent while a file is open. Only what takes a communicator is
 * collective. */
#ifndef VMOM_BASE_H5FILE_H
#define VMOM_BASE_H5FILE_H

#include "base/error.h"

#include <hdf5.h>
#include <stdbool.h>
#include <stdint.h>

typedef struct {
    const char *name; /* such as "vmom result" */
    int version;      /* the one that we write, and the newest that we read */
} H5Format;

/* A file in the making: where it is now, and the name that the user knows it by. */
typedef struct {
    char *path, *name;
} H5Draft;

typedef struct {
    hid_t id;
    const char *name; /* borrowed, for messages */
    bool writing;
    int descriptor; /* to reserve space through, or -1 */
    int64_t size;   /* on disk, with what is reserved */
    H5E_auto2_t host_handler;
    void *host_context;
} H5File;

/* Whatever these four return, the file is then closed with h5_close. */
Status h5_create(const H5Draft *draft, H5Format format, H5File *file);
Status h5_extend(const H5Draft *draft, H5File *file);
/* For h5_box_write alone. Closing it is collective too, though the statuses may then differ. */
Status h5_share(MPI_Comm comm, const H5Draft *draft, H5File *file);
/* To read. A missing, truncated, foreign or newer file is bad input. */
Status h5_open(const char *path, H5Format format, H5File *file);
/* Returns `status`, or else whether the file closed well. */
Status h5_close(H5File *file, Status status);

/* Makes sure that the disk has room for an object of this many bytes. */
Status h5_reserve(H5File *file, int64_t bytes);
/* Turns HDF5's verdict on an object into a status: a failure if writing, and else bad input. */
Status h5_check(const H5File *file, bool ok, const char *object);

/* A draft beside `path`, whose own name ends in ".tmp". */
H5Draft h5_draft_begin(MPI_Comm comm, const char *path);
/* Agrees on the status, and then either renames the draft into place or removes it. */
Status h5_draft_end(MPI_Comm comm, H5Draft *draft, Status status);

#endif
