#include "api/ladder.h"

#include "base/alloc.h"
#include "scene/values.h"

#include <math.h>
#include <string.h>

/* From the coarsest step to the finest. Less leaves the trend in the scatter, and each factor of
 * two costs ten times the work. */
#define SPAN 2.5
/* A coarser grid than either of these says nothing about the limit. */
#define LEAST_PER_WAVELENGTH 10.0
#define LEAST_ACROSS 10.0

static int64_t common_divisor(int64_t a, int64_t b)
{
    return b == 0 ? a : common_divisor(b, a % b);
}

/* The point from which grid planes are counted, whatever the step. */
static void find_anchor(const Scene *scene, double anchor[3])
{
    Tree *tree = NULL;
    memcpy(anchor, scene->grid.origin, sizeof scene->grid.origin);
    if (scene->grid_is_fixed ||
        tree_parse(scene->path, scene->text, strlen(scene->text), &tree) != STATUS_OK)
        return;
    tree->length_unit = scene->length_unit;
    anchor[0] = anchor[1] = anchor[2] = 0;
    read_vector(node_at(node_at(tree->root, "grid"), "center"), LENGTH, anchor);
    tree_destroy(tree);
}

/* The greatest number of steps of which every length that must stay whole is a multiple, or zero if
 * there is no such length. */
static int64_t whole_steps(const Scene *scene)
{
    int64_t unit = 0;
    for (int a = 0; a < 3 && scene->grid_is_fixed; a++)
        unit = common_divisor(unit, scene->grid.cells[a]);
    double anchor[3];
    find_anchor(scene, anchor);
    Complex *eps = NEW(Complex, scene->region_count);
    scene_region_eps(scene, scene->frequencies[0], eps);
    const Complex background = scene_background_eps(scene, scene->frequencies[0]);
    bool after_metal = false; /* a later dielectric may cut a slot in it */
    for (int i = 0; i < scene->body_count; i++) {
        const Body *body = &scene->bodies[i];
        const Complex own = eps[body->first_region];
        after_metal |= eps_is_pec(own) || eps_is_conductor(own / background);
        if (!body->is_port && !after_metal && scene->smoothing)
            continue;
        double faces[2][3];
        shape_bounds(body->shape, faces[0], faces[1]);
        for (int f = 0; f < 6; f++) {
            const double steps = fabs(faces[f / 3][f % 3] - anchor[f % 3]) / scene->grid.step;
            if (steps < 1e9 && fabs(steps - round(steps)) < 1e-6)
                unit = common_divisor(unit, (int64_t)round(steps));
        }
    }
    free(eps);
    return unit;
}

/* The coarsest refinement worth solving, where 1 is the scene's own step. */
static double least_refinement(const Scene *scene, double voxels_per_wavelength)
{
    const int *cells = scene->grid.cells;
    double least = fmax(0.5, LEAST_ACROSS / max_int(cells[0], max_int(cells[1], cells[2])));
    if (voxels_per_wavelength > 0)
        least = fmax(least, LEAST_PER_WAVELENGTH / voxels_per_wavelength);
    return fmin(least, 1);
}

Ladder ladder_choose(const Scene *scene, double voxels_per_wavelength, int count)
{
    const double unit = (double)whole_steps(scene);
    /* Where only whole refinements are allowed, a fourth would cost 64 times the voxels. */
    Ladder ladder = {.count = count > 0 ? count : unit == 1 ? 3 : 4};
    const double ratio = pow(SPAN, 1.0 / (min_int(ladder.count, 4) - 1));
    const double room = log(least_refinement(scene, voxels_per_wavelength)) / -log(ratio);
    const int own = min_int((int)(room + 1e-9), ladder.count - 2);
    double previous = 0;
    for (int i = 0; i < ladder.count; i++) {
        double refinement = pow(ratio, i - own);
        if (unit > 0) {
            /* Rounding must neither repeat a step nor push the scene's own out of the ladder. */
            const double rounded = fmax(round(refinement * unit), previous + 1);
            previous = previous < unit ? fmin(rounded, unit) : rounded;
            refinement = previous / unit;
        }
        ladder.steps[i] = scene->grid.step / refinement;
    }
    return ladder;
}

static int falling(const void *first, const void *second)
{
    const double a = *(const double *)first, b = *(const double *)second;
    return (a < b) - (a > b);
}

Status ladder_take(const Scene *scene, int count, const double *steps, Ladder *ladder)
{
    ladder->count = count;
    for (int i = 0; i < count; i++) {
        if (!isfinite(steps[i]) || steps[i] <= 0)
            return BAD_INPUT("a step must be positive, got %g", steps[i]);
        ladder->steps[i] = steps[i] * scene->length_unit;
    }
    qsort(ladder->steps, (size_t)count, sizeof(double), falling);
    for (int i = 1; i < count; i++)
        if (ladder->steps[i - 1] < 1.01 * ladder->steps[i])
            return BAD_INPUT("the steps %g and %g are too close to show a trend",
                             ladder->steps[i - 1] / scene->length_unit,
                             ladder->steps[i] / scene->length_unit);
    return STATUS_OK;
}
