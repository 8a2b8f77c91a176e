#include "fields/outputs.h"

#include "base/alloc.h"
#include "base/petsc.h"
#include "fields/centres.h"
#include "fields/probe.h"
#include "scene/outputs.h"

static void *add_array(Record *record, const char *folder, const char *name, const char *unit,
                       unsigned show, ValueType type, int rank, const int64_t *shape)
{
    char *path = alloc_printf("%s/%s", folder, name);
    void *data = record_array(record, path, unit, show, type, rank, shape, NULL);
    free(path);
    return data;
}

static void add_axis(Record *record, const char *folder, const char *name, const Series *angles)
{
    double *degrees = add_array(record, folder, name, "deg", SHOW_CSV | SHOW_AXIS, VALUE_REAL, 1,
                                &(int64_t){angles->count});
    for (int i = 0; i < angles->count; i++)
        degrees[i] = degrees_of(angles->values[i]);
}

static Angles add_angles(Record *record, const char *folder, const FarFieldRequest *request)
{
    add_axis(record, folder, "theta_deg", &request->theta);
    add_axis(record, folder, "phi_deg", &request->phi);
    return (Angles){request->theta.count, request->phi.count, request->theta.values,
                    request->phi.values};
}

static Complex *add_pattern(Record *record, const char *folder, const char *name, const char *unit,
                            Angles angles)
{
    return add_array(record, folder, name, unit, SHOW_CSV, VALUE_COMPLEX, 2,
                     (int64_t[2]){angles.theta_count, angles.phi_count});
}

void far_field_record(const FarField *far, const Scene *scene, Record *record)
{
    if (scene->outputs->far_field.theta.count == 0)
        return;
    const Angles angles = add_angles(record, "far_field", &scene->outputs->far_field);
    Complex *f_theta = add_pattern(record, "far_field", "e_theta", "V", angles);
    Complex *f_phi = add_pattern(record, "far_field", "e_phi", "V", angles);
    far_field_grid(far, angles, f_theta, f_phi);
}

static void record_at_distance(const Probe *probe, const FarFieldRequest *request, Record *record)
{
    static const char *const names[3] = {"e_r", "e_theta", "e_phi"};
    const Angles angles = add_angles(record, "at_distance", request);
    Complex *e[3];
    for (int c = 0; c < 3; c++)
        e[c] = add_pattern(record, "at_distance", names[c], "V/m", angles);
    probe_sphere(probe, request->distance, angles, e);
    record_real(record, "at_distance/distance_m", "m", 0, request->distance);
}

static Status record_points(const Probe *probe, const char *folder, const PointList *list,
                            Record *record)
{
    const int64_t shape[2] = {list->count, 3};
    const unsigned both = SHOW_SUMMARY | SHOW_CSV;
    double *positions = add_array(record, folder, "position_m", "m", both, VALUE_REAL, 2, shape);
    double *sizes = add_array(record, folder, "e_abs", "V/m", both, VALUE_REAL, 1, shape);
    Complex *e = add_array(record, folder, "e", "V/m", SHOW_CSV, VALUE_COMPLEX, 2, shape);
    for (int64_t i = 0; i < 3 * shape[0]; i++)
        positions[i] = list->positions[i];
    TRY(probe_points(probe, list->count, positions, e));
    for (int64_t i = 0; i < list->count; i++)
        sizes[i] = sqrt(abs2(e[3 * i]) + abs2(e[3 * i + 1]) + abs2(e[3 * i + 2]));
    return STATUS_OK;
}

static Status record_probes(const Probe *probe, const Outputs *outputs, Record *record)
{
    if (outputs->far_field.distance > 0)
        record_at_distance(probe, &outputs->far_field, record);
    for (int i = 0; i < outputs->list_count; i++) {
        const PointList *list = &outputs->lists[i];
        char *name = list->name ? record_escape(list->name) : NULL;
        char *folder = name ? alloc_printf("lines/%s", name) : alloc_printf("points");
        const Status status = record_points(probe, folder, list, record);
        free(name);
        free(folder);
        TRY(status);
    }
    return STATUS_OK;
}

static void record_volumes(Solution *solution, const Media *media, Record *record)
{
    const SystemInfo *info = &solution->info;
    Volume field, body;
    if (!info->scheme->on_edges && box_count(info->lattice) == box_count(grid_box(&info->grid))) {
        field = solution->field; /* the sites are the centres, so it is stored once */
        solution->field = (Volume){0};
    } else
        centres_field(solution, media, &field);
    centres_body(solution, media, &body);
    record_volume(record, "fields/e", "V/m", SHOW_XDMF, &field);
    record_volume(record, "fields/body", "", SHOW_XDMF, &body);
    solution_store(solution, record);
}

static Status record_all(Solution *solution, Incident *incident, const FarField *far,
                         bool with_volumes, Record *record)
{
    const Phase phase = phase_begin("VmomFields");
    const Scene *scene = solution->scene;
    const Outputs *outputs = scene->outputs;
    far_field_record(far, scene, record);
    Media media = {0};
    if (with_volumes || outputs->list_count > 0)
        media = media_create(solution->filling, solution->body_eps, &solution->labels);
    const Probe probe = {solution, &media, radiator_create(&solution->info, &solution->p),
                         incident};
    const Status status = record_probes(&probe, outputs, record);
    radiator_destroy(probe.radiator);
    if (status == STATUS_OK && with_volumes)
        record_volumes(solution, &media, record);
    media_destroy(&media);
    solution_destroy(solution);
    phase_end(phase);
    return status;
}

static void note_fading(const Solution *solution, Report *report)
{
    if (cimag(solution->info.k) != 0)
        report_note(report,
                    "the background is lossy, so far fields and radiated power are referred "
                    "to the origin, and leave out the decay on the way");
}

Status fields_record(Solution *solution, Incident *incident, const FarField *far, Report *report,
                     Record *record)
{
    note_fading(solution, report);
    return record_all(solution, incident, far, solution->scene->outputs->fields, record);
}

Status fields_record_derived(Solution *solution, Incident *incident, const FarField *far,
                             Report *report, Record *record)
{
    note_fading(solution, report);
    return record_all(solution, incident, far, false, record);
}

double fields_memory(const Scene *scene, int ranks)
{
    (void)ranks;
    const FarFieldRequest *request = &scene->outputs->far_field;
    const double directions = (double)request->theta.count * request->phi.count;
    return directions * sizeof(Complex) * (request->distance > 0 ? 9 : 3);
}

double fields_post_memory(const Scene *scene, int ranks)
{
    const double volumes = 5.5, cells = (double)box_count(scheme_lattice(scene));
    return volumes * 3 * sizeof(Complex) * cells / ranks + fields_memory(scene, ranks);
}
