#include "study/thermal/result.h"

#include "base/alloc.h"
#include "base/parallel.h"
#include "scene/outputs.h"
#include "study/thermal/area.h"
#include "study/thermal/estimate.h"
#include "study/thermal/maps.h"
#include "study/thermal/materials.h"
#include "study/thermal/occupancy.h"
#include "study/thermal/pattern.h"
#include "study/thermal/tally.h"

/* The shared solves of `modal` are good to some tens of per cent. It warns if they carry more than
 * this many times the solver's tolerance. */
static const double REMAINDER_LIMIT = 50;

typedef struct {
    Record *result; /* until the sink takes it */
    Estimate estimate;
    SolveInfo worst;
    int64_t solves, source_samples;
    Area area;
    Volume shares, field, bodies;
    double *pattern;
} Sums;

static void add_item(const Task *task, const Record *item, Sums *sums)
{
    estimate_add(&sums->estimate, item);
    if (!record_find(item, ITEM_SOLVES))
        return;
    const Entry *history = record_find(item, ITEM_HISTORY);
    if (history && record_number(item, "iterations") > sums->worst.iterations)
        record_put(sums->result, NULL, history);
    sums->worst.converged &= record_number(item, "converged") != 0;
    sums->worst.residual = fmax(sums->worst.residual, record_number(item, "residual"));
    sums->worst.iterations =
        max_int(sums->worst.iterations, (int)record_number(item, "iterations"));
    sums->solves += (int64_t)record_number(item, ITEM_SOLVES);
    sums->source_samples += (int64_t)record_number(item, ITEM_SOURCE_SAMPLES);
    map_add(task, record_find(item, ITEM_SHARES), &sums->shares);
    map_add(task, record_find(item, ITEM_FIELD), &sums->field);
    const Entry *pattern = record_find(item, ITEM_PATTERN);
    for (int64_t i = 0; pattern && i < entry_count(pattern); i++)
        sums->pattern[i] += ((const double *)pattern->data)[i];
}

static void record_spectrum(const Task *task, const Estimate *estimate, Area area, Record *result)
{
    const Warmth *warmth = &task->scene->thermal->warmth;
    Emission *rows = NEW(Emission, warmth->temperatures.count);
    for (int t = 0; t < warmth->temperatures.count; t++)
        rows[t] = estimate_total(estimate, t, area.value);
    spectrum_record(result, warmth, rows);
    free(rows);
    record_real(result, "thermal/area_m2", "m^2", SHOW_SUMMARY, area.value);
    record_text(result, "thermal/area_rule", SHOW_SUMMARY, area.rule);
}

static void record_shapes(const Estimate *estimate, Record *result)
{
    const int64_t count = estimate->scene->body_count;
    const unsigned show = SHOW_SUMMARY | SHOW_CSV;
    int64_t *index =
        record_array(result, "thermal/shapes/index", "", SHOW_CSV, VALUE_INT64, 1, &count, NULL);
    double *power = record_array(result, "thermal/shapes/power_w_per_hz", "W/Hz", show, VALUE_REAL,
                                 1, &count, NULL);
    double *error = record_array(result, "thermal/shapes/std_error_w_per_hz", "W/Hz", show,
                                 VALUE_REAL, 1, &count, NULL);
    double *share =
        record_array(result, "thermal/shapes/share", "", show, VALUE_REAL, 1, &count, NULL);
    const double total = estimate->totals[0].mean;
    for (int b = 0; b < count; b++) {
        const Emission emission = estimate_body(estimate, b);
        index[b] = b;
        power[b] = emission.power;
        error[b] = emission.std_error;
        share[b] = total != 0 ? emission.power / total : 0;
    }
}

static void record_maps(const Task *task, Sums *sums, double samples, Record *result)
{
    const double sources = fmax((double)sums->source_samples, 1);
    FOR_BOX (at, sums->shares.part) {
        *volume_real(&sums->shares, at) /= samples;
        double *field = volume_real(&sums->field, at);
        *field = sqrt(fmax(*field, 0) / sources);
    }
    record_volume(result, "fields/body", "", SHOW_XDMF, &sums->bodies);
    record_volume(result, "emission/power_w_per_hz", "W/Hz", SHOW_XDMF, &sums->shares);
    if (task->scene->thermal->rms_field)
        record_volume(result, "emission/e_rms", "V/m/sqrt(Hz)", SHOW_XDMF, &sums->field);
}

