/* When a coarse grid pays, and how coarse it may be. The limits are measured, on spheres and boxes.
 */
#include "base/alloc.h"
#include "solver/coarse.h"

/* Voxels that the coarse grid keeps, in the shortest wavelength and along the longest side. */
static const double COARSE_SAMPLING = 5.9, COARSE_SIDE = 12;
/* A coarse solve takes tens of steps, so each must cost this many times less than a fine one. */
static const double LEAST_SAVING = 35;
/* Radians by which the densest material delays a wave across the grid; fewer resonate too little.
 */
static const double LEAST_DELAY = 4;
/* Up to the first contrast a short memory does; beyond the second the transfer is too poor. */
static const double MILD_CONTRAST = 6, MOST_CONTRAST = 16;

enum { LEAST_SITES = 30000, MOST_FACTOR = 8, MILD_RESTART = 5 };

/* Infinite if any material is not a dielectric denser than the background. */
static double find_contrast(const Scene *scene, double frequency)
{
    const Complex background = scene_background_eps(scene, frequency);
    Complex *eps = NEW(Complex, scene->region_count);
    double contrast = 1;
    scene_region_eps(scene, frequency, eps);
    for (int32_t r = 0; r < scene->region_count; r++) {
        const bool dense = !eps_is_pec(eps[r]) && creal(eps[r] / background) > 1 - 1e-9;
        contrast = fmax(contrast, dense ? cabs(eps[r] / background) : INFINITY);
    }
    free(eps);
    return contrast;
}

CoarsePlan coarse_plan(const Scene *scene, double frequency)
{
    const CoarsePlan none = {0};
    if (scene->solver.preconditioner != PRECOND_AUTO || scene->scheme != SCHEME_EDGE ||
        scene->ports || box_count(medium_frame(scene).kept) < LEAST_SITES)
        return none;
    const int *cells = scene->grid.cells, side = max_int(cells[0], max_int(cells[1], cells[2]));
    const double contrast = find_contrast(scene, frequency), index = sqrt(contrast);
    const double k = cabs(scheme_wavenumber(scene, frequency));
    if (contrast > MOST_CONTRAST || (index - 1) * k * side < LEAST_DELAY)
        return none;
    const double most = fmin(2 * PI / (k * index) / COARSE_SAMPLING, side / COARSE_SIDE);
    const int factor = (int)fmax(1, fmin(most, MOST_FACTOR));
    double saving = 1;
    for (int a = 0; a < 3; a++)
        saving *= (cells[a] + 2) / (ceil((double)cells[a] / factor) + 2);
    if (saving < LEAST_SAVING)
        return none;
    return (CoarsePlan){factor, contrast,
                        contrast <= MILD_CONTRAST ? MILD_RESTART : COARSE_MOST_RESTART};
}
