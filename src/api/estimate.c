#include "api/estimate.h"

#include "base/alloc.h"
#include "base/memory_limit.h"
#include "base/parallel.h"
#include "campaign/preflight.h"
#include "scheme/census.h"

#include <string.h>

enum {
    EXACT_CELLS = 1 << 24,  /* 256 cubed */
    SAMPLE_CELLS = 1 << 19, /* looked at for all bodies together */
    SEPARATE_BODIES = 64    /* up to which each is measured on a grid of its own */
};

bool estimate_is_needed(const Scene *scene)
{
    return box_count(grid_box(&scene->grid)) > EXACT_CELLS;
}

/* The voxels around a body, with one to spare for a conductor that snaps outwards. */
static Box box_around(const Grid *grid, const Body *body)
{
    double lo[3], hi[3];
    shape_bounds(body->shape, lo, hi);
    Box box;
    for (int a = 0; a < 3; a++) {
        const double first = floor((lo[a] - grid->origin[a]) / grid->step) - 1;
        const double end = ceil((hi[a] - grid->origin[a]) / grid->step) + 1;
        box.lo[a] = (int)fmin(fmax(first, 0), grid->cells[a] - 1);
        box.n[a] = (int)fmin(fmax(end, box.lo[a] + 1), grid->cells[a]) - box.lo[a];
    }
    return box;
}

/* Gives each body's volume within a box, in the scene's voxels, from about `samples` larger ones.
 */
static Status measure(MPI_Comm comm, const Scene *scene, Box box, double samples, Tally *tallies)
{
    Scene coarse = *scene;
    int factor = 0;
    do {
        factor++;
        for (int a = 0; a < 3; a++)
            coarse.grid.cells[a] = (box.n[a] + factor - 1) / factor;
    } while ((double)box_count(grid_box(&coarse.grid)) > samples);
    for (int a = 0; a < 3; a++) {
        coarse.grid.origin[a] += box.lo[a] * scene->grid.step;
        coarse.walls[a] = WALL_NONE;
    }
    coarse.grid.step *= factor;
    coarse.smoothing |= factor > 1;
    memset(tallies, 0, (size_t)scene->body_count * sizeof *tallies);
    Filling *filling = NULL;
    Status status =
        parallel_agree(comm, filling_create(&coarse, scene->frequencies[0], NULL, &filling));
    if (status == STATUS_OK)
        status = census_take(comm, filling, tallies);
    filling_destroy(filling);
    for (int b = 0; b < scene->body_count; b++)
        tallies[b].cells *= pow(factor, 3);
    return status;
}

static Status measure_bodies(MPI_Comm comm, const Scene *scene, double *volumes)
{
    const int count = scene->body_count;
    Tally *tallies = NEW(Tally, count);
    Status status = STATUS_OK;
    if (count > SEPARATE_BODIES)
        status = measure(comm, scene, grid_box(&scene->grid), SAMPLE_CELLS, tallies);
    for (int b = 0; b < count && status == STATUS_OK; b++) {
        if (count <= SEPARATE_BODIES)
            status = measure(comm, scene, box_around(&scene->grid, &scene->bodies[b]),
                             (double)SAMPLE_CELLS / count, tallies);
        volumes[b] = tallies[b].cells * pow(scene->grid.step, 3);
    }
    free(tallies);
    return status;
}

static double least_sampling(const Scene *scene)
{
    double densest = 0; /* the largest frequency times index */
    Complex *eps = NEW(Complex, scene->region_count);
    for (int f = 0; f < scene->frequency_count; f++) {
        const double frequency = scene->frequencies[f];
        const Complex background = scene_background_eps(scene, frequency);
        scene_region_eps(scene, frequency, eps);
        densest = fmax(densest, frequency * sqrt(cabs(background)));
        for (int32_t r = 0; r < scene->region_count; r++)
            if (!eps_is_conductor(eps[r] / background) && !eps_is_pec(eps[r]))
                densest = fmax(densest, frequency * sqrt(cabs(eps[r])));
    }
    free(eps);
    return SPEED_OF_LIGHT / (densest * scene->grid.step);
}

static Status estimate_survey(MPI_Comm comm, const Scene *scene, Survey *survey)
{
    survey->body_volume = NEW(double, scene->body_count);
    TRY(measure_bodies(comm, scene, survey->body_volume));
    double unknowns = 0;
    for (int b = 0; b < scene->body_count; b++)
        if (scene->region_materials[scene->bodies[b].first_region] != scene->background)
            unknowns += 3 * survey->body_volume[b] / pow(scene->grid.step, 3);
    for (int a = 0; a < 3; a++)
        unknowns /= scene->walls[a] == WALL_NONE ? 1 : 2;
    survey->unknowns = llround(unknowns);
    survey->voxels_per_wavelength = least_sampling(scene);
    return STATUS_OK;
}

Status estimate_admit(const Scene *scene, double needed, double at_hand)
{
    if (needed <= at_hand)
        return STATUS_OK;
    const int *cells = scene->grid.cells;
    const bool large = needed >= 1 << 30;
    const double unit = large ? 1 << 30 : 1 << 20;
    const char *name = large ? "GiB" : "MiB";
    return BAD_INPUT(
        "%s: the grid of %d x %d x %d voxels needs about %.1f %s of memory a rank, and "
        "this machine has %.1f %s to give; use a larger grid.step or more nodes",
        scene->path, cells[0], cells[1], cells[2], needed / unit, name, at_hand / unit, name);
}

Status estimate_preflight(MPI_Comm comm, const Scene *scene, int ranks, int groups, Report *report,
                          Preflight *preflight)
{
    const int here = parallel_size(comm);
    *preflight = (Preflight){.ranks = ranks > 0 ? ranks : here, .items = scene->frequency_count};
    preflight->bytes_at_hand = memory_at_hand(comm) * here / preflight->ranks;
    TRY(estimate_survey(comm, scene, &preflight->survey));
    preflight_choose_groups(scene, min_int(groups, preflight->ranks), preflight->items, preflight);
    report_note(report, "on so large a grid the unknowns and the large shapes' volumes are "
                        "estimates, and the checks that need every voxel are left to the run");
    const Status status = preflight_check_memory(scene, preflight);
    if (status != STATUS_OK && ranks > 0)
        report_warning(report, "%s", error_message());
    return ranks > 0 ? STATUS_OK : status;
}
