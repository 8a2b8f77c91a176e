#include "study/thermal/thermal.h"

#include "scene/outputs.h"
#include "study/thermal/estimate.h"
#include "study/thermal/materials.h"
#include "study/thermal/methods.h"
#include "study/thermal/pattern.h"
#include "study/thermal/result.h"

static Status check(const Scene *scene, const Survey *survey, Report *report)
{
    const Thermal *thermal = scene->thermal;
    TRY(materials_require_clear_background(scene));
    for (int a = 0; a < 3; a++)
        if (scene->walls[a] != WALL_NONE)
            return BAD_INPUT("%s: symmetry: thermal sources fluctuate independently on both sides "
                             "of a plane, so they have none; remove the key",
                             scene->path);
    if (thermal->method == THERMAL_TRACE && survey->unknowns > TRACE_MAX_UNKNOWNS)
        return BAD_INPUT("%s: thermal.method: trace takes at most %d unknowns, got %lld; modal is "
                         "as exact at any size",
                         scene->path, TRACE_MAX_UNKNOWNS, (long long)survey->unknowns);
    if (scene->outputs->list_count > 0 || scene->outputs->far_field.distance > 0)
        report_warning(report,
                       "outputs: a thermal field has no phase, so it is not given on lines, "
                       "at points or at a distance; see thermal.rms_field");
    for (int f = 0; f < scene->frequency_count; f++) {
        const Plan plan = plan_of(scene, survey, scene->frequencies[f]);
        if (plan.silent)
            report_note(report, "where no shape is both lossy and above 0 K, nothing is emitted");
        else if (thermal->method == THERMAL_AUTO)
            report_note(report, "thermal.method: auto takes %s%s, the cheapest for %lld unknowns",
                        thermal_method_names[plan.method],
                        scene->frequency_count > 1 ? " at one or more frequencies" : "",
                        (long long)survey->unknowns);
    }
    return STATUS_OK;
}

/* The matrix of `trace` lies on one rank, and is counted as the group's mean. */
static double memory(const Scene *scene, const Survey *survey, int ranks)
{
    double dense = 0;
    for (int f = 0; f < scene->frequency_count; f++) {
        const Plan plan = plan_of(scene, survey, scene->frequencies[f]);
        if (plan.method == THERMAL_TRACE && !plan.silent)
            dense = fmax(dense, trace_memory(scene, survey, scene->frequencies[f]));
    }
    const bool sources = scene->thermal->rms_field || plan_wants_pattern(scene);
    const double per_unknown = sources ? 410 : 260, per_cell = 110;
    const double distributed = per_unknown * (double)survey->unknowns +
                               per_cell * (double)box_count(scheme_lattice(scene));
    return (dense + distributed) / ranks + 48 * (double)pattern_size(scene);
}

static int64_t item_count(const Scene *scene, const Survey *survey, double frequency)
{
    return plan_of(scene, survey, frequency).items;
}

static int64_t item_size(const Scene *scene, const Survey *survey, double frequency, int64_t item)
{
    const Plan plan = plan_of(scene, survey, frequency);
    return plan.exact_items == 0 ? plan_batch(&plan, item).count : 0;
}

static Status work(const Task *task, const Survey *survey, int64_t item, const Record *partial,
                   Record *record)
{
    const Plan plan = plan_of(task->scene, survey, task->frequency);
    record_integer(record, ITEM_METHOD, 0, plan.method);
    record_real(record, "frequency_hz", "Hz", 0, task->frequency);
    if (plan.silent)
        return STATUS_OK;
    const bool exact = item < plan.exact_items;
    const Batch batch = plan_batch(&plan, item);
    const int64_t samples = exact ? 1 : plan.method == THERMAL_MONTE_CARLO ? batch.count : 0;
    Tally tally;
    Status status = tally_create(task, task->expected_solves * plan.solves_per_item, samples,
                                 partial, record, &tally);
    if (status == STATUS_OK) {
        status = !exact                         ? monte_carlo_work(&tally, batch)
                 : plan.method == THERMAL_MODAL ? modal_work(&tally, item, plan.exact_items)
                                                : trace_work(&tally);
        status = tally_store(&tally, partial, status);
    }
    tally_destroy(&tally);
    return status;
}

static bool may_end_early(const Scene *scene)
{
    const ThermalMethod method = scene->thermal->method;
    return scene->thermal->target_error > 0 &&
           (method == THERMAL_MONTE_CARLO || method == THERMAL_AUTO);
}

static bool enough(const Scene *scene, const Record *const *items, int64_t count)
{
    /* Each look reads every item, so a long run is looked at only when it has grown by 3 %. */
    int64_t stride = 1;
    while (count >= 64 * stride)
        stride *= 2;
    if (count == 0 || count % stride != 0 ||
        record_number(items[0], ITEM_METHOD) != THERMAL_MONTE_CARLO)
        return false;
    Estimate estimate = estimate_create(scene, record_number(items[0], "frequency_hz"));
    for (int64_t i = 0; i < count; i++)
        estimate_add(&estimate, items[i]);
    const bool reached = estimate.samples >= PLAN_FEWEST_REALIZATIONS &&
                         estimate_relative_error(&estimate) <= scene->thermal->target_error;
    estimate_destroy(&estimate);
    return reached;
}

static Status conclude(const Scene *scene, Record **results, int count, Record *run, Report *report)
{
    (void)report;
    spectrum_integrate(&scene->thermal->warmth, results, count, run);
    return STATUS_OK;
}

const Study thermal_study = {.name = "thermal",
                             .item_count = item_count,
                             .work = work,
                             .finish = result_from_items,
                             .check = check,
                             .memory = memory,
                             .may_end_early = may_end_early,
                             .enough = enough,
                             .item_size = item_size,
                             .conclude = conclude};
