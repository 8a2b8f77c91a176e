/* Linked into sanitized programs. MPI's plug-ins then stay loaded to the end, so that the leak
 * checker can tell their leaks from ours by name. */
#include <dlfcn.h>

__attribute__((visibility("default"))) int dlclose(void *handle)
{
    (void)handle;
    return 0;
}
