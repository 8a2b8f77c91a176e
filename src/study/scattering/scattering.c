#include "study/scattering/scattering.h"

#include "base/petsc.h"
#include "fields/beam.h"
#include "fields/dipoles.h"
#include "fields/incident_table.h"
#include "fields/outputs.h"
#include "fields/space.h"
#include "study/scattering/figures.h"

static const char ITERATE[] = "iterate";

/* One of these is set, or none for the sampled field. */
typedef struct {
    const PlaneWave *wave;
    const Beam *beam;
    bool dipoles;
} Source;

static int64_t count_sources(const Scene *scene, const Survey *survey, double frequency)
{
    (void)survey, (void)frequency;
    const Sources *sources = scene->sources;
    return sources->wave_count + sources->beam_count + (sources->dipole_count > 0) +
           (sources->sampled_place != NULL);
}

static Source source_of(const Sources *sources, int64_t item)
{
    if (item < sources->wave_count)
        return (Source){.wave = &sources->waves[item]};
    item -= sources->wave_count;
    if (item < sources->beam_count)
        return (Source){.beam = &sources->beams[item]};
    return (Source){.dipoles = item == sources->beam_count && sources->dipole_count > 0};
}

/* One source on its way from the scene to a result. */
typedef struct {
    const Task *task;
    Source source;
    Record *record;
    Incident *incident;
    Vec e, u, p;
    Solution solution;
    FarField *far;
} Job;

static Status release(Job *job, Status status)
{
    VecDestroy(&job->e);
    VecDestroy(&job->u);
    VecDestroy(&job->p);
    solution_destroy(&job->solution);
    far_field_destroy(job->far);
    incident_destroy(job->incident);
    return status;
}

/* `spread` is the record that holds the dipoles. */
static Status make_incident(Job *job, const SystemInfo *info, const Record *spread)
{
    const PlaneWave *wave = job->source.wave;
    if (job->source.dipoles)
        return incident_dipoles(info, job->task->scene, spread, &job->incident);
    if (wave)
        job->incident =
            incident_plane_wave(info, wave->theta, wave->phi, wave->e_theta, wave->e_phi);
    else if (job->source.beam)
        job->incident = incident_beam(info, job->source.beam);
    else
        job->incident = incident_table(info, job->task->scene);
    return STATUS_OK;
}

static void make_far_field(Job *job)
{
    const Phase phase = phase_begin("VmomFarField");
    job->far = far_field_create_with(&job->solution.info, &job->solution.p,
                                     job->incident->impressed_count, job->incident->impressed);
    phase_end(phase);
}

static void add_pattern_columns(Job *job)
{
    if (job->source.wave)
        figures_radar(job->source.wave, job->record);
    else if (job->source.dipoles)
        figures_directivity(job->far, job->record);
}

/* A stop leaves the iterate in the record, from which a resumed run starts. */
static Status solve(Job *job, System *system, int64_t item, const Record *partial, double *residual)
{
    const Task *task = job->task;
    const Volume *guess =
        partial
            ? solution_stored_volume(partial, ITERATE, system_info(system)->lattice, VALUE_COMPLEX)
            : NULL;
    if (guess)
        TRY(system_restrict(system, guess, job->u));
    const SolveOptions options = {.warm = guess != NULL,
                                  .series = task->scene->frequency_count > 1 ? (int)item + 1 : 0};
    SolveInfo info = {0};
    const Status status = solver_solve(task->solver, job->e, job->u, &options, &info);
    const double earlier = guess ? fmax(record_number(partial, "iterations"), 0) : 0;
    Record *record = job->record;
    record_real(record, "frequency_hz", "Hz", SHOW_SUMMARY, task->frequency);
    record_bool(record, "converged", SHOW_SUMMARY, info.converged);
    record_real(record, "residual", "", SHOW_SUMMARY, *residual = info.residual);
    record_integer(record, "iterations", SHOW_SUMMARY, (int64_t)earlier + info.iterations);
    if (status == STATUS_STOPPED) {
        Volume iterate;
        TRY(system_expand(system, job->u, &iterate));
        record_volume(record, ITERATE, "V/m", 0, &iterate);
    }
    TRY(status);
    record_array(record, "residual_history", "", 0, VALUE_REAL, 1, &(int64_t){info.iterations + 1},
                 info.history);
    return STATUS_OK;
}

static Status measure_extinction(Job *job, System *system, Extinction *extinction)
{
    PetscReal e_norm = 0, p_norm = 0;
    TRY(system_vector(system, &job->p));
    TRY(system_apply_x(system, job->u, job->p));
    TRY_PETSC(VecDot(job->p, job->e, &extinction->overlap));
    TRY_PETSC(VecNorm(job->e, NORM_2, &e_norm));
    TRY_PETSC(VecNorm(job->p, NORM_2, &p_norm));
    extinction->norms = e_norm * p_norm;
    return petsc_status(VecDestroy(&job->p));
}

