#include "campaign/preflight.h"

#include "base/alloc.h"
#include "base/memory_limit.h"
#include "base/parallel.h"
#include "campaign/workload.h"

#include <stdio.h>

enum {
    QUICK_CELLS = 1 << 20,  /* that an exact survey takes well under a second for */
    CHECKED_CELLS = 1 << 24 /* beyond which `vmom check` only estimates */
};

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

static Status refuse(const Scene *scene, const char *bound, double needed, int groups,
                     const Preflight *plan, bool one_group_fits)
{
    char subject[96] = "the scene", holders[64] = "";
    const int *cells = scene->grid.cells;
    if (has_grid(scene))
        snprintf(subject, sizeof subject, "the grid of %d x %d x %d voxels", cells[0], cells[1],
                 cells[2]);
    if (groups > 1)
        snprintf(holders, sizeof holders, " on each of %d ranks in %d groups", plan->ranks, groups);
    else if (plan->ranks > 1)
        snprintf(holders, sizeof holders, " on each of %d ranks", plan->ranks);
    return BAD_INPUT("%s: %s needs %s %s of memory%s, and this machine has %s to give; use %s",
                     scene->path, subject, bound, amount_of(needed).text, holders,
                     amount_of(plan->bytes_at_hand).text,
                     one_group_fits ? "fewer groups" : "a larger grid.step or more nodes");
}

static Status check_memory(const Scene *scene, const Survey *survey, int groups,
                           const Preflight *plan)
{
    const double needed = bytes_needed(scene, survey, plan->ranks, groups);
    if (needed <= plan->bytes_at_hand)
        return STATUS_OK;
    return refuse(scene, survey ? "about" : "at least", needed, groups, plan,
                  bytes_needed(scene, survey, plan->ranks, 1) <= plan->bytes_at_hand);
}

Status campaign_admit_bytes(MPI_Comm comm, const Scene *scene, double needed)
{
    const Preflight plan = {.ranks = parallel_size(comm), .bytes_at_hand = memory_at_hand(comm)};
    return needed <= plan.bytes_at_hand ? STATUS_OK
                                        : refuse(scene, "about", needed, 1, &plan, false);
}

/* Refuses what does not fit before an exact survey, which on a large grid takes long and allocates
 * much. */
static Status check_memory_at_once(MPI_Comm comm, const Scene *scene, int groups,
                                   const Preflight *plan)
{
    const int64_t cells = box_count(grid_box(&scene->grid));
    if (cells <= QUICK_CELLS)
        return check_memory(scene, NULL, groups, plan);
    const int64_t most_unknowns = 3 * box_count(scheme_lattice(scene));
    const int size = plan->ranks / max_int(groups, 1);
    if (cells <= CHECKED_CELLS && solver_memory(scene, most_unknowns, size) <= plan->bytes_at_hand)
        return STATUS_OK;
    Survey rough = {0};
    Status status = solver_survey_roughly(comm, scene, NULL, &rough);
    if (status == STATUS_OK)
        status = check_memory(scene, &rough, groups, plan);
    free(rough.body_volume);
    return status;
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
    TRY(check_memory_at_once(comm, scene, groups, plan));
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

static Status survey_for_check(MPI_Comm comm, const Scene *scene, bool here, int groups,
                               Report *report, Preflight *plan)
{
    plan->estimated = box_count(grid_box(&scene->grid)) > CHECKED_CELLS;
    if (plan->estimated) {
        report_note(report, "on so large a grid the unknowns and the large shapes' volumes are "
                            "estimates, and the checks that need every voxel are left to the run");
        return solver_survey_roughly(comm, scene, report, &plan->survey);
    }
    if (here)
        TRY(check_memory_at_once(comm, scene, groups, plan));
    return survey_scene(comm, NULL, scene, report, &plan->survey);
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
    TRY(survey_for_check(comm, scene, here, groups, report, preflight));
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
