/* The operating system's failures under our error convention. */
#ifndef VMOM_BASE_SYSTEM_ERROR_H
#define VMOM_BASE_SYSTEM_ERROR_H

#include "base/error.h"

#include <errno.h>
#include <string.h>

/* "<name>: cannot <action>: <the system's words>". A wrong path or a lack of permission is the
 * user's input; a full disk, and anything else, is the machine's failure. */
static inline Status system_error(int number, const char *name, const char *action)
{
    error_set("%s: cannot %s: %s", name, action, strerror(number));
    const int users[] = {EACCES, EPERM, EROFS, ENOENT, ENOTDIR, EISDIR, ENAMETOOLONG, ELOOP};
    for (size_t i = 0; i < sizeof users / sizeof users[0]; i++)
        if (number == users[i])
            return STATUS_BAD_INPUT;
    return STATUS_FAILURE;
}

#endif