static void record_figures(Job *job, Extinction extinction)
{
    const SystemInfo *info = &job->solution.info;
    const double lost = solution_lost_power(&job->solution);
    const Source source = job->source;
    if (source.wave) {
        figures_of_wave(source.wave, "plane_wave", job->record);
        figures_cross_sections(info, source.wave, job->far, extinction, lost, job->record);
    } else if (source.beam) {
        figures_of_wave(&source.beam->at_focus, "gaussian_beam", job->record);
        record_real(job->record, "power_w/incident", "W", SHOW_SUMMARY,
                    beam_power(info, source.beam));
    }
    record_real(job->record, "power_w/radiated", "W", SHOW_SUMMARY, far_field_power(job->far));
    record_real(job->record, "power_w/lost", "W", SHOW_SUMMARY, lost);
}

static Status work_job(Job *job, int64_t item, const Record *partial)
{
    const Task *task = job->task;
    TRY(solver_prepare(task->solver, task->scene, task->frequency, task->expected_solves,
                       task->report));
    System *system = solver_system(task->solver);
    if (job->source.dipoles)
        TRY(dipoles_spread(system, task->scene, job->record));
    TRY(make_incident(job, system_info(system), job->record));
    TRY(system_vector(system, &job->e));
    TRY(system_vector(system, &job->u));
    TRY(incident_sample(job->incident, system, job->e));

    Extinction extinction = {0};
    TRY(solve(job, system, item, partial, &extinction.residual));
    if (job->source.wave)
        TRY(measure_extinction(job, system, &extinction));
    TRY_PETSC(VecDestroy(&job->e));
    TRY(solution_create(system, task->scene, &job->u, job->incident, &job->solution));

    make_far_field(job);
    record_integer(job->record, "source_index", 0, item);
    record_figures(job, extinction);
    TRY(fields_record(&job->solution, job->incident, job->far, task->report, job->record));
    add_pattern_columns(job);
    return STATUS_OK;
}

static Status work(const Task *task, const Survey *survey, int64_t item, const Record *partial,
                   Record *record)
{
    (void)survey;
    Job job = {.task = task, .source = source_of(task->scene->sources, item), .record = record};
    return release(&job, work_job(&job, item, partial));
}

static Status derive_job(Job *job, const Record *stored)
{
    const Task *task = job->task;
    const double item = record_number(stored, "source_index");
    if (!(item >= 0 && item < (double)count_sources(task->scene, NULL, task->frequency)))
        return BAD_INPUT("the stored result belongs to none of its scene's sources");
    job->source = source_of(task->scene->sources, (int64_t)item);
    job->solution = (Solution){.info = system_info_of(task->comm, task->scene, task->frequency),
                               .scene = task->scene};
    TRY(solution_add(&job->solution, stored, 1));
    TRY(make_incident(job, &job->solution.info, stored));
    make_far_field(job);
    TRY(fields_record_derived(&job->solution, job->incident, job->far, task->report, job->record));
    add_pattern_columns(job);
    return STATUS_OK;
}

static Status derive(const Task *task, const Record *stored, Record *result)
{
    Job job = {.task = task, .record = result};
    return release(&job, derive_job(&job, stored));
}

/* Waves and far fields are referred to the origin, across a decay that a double must hold. */
static Status check_fading(const Scene *scene, double frequency, Report *report)
{
    static const double most_nepers = 100;
    const double per_cell = -cimag(scheme_wavenumber(scene, frequency));
    double origin[3];
    to_cells(&scene->grid, (double[3]){0}, origin);
    const double nepers = per_cell * reach_of(grid_box(&scene->grid), origin);
    if (nepers > most_nepers)
        return BAD_INPUT(
            "%s: background: at %g Hz a wave fades by %.0f nepers between the origin and "
            "the grid's far corner, and the limit is %g; move the shapes to the origin",
            scene->path, frequency, nepers, most_nepers);
    if (per_cell != 0 && scene->sources->wave_count > 0)
        report_note(report, "the background is lossy, so extinction (from the forward far "
                            "field) need not equal scattering plus absorption");
    return STATUS_OK;
}

static Status check(const Scene *scene, const Survey *survey, Report *report)
{
    (void)survey;
    for (int i = 0; i < scene->frequency_count; i++)
        TRY(check_fading(scene, scene->frequencies[i], report));
    TRY(dipoles_check(scene, report));
    return incident_table_check(scene, report);
}

static double memory(const Scene *scene, const Survey *survey, int ranks)
{
    (void)survey;
    return fields_memory(scene, ranks);
}

const Study scattering_study = {.name = "scattering",
                                .item_count = count_sources,
                                .work = work,
                                .check = check,
                                .memory = memory,
                                .derive = derive};
