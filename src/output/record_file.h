/* One record as one HDF5 file: the unit in which a campaign saves its work. A file written on any
 * number of ranks loads on any other. Both functions are collective; on MPI_COMM_SELF they let one
 * rank work alone. */
#ifndef VMOM_OUTPUT_RECORD_FILE_H
#define VMOM_OUTPUT_RECORD_FILE_H

#include "base/error.h"
#include "base/record.h"

/* Writes under a temporary name that ends in ".tmp" and then renames, so `path` is either whole or
 * as it was, whenever the process is killed. */
Status record_file_store(MPI_Comm comm, const char *path, const Record *record, bool with_volumes);

/* The caller destroys the record. Volumes come in even slabs across x. A missing, truncated,
 * altered, foreign or newer file is bad input, and the message names it. */
Status record_file_load(MPI_Comm comm, const char *path, bool with_volumes, Record **record);

#endif
