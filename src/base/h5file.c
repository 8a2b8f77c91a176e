#include "base/h5file.h"

#include "base/alloc.h"
#include "base/h5value.h"
#include "base/parallel.h"
#include "base/system_error.h"
#include "base/version.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* Room for the metadata that HDF5 adds to an object. */
enum { SLACK = 64 << 10 };

static void begin(H5File *file, const char *name, bool writing)
{
    *file = (H5File){.id = H5I_INVALID_HID, .name = name, .writing = writing, .descriptor = -1};
    H5Eget_auto2(H5E_DEFAULT, &file->host_handler, &file->host_context);
    H5Eset_auto2(H5E_DEFAULT, NULL, NULL);
}

static hid_t access_list(void)
{
    const hid_t list = H5Pcreate(H5P_FILE_ACCESS);
    /* The 1.8 format has checksums on its metadata, and every reader in use knows it. */
    H5Pset_libver_bounds(list, H5F_LIBVER_V18, H5F_LIBVER_V18);
    /* Many cluster file systems have no locks, and no one else sees a draft. */
    H5Pset_file_locking(list, false, true);
    return list;
}

static hid_t open_with(const char *path, unsigned flags, hid_t list)
{
    const hid_t id = flags == H5F_ACC_TRUNC ? H5Fcreate(path, flags, H5P_DEFAULT, list)
                                            : H5Fopen(path, flags, list);
    H5Pclose(list);
    return id;
}

static Status grow(H5File *file, int64_t size)
{
    int error = EINTR;
    while (error == EINTR)
        error = posix_fallocate(file->descriptor, file->size, size - file->size);
    /* A file system that cannot reserve space still reports a failed write. */
    if (error != 0 && error != EOPNOTSUPP && error != EINVAL)
        return system_error(error, file->name, "write");
    file->size = size;
    return STATUS_OK;
}

Status h5_reserve(H5File *file, int64_t bytes)
{
    haddr_t end = 0;
    TRY(h5_check(file, H5Fget_eoa(file->id, &end) >= 0, "its end"));
    const int64_t needed = (int64_t)end + bytes + bytes / 64 + SLACK;
    return needed <= file->size ? STATUS_OK : grow(file, needed + SLACK);
}

Status h5_check(const H5File *file, bool ok, const char *object)
{
    if (ok)
        return STATUS_OK;
    if (file->writing)
        return FAILURE("%s: cannot write %s", file->name, object);
    return BAD_INPUT("%s: is damaged: cannot read %s", file->name, object);
}

static Status open_draft(const H5Draft *draft, unsigned flags, H5File *file)
{
    begin(file, draft->name, true);
    struct stat facts;
    file->descriptor = open(draft->path, O_RDWR | O_CREAT | O_CLOEXEC, 0666);
    if (file->descriptor < 0 || fstat(file->descriptor, &facts) != 0)
        return system_error(errno, file->name, "write");
    /* Before HDF5 has the file, since on a full disk it could not even close it. */
    file->size = facts.st_size;
    TRY(grow(file, file->size + SLACK));
    file->id = open_with(draft->path, flags, access_list());
    TRY(h5_check(file, file->id >= 0, "its header"));
    if (flags == H5F_ACC_TRUNC)
        file->size = 0;
    return h5_reserve(file, 0);
}

Status h5_create(const H5Draft *draft, H5Format format, H5File *file)
{
    TRY(open_draft(draft, H5F_ACC_TRUNC, file));
    return h5_check(file,
                    h5_set_text(file->id, "format", format.name) &&
                        h5_set_integers(file->id, "format_version", 1, &format.version) &&
                        h5_set_text(file->id, "vmom_version", VMOM_RELEASE),
                    "its header");
}

Status h5_extend(const H5Draft *draft, H5File *file)
{
    return open_draft(draft, H5F_ACC_RDWR, file);
}

