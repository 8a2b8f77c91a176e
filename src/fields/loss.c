/* A site turns omega eps0 step^3 / 2 times -Im(eps_bg u conj(E)) into heat, with u = E + p. */
#include "fields/solution.h"

#include "base/alloc.h"
#include "base/parallel.h"
#include "fields/space.h"
#include "scheme/labels.h"

typedef struct {
    const Solution *solution;
    Complex *eps; /* of each region, relative to vacuum */
} Heating;

static double own_loss(const Heating *heating, int32_t region)
{
    const Complex background = heating->solution->info.background;
    return region < 0 || heating->eps[region] == background || eps_is_pec(heating->eps[region])
               ? 0
               : -cimag(heating->eps[region]);
}

/* The bodies' share of a mixed cell's heat. Its parts have the same tangential field and the same
 * normal flux; the site knows one component of each, and the normal says which weighs how much. */
static double share_of_mixture(const Heating *heating, const double point[3], int c, Complex e,
                               Complex u)
{
    const Complex background = heating->solution->info.background;
    Mix mix;
    raster_mix(heating->solution->filling->raster, point, &mix);
    double steepest = 0, normal = 0;
    for (int i = 0; i < mix.count; i++) {
        const double slope = norm_of(mix.parts[i].gradient);
        if (slope > steepest) {
            steepest = slope;
            normal = pow(mix.parts[i].gradient[c] / slope, 2);
        }
    }
    double own = 0, all = 0;
    for (int i = 0; i < mix.count; i++) {
        const int32_t region = mix.parts[i].region;
        const Complex eps = region < 0 ? background : heating->eps[region];
        const double square = (1 - normal) * abs2(e) + normal * abs2(u * background / eps);
        own += mix.parts[i].fraction * own_loss(heating, region) * square;
        all -= mix.parts[i].fraction * cimag(eps) * square;
    }
    return all > 0 ? own / all : 0;
}

static double share_of_bodies(const Heating *heating, int16_t label, const Site *site, Complex e,
                              Complex u)
{
    const Body *body = &heating->solution->scene->bodies[label_body(label)];
    if (!label_is_mixture(label) && shape_region_count(body->shape) == 1)
        return own_loss(heating, body->first_region) > 0;
    double point[3];
    site_position(heating->solution->info.scheme, site, point);
    if (label_is_mixture(label))
        return share_of_mixture(heating, point, site->component, e, u);
    return own_loss(heating, raster_region_at(heating->solution->filling->raster, point)) > 0;
}

static double sum_in_lossy_background(const Heating *heating)
{
    const Solution *solution = heating->solution;
    double sum = 0;
    FOR_BOX (at, solution->p.part)
        for (int c = 0; c < 3; c++) {
            const int16_t label = volume_int16(&solution->labels, at)[c];
            const Complex e = volume_complex(&solution->field, at)[c];
            const Complex u = e + volume_complex(&solution->p, at)[c];
            if (label != LABEL_BACKGROUND)
                sum -= cimag(solution->info.background * u * conj(e)) *
                       share_of_bodies(heating, label, &(Site){{at[0], at[1], at[2]}, c}, e, u);
        }
    return sum;
}

static double sum_in_lossless_background(const Solution *solution)
{
    const Complex *p = solution->p.data, *e = solution->field.data;
    double sum = 0;
    for (int64_t i = 0; i < 3 * box_count(solution->p.part); i++)
        sum -= cimag(p[i] * conj(e[i]));
    return sum * creal(solution->info.background);
}

double solution_lost_power(const Solution *solution)
{
    const Scene *scene = solution->scene;
    const SystemInfo *info = &solution->info;
    Heating heating = {.solution = solution, .eps = NEW(Complex, scene->region_count)};
    scene_region_eps(scene, info->frequency, heating.eps);
    bool any_loss = false; /* without it, the sum would be rounding errors */
    for (int32_t region = 0; region < scene->region_count; region++)
        any_loss = any_loss || own_loss(&heating, region) != 0;

    double sum = 0;
    if (any_loss && cimag(info->background) == 0)
        sum = sum_in_lossless_background(solution);
    else if (any_loss)
        sum = sum_in_lossy_background(&heating);
    free(heating.eps);
    parallel_sum(info->comm, &sum, 1);
    return PI * info->frequency * EPSILON_0 * pow(info->grid.step, 3) * sum;
}
