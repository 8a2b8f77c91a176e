#include "campaign/resume.h"

#include "base/alloc.h"
#include "output/result_file.h"

#include <string.h>

static Status check_same_scene(const char *folder, SceneMark found, SceneMark wanted)
{
    if (found.solution != wanted.solution)
        return BAD_INPUT("%s: cannot resume, because the scene, or a file that it names, has "
                         "changed since this run began; undo the change, choose another folder, or "
                         "give --force to start afresh",
                         folder);
    if (found.outputs != wanted.outputs)
        return BAD_INPUT("%s: cannot resume, because the scene's outputs have changed since this "
                         "run began; resume with the old ones, and add others with `vmom post`",
                         folder);
    return STATUS_OK;
}

static Status check_same_run(const Run *run, const Manifest *found, const Manifest *wanted)
{
    const char *folder = folder_path(run->folder);
    TRY(check_same_scene(folder, found->mark, wanted->mark));
    if (found->part == wanted->part && found->parts == wanted->parts)
        return STATUS_OK;
    if (found->parts == 0)
        return BAD_INPUT("%s: holds a whole run, so it cannot resume as part %d/%d", folder,
                         wanted->part + 1, wanted->parts);
    return BAD_INPUT("%s: holds part %d/%d of a job array; resume it with --part %d/%d", folder,
                     found->part + 1, found->parts, found->part + 1, found->parts);
}

/* The mark leaves out how many realizations are wanted, and to what error. */
static bool asks_for_the_same(const Manifest *wanted, const char *scene_text)
{
    return wanted->realizations == 0 || strcmp(wanted->scene_text, scene_text) == 0;
}

/* Items stay, but for those that were summed together with some that are no longer wanted. Each
 * kind goes before the one that it stands on, so that a kill leaves nothing misleading. */
static Status reopen(Run *run)
{
    const Checkpoint *checkpoint = run->checkpoint;
    TRY(checkpoint_remove(run->comm, checkpoint, SAVED_TALLY, -1));
    TRY(checkpoint_remove(run->comm, checkpoint, SAVED_RESULT, -1));
    TRY(checkpoint_remove(run->comm, checkpoint, SAVED_NOTES, -1));
    for (int f = 0; f < run->workload.scene->frequency_count; f++) {
        if (checkpoint_last(checkpoint, SAVED_SUM, f) < run->workload.counts[f])
            continue;
        TRY(checkpoint_remove(run->comm, checkpoint, SAVED_ITEM, f));
        TRY(checkpoint_remove(run->comm, checkpoint, SAVED_SUM, f));
    }
    return checkpoint_list(run->comm, run->checkpoint);
}

static Status start_afresh(Run *run, const Manifest *manifest)
{
    TRY(manifest_discard(run->comm, run->checkpoint));
    TRY(checkpoint_tidy(run->comm, run->checkpoint));
    return manifest_store(run->comm, run->checkpoint, manifest);
}

static Status carry_on(Run *run, Manifest *found, Manifest *manifest)
{
    manifest->totals = found->totals;
    manifest->seconds = found->seconds;
    TRY(checkpoint_tidy(run->comm, run->checkpoint));
    if (!asks_for_the_same(manifest, found->scene_text)) {
        found->finished = false;
        TRY(manifest_store(run->comm, run->checkpoint, found));
        TRY(reopen(run));
    }
    return manifest_store(run->comm, run->checkpoint, manifest);
}

static Status load_results(const Run *run, int count, Harvest *harvest)
{
    harvest->results = NEW(Record *, count);
    harvest->result_count = count;
    for (int i = 0; i < count; i++)
        TRY(result_file_load(run->comm, folder_path(run->folder), i, false, &harvest->results[i]));
    return STATUS_OK;
}

typedef enum { RESULTS_STAND, RESULTS_TO_EXTEND, RESULTS_TO_REDO } Standing;

/* Loads the folder's results into the harvest, and says what has become of them. */
static Status judge_results(const Run *run, const Manifest *wanted, Harvest *harvest,
                            Standing *standing)
{
    const char *folder = folder_path(run->folder);
    int count = 0;
    TRY(result_file_load_run(run->comm, folder, NULL, &harvest->run, &count));
    const SceneMark mark = scene_mark_read(harvest->run);
    TRY(check_same_scene(folder, mark, wanted->mark));
    TRY(load_results(run, count, harvest));
    const Entry *text = record_find(harvest->run, "scene/text");
    if (wanted->mark.max_iterations > mark.max_iterations &&
        harvest_verdict(harvest, run->workload.scene) != STATUS_OK)
        *standing = RESULTS_TO_REDO;
    else if (text && text->kind == ENTRY_TEXT && asks_for_the_same(wanted, text->data))
        *standing = RESULTS_STAND;
    return STATUS_OK;
}

static Status leave_finished(Run *run, const Manifest *found, Manifest *manifest)
{
    const char *folder = folder_path(run->folder);
    Record *unused = NULL;
    int count = 0;
    TRY(result_file_load_run(run->comm, folder, run->report, &unused, &count)); /* its warnings */
    record_destroy(unused);
    report_note(run->report, "%s: this run is already finished", folder);
    manifest->finished = true;
    /* A kill may have cut the clearing up short. */
    const bool littered = !found->exists && checkpoint_has_work(run->checkpoint);
    return littered ? checkpoint_erase(run->comm, run->checkpoint) : STATUS_OK;
}

static Status resume(Run *run, Manifest *found, Manifest *manifest, Harvest *harvest)
{
    if (found->exists)
        TRY(check_same_run(run, found, manifest));
    Standing standing = RESULTS_TO_EXTEND;
    if (folder_had_result(run->folder) && manifest->parts == 0 &&
        (!found->exists || found->finished)) {
        const Status status = judge_results(run, manifest, harvest, &standing);
        if (standing == RESULTS_STAND)
            return leave_finished(run, found, manifest);
        harvest_release(harvest);
        TRY(status);
    }
    if (standing == RESULTS_TO_REDO)
        report_note(run->report, "solving afresh, as solver.max_iterations has been raised");
    return found->exists && standing != RESULTS_TO_REDO ? carry_on(run, found, manifest)
                                                        : start_afresh(run, manifest);
}

static Status prepare(Run *run, Manifest *found, Manifest *manifest, Harvest *harvest)
{
    const CampaignOptions *options = run->options;
    if (options->force && !options->resume)
        return start_afresh(run, manifest);
    TRY(manifest_load(run->comm, run->checkpoint, found));
    TRY(checkpoint_list(run->comm, run->checkpoint));
    if (options->resume)
        return resume(run, found, manifest, harvest);
    if (found->exists && checkpoint_has_work(run->checkpoint))
        return BAD_INPUT("%s: holds the saved work of an earlier run; give --resume to carry on, "
                         "or --force to start afresh",
                         folder_path(run->folder));
    return start_afresh(run, manifest);
}

Status resume_prepare(Run *run, Manifest *manifest, Harvest *harvest)
{
    Manifest found = {0};
    Status status = prepare(run, &found, manifest, harvest);
    if (status == STATUS_BAD_INPUT && run->options->force && !manifest->finished) {
        harvest_release(harvest);
        status = start_afresh(run, manifest);
    }
    manifest_release(&found);
    return status;
}
