/* Running, merging and checking: the operations that the campaign does for us. */
#include "api/handle.h"

#include "api/startup.h"
#include "base/parallel.h"
#include "output/summary.h"

static void pass_items(void *context, int64_t done, int64_t total)
{
    Vmom *vmom = context;
    vmom->progress.items_done = done;
    vmom->progress.items_total = total;
    if (vmom->on_progress)
        vmom->on_progress(vmom->context, &vmom->progress);
}

Status handle_solve(Vmom *vmom, const char *folder)
{
    const int *chosen = vmom->options;
    const CampaignOptions options = {.folder = folder,
                                     .groups = chosen[VMOM_GROUPS],
                                     .resume = chosen[VMOM_RESUME],
                                     .force = chosen[VMOM_FORCE],
                                     .part = chosen[VMOM_PARTS] > 0 ? chosen[VMOM_PART] - 1 : 0,
                                     .parts = chosen[VMOM_PARTS],
                                     .progress = pass_items,
                                     .context = vmom};
    if (!vmom->solver)
        TRY(solver_create(vmom->comm, &vmom->solver));
    Harvest *harvest = &vmom->harvest;
    harvest_release(harvest);
    const Status status =
        campaign_run(vmom->comm, vmom->solver, vmom->scene, &options, vmom->report, harvest);
    if (harvest->run && harvest->result_count > 0)
        findings_describe(harvest->run, vmom->scene, &harvest->survey);
    if (solver_totals(vmom->solver).products > 0 &&
        (status == STATUS_OK || status == STATUS_NOT_CONVERGED))
        startup_warn_of_unused_options(vmom->report);
    return status;
}

VmomStatus vmom_run(Vmom *vmom, const char *folder)
{
    const Operation operation = operation_begin(vmom);
    const Status status = handle_read_scene(vmom, 0, NULL);
    return operation_end(operation, status == STATUS_OK ? handle_solve(vmom, folder) : status);
}

/* What the job's memory limit must allow: the need, and the idle process with its libraries. */
static double bytes_per_rank(const Preflight *preflight)
{
    const double idle = 40e6;
    return preflight->bytes_needed + idle;
}

static json_t *check_json(const Vmom *vmom, const Preflight *preflight)
{
    const Scene *scene = vmom->scene;
    const Survey *survey = &preflight->survey;
    json_t *object = json_pack("{sbsb}", "valid", 1, "estimated", preflight->estimated);
    json_t *frequencies = json_array();
    json_object_update_new(object, summary_begin(scene, survey));
    for (int i = 0; i < scene->frequency_count; i++)
        json_array_append_new(frequencies, json_from_number(scene->frequencies[i]));
    json_t *ports = summary_bodies(scene, survey, findings_shape_count(scene), scene->body_count);
    json_t *memory =
        json_pack("{sisisososo}", "ranks", preflight->ranks, "groups", preflight->groups,
                  "bytes_per_rank", json_from_number(bytes_per_rank(preflight)), "bytes_total",
                  json_from_number(bytes_per_rank(preflight) * preflight->ranks), "bytes_available",
                  json_from_number(preflight->bytes_at_hand * parallel_size(vmom->comm)));
    json_object_update_new(object,
                           json_pack("{sosos{sfsf}sosIso}", "ports", ports, "frequencies_hz",
                                     frequencies, "units", "length_m", scene->length_unit,
                                     "frequency_hz", scene->frequency_unit, "voxels_per_wavelength",
                                     json_from_number(survey->voxels_per_wavelength), "items",
                                     (json_int_t)preflight->items, "memory", memory));
    json_add_report(object, vmom->report);
    return object;
}

static Status check(Vmom *vmom, int ranks)
{
    if (ranks < 0)
        return BAD_INPUT("the number of ranks must be positive, got %d", ranks);
    TRY(handle_read_scene(vmom, 0, NULL));
    Preflight preflight = {0};
    const Status status = campaign_preflight(vmom->comm, vmom->scene, ranks,
                                             vmom->options[VMOM_GROUPS], vmom->report, &preflight);
    if (status == STATUS_OK) {
        vmom->summary = check_json(vmom, &preflight);
        vmom->harvest.run = record_create();
        findings_describe(vmom->harvest.run, vmom->scene, &preflight.survey);
        record_real(vmom->harvest.run, "memory/bytes_per_rank", "B", 0, bytes_per_rank(&preflight));
    }
    preflight_release(&preflight);
    return status;
}

VmomStatus vmom_check(Vmom *vmom, int ranks)
{
    const Operation operation = operation_begin(vmom);
    return operation_end(operation, check(vmom, ranks));
}

static Status merge(Vmom *vmom, int count, const char *const *parts, const char *folder)
{
    if (count < 1 || !folder)
        return BAD_INPUT("a merge needs at least one part, and a folder for the result");
    const Status status = campaign_merge(vmom->comm, count, parts, folder,
                                         vmom->options[VMOM_FORCE], vmom->report, &vmom->harvest);
    if (status == STATUS_OK || status == STATUS_NOT_CONVERGED)
        TRY(handle_recall_summary(vmom, folder));
    return status;
}

VmomStatus vmom_merge(Vmom *vmom, int count, const char *const *parts, const char *folder)
{
    const Operation operation = operation_begin(vmom);
    return operation_end(operation, merge(vmom, count, parts, folder));
}
