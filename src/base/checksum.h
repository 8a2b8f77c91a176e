/* Tells whether a stored record came back as it was written, which HDF5 itself does not check.
 * Collective; the sums do not depend on how volumes are distributed. */
#ifndef VMOM_BASE_CHECKSUM_H
#define VMOM_BASE_CHECKSUM_H

#include "base/error.h"
#include "base/record.h"

/* A new record of one entry, to be stored with the given one. */
Record *checksum_of(MPI_Comm comm, const Record *record, bool with_volumes);
/* Adds that entry to the record itself. */
void checksum_seal(MPI_Comm comm, Record *record);

/* Takes that entry out of a loaded record, and refuses `file` unless it matches the rest. */
Status checksum_verify(MPI_Comm comm, const char *file, Record *record, bool with_volumes);

#endif