Status h5_share(MPI_Comm comm, const H5Draft *draft, H5File *file)
{
    begin(file, draft->name, true);
    /* A rank that cannot see the file would leave the others waiting in MPI_File_open. */
    Status status = STATUS_OK;
    if (access(draft->path, R_OK | W_OK) != 0)
        status = FAILURE("%s: rank %d cannot write it: %s; all ranks must share the folder",
                         file->name, parallel_rank(comm), strerror(errno));
    TRY(parallel_agree(comm, status));
    const hid_t list = access_list();
    if (parallel_size(comm) > 1) {
        H5Pset_fapl_mpio(list, comm, MPI_INFO_NULL);
        H5Pset_all_coll_metadata_ops(list, true);
    }
    file->id = open_with(draft->path, H5F_ACC_RDWR, list);
    return parallel_agree(comm, h5_check(file, file->id >= 0, "through MPI-IO"));
}

static Status check_format(const H5File *file, H5Format format)
{
    char *name = h5_get_text(file->id, "format");
    int version = 0;
    Status status = STATUS_OK;
    if (!name || strncmp(name, "vmom ", 5) != 0)
        status = BAD_INPUT("%s: is an HDF5 file, but not a %s file", file->name, format.name);
    else if (strcmp(name, format.name) != 0)
        status = BAD_INPUT("%s: is a %.40s file, not a %s file", file->name, name, format.name);
    else if (!h5_get_integers(file->id, "format_version", 1, &version) || version < 1)
        status = h5_check(file, false, "its format version");
    else if (version > format.version)
        status = BAD_INPUT("%s: has format version %d, and this vmom reads up to version %d; "
                           "use a newer vmom",
                           file->name, version, format.version);
    free(name);
    return status;
}

Status h5_open(const char *path, H5Format format, H5File *file)
{
    begin(file, path, false);
    struct stat facts;
    if (stat(path, &facts) != 0 || access(path, R_OK) != 0)
        return BAD_INPUT("%s: cannot read: %s", path, strerror(errno));
    if (!S_ISREG(facts.st_mode) || H5Fis_hdf5(path) <= 0)
        return BAD_INPUT("%s: is not an HDF5 file, and so not a %s file", path, format.name);
    file->size = facts.st_size;
    file->id = open_with(path, H5F_ACC_RDONLY, access_list());
    if (file->id < 0)
        return BAD_INPUT("%s: is truncated or damaged", path);
    return check_format(file, format);
}

static bool release(H5File *file)
{
    if (file->descriptor < 0)
        return file->id < 0 || H5Fclose(file->id) >= 0;
    bool ok = true;
    if (file->id >= 0) {
        haddr_t end = 0;
        struct stat facts;
        ok = H5Fflush(file->id, H5F_SCOPE_LOCAL) >= 0 && H5Fget_eoa(file->id, &end) >= 0;
        ok = H5Fclose(file->id) >= 0 && ok && fstat(file->descriptor, &facts) == 0;
        /* Gives back what was reserved and not used. */
        if (ok && facts.st_size > (off_t)end)
            ok = ftruncate(file->descriptor, (off_t)end) == 0;
    }
    return close(file->descriptor) == 0 && ok;
}

Status h5_close(H5File *file, Status status)
{
    const bool ok = release(file);
    H5Eset_auto2(H5E_DEFAULT, file->host_handler, file->host_context);
    return status != STATUS_OK ? status : h5_check(file, ok, "its end");
}

H5Draft h5_draft_begin(MPI_Comm comm, const char *path)
{
    /* Two jobs on different nodes may have the same process number. */
    long mark[2] = {getpid(), 0};
    char host[256] = "";
    gethostname(host, sizeof host - 1);
    for (const char *c = host; *c; c++)
        mark[1] = (mark[1] * 31 + (unsigned char)*c) % 1000003;
    MPI_Bcast(mark, 2, MPI_LONG, 0, comm);
    return (H5Draft){alloc_printf("%s.%lx-%lx.tmp", path, mark[1], mark[0]),
                     alloc_printf("%s", path)};
}

Status h5_draft_end(MPI_Comm comm, H5Draft *draft, Status status)
{
    status = parallel_agree(comm, status);
    if (parallel_rank(comm) == 0) {
        if (status == STATUS_OK && rename(draft->path, draft->name) != 0)
            status = system_error(errno, draft->name, "write");
        if (status != STATUS_OK)
            unlink(draft->path);
    }
    free(draft->path);
    free(draft->name);
    *draft = (H5Draft){0};
    return parallel_agree(comm, status);
}
