#include "output/folder.h"

#include "base/alloc.h"
#include "base/parallel.h"
#include "base/system_error.h"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

/* The ranks of a job that was just killed may hold the lock for a moment longer. */
enum { LOCK_TRIES = 10, LOCK_PAUSE_NS = 50000000 };

struct Folder {
    char *path, *lock_path;
    int lock; /* a descriptor on rank 0, or -1 */
    bool made, had_result;
};

static Status make_path(Folder *folder)
{
    char *path = folder->path;
    if (!*path)
        return BAD_INPUT("the output folder's name is empty");
    for (char *slash = strchr(path + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = 0;
        mkdir(path, 0777); /* a failure that matters shows again below */
        *slash = '/';
    }
    folder->made = mkdir(path, 0777) == 0;
    const int error = errno;
    struct stat facts;
    if (stat(path, &facts) != 0)
        return system_error(error == EEXIST ? ENOENT : error, path, "create the output folder");
    if (!S_ISDIR(facts.st_mode))
        return BAD_INPUT("%s: is a file, so it cannot be the output folder", path);
    return STATUS_OK;
}

static bool holds(int descriptor, const char *path)
{
    /* Some cluster file systems have no locks; the run then goes on without one. */
    if (flock(descriptor, LOCK_EX | LOCK_NB) != 0)
        return errno != EWOULDBLOCK && errno != EINTR;
    /* The last holder removes the file, perhaps after we had opened it. */
    struct stat ours, named;
    return fstat(descriptor, &ours) == 0 && stat(path, &named) == 0 && ours.st_ino == named.st_ino;
}

static Status take_lock(Folder *folder)
{
    for (int attempt = 0; attempt < LOCK_TRIES; attempt++) {
        const int descriptor = open(folder->lock_path, O_RDWR | O_CREAT | O_CLOEXEC, 0666);
        if (descriptor < 0)
            return system_error(errno, folder->path, "write to the output folder");
        if (holds(descriptor, folder->lock_path)) {
            folder->lock = descriptor;
            return STATUS_OK;
        }
        close(descriptor);
        nanosleep(&(struct timespec){.tv_nsec = LOCK_PAUSE_NS}, NULL);
    }
    return BAD_INPUT("%s: another run is using this folder; wait for it, or choose another",
                     folder->path);
}

static bool has_file(const Folder *folder, const char *name)
{
    char *path = alloc_printf("%s/%s", folder->path, name);
    const bool found = access(path, F_OK) == 0;
    free(path);
    return found;
}

static Status claim(Folder *folder, bool replace)
{
    TRY(make_path(folder));
    TRY(take_lock(folder));
    if (access(folder->path, W_OK | X_OK) != 0 || write(folder->lock, "\n", 1) != 1)
        return system_error(errno, folder->path, "write to the output folder");
    folder->had_result = has_file(folder, "result.h5");
    if (!replace && (folder->had_result || has_file(folder, "summary.json")))
        return BAD_INPUT("%s: already holds a result; choose another folder, or give --force to "
                         "replace it",
                         folder->path);
    return STATUS_OK;
}

Status folder_open(MPI_Comm comm, const char *path, bool replace, Folder **folder)
{
    Folder *opened = NEW(Folder, 1);
    opened->path = alloc_printf("%s", path);
    for (size_t end = strlen(path); end > 1 && path[end - 1] == '/'; end--)
        opened->path[end - 1] = 0;
    opened->lock_path = alloc_printf("%s/.lock", opened->path);
    opened->lock = -1;
    const Status status =
        parallel_agree(comm, parallel_rank(comm) == 0 ? claim(opened, replace) : STATUS_OK);
    MPI_Bcast(&opened->had_result, 1, MPI_C_BOOL, 0, comm);
    if (status != STATUS_OK)
        folder_close(opened);
    *folder = status == STATUS_OK ? opened : NULL;
    return status;
}

void folder_close(Folder *folder)
{
    if (!folder)
        return;
    if (folder->lock >= 0) {
        unlink(folder->lock_path);
        close(folder->lock);
    }
    if (folder->made)
        rmdir(folder->path);
    free(folder->lock_path);
    free(folder->path);
    free(folder);
}

const char *folder_path(const Folder *folder)
{
    return folder->path;
}

bool folder_had_result(const Folder *folder)
{
    return folder->had_result;
}
