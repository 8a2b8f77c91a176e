#include "campaign/manifest.h"

#include "base/alloc.h"
#include "base/parallel.h"
#include "base/system_error.h"
#include "output/record_file.h"

#include <unistd.h>

/* Raise it when file names, the cutting of work into items, or what an item holds, change. */
enum { CHECKPOINT_VERSION = 1 };

static const char FILE_NAME[] = "run.h5";

Manifest manifest_create(const Workload *workload)
{
    const Scene *scene = workload->scene;
    return (Manifest){.exists = true,
                      .mark = scene_mark(scene),
                      .scene_text = alloc_printf("%s", scene->text),
                      .scene_path = files_absolute(scene->path),
                      .part = workload->part,
                      .parts = workload->parts,
                      .realizations = workload_realizations(workload)};
}

void manifest_release(Manifest *manifest)
{
    free(manifest->scene_text);
    free(manifest->scene_path);
    *manifest = (Manifest){0};
}

Status manifest_store(MPI_Comm comm, const Checkpoint *checkpoint, const Manifest *manifest)
{
    Record *record = record_create();
    record_integer(record, "checkpoint_version", 0, CHECKPOINT_VERSION);
    record_bool(record, "finished", 0, manifest->finished);
    scene_mark_write(record, manifest->mark);
    record_text(record, "scene_text", 0, manifest->scene_text);
    record_text(record, "scene_path", 0, manifest->scene_path);
    record_integer(record, "part", 0, manifest->part);
    record_integer(record, "parts", 0, manifest->parts);
    record_integer(record, "realizations", 0, manifest->realizations);
    const SolverTotals *totals = &manifest->totals;
    record_integer(record, "products", 0, totals->products);
    record_real(record, "total_s", "s", 0, manifest->seconds);
    record_real(record, "kernel_s", "s", 0, totals->kernel_s);
    record_real(record, "raster_s", "s", 0, totals->raster_s);
    record_real(record, "preconditioner_s", "s", 0, totals->preconditioner_s);
    record_real(record, "solve_s", "s", 0, totals->solve_s);
    record_real(record, "operator_s", "s", 0, totals->operator_s);
    char *path = checkpoint_path(checkpoint, FILE_NAME);
    const Status status = parallel_agree(
        comm, parallel_rank(comm) == 0 ? record_file_store(MPI_COMM_SELF, path, record, false)
                                       : STATUS_OK);
    free(path);
    record_destroy(record);
    return status;
}

static bool read_integer(const Record *record, const char *path, int64_t *value)
{
    const Entry *entry = record_find(record, path);
    if (!entry || entry->kind != ENTRY_ARRAY || entry->type != VALUE_INT64 || entry->rank != 0)
        return false;
    *value = *(const int64_t *)entry->data;
    return true;
}

static char *copy_text(const Record *record, const char *path)
{
    const Entry *entry = record_find(record, path);
    return entry && entry->kind == ENTRY_TEXT ? alloc_printf("%s", (char *)entry->data) : NULL;
}

static Status decode(const char *path, const Record *record, Manifest *manifest)
{
    int64_t version = 0, part = 0, parts = 0;
    if (read_integer(record, "checkpoint_version", &version) && version != CHECKPOINT_VERSION)
        return BAD_INPUT("%s: the checkpoint has format %lld and this vmom reads format %d; finish "
                         "the run with the version that began it",
                         path, (long long)version, CHECKPOINT_VERSION);
    *manifest = (Manifest){.exists = true,
                           .finished = record_number(record, "finished") == 1,
                           .mark = scene_mark_read(record),
                           .scene_text = copy_text(record, "scene_text"),
                           .scene_path = copy_text(record, "scene_path"),
                           .totals = {.kernel_s = record_number(record, "kernel_s"),
                                      .raster_s = record_number(record, "raster_s"),
                                      .preconditioner_s = record_number(record, "preconditioner_s"),
                                      .solve_s = record_number(record, "solve_s"),
                                      .operator_s = record_number(record, "operator_s")},
                           .seconds = record_number(record, "total_s")};
    const bool whole = version && manifest->scene_text && manifest->scene_path &&
                       read_integer(record, "part", &part) &&
                       read_integer(record, "parts", &parts) &&
                       read_integer(record, "realizations", &manifest->realizations) &&
                       read_integer(record, "products", &manifest->totals.products);
    if (!whole || parts < 0 || parts > INT32_MAX || part < 0 || (part > 0 && part >= parts))
        return BAD_INPUT("%s: this is not the description of a checkpoint", path);
    manifest->part = (int)part;
    manifest->parts = (int)parts;
    return STATUS_OK;
}

Status manifest_load(MPI_Comm comm, const Checkpoint *checkpoint, Manifest *manifest)
{
    *manifest = (Manifest){0};
    char *path = checkpoint_path(checkpoint, FILE_NAME);
    bool absent = parallel_rank(comm) == 0 && access(path, F_OK) != 0 &&
                  (errno == ENOENT || errno == ENOTDIR);
    parallel_broadcast(comm, 0, &absent, sizeof absent);
    Record *record = NULL;
    Status status = absent ? STATUS_OK : record_file_load(comm, path, false, &record);
    if (!absent && status == STATUS_OK)
        status = decode(path, record, manifest);
    record_destroy(record);
    free(path);
    return status;
}

Status manifest_discard(MPI_Comm comm, Checkpoint *checkpoint)
{
    char *path = checkpoint_path(checkpoint, FILE_NAME);
    Status status = STATUS_OK;
    if (parallel_rank(comm) == 0 && unlink(path) != 0 && errno != ENOENT)
        status = system_error(errno, path, "remove");
    free(path);
    TRY(parallel_agree(comm, status));
    return checkpoint_erase(comm, checkpoint);
}
