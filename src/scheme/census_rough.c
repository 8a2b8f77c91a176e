/* The bodies' volumes on a very large grid, found in a moment on coarser ones. */
#include "base/alloc.h"
#include "base/parallel.h"
#include "scheme/census.h"

#include <string.h>

enum {
    SAMPLE_CELLS = 1 << 19, /* looked at for all bodies together */
    SEPARATE_BODIES = 64    /* up to which each is measured on a grid of its own */
};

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

Status census_estimate(MPI_Comm comm, const Scene *scene, double *volumes)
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
