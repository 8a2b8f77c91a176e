/* Solves a scene on a ladder of steps, and extrapolates each main figure to a step of zero. */
#include "api/handle.h"

#include "api/extrapolate.h"
#include "api/ladder.h"
#include "base/alloc.h"
#include "output/json.h"

#include <math.h>

static const char *const FIGURES[] = {
    "cross_sections_m2/extinction",
    "cross_sections_m2/scattering",
    "cross_sections_m2/absorption",
    "z_ohm",
    "max_directivity_dbi",
    "efficiency/radiation",
    "power_w/radiated",
    "power_w/lost",
    "thermal/power_w_per_hz",
    "thermal/emissivity",
};

typedef struct {
    Ladder ladder;
    int solved, unconverged;
    Harvest rungs[LADDER_MAX_STEPS];
    json_t *steps;
} Climb;

/* The overrides that put a scene on another step. A precomputed grid serves one step alone, so its
 * box and scheme are spelt out instead. Nothing but the main figures is worked out. */
static Status read_at_step(Vmom *vmom, const Scene *own, double step)
{
    const Grid *grid = &own->grid;
    const double unit = own->length_unit;
    double size[3], center[3];
    for (int a = 0; a < 3; a++) {
        size[a] = grid->cells[a] * grid->step / unit;
        center[a] = grid->origin[a] / unit + size[a] / 2;
    }
    char *overrides[] = {
        alloc_printf("grid.step=%.15g", step / unit),
        alloc_printf("outputs={fields: false}"),
        alloc_printf("grid.file=null"),
        alloc_printf("grid.size=[%.15g, %.15g, %.15g]", size[0], size[1], size[2]),
        alloc_printf("grid.center=[%.15g, %.15g, %.15g]", center[0], center[1], center[2]),
        alloc_printf("grid.scheme=%s", own->scheme == SCHEME_EDGE ? "edge" : "voxel")};
    const Status status = handle_read_scene(vmom, own->grid_file ? COUNT_OF(overrides) : 2,
                                            (const char *const *)overrides);
    for (int i = 0; i < COUNT_OF(overrides); i++)
        free(overrides[i]);
    return status;
}

/* A voxel list with no `size` takes the grid's step for it, and would shrink down the ladder. */
static Status check_same_shapes(const Scene *own, const Scene *scene)
{
    for (int i = 0; i < own->body_count && i < scene->body_count; i++) {
        double lo[2][3], hi[2][3];
        shape_bounds(own->bodies[i].shape, lo[0], hi[0]);
        shape_bounds(scene->bodies[i].shape, lo[1], hi[1]);
        for (int a = 0; a < 3; a++)
            if (fabs(hi[0][a] - lo[0][a] - (hi[1][a] - lo[1][a])) > 1e-6 * own->grid.step)
                return BAD_INPUT("%s: changes its size with the grid's step; give it a `size`",
                                 own->bodies[i].place);
    }
    return STATUS_OK;
}

static Status solve_rung(Vmom *vmom, const Scene *own, Climb *climb)
{
    const double step = climb->ladder.steps[climb->solved];
    TRY(read_at_step(vmom, own, step));
    TRY(check_same_shapes(own, vmom->scene));
    const int *cells = vmom->scene->grid.cells;
    report_note(vmom->report, "step %d of %d: %.6g, on %d x %d x %d voxels", climb->solved + 1,
                climb->ladder.count, step / own->length_unit, cells[0], cells[1], cells[2]);
    const Status status = handle_solve(vmom, NULL);
    if (status != STATUS_OK && status != STATUS_NOT_CONVERGED)
        return status;
    climb->unconverged += status == STATUS_NOT_CONVERGED;
    Harvest *harvest = &vmom->harvest;
    json_array_append_new(climb->steps,
                          json_pack("{sfs[iii]sIsosb}", "step_m", step, "cells", cells[0], cells[1],
                                    cells[2], "unknowns", (json_int_t)harvest->survey.unknowns,
                                    "voxels_per_wavelength",
                                    json_from_number(harvest->survey.voxels_per_wavelength),
                                    "converged", status == STATUS_OK));
    for (int i = 0; i < harvest->result_count; i++)
        record_drop_volumes(harvest->results[i]);
    climb->rungs[climb->solved++] = *harvest;
    *harvest = (Harvest){0};
    return STATUS_OK;
}

static char *figure_name(const Entry *entry, int64_t part)
{
    if (entry->rank != 2)
        return alloc_printf("%s", entry->path);
    const int64_t value = part / entry_parts(entry), row = value / entry->shape[1];
    return alloc_printf("%s_%d_%d_%s", entry->path, (int)row + 1,
                        (int)(value % entry->shape[1]) + 1, part % 2 ? "im" : "re");
}

/* The solver's tolerance, and for a Monte Carlo figure twice its standard error. */
static double noise_of(const Record *result, const Entry *entry, int64_t part, double tolerance)
{
    double relative = fmax(tolerance, record_number(result, "residual"));
    const double scatter = record_number(result, "thermal/std_error_w_per_hz");
    if (scatter > 0)
        relative += 2 * scatter / fabs(record_number(result, "thermal/power_w_per_hz"));
    return relative * cabs(entry_value(entry, part / entry_parts(entry)));
}