static void warn_of_doubts(const Task *task, const Estimate *estimate, double area)
{
    const Scene *scene = task->scene;
    const double error = estimate_relative_error(estimate), target = scene->thermal->target_error;
    if (target > 0 && error > target)
        report_warning(task->report,
                       "at %g Hz the standard error is still %.2g of the power, above the target "
                       "of %g: raise thermal.realizations and resume",
                       task->frequency, error, target);
    const double total = estimate->totals[0].mean;
    if (area == 0 && total > 0)
        report_warning(task->report,
                       "wires have no area, so the emissivity is left at zero: give thermal.area");
    if (estimate->remainder > REMAINDER_LIMIT * scene->solver.tolerance * total)
        report_warning(task->report,
                       "at %g Hz a fraction %.2g of the power is in weak modes that shared their "
                       "solves, and is only estimated: lower solver.tolerance to resolve it",
                       task->frequency, estimate->remainder / total);
}

static void complete_result(const Task *task, Sums *sums)
{
    const Scene *scene = task->scene;
    const Estimate *estimate = &sums->estimate;
    const bool sampled = estimate->method == THERMAL_MONTE_CARLO;
    const double samples = sampled ? fmax((double)estimate->samples, 1) : 1;
    Record *result = sums->result;
    record_real(result, "frequency_hz", "Hz", SHOW_SUMMARY, task->frequency);
    record_bool(result, "converged", SHOW_SUMMARY, sums->worst.converged);
    record_real(result, "residual", "", SHOW_SUMMARY, sums->worst.residual);
    record_integer(result, "iterations", SHOW_SUMMARY, sums->worst.iterations);
    record_spectrum(task, estimate, sums->area, result);
    record_text(result, "thermal/method", SHOW_SUMMARY, thermal_method_names[estimate->method]);
    record_integer(result, "thermal/solves", SHOW_SUMMARY, sums->solves);
    if (sampled)
        record_integer(result, "thermal/realizations", SHOW_SUMMARY, estimate->samples);
    record_shapes(estimate, result);
    materials_record(result, scene->region_materials, scene->region_count, task->frequency);
    if (pattern_size(scene) > 0) {
        for (int64_t i = 0; i < pattern_size(scene); i++)
            sums->pattern[i] /= samples;
        pattern_record(result, scene, sums->pattern);
    }
    if (scene->outputs->fields)
        record_maps(task, sums, samples, result);
    warn_of_doubts(task, estimate, sums->area.value);
}

static Status look_at_bodies(const Task *task, Sums *sums)
{
    TRY(area_find(task->scene, task->frequency, &sums->area));
    Occupancy occupancy;
    const Status status =
        occupancy_create(task->scene, &task->scene->grid, task->frequency, &occupancy);
    if (status == STATUS_OK)
        sums->bodies = occupancy_bodies(&occupancy, sums->shares.part);
    occupancy_destroy(&occupancy);
    return status;
}

Status result_from_items(const Task *task, const ItemSource *items, const ResultSink *results)
{
    Sums sums = {.result = record_create(),
                 .estimate = estimate_create(task->scene, task->frequency),
                 .worst.converged = true,
                 .shares = map_create(task),
                 .field = map_create(task),
                 .pattern = NEW(double, pattern_size(task->scene))};
    Status status = parallel_agree(task->comm, look_at_bodies(task, &sums));
    for (int64_t i = 0; i < items->count && status == STATUS_OK; i++) {
        Record *item = NULL;
        status = items->load(items->context, i, true, &item);
        if (status == STATUS_OK)
            add_item(task, item, &sums);
        record_destroy(item);
    }
    if (status == STATUS_OK) {
        complete_result(task, &sums);
        status = results->emit(results->context, sums.result);
    } else {
        record_destroy(sums.result);
    }
    free(sums.pattern);
    volume_destroy(&sums.bodies);
    volume_destroy(&sums.field);
    volume_destroy(&sums.shares);
    estimate_destroy(&sums.estimate);
    return status;
}
