/* What a scene will take, and what a user should know of it before it is solved. */
#include "base/alloc.h"
#include "base/parallel.h"
#include "base/petsc.h"
#include "scheme/census.h"
#include "solver/advice.h"
#include "solver/state.h"

static const double ADVISED_SAMPLING = 10; /* voxels in a wavelength */
static const double LEAST_SAMPLING = 3;    /* in the background's, below which T is meaningless */
static const double LEAST_K = 1e-7;        /* below which rounding hides the radiated part of T */

typedef struct {
    double voxels; /* in a wavelength, at the least */
    double frequency;
    int body; /* or -1 for the background */
} Sampling;

static Status check_background(const Scene *scene, double frequency)
{
    const double k = cabs(scheme_wavenumber(scene, frequency));
    if (!(2 * PI / k >= LEAST_SAMPLING))
        return BAD_INPUT(
            "%s: grid.step: gives %.3g voxels per wavelength in the background at %g Hz; "
            "at least %g are needed and %g advised",
            scene->path, 2 * PI / k, frequency, LEAST_SAMPLING, ADVISED_SAMPLING);
    if (k < LEAST_K)
        return BAD_INPUT(
            "%s: grid.step: is %.3g wavelengths at %g Hz, and the limit is %.2g; check "
            "the units",
            scene->path, k / (2 * PI), frequency, LEAST_K / (2 * PI));
    return STATUS_OK;
}

static Sampling find_sampling(const Scene *scene, const double *body_volume)
{
    Sampling least = {.voxels = INFINITY};
    Complex *eps = NEW(Complex, scene->region_count);
    for (int f = 0; f < scene->frequency_count; f++) {
        const double frequency = scene->frequencies[f];
        const Complex background = scene_background_eps(scene, frequency);
        scene_region_eps(scene, frequency, eps);
        for (int32_t r = -1; r < scene->region_count; r++) {
            const int body = r < 0 ? -1 : scene_region_body(scene, r);
            if (r >= 0 && (eps_is_pec(eps[r]) || eps_is_conductor(eps[r] / background) ||
                           body_volume[body] == 0))
                continue;
            const double index = sqrt(cabs(r < 0 ? background : eps[r]));
            const double voxels = SPEED_OF_LIGHT / (frequency * index * scene->grid.step);
            if (voxels < least.voxels)
                least = (Sampling){voxels, frequency, body};
        }
    }
    free(eps);
    return least;
}

static void judge_sampling(const Scene *scene, Report *report, Survey *survey)
{
    const Sampling sampling = find_sampling(scene, survey->body_volume);
    survey->voxels_per_wavelength = sampling.voxels;
    if (sampling.voxels < ADVISED_SAMPLING * (1 - 1e-3))
        report_warning(report,
                       "only %.3g voxels per wavelength in %s at %g Hz; at least %g are advised",
                       sampling.voxels,
                       sampling.body < 0 ? "the background" : scene->bodies[sampling.body].name,
                       sampling.frequency, ADVISED_SAMPLING);
}

static Status survey_filling(MPI_Comm comm, const Filling *filling, Tally *tallies, Report *report,
                             Survey *survey, Medium **kept)
{
    const Scene *scene = filling->scene;
    TRY(census_take(comm, filling, tallies));
    if (kept)
        TRY(medium_create(comm, filling, kept));
    survey->unknowns = kept ? (*kept)->total : medium_count(comm, filling);
    survey->body_volume = NEW(double, scene->body_count);
    for (int b = 0; b < scene->body_count; b++)
        survey->body_volume[b] = tallies[b].cells * pow(scene->grid.step, 3);
    advise_on_bodies(filling, tallies, report);
    judge_sampling(scene, report, survey);
    return STATUS_OK;
}

static Status check_settings(const Scene *scene)
{
    for (int f = 0; f < scene->frequency_count; f++)
        TRY(check_background(scene, scene->frequencies[f]));
    if (scene->solver.preconditioner == PRECOND_SPARSE && !scheme_of(scene->scheme)->on_edges)
        return BAD_INPUT("%s: solver.preconditioner: `sparse` needs `scheme: edge`", scene->path);
    return STATUS_OK;
}

/* `kept` may be NULL. */
static Status survey_scene(MPI_Comm comm, const Scene *scene, Report *report, Survey *survey,
                           Medium **kept)
{
    *survey = (Survey){0};
    TRY(check_settings(scene));
    const Phase phase = phase_begin("VmomSurvey");
    Filling *filling = NULL;
    Tally *tallies = NEW(Tally, scene->body_count);
    Status status =
        parallel_agree(comm, filling_create(scene, scene->frequencies[0], report, &filling));
    if (status == STATUS_OK)
        status = survey_filling(comm, filling, tallies, report, survey, kept);
    filling_destroy(filling);
    free(tallies);
    phase_end(phase);
    return status;
}

Status solver_survey(MPI_Comm comm, const Scene *scene, Report *report, Survey *survey)
{
    return survey_scene(comm, scene, report, survey, NULL);
}

Status solver_survey_roughly(MPI_Comm comm, const Scene *scene, Report *report, Survey *survey)
{
    *survey = (Survey){.body_volume = NEW(double, scene->body_count)};
    TRY(check_settings(scene));
    TRY(census_estimate(comm, scene, survey->body_volume));
    double unknowns = 0;
    for (int b = 0; b < scene->body_count; b++)
        if (scene->region_materials[scene->bodies[b].first_region] != scene->background)
            unknowns += 3 * survey->body_volume[b] / pow(scene->grid.step, 3);
    for (int a = 0; a < 3; a++)
        unknowns /= scene->walls[a] == WALL_NONE ? 1 : 2;
    survey->unknowns = llround(unknowns);
    judge_sampling(scene, report, survey);
    return STATUS_OK;
}

Status solver_survey_ahead(Solver *solver, const Scene *scene, Report *report, Survey *survey)
{
    const double start = MPI_Wtime();
    medium_destroy(solver->surveyed);
    solver->surveyed = NULL;
    solver->surveyed_fingerprint = scene->fingerprint;
    const Status status = survey_scene(solver->comm, scene, report, survey, &solver->surveyed);
    solver->surveyed_s = MPI_Wtime() - start;
    return status;
}
