/* Where readers get their bytes. Parsers never open a file themselves: under MPI rank 0 reads it
 * and every rank parses the same bytes, so all reach the same result or the same error. */
#ifndef VMOM_BASE_FILES_H
#define VMOM_BASE_FILES_H

#include "base/error.h"

#include <stddef.h>

typedef struct {
    char *data; /* owned; a NUL follows the last byte */
    size_t size;
} Bytes;

typedef struct {
    void *context;
    /* A file of more than `limit` bytes is refused before it is read. */
    Status (*read)(void *context, const char *path, size_t limit, Bytes *bytes);
} FileSource;

/* Reads on the calling rank. A message begins with the path. */
FileSource files_local(void);

/* The path of `name` as seen from the folder that holds the file `beside`. The caller frees it. */
char *files_resolve(const char *beside, const char *name);
/* The same path from any working directory. The caller frees it. */
char *files_absolute(const char *path);

#endif
