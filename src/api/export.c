/* The operations that write one file. Each is whole or as it was, and replaces none unasked. */
#include "api/handle.h"

#include "api/voxel_list.h"
#include "base/h5file.h"
#include "base/parallel.h"
#include "base/system_error.h"
#include "fields/incident_table.h"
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

static Status check_table_fits(MPI_Comm comm, const Scene *scene)
{
    const Box lattice = scheme_lattice(scene);
    const double planes = ceil((double)lattice.n[0] / parallel_size(comm));
    const double needed = planes * lattice.n[1] * lattice.n[2] * sizeof(Complex) *
                          kernel_table_count(scheme_of(scene->scheme)->form);
    return campaign_admit_bytes(comm, scene, needed);
}

static Status precompute(Vmom *vmom, const char *path)
{
    TRY(check_target(vmom, path));
    TRY(handle_read_scene(vmom, 0, NULL));
    TRY(require_grid(vmom->scene));
    TRY(check_table_fits(vmom->comm, vmom->scene));
    return table_file_write(vmom->comm, vmom->scene, path, vmom->report);
}

VmomStatus vmom_precompute(Vmom *vmom, const char *file)
{
    const Operation operation = operation_begin(vmom);
    return operation_end(operation, precompute(vmom, file));
}

typedef Status (*Printer)(const Scene *scene, Report *report, FILE *file);

static Status print_draft(const Vmom *vmom, const H5Draft *draft, Printer print)
{
    FILE *file = fopen(draft->path, "w");
    if (!file)
        return system_error(errno, draft->name, "write");
    const Status status = print(vmom->scene, vmom->report, file);
    const bool failed = ferror(file);
    if (fclose(file) != 0 || failed)
        return system_error(errno, draft->name, "write");
    return status;
}

static Status export_text(Vmom *vmom, const char *path, const char *override, Printer print)
{
    TRY(check_target(vmom, path));
    /* The scene's notes and warnings concern its solution, and are left to a check or a run. */
    Report *report = vmom->report;
    vmom->report = NULL;
    const Status status = handle_read_scene(vmom, override ? 1 : 0, &override);
    vmom->report = report;
    TRY(status);
    TRY(require_grid(vmom->scene));
    H5Draft draft = h5_draft_begin(vmom->comm, path);
    const bool leads = parallel_rank(vmom->comm) == 0;
    return h5_draft_end(vmom->comm, &draft, leads ? print_draft(vmom, &draft, print) : STATUS_OK);
}

VmomStatus vmom_export_voxels(Vmom *vmom, const char *file)
{
    const Operation operation = operation_begin(vmom);
    return operation_end(operation, export_text(vmom, file, NULL, voxel_list_print));
}

static Status print_points(const Scene *scene, Report *report, FILE *file)
{
    (void)report;
    return incident_points_write(scene, file);
}

VmomStatus vmom_export_points(Vmom *vmom, const char *file)
{
    /* The field's own file cannot exist yet: it is made from these points. */
    const Operation operation = operation_begin(vmom);
    return operation_end(operation, export_text(vmom, file, "incident_field=null", print_points));
}
