#include "study/thermal/plan.h"

#include "base/alloc.h"
#include "scene/outputs.h"

enum {
    BATCH_SIZE = 4,
    MODES_PER_ITEM = 16,
    MAX_MODAL_ITEMS = 256,     /* each keeps a map, so this bounds a checkpoint */
    AUTO_TRACE_UNKNOWNS = 8000 /* a matrix of 1 GB */
};

bool plan_wants_pattern(const Scene *scene)
{
    return scene->outputs->far_field.theta.count > 0;
}

double plan_temperature(const Scene *scene, int body, int index)
{
    const double own = scene->bodies[body].temperature;
    return isnan(own) ? scene->thermal->warmth.temperatures.values[index] : own;
}

bool *plan_lossy_bodies(const Scene *scene, double frequency)
{
    bool *lossy = NEW(bool, scene->body_count);
    Complex *eps = NEW(Complex, scene->region_count);
    scene_region_eps(scene, frequency, eps);
    for (int32_t r = 0; r < scene->region_count; r++)
        if (!eps_is_pec(eps[r]) && cimag(eps[r]) != 0)
            lossy[scene_region_body(scene, r)] = true;
    free(eps);
    return lossy;
}

static bool is_silent(const Scene *scene, double frequency)
{
    bool *lossy = plan_lossy_bodies(scene, frequency), silent = true;
    for (int b = 0; b < scene->body_count && silent; b++)
        for (int t = 0; lossy[b] && t < scene->thermal->warmth.temperatures.count; t++)
            silent &= plan_temperature(scene, b, t) == 0;
    free(lossy);
    return silent;
}

void plan_bounds(const Scene *scene, double corner[3], double size[3])
{
    const Grid *grid = &scene->grid;
    double lo[3] = {INFINITY, INFINITY, INFINITY}, hi[3] = {-INFINITY, -INFINITY, -INFINITY};
    for (int b = 0; b < scene->body_count; b++) {
        if (shape_region_count(scene->bodies[b].shape) == 1 &&
            scene->region_materials[scene->bodies[b].first_region] == scene->background)
            continue;
        double from[3], to[3];
        shape_bounds(scene->bodies[b].shape, from, to);
        for (int a = 0; a < 3; a++) {
            lo[a] = fmin(lo[a], from[a]);
            hi[a] = fmax(hi[a], to[a]);
        }
    }
    for (int a = 0; a < 3; a++) {
        const double end = grid->origin[a] + grid->cells[a] * grid->step;
        corner[a] = fmin(fmax(lo[a], grid->origin[a]), end);
        size[a] = fmax(fmin(hi[a], end) - corner[a], 0);
    }
}

/* The wavenumber times a radius between those of the spheres in and around the shapes' box. */
static double electrical_radius(const Scene *scene, double frequency)
{
    double corner[3], size[3];
    plan_bounds(scene, corner, size);
    const double diagonal = hypot(size[0], hypot(size[1], size[2])) / scene->grid.step;
    return 0.4 * diagonal * creal(scheme_wavenumber(scene, frequency));
}

double plan_mode_estimate(const Scene *scene, double frequency, double fraction)
{
    const double size = electrical_radius(scene, frequency);
    const double degree = fmax(1, size + 0.75 * cbrt(size * pow(log10(fraction), 2)));
    return 2 * degree * (degree + 2);
}

/* In the time of one of LAPACK's flops. A product takes about 4000 of them for each cell, and the
 * iterations grow with the densest material's index and with the size. */
static double solve_cost(const Scene *scene, const Survey *survey, double frequency)
{
    Complex *eps = NEW(Complex, scene->region_count);
    scene_region_eps(scene, frequency, eps);
    double contrast = 1;
    for (int32_t r = 0; r < scene->region_count; r++)
        contrast = fmax(contrast, fmin(cabs(eps[r] / scene_background_eps(scene, frequency)), 1e3));
    free(eps);
    const double index = sqrt(contrast), size = electrical_radius(scene, frequency);
    const double iterations = fmin(5 * index * (1 + index * size / 3), (double)survey->unknowns);
    return iterations * 4000 * (double)box_count(scheme_lattice(scene));
}

static ThermalMethod cheapest(const Scene *scene, const Survey *survey, double frequency)
{
    const Thermal *thermal = scene->thermal;
    const double n = (double)survey->unknowns, solve = solve_cost(scene, survey, frequency);
    const double modes = plan_mode_estimate(scene, frequency, scene->solver.tolerance);
    const double for_pattern = plan_wants_pattern(scene) ? 2 : 1;
    const double for_field = thermal->rms_field ? thermal->field_realizations : 0;
    const double modal = (modes * for_pattern + for_field) * solve;
    double trace = INFINITY, sampled = INFINITY;
    if (n <= AUTO_TRACE_UNKNOWNS)
        trace = n * n * (n * (thermal->rms_field ? 32 : 8) / 3 + 16 * modes + 1000);
    /* A realization's relative variance is one over the number of modes that carry the power. */
    if (thermal->target_error > 0)
        sampled =
            solve * (for_field + for_pattern * fmax(PLAN_FEWEST_REALIZATIONS,
                                                    3 / (modes * pow(thermal->target_error, 2))));
    if (sampled < fmin(trace, modal))
        return THERMAL_MONTE_CARLO;
    return trace < modal ? THERMAL_TRACE : THERMAL_MODAL;
}

Plan plan_of(const Scene *scene, const Survey *survey, double frequency)
{
    const Thermal *thermal = scene->thermal;
    Plan plan = {.method = thermal->method == THERMAL_AUTO ? cheapest(scene, survey, frequency)
                                                           : thermal->method,
                 .silent = survey->unknowns == 0 || is_silent(scene, frequency)};
    if (plan.silent || plan.method == THERMAL_TRACE) {
        plan.exact_items = 1;
    } else if (plan.method == THERMAL_MODAL) {
        const double modes = plan_mode_estimate(scene, frequency, scene->solver.tolerance);
        plan.exact_items = (int64_t)fmin(ceil(modes / MODES_PER_ITEM), MAX_MODAL_ITEMS);
        plan.solves_per_item = (int)fmin(modes / (double)plan.exact_items, 1e6);
        plan.realizations = thermal->rms_field ? thermal->field_realizations : 0;
    } else {
        plan.realizations = thermal->realizations;
        plan.solves_per_item = BATCH_SIZE;
    }
    plan.items = plan.exact_items + (plan.realizations + BATCH_SIZE - 1) / BATCH_SIZE;
    return plan;
}

Batch plan_batch(const Plan *plan, int64_t item)
{
    const int64_t first = (item - plan->exact_items) * BATCH_SIZE;
    const int64_t left = plan->realizations - first;
    return (Batch){first, left < BATCH_SIZE ? left : BATCH_SIZE};
}
