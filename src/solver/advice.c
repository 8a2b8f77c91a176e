#include "solver/advice.h"

#include "base/alloc.h"

/* The limits are measured on spheres, and are relative to the background. */
static const double VOXEL_CONTRAST = 5; /* from which the voxel scheme errs by many per cent */
/* A staircase has plasmons of its own from this Re eps up to zero, unless the loss damps them. */
static const double PLASMON_FLOOR = -12, PLASMON_DAMPING = 3;
static const double NEAR_ZERO = 0.05; /* below which smoothing adds more error than it removes */
static const double THIN_SKIN = 0.5;  /* in steps */

static void warn_of_voxel_scheme(const Filling *filling, int body, int32_t region, Report *report)
{
    const char *place = filling->scene->bodies[body].place;
    double lo[3], hi[3];
    raster_shape_bounds(filling->raster, body, lo, hi);
    const double thickness = fmin(hi[0] - lo[0], fmin(hi[1] - lo[1], hi[2] - lo[2]));
    if (filling->conductor[region] && thickness > 1.5)
        report_warning(report,
                       "%s: a conductor more than one voxel thick does not converge in the "
                       "voxel scheme; use `scheme: edge`",
                       place);
    if (!filling->conductor[region] && cabs(filling->eps[region]) > VOXEL_CONTRAST)
        report_warning(report,
                       "%s: at a contrast above %g the voxel scheme's fields are 10 %% or more "
                       "off on usual grids; use `scheme: edge`",
                       place, VOXEL_CONTRAST);
}

static void warn_of_bodies(const Filling *filling, const Tally *tallies, Report *report)
{
    for (int32_t r = 0; r < filling->scene->region_count; r++) {
        const int body = filling->body[r];
        if (filling->inverse[r] == 1)
            continue;
        if (tallies[body].sites == 0 && (filling->conductor[r] || tallies[body].cells < 1e-12) &&
            (tallies[body].cells < 1e-12 || shape_region_count(filling->shapes[body]) == 1))
            report_warning(report,
                           "%s: nothing of it is left on the grid: other shapes cover it, or "
                           "it is too small for the step",
                           filling->scene->bodies[body].place);
        else if (!filling->scheme->on_edges)
            warn_of_voxel_scheme(filling, body, r, report);
    }
}

/* A region's material at one frequency. */
typedef struct {
    const Filling *filling;
    int32_t region;
    const char *place;
    double frequency;
    Complex eps; /* relative to the background */
} Matter;

static bool tell_of_plasmons(const Matter *matter, Report *report)
{
    const Complex eps = matter->eps;
    if (creal(eps) >= 0 || creal(eps) < PLASMON_FLOOR || -cimag(eps) > PLASMON_DAMPING)
        return false;
    report_warning(report,
                   "%s: at %g Hz its relative permittivity is %.3g, where the grid's staircase has "
                   "surface plasmons of its own; results may be tens of per cent off",
                   matter->place, matter->frequency, creal(eps));
    return true;
}

static bool tell_of_near_zero(const Matter *matter, Report *report)
{
    if (creal(matter->eps) < 0 || cabs(matter->eps) >= NEAR_ZERO ||
        !matter->filling->scene->smoothing)
        return false;
    report_warning(report,
                   "%s: at %g Hz its relative permittivity is so near zero that smoothing adds "
                   "errors; compare with `grid.smoothing: false`",
                   matter->place, matter->frequency);
    return true;
}

/* The current then flows in a layer one step deep. In emission that loss is the whole result. */
static bool tell_of_skin(const Matter *matter, Report *report)
{
    const Scene *scene = matter->filling->scene;
    if (!eps_is_conductor(matter->eps) || cimag(matter->eps) == 0 ||
        scene->bodies[matter->filling->body[matter->region]].is_port)
        return false;
    const Complex k = scheme_wavenumber(scene, matter->frequency) * csqrt(matter->eps);
    const double skin = 1 / fabs(cimag(k)), film = matter->filling->film[matter->region];
    if (skin >= THIN_SKIN * (film > 0 ? film : 1))
        return false;
    (scene->thermal ? report_warning : report_note)(
        report,
        "%s: the grid does not resolve its skin depth of %.2g steps at %g Hz, so its own %s comes "
        "out too low",
        matter->place, skin, matter->frequency, scene->thermal ? "emission" : "loss");
    return true;
}

/* Each is told once, for the first body that it concerns. */
static void tell_of_materials(const Filling *filling, const Tally *tallies, Report *report)
{
    bool (*untold[])(const Matter *, Report *) = {tell_of_plasmons, tell_of_near_zero,
                                                  tell_of_skin};
    const Scene *scene = filling->scene;
    Complex *eps = NEW(Complex, scene->region_count);
    for (int f = 0; f < scene->frequency_count; f++) {
        const double frequency = scene->frequencies[f];
        const Complex background = scene_background_eps(scene, frequency);
        scene_region_eps(scene, frequency, eps);
        for (int32_t r = 0; r < scene->region_count; r++) {
            const int body = filling->body[r];
            if (eps_is_pec(eps[r]) || tallies[body].cells + tallies[body].sites == 0)
                continue;
            const Matter matter = {filling, r, scene->bodies[body].place, frequency,
                                   eps[r] / background};
            for (int t = 0; t < COUNT_OF(untold); t++)
                if (untold[t] && untold[t](&matter, report))
                    untold[t] = NULL;
        }
    }
    free(eps);
}

void advise_on_bodies(const Filling *filling, const Tally *tallies, Report *report)
{
    warn_of_bodies(filling, tallies, report);
    tell_of_materials(filling, tallies, report);
}
