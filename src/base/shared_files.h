/* Files that rank 0 reads for everyone, so that a thousand ranks do not open each at once. */
#ifndef VMOM_BASE_SHARED_FILES_H
#define VMOM_BASE_SHARED_FILES_H

#include "base/files.h"

#include <mpi.h>

/* Its `read` is collective, and gives every rank the same bytes or the same error. The
 * communicator is borrowed, and must outlive the source. */
FileSource files_shared(MPI_Comm *comm);
/* The communicator of such a source, or NULL for any other. */
const MPI_Comm *files_communicator(const FileSource *files);

#endif