/* NULL if some step lacks the figure, or if it is zero throughout. */
static json_t *figure_json(const Climb *climb, int result, const Entry *finest, int64_t part,
                           double tolerance)
{
    double values[LADDER_MAX_STEPS], noise = 0, largest = 0;
    for (int i = 0; i < climb->solved; i++) {
        const Record *record = climb->rungs[i].results[result];
        const Entry *entry = record_find(record, finest->path);
        if (!entry || entry_count(entry) != entry_count(finest) ||
            !isfinite(entry_part(entry, part)))
            return NULL;
        values[i] = entry_part(entry, part);
        noise = fmax(noise, noise_of(record, entry, part, tolerance));
        largest = fmax(largest, fabs(values[i]));
    }
    if (largest == 0)
        return NULL;
    const Limit limit = extrapolate(climb->solved, climb->ladder.steps, values, noise);
    json_t *list = json_array();
    for (int i = 0; i < climb->solved; i++)
        json_array_append_new(list, json_real(values[i]));
    char *name = figure_name(finest, part);
    json_t *figure =
        json_pack("{sisfsssssososososs}", "result", result, "frequency_hz",
                  record_number(climb->rungs[0].results[result], "frequency_hz"), "name", name,
                  "unit", finest->unit, "values", list, "extrapolated",
                  json_from_number(limit.value), "error", json_from_number(limit.error), "order",
                  json_from_number(limit.order), "trend", trend_name(limit.trend));
    free(name);
    return figure;
}

static json_t *figures_json(const Climb *climb, double tolerance)
{
    const Harvest *finest = &climb->rungs[climb->solved - 1];
    json_t *figures = json_array();
    for (int result = 0; result < finest->result_count; result++) {
        for (int f = 0; f < COUNT_OF(FIGURES); f++) {
            const Entry *entry = record_find(finest->results[result], FIGURES[f]);
            for (int64_t part = 0; entry && part < entry_count(entry) * entry_parts(entry);
                 part++) {
                /* A network's matrix is symmetric. */
                const int64_t value = part / entry_parts(entry);
                if (entry->rank != 2 || value / entry->shape[1] >= value % entry->shape[1])
                    json_array_append_new(figures,
                                          figure_json(climb, result, entry, part, tolerance));
            }
        }
    }
    return figures;
}

static Status plan(Vmom *vmom, const Scene *own, int count, const double *steps, Ladder *ladder)
{
    if (own->study == STUDY_WAVEGUIDE)
        return BAD_INPUT("%s: the waveguide study has no grid to refine", own->path);
    if (steps)
        return ladder_take(own, count, steps, ladder);
    Preflight preflight = {0};
    const Status status = campaign_preflight(vmom->comm, own, 0, 1, NULL, &preflight);
    if (status == STATUS_OK)
        *ladder = ladder_choose(own, preflight.survey.voxels_per_wavelength, count);
    preflight_release(&preflight);
    return status;
}

static Status ascend(Vmom *vmom, const Scene *own, Climb *climb)
{
    while (climb->solved < climb->ladder.count) {
        const Status status = solve_rung(vmom, own, climb);
        /* A step too fine for the memory at hand should not cost the ones before it. */
        if (status == STATUS_BAD_INPUT && climb->solved >= 2) {
            report_warning(vmom->report, "the ladder ends after %d steps: %s", climb->solved,
                           error_message());
            break;
        }
        TRY(status);
    }
    vmom->summary = json_pack("{sOso}", "steps", climb->steps, "figures",
                              figures_json(climb, own->solver.tolerance));
    json_add_report(vmom->summary, vmom->report);
    if (climb->unconverged == 0)
        return STATUS_OK;
    error_set("%d of the %d steps did not converge, so the estimates are unreliable",
              climb->unconverged, climb->solved);
    return STATUS_NOT_CONVERGED;
}

static Status converge(Vmom *vmom, int count, const double *steps)
{
    if ((count != 0 || steps) && (count < 2 || count > LADDER_MAX_STEPS))
        return BAD_INPUT("a ladder has from 2 to %d steps, got %d", LADDER_MAX_STEPS, count);
    TRY(handle_read_scene(vmom, 0, NULL));
    Scene *own = vmom->scene;
    vmom->scene = NULL;
    Climb climb = {.steps = json_array()};
    Status status = plan(vmom, own, count, steps, &climb.ladder);
    if (status == STATUS_OK)
        status = ascend(vmom, own, &climb);
    /* The handle keeps the results of the finest step. */
    harvest_release(&vmom->harvest);
    if (climb.solved > 0)
        vmom->harvest = climb.rungs[--climb.solved];
    for (int i = 0; i < climb.solved; i++)
        harvest_release(&climb.rungs[i]);
    json_decref(climb.steps);
    scene_destroy(own);
    return status;
}

VmomStatus vmom_converge(Vmom *vmom, int count, const double *steps)
{
    const Operation operation = operation_begin(vmom);
    return operation_end(operation, converge(vmom, count, steps));
}
