#include "campaign/preflight.h"

#include "base/alloc.h"
#include "base/memory_limit.h"
#include "base/parallel.h"
#include "campaign/workload.h"

#include <stdio.h>

static bool has_grid(const Scene *scene)
{
    return scene->study != STUDY_WAVEGUIDE;
}

/* On the fullest rank of the smallest group. Without a survey it is a lower bound. */
static double bytes_needed(const Scene *scene, const Survey *survey, int ranks, int groups)
{
    const Study *study = study_of(scene->study);
    const int size = ranks / max_int(groups, 1);
    double bytes = has_grid(scene) ? solver_memory(scene, survey ? survey->unknowns : 0, size) : 0;
    if (survey && study && study->memory)
        bytes += study->memory(scene, survey, size);
    return bytes;
}

typedef struct {
    char text[32];
} Amount;

static Amount amount_of(double bytes)
{
    static const char *const units[] = {"KiB", "MiB", "GiB", "TiB", "PiB"};
    int unit = 0;
    bytes /= 1024;
    for (; bytes >= 999.5 && unit < COUNT_OF(units) - 1; unit++)
        bytes /= 1024;
    Amount amount;
    snprintf(amount.text, sizeof amount.text, "%.3g %s", bytes, units[unit]);
    return amount;
}

static Status check_memory(const Scene *scene, const Survey *survey, int groups,
                           const Preflight *plan)
{
    const double needed = bytes_needed(scene, survey, plan->ranks, groups);
    if (needed <= plan->bytes_at_hand)
        return STATUS_OK;
    char subject[96] = "the scene", holders[64] = "";
    const int *cells = scene->grid.cells;
    if (has_grid(scene))
        snprintf(subject, sizeof subject, "the grid of %d x %d x %d voxels", cells[0], cells[1],
                 cells[2]);
    if (groups > 1)
        snprintf(holders, sizeof holders, " on each of %d ranks in %d groups", plan->ranks, groups);
    else if (plan->ranks > 1)
        snprintf(holders, sizeof holders, " on each of %d ranks", plan->ranks);
    const bool one_fits = bytes_needed(scene, survey, plan->ranks, 1) <= plan->bytes_at_hand;
    return BAD_INPUT("%s: %s needs %s %s of memory%s, and this machine has %s to give; use %s",
                     scene->path, subject, survey ? "about" : "at least", amount_of(needed).text,
                     holders, amount_of(plan->bytes_at_hand).text,
                     one_fits ? "fewer groups" : "a larger grid.step or more nodes");
}

Status preflight_check_memory(const Scene *scene, const Preflight *plan)
{
    return check_memory(scene, &plan->survey, plan->groups, plan);
}

static Status check_groups(int ranks, int groups)
{
    if (groups < 0 || groups > ranks)
        return BAD_INPUT("--groups: must be from 1 to the number of ranks, %d, got %d", ranks,
                         groups);
    return STATUS_OK;
}

static Status survey_scene(MPI_Comm comm, Solver *solver, const Scene *scene, Report *report,
                           Survey *survey)
{
    const Study *study = study_of(scene->study);
    if (has_grid(scene))
        TRY(solver ? solver_survey_ahead(solver, scene, report, survey)
                   : solver_survey(comm, scene, report, survey));
    return study && study->check ? parallel_agree(comm, study->check(scene, survey, report))
                                 : STATUS_OK;
}

Status preflight_survey(MPI_Comm comm, Solver *solver, const Scene *scene, Report *report,
                        Survey *survey)
{
    if (!study_of(scene->study))
        return BAD_INPUT("%s: there is nothing to solve; add one of plane_wave, ports, thermal or "
                         "waveguide",
                         scene->path);
    return survey_scene(comm, solver, scene, report, survey);
}

Status preflight_admit(MPI_Comm comm, Solver *solver, const Scene *scene, int groups,
                       Report *report, Preflight *plan)
{
    TRY(check_groups(plan->ranks, groups));
    /* A survey of a hopeless grid would take minutes. */
    TRY(check_memory(scene, NULL, groups, plan));
    TRY(preflight_survey(comm, solver, scene, report, &plan->survey));
    return check_memory(scene, &plan->survey, groups, plan);
}

void preflight_choose_groups(const Scene *scene, int groups, int64_t items, Preflight *plan)
{
    const int wanted = groups > 0 ? groups : plan->ranks;
    plan->groups = items < wanted ? max_int((int)items, 1) : wanted;
    for (;; plan->groups--) {
        plan->bytes_needed = bytes_needed(scene, &plan->survey, plan->ranks, plan->groups);
        if (groups > 0 || plan->groups == 1 || plan->bytes_needed <= plan->bytes_at_hand)
            return;
    }
}

/* Counts all items into the plan, and returns those of the first round. */
static int64_t count_items(const Scene *scene, Preflight *plan)
{
    if (!study_of(scene->study))
        return 0;
    Workload workload = workload_create(scene, &plan->survey, 0, 0);
    int *frequencies = NEW(int, scene->frequency_count);
    const Record **unsolved = NEW(const Record *, scene->frequency_count);
    int64_t first = 0;
    for (int i = workload_round(&workload, 0, unsolved, frequencies); i > 0; i--)
        first += workload.counts[frequencies[i - 1]];
    for (int f = 0; f < scene->frequency_count; f++)
        plan->items += workload.counts[f];
    free(unsolved);
    free(frequencies);
    workload_release(&workload);
    return first;
}

Status campaign_preflight(MPI_Comm comm, const Scene *scene, int ranks, int groups, Report *report,
                          Preflight *preflight)
{
    const bool here = ranks == 0;
    *preflight = (Preflight){.ranks = here ? parallel_size(comm) : ranks};
    if (ranks < 0)
        return BAD_INPUT("--ranks: must be positive, got %d", ranks);
    TRY(check_groups(preflight->ranks, groups));
    preflight->bytes_at_hand = memory_at_hand(comm) * parallel_size(comm) / preflight->ranks;
    if (here)
        TRY(check_memory(scene, NULL, groups, preflight));
    TRY(survey_scene(comm, NULL, scene, report, &preflight->survey));
    preflight_choose_groups(scene, groups, count_items(scene, preflight), preflight);
    const Status fit = preflight_check_memory(scene, preflight);
    if (fit != STATUS_OK && !here)
        report_warning(report, "%s", error_message());
    return here ? fit : STATUS_OK;
}

void preflight_release(Preflight *preflight)
{
    free(preflight->survey.body_volume);
    *preflight = (Preflight){0};
}
