#include "output/record_file.h"

#include "base/checksum.h"
#include "base/h5record.h"
#include "base/parallel.h"

static const H5Format RECORD_FORMAT = {"vmom record", 1};

static Status store(MPI_Comm comm, const H5Draft *draft, const Record *record, bool with_volumes)
{
    Record *checksum = checksum_of(comm, record, with_volumes);
    Status status = STATUS_OK;
    if (parallel_rank(comm) == 0) {
        H5File file;
        status = h5_create(draft, RECORD_FORMAT, &file);
        if (status == STATUS_OK)
            status = h5_record_write(&file, "", record, with_volumes);
        if (status == STATUS_OK)
            status = h5_record_write(&file, "", checksum, false);
        status = h5_close(&file, status);
    }
    record_destroy(checksum);
    TRY(parallel_agree(comm, status));
    return with_volumes ? h5_record_fill(comm, draft, "", record) : STATUS_OK;
}

Status record_file_store(MPI_Comm comm, const char *path, const Record *record, bool with_volumes)
{
    H5Draft draft = h5_draft_begin(comm, path);
    return h5_draft_end(comm, &draft, store(comm, &draft, record, with_volumes));
}

Status record_file_load(MPI_Comm comm, const char *path, bool with_volumes, Record **record)
{
    return h5_record_load(comm, path, RECORD_FORMAT, "", with_volumes, true, record);
}
