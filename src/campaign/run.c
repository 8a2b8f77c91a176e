#include "campaign/run.h"

#include "base/alloc.h"
#include "base/parallel.h"
#include "campaign/preflight.h"
#include "campaign/scene_mark.h"
#include "campaign/worker.h"

#include <inttypes.h>

static void dismiss_crew(Run *run)
{
    run->totals = totals_combined(run->totals, 1, crew_totals(run->crew));
    crew_destroy(run->crew);
    run->crew = NULL;
}

/* The rounds of an adaptive sweep differ in width, and the groups follow. */
static Status form_crew(Run *run, const Round *round)
{
    Preflight *plan = &run->plan;
    const int asked = checkpoint_keeps(run->checkpoint) ? run->options->groups : 1;
    preflight_choose_groups(run->workload.scene, asked,
                            round->due > round->lanes ? round->due : round->lanes, plan);
    if (run->crew && run->crew->groups == plan->groups)
        return STATUS_OK;
    dismiss_crew(run);
    if (plan->groups > 1)
        report_note(run->report, "%d ranks work in %d groups", plan->ranks, plan->groups);
    /* The caller's solver would keep its memory while later groups need it. */
    const bool may_regroup = workload_is_adaptive(&run->workload) && asked != 1 && plan->ranks > 1;
    return crew_create(run->comm, plan->groups, plan->bytes_at_hand,
                       may_regroup ? NULL : run->solver, run->options, run->report, &run->crew);
}

static Status stopped(const Run *run)
{
    const Crew *crew = run->crew;
    if (checkpoint_keeps(run->checkpoint))
        error_set("stopped on request, with %" PRId64 " of %" PRId64 " items finished and saved "
                  "in %s; --resume carries on",
                  crew->done, crew->total, folder_path(run->folder));
    else
        error_set("stopped on request");
    return STATUS_STOPPED;
}

static Status run_round(Run *run, const Round *round)
{
    TRY(form_crew(run, round));
    Crew *crew = run->crew;
    run->items += round->items;
    crew->total = run->items;
    crew->base = crew->total - round->due;
    crew->shown = -1;
    if (run->collector)
        collector_begin_round(run->collector, round);
    const Status status = worker_run(crew, round, run->collector);
    TRY(status == STATUS_STOPPED ? stopped(run) : status);
    TRY(checkpoint_list(run->comm, run->checkpoint));
    checkpoint_recall_notes(parallel_rank(run->comm) == 0 ? run->checkpoint : NULL, run->report);
    return run->collector ? collector_end_round(run->collector) : STATUS_OK;
}

Status run_rounds(Run *run)
{
    if (run->workload.parts == 0)
        TRY(collector_create(run->comm, &run->workload, run->folder, &run->collector));
    Status status = STATUS_OK;
    for (int number = 0, more = true; more && status == STATUS_OK; number++) {
        Round round = round_create(&run->workload, run->checkpoint, number,
                                   run->collector ? collector_results(run->collector) : NULL);
        more = round.count > 0;
        if (more)
            status = run_round(run, &round);
        round_release(&round);
    }
    dismiss_crew(run);
    return status;
}

Status run_conclude(Run *run, Harvest *harvest)
{
    harvest->run = record_create();
    scene_mark_write(harvest->run, scene_mark(run->workload.scene));
    const Status status =
        collector_finish(run->collector, &run->totals, run->start, run->report, harvest);
    collector_destroy(run->collector);
    run->collector = NULL;
    return status;
}

void run_release(Run *run, Harvest *harvest)
{
    collector_destroy(run->collector);
    checkpoint_destroy(run->checkpoint);
    folder_close(run->folder);
    workload_release(&run->workload);
    harvest->survey = run->plan.survey;
    *run = (Run){0};
}

Status harvest_verdict(const Harvest *harvest, const Scene *scene)
{
    const Record *worst = NULL;
    int missed = 0;
    for (int i = 0; i < harvest->result_count; i++) {
        const Record *result = harvest->results[i];
        if (record_number(result, "converged") != 0)
            continue;
        missed++;
        if (!worst || !(record_number(result, "residual") <= record_number(worst, "residual")))
            worst = result;
    }
    if (!worst)
        return STATUS_OK;
    error_set("%d of %d results did not converge, and are flagged: at %.9g Hz the residual is %.3g "
              "after %.0f iterations, and solver.tolerance is %.3g",
              missed, harvest->result_count, record_number(worst, "frequency_hz"),
              record_number(worst, "residual"), record_number(worst, "iterations"),
              scene->solver.tolerance);
    return STATUS_NOT_CONVERGED;
}

void harvest_release(Harvest *harvest)
{
    for (int i = 0; i < harvest->result_count; i++)
        record_destroy(harvest->results[i]);
    free(harvest->results);
    record_destroy(harvest->run);
    free(harvest->survey.body_volume);
    *harvest = (Harvest){0};
}
