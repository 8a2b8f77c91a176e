/* A merge is a run that finds every item saved, in the checkpoints of the parts. */
#include "campaign/campaign.h"

#include "base/alloc.h"
#include "base/parallel.h"
#include "base/shared_files.h"
#include "campaign/parts.h"
#include "campaign/preflight.h"
#include "campaign/run.h"

typedef struct {
    int count;
    const char *const *folders;
    Manifest *manifests;
    Scene *scene;
} Merge;

static Status load_manifest(MPI_Comm comm, const char *folder, Manifest *manifest)
{
    Checkpoint *checkpoint = checkpoint_join(1, &folder);
    const Status status = manifest_load(comm, checkpoint, manifest);
    checkpoint_destroy(checkpoint);
    return status;
}

static Status load_scene(Run *run, Merge *merge)
{
    const Manifest *first = &merge->manifests[0];
    const FileSource files = files_shared(&run->comm);
    TRY(parallel_agree(run->comm, scene_parse(first->scene_text, first->scene_path, &files, 0, NULL,
                                              run->report, &merge->scene)));
    if (!scene_mark_equal(scene_mark(merge->scene), first->mark))
        return BAD_INPUT("cannot merge: a file that %s names has changed since the parts were run",
                         first->scene_path);
    return STATUS_OK;
}

/* Otherwise the merge would quietly solve what a damaged part has lost. */
static Status check_complete(const Run *run, const Merge *merge)
{
    Round all = round_create(&run->workload, run->checkpoint, 0, NULL);
    int64_t due = all.due;
    round_release(&all);
    for (int i = 0; due > 0 && i < merge->count; i++) {
        Workload workload = run->workload;
        workload.part = merge->manifests[i].part;
        workload.parts = merge->manifests[i].parts;
        Round round = round_create(&workload, run->checkpoint, 0, NULL);
        const long long lost = round.due;
        round_release(&round);
        if (lost > 0)
            return BAD_INPUT("cannot merge: %lld items are missing from part %d of %d, in %s; run "
                             "it again with --resume",
                             lost, workload.part + 1, workload.parts, merge->folders[i]);
    }
    return STATUS_OK;
}

/* A later --resume there would take an earlier run's checkpoint for that of the merged results. */
static Status claim_folder(Run *run)
{
    const CampaignOptions *options = run->options;
    TRY(folder_open(run->comm, options->folder, options->force, &run->folder));
    Manifest found;
    const Status status = load_manifest(run->comm, options->folder, &found);
    const bool taken = found.exists;
    manifest_release(&found);
    if (taken)
        return BAD_INPUT("%s: holds the saved work of a run; merge into another folder",
                         options->folder);
    return status;
}

static Status merge_parts(Run *run, Merge *merge, Harvest *harvest)
{
    for (int i = 0; i < merge->count; i++) {
        TRY(load_manifest(run->comm, merge->folders[i], &merge->manifests[i]));
        run->totals = totals_combined(run->totals, 1, merge->manifests[i].totals);
        run->start -= merge->manifests[i].seconds;
    }
    TRY(parts_check(merge->count, merge->folders, merge->manifests));
    TRY(load_scene(run, merge));
    TRY(preflight_survey(run->comm, NULL, merge->scene, run->report, &run->plan.survey));
    run->workload = workload_create(merge->scene, &run->plan.survey, 0, 0);
    run->checkpoint = checkpoint_join(merge->count, merge->folders);
    TRY(checkpoint_list(run->comm, run->checkpoint));
    TRY(check_complete(run, merge));
    if (run->options->folder)
        TRY(claim_folder(run));
    TRY(run_rounds(run));
    TRY(run_conclude(run, harvest));
    return harvest_verdict(harvest, merge->scene);
}

Status campaign_merge(MPI_Comm comm, int count, const char *const *parts, const char *folder,
                      bool force, Report *report, Harvest *harvest)
{
    *harvest = (Harvest){0};
    const CampaignOptions options = {.folder = folder, .force = force};
    Run run = {.comm = comm,
               .options = &options,
               .report = report,
               .start = MPI_Wtime(),
               .plan = {.ranks = parallel_size(comm)}};
    Merge merge = {count, parts, NEW(Manifest, count), NULL};
    const Status status = merge_parts(&run, &merge, harvest);
    run_release(&run, harvest);
    scene_destroy(merge.scene);
    for (int i = 0; i < count; i++)
        manifest_release(&merge.manifests[i]);
    free(merge.manifests);
    return status;
}
