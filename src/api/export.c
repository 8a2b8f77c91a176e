/* The operations that write one file. Each is whole or as it was, and replaces none unasked. */
#include "api/handle.h"

#include "base/parallel.h"
#include "scheme/table_file.h"

#include <sys/stat.h>

static Status check_target(const Vmom *vmom, const char *path)
{
    struct stat facts;
    Status status = STATUS_OK;
    if (!path || !*path)
        status = BAD_INPUT("the name of the file to write is empty");
    else if (parallel_rank(vmom->comm) != 0 || stat(path, &facts) != 0)
        status = STATUS_OK;
    else if (!S_ISREG(facts.st_mode))
        status = BAD_INPUT("%s: is %s; name a file to write", path,
                           S_ISDIR(facts.st_mode) ? "a folder" : "not an ordinary file");
    else if (facts.st_size > 0 && !vmom->options[VMOM_FORCE])
        status = BAD_INPUT("%s: already exists; choose another name, or give --force to replace it",
                           path);
    return parallel_agree(vmom->comm, status);
}

static Status require_grid(const Scene *scene)
{
    if (scene->study == STUDY_WAVEGUIDE)
        return BAD_INPUT("%s: the waveguide study has no grid", scene->path);
    return STATUS_OK;
}

static Status precompute(Vmom *vmom, const char *path)
{
    TRY(check_target(vmom, path));
    TRY(handle_read_scene(vmom, 0, NULL));
    TRY(require_grid(vmom->scene));
    return table_file_write(vmom->comm, vmom->scene, path, vmom->report);
}

VmomStatus vmom_precompute(Vmom *vmom, const char *file)
{
    const Operation operation = operation_begin(vmom);
    return operation_end(operation, precompute(vmom, file));
}
