#include "base/files.h"

#include "base/alloc.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static Status too_large(const char *path, size_t limit)
{
    return BAD_INPUT("%s: larger than the limit of %.4g MiB for this kind of file", path,
                     (double)limit / (1 << 20));
}

/* A pipe has no size to go by, so this reads until the end or the limit. */
static Status read_to_end(int file, const char *path, size_t expected, size_t limit, Bytes *bytes)
{
    int64_t capacity = 0;
    for (;;) {
        const size_t room = (bytes->size > expected ? bytes->size : expected) + 2;
        bytes->data = alloc_reserve(bytes->data, &capacity, (int64_t)room, 1);
        const ssize_t got =
            read(file, bytes->data + bytes->size, (size_t)capacity - 1 - bytes->size);
        if (got < 0 && errno == EINTR)
            continue;
        if (got < 0)
            return BAD_INPUT("%s: cannot be read: %s", path, strerror(errno));
        bytes->size += (size_t)got;
        bytes->data[bytes->size] = '\0';
        if (bytes->size > limit)
            return too_large(path, limit);
        if (got == 0)
            return STATUS_OK;
    }
}

static Status read_open(int file, const char *path, size_t limit, Bytes *bytes)
{
    struct stat facts;
    if (fstat(file, &facts) != 0)
        return BAD_INPUT("%s: cannot be read: %s", path, strerror(errno));
    if (S_ISDIR(facts.st_mode))
        return BAD_INPUT("%s: is a folder, not a file", path);
    if (!S_ISREG(facts.st_mode) && !S_ISFIFO(facts.st_mode))
        return BAD_INPUT("%s: is a device, not a file", path);
    if ((size_t)facts.st_size > limit)
        return too_large(path, limit);
    fcntl(file, F_SETFL, 0);
    return read_to_end(file, path, (size_t)facts.st_size, limit, bytes);
}

static Status read_local(void *context, const char *path, size_t limit, Bytes *bytes)
{
    (void)context;
    *bytes = (Bytes){0};
    /* Opening a named pipe that nobody writes to would otherwise wait for ever. */
    const int file = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (file < 0)
        return BAD_INPUT("%s: cannot be opened: %s", path, strerror(errno));
    const Status status = read_open(file, path, limit, bytes);
    close(file);
    if (status != STATUS_OK) {
        free(bytes->data);
        *bytes = (Bytes){0};
    }
    return status;
}

FileSource files_local(void)
{
    return (FileSource){.read = read_local};
}

char *files_resolve(const char *beside, const char *name)
{
    const char *slash = name[0] == '/' ? NULL : strrchr(beside, '/');
    return alloc_printf("%.*s%s", slash ? (int)(slash + 1 - beside) : 0, beside, name);
}

char *files_absolute(const char *path)
{
    char *here = path[0] == '/' ? NULL : realpath(".", NULL);
    char *absolute = alloc_printf("%s%s%s", here ? here : "", here ? "/" : "", path);
    free(here);
    return absolute;
}
