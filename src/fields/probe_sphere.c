/* The field on an enclosing sphere is band-limited too, so a fine grid of angles is interpolated
 * from a coarse one. */
#include "fields/probe.h"

#include "base/alloc.h"
#include "base/parallel.h"
#include "fields/space.h"
#include "fields/sphere_series.h"
#include "fields/weights.h"

typedef struct {
    const Probe *probe;
    double origin[3], radius; /* in cells */
    Complex *const *e;
} Shell;

static void point_on(const Shell *shell, const Direction *direction, double point[3])
{
    for (int a = 0; a < 3; a++)
        point[a] = shell->origin[a] + shell->radius * direction->r[a];
}

/* [theta][phi][component], which the caller frees. */
static Complex *scattered_on(const Shell *shell, Angles angles)
{
    const int64_t count = (int64_t)angles.theta_count * angles.phi_count;
    Complex *e = NEW(Complex, 3 * count);
    for (int64_t i = 0; i < count; i++) {
        const Direction direction =
            direction_at(angles.theta[i / angles.phi_count], angles.phi[i % angles.phi_count]);
        double point[3];
        point_on(shell, &direction, point);
        radiator_add(shell->probe->radiator, point, e + 3 * i);
    }
    parallel_sum(shell->probe->solution->info.comm, (double *)e, 6 * count);
    return e;
}

static void store(void *context, int64_t place, const Direction *direction,
                  const Complex scattered[3])
{
    const Shell *shell = context;
    const Incident *incident = shell->probe->incident;
    Complex e[3] = {0};
    if (incident && incident->impressed_count > 0) {
        double point[3];
        point_on(shell, direction, point);
        incident_at(incident, point, e);
    }
    for (int c = 0; c < 3; c++)
        e[c] += scattered[c];
    shell->e[0][place] = component_along(e, direction->r);
    shell->e[1][place] = component_along(e, direction->theta);
    shell->e[2][place] = component_along(e, direction->phi);
}

/* Past kR, the harmonics of sources within R fall as (R / radius)^n. */
static double degree_needed(const Shell *shell)
{
    const SystemInfo *info = &shell->probe->solution->info;
    const double reach = reach_of(info->lattice, shell->origin), tolerance = 1e-7;
    if (reach >= shell->radius || cabs(info->k) * reach > 1e4)
        return INFINITY;
    return band_limit(cabs(info->k) * reach, tolerance) +
           log(tolerance) / log(reach / shell->radius) + 3;
}

static void interpolate(Shell *shell, int degree, Angles angles)
{
    SphereSeries series = sphere_series_create(degree);
    double *theta = NEW(double, series.n), *phi = NEW(double, series.n);
    for (int i = 0; i < series.n; i++) {
        theta[i] = sphere_series_theta(&series, i);
        phi[i] = sphere_series_phi(&series, i);
    }
    Complex *samples = scattered_on(shell, (Angles){series.n / 2, series.n, theta, phi});
    sphere_series_fit(&series, samples);
    sphere_series_visit(&series, angles, store, shell);
    free(theta);
    free(phi);
    free(samples);
    sphere_series_destroy(&series);
}

void probe_sphere(const Probe *probe, double radius, Angles angles, Complex *const e[3])
{
    const Grid *grid = &probe->solution->info.grid;
    Shell shell = {.probe = probe, .radius = radius / grid->step, .e = e};
    to_cells(grid, (double[3]){0}, shell.origin);
    const int64_t count = (int64_t)angles.theta_count * angles.phi_count;
    const double degree = degree_needed(&shell);
    if (2 * degree * degree < (double)count) {
        interpolate(&shell, (int)degree, angles);
        return;
    }
    Complex *scattered = scattered_on(&shell, angles);
    for (int64_t i = 0; i < count; i++) {
        const Direction direction =
            direction_at(angles.theta[i / angles.phi_count], angles.phi[i % angles.phi_count]);
        store(&shell, i, &direction, scattered + 3 * i);
    }
    free(scattered);
}
