#include "base/shared_files.h"

#include "base/alloc.h"
#include "base/parallel.h"

static Status read_shared(void *context, const char *path, size_t limit, Bytes *bytes)
{
    MPI_Comm comm = *(MPI_Comm *)context;
    const bool reads = parallel_rank(comm) == 0;
    const FileSource local = files_local();
    *bytes = (Bytes){0};
    TRY(parallel_agree(comm, reads ? local.read(local.context, path, limit, bytes) : STATUS_OK));
    parallel_broadcast(comm, 0, &bytes->size, sizeof bytes->size);
    if (!reads)
        bytes->data = NEW(char, (int64_t)bytes->size + 1);
    parallel_broadcast(comm, 0, bytes->data, (int64_t)bytes->size);
    return STATUS_OK;
}

FileSource files_shared(MPI_Comm *comm)
{
    return (FileSource){.context = comm, .read = read_shared};
}

const MPI_Comm *files_communicator(const FileSource *files)
{
    return files->read == read_shared ? files->context : NULL;
}
