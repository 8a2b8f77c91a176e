/* New outputs from stored currents. The result is written afresh beside the old one, with all that
 * the old one held, and takes its place only when complete. */
#include "api/handle.h"

#include "api/stored_scene.h"
#include "base/alloc.h"
#include "base/parallel.h"
#include "fields/outputs.h"
#include "output/result_file.h"
#include "output/result_writer.h"

#include <string.h>
#include <sys/stat.h>

/* A table that is derived again replaces the old one whole, or its columns would not match. */
static void overlay(Record *stored, Record *derived)
{
    for (int i = 0; i < record_count(derived); i++) {
        const Entry *entry = record_at(derived, i);
        const char *slash = strrchr(entry->path, '/');
        if (!slash || !(entry->show & SHOW_CSV) || entry->rank == 0)
            continue;
        for (int j = record_count(stored) - 1; j >= 0; j--) {
            const char *path = record_at(stored, j)->path;
            if (strncmp(path, entry->path, (size_t)(slash + 1 - entry->path)) == 0)
                record_remove(stored, path);
        }
    }
    record_absorb(stored, derived);
}

static Status derive(Vmom *vmom, Record *stored)
{
    const Task task = {.comm = vmom->comm,
                       .scene = vmom->scene,
                       .frequency = record_number(stored, "frequency_hz"),
                       .report = vmom->report};
    Record *derived = record_create();
    const Status status = study_of(vmom->scene->study)->derive(&task, stored, derived);
    overlay(stored, derived);
    record_destroy(derived);
    return parallel_agree(vmom->comm, status);
}

/* The file's checksums cover all but its volumes. */
static Status check_volumes(const Scene *scene, const char *folder, const Record *result)
{
    for (int i = 0; i < record_count(result); i++) {
        const Entry *entry = record_at(result, i);
        if (entry->kind == ENTRY_VOLUME && entry->show & SHOW_XDMF &&
            !box_equal(entry->volume.whole, grid_box(&scene->grid)))
            return BAD_INPUT("%s/" RESULT_FILE ": is damaged: %s does not fit its grid", folder,
                             entry->path);
    }
    return STATUS_OK;
}

static Status rewrite(Vmom *vmom, const char *source, int count, ResultWriter *writer)
{
    Harvest *harvest = &vmom->harvest;
    harvest->results = NEW(Record *, count);
    int unconverged = 0;
    for (int i = 0; i < count; i++) {
        TRY(result_file_load(vmom->comm, source, i, true, &harvest->results[i]));
        Record *result = harvest->results[harvest->result_count++];
        TRY(check_volumes(vmom->scene, source, result));
        TRY(derive(vmom, result));
        TRY(result_writer_add(writer, i, result));
        record_drop_volumes(result);
        unconverged += record_number(result, "converged") == 0;
    }
    TRY(result_writer_finish(writer, &(Findings){vmom->scene, &harvest->survey, harvest->run,
                                                 (const Record *const *)harvest->results, count,
                                                 vmom->report}));
    if (unconverged == 0)
        return STATUS_OK;
    error_set("%d of the %d stored results did not converge; they are flagged", unconverged, count);
    return STATUS_NOT_CONVERGED;
}

static Status recall_survey(const Record *run, const Scene *scene, Survey *survey)
{
    const Entry *volumes = record_find(run, "shapes/volume_m3");
    const double unknowns = record_number(run, "grid/unknowns");
    if (!volumes || entry_count(volumes) != findings_shape_count(scene) ||
        !(unknowns >= 0 && unknowns < 1e15))
        return BAD_INPUT("%s: the stored result does not describe its shapes", scene->path);
    survey->unknowns = (int64_t)unknowns;
    survey->voxels_per_wavelength = record_number(run, "grid/voxels_per_wavelength");
    survey->body_volume = NEW(double, scene->body_count);
    for (int64_t i = 0; i < entry_count(volumes); i++)
        survey->body_volume[i] = creal(entry_value(volumes, i));
    return STATUS_OK;
}

static Status post_into(Vmom *vmom, const char *source, const Folder *folder)
{
    Harvest *harvest = &vmom->harvest;
    int count = 0;
    /* The run's notes and warnings are kept, but were told at the time. */
    const VmomMessageFunction listener = vmom->on_message;
    vmom->on_message = NULL;
    const Status loaded =
        result_file_load_run(vmom->comm, source, vmom->report, &harvest->run, &count);
    vmom->on_message = listener;
    TRY(loaded);
    TRY(stored_scene_read(vmom, source, harvest->run));
    const Study *study = study_of(vmom->scene->study);
    if (!study || !study->derive)
        return BAD_INPUT("%s: a %s study stores no currents to derive outputs from; run it again "
                         "with the outputs that you want",
                         source, findings_study_name(vmom->scene->study));
    TRY(recall_survey(harvest->run, vmom->scene, &harvest->survey));
    TRY(campaign_admit_bytes(vmom->comm, vmom->scene,
                             fields_post_memory(vmom->scene, parallel_size(vmom->comm))));
    ResultWriter *writer = NULL;
    TRY(result_writer_create(vmom->comm, folder, vmom->scene, &writer));
    const Status status = rewrite(vmom, source, count, writer);
    result_writer_destroy(writer);
    return status;
}

static bool same_folder(MPI_Comm comm, const char *first, const char *second)
{
    struct stat a, b;
    bool same = stat(first, &a) == 0 && stat(second, &b) == 0 && a.st_dev == b.st_dev &&
                a.st_ino == b.st_ino;
    MPI_Bcast(&same, 1, MPI_C_BOOL, 0, comm);
    return same;
}

static Status post(Vmom *vmom, const char *source, const char *destination)
{
    /* A source that is no result is refused before any folder is made or locked. */
    Record *run = NULL;
    TRY(result_file_load_run(vmom->comm, source, NULL, &run, &(int){0}));
    record_destroy(run);
    const bool in_place = !destination || same_folder(vmom->comm, source, destination);
    Folder *folder = NULL;
    TRY(folder_open(vmom->comm, in_place ? source : destination,
                    in_place || vmom->options[VMOM_FORCE], &folder));
    const Status status = post_into(vmom, source, folder);
    folder_close(folder);
    return status;
}

VmomStatus vmom_post(Vmom *vmom, const char *folder, const char *destination)
{
    const Operation operation = operation_begin(vmom);
    return operation_end(operation, post(vmom, folder, destination));
}
