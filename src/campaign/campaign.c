#include "campaign/campaign.h"

#include "base/alloc.h"
#include "base/memory_limit.h"
#include "base/parallel.h"
#include "campaign/preflight.h"
#include "campaign/resume.h"

static Status check_options(const Scene *scene, const CampaignOptions *options)
{
    if (options->parts < 0 || options->part < 0 || options->part >= max_int(options->parts, 1))
        return BAD_INPUT("--part: I/N needs I from 1 to N, got %d/%d", options->part + 1,
                         options->parts);
    if (!options->folder && (options->parts > 0 || options->groups > 1 || options->resume))
        return BAD_INPUT("a run needs an output folder to %s",
                         options->parts > 0 ? "be part of a job array"
                         : options->resume  ? "resume"
                                            : "work in several groups");
    if (options->parts > 0 && scene->adaptive_tolerance > 0)
        return BAD_INPUT(
            "--part: an adaptive sweep picks each frequency from those before, so it "
            "cannot be split over a job array; use --groups, or solve every frequency");
    return STATUS_OK;
}

/* A solver that has worked before gives its memory up to the new scene. */
static double memory_for(const Run *run)
{
    double held = run->solver && solver_totals(run->solver).products > 0 ? memory_resident() : 0;
    MPI_Allreduce(MPI_IN_PLACE, &held, 1, MPI_DOUBLE, MPI_MIN, run->comm);
    return memory_at_hand(run->comm) + held;
}

/* A checkpoint outlives its run only where more may come of it. */
static Status leave_folder(Run *run, Manifest *manifest, Status status)
{
    manifest->finished = status == STATUS_OK;
    if (manifest->finished && manifest->parts == 0 && manifest->realizations == 0)
        return manifest_discard(run->comm, run->checkpoint);
    manifest->totals = totals_combined(manifest->totals, 1, run->totals);
    manifest->seconds += MPI_Wtime() - run->start;
    TRY(checkpoint_tidy(run->comm, run->checkpoint));
    TRY(manifest_store(run->comm, run->checkpoint, manifest));
    if (manifest->finished && manifest->parts == 0) {
        TRY(checkpoint_remove(run->comm, run->checkpoint, SAVED_TALLY, -1));
        TRY(checkpoint_remove(run->comm, run->checkpoint, SAVED_RESULT, -1));
    }
    return status;
}

/* A run that fails before it has finished anything leaves no trace. */
static void clear_failure(Run *run)
{
    char *cause = alloc_printf("%s", error_message());
    if (checkpoint_list(run->comm, run->checkpoint) == STATUS_OK &&
        !checkpoint_has_work(run->checkpoint))
        (void)manifest_discard(run->comm, run->checkpoint);
    error_set("%s", cause);
    free(cause);
}

static Status work(Run *run, Harvest *harvest)
{
    TRY(run_rounds(run));
    return run->collector ? run_conclude(run, harvest) : STATUS_OK;
}

static Status work_in_folder(Run *run, Manifest *manifest, Harvest *harvest)
{
    const CampaignOptions *options = run->options;
    TRY(folder_open(run->comm, options->folder, options->force || options->resume, &run->folder));
    run->checkpoint = checkpoint_create(folder_path(run->folder));
    TRY(resume_prepare(run, manifest, harvest));
    if (manifest->finished)
        return STATUS_OK;
    const Status status = work(run, harvest);
    if (status == STATUS_OK || status == STATUS_STOPPED)
        return leave_folder(run, manifest, status);
    clear_failure(run);
    return status;
}

static Status run_scene(Run *run, const Scene *scene, Harvest *harvest)
{
    const CampaignOptions *options = run->options;
    TRY(check_options(scene, options));
    run->plan = (Preflight){.ranks = parallel_size(run->comm), .bytes_at_hand = memory_for(run)};
    TRY(preflight_admit(run->comm, run->solver, scene, options->groups, run->report, &run->plan));
    run->workload = workload_create(scene, &run->plan.survey, options->part, options->parts);
    if (!options->folder)
        return work(run, harvest);
    Manifest manifest = manifest_create(&run->workload);
    const Status status = work_in_folder(run, &manifest, harvest);
    manifest_release(&manifest);
    return status;
}

Status campaign_run(MPI_Comm comm, Solver *solver, const Scene *scene,
                    const CampaignOptions *options, Report *report, Harvest *harvest)
{
    *harvest = (Harvest){0};
    Run run = {
        .comm = comm, .solver = solver, .options = options, .report = report, .start = MPI_Wtime()};
    const Status status = run_scene(&run, scene, harvest);
    run_release(&run, harvest);
    return status == STATUS_OK ? harvest_verdict(harvest, scene) : status;
}
