#include "study/ports/lobes.h"

#include "fields/direction.h"

#define NOISE_FLOOR 1e-10

/* One side of a great circle through the peak. Its bearing counts from theta's unit vector towards
 * phi's. */
typedef struct {
    const Pattern *pattern;
    Direction peak;
    double bearing, spacing;
} Cut;

static double cut_power(const Cut *cut, double distance)
{
    double r[3];
    for (int a = 0; a < 3; a++)
        r[a] = cos(distance) * cut->peak.r[a] +
               sin(distance) *
                   (cos(cut->bearing) * cut->peak.theta[a] + sin(cut->bearing) * cut->peak.phi[a]);
    Complex field[2];
    cut->pattern->at(cut->pattern->context, atan2(hypot(r[0], r[1]), r[2]), atan2(r[1], r[0]),
                     field);
    return abs2(field[0]) + abs2(field[1]);
}

/* How far the power stays above a level, up to a full turn. */
static double distance_to_level(const Cut *cut, double level)
{
    int steps = 1;
    while (cut_power(cut, steps * cut->spacing) > level)
        if (++steps * cut->spacing > 2 * PI)
            return 2 * PI;
    double inside = (steps - 1) * cut->spacing, outside = steps * cut->spacing;
    for (int halving = 0; halving < 30; halving++) {
        const double middle = (inside + outside) / 2;
        *(cut_power(cut, middle) > level ? &inside : &outside) = middle;
    }
    return inside;
}

/* The highest lobe from a distance on. It leaves out the back lobe, which has neither a dip nor
 * half its power between its top and the opposite direction. */
static double highest_lobe_beyond(const Cut *cut, double start)
{
    double highest = 0, pending = 0, before = 0, here = 0;
    const int first = (int)ceil(start / cut->spacing), last = (int)lround(PI / cut->spacing);
    for (int i = first; i <= last; i++) {
        const double after = cut_power(cut, i * cut->spacing);
        if (i >= first + 2 && here > before && here >= after) {
            const double shift = (after - before) / (2 * (2 * here - before - after));
            pending = fmax(pending, fmax(here, cut_power(cut, (i - 1 + shift) * cut->spacing)));
        }
        if (after < pending / 2 || after > here)
            highest = fmax(highest, pending);
        before = here;
        here = after;
    }
    return highest;
}

/* Returns the beam's width in one plane, and raises its side-lobe level to what that plane holds.
 */
static double measure_plane(Cut cut, double peak, Lobes *lobes)
{
    double width = 0;
    for (int side = 0; side < 2; side++) {
        const double edge = distance_to_level(&cut, peak / 2);
        const double lobe = highest_lobe_beyond(&cut, edge) / peak;
        if (lobe > NOISE_FLOOR)
            lobes->side_lobe = fmax(lobes->side_lobe, lobe);
        width += edge;
        cut.bearing += PI;
    }
    return fmin(width, 2 * PI);
}

Lobes lobes_measure(const Pattern *pattern, double theta, double phi)
{
    Complex field[2];
    pattern->at(pattern->context, theta, phi, field);
    const double peak = abs2(field[0]) + abs2(field[1]);
    Lobes lobes = {0};
    if (peak == 0)
        return lobes;
    /* The tilt of the polarisation ellipse, from two Stokes parameters. A circle has none. */
    const double q = abs2(field[0]) - abs2(field[1]), u = 2 * creal(field[0] * conj(field[1]));
    Cut cut = {.pattern = pattern,
               .peak = direction_at(theta, phi),
               .bearing = hypot(q, u) < 1e-3 * peak ? 0 : atan2(u, q) / 2,
               .spacing = PI / (4 * max_int(pattern->degree, 4))};
    lobes.e_plane_width = measure_plane(cut, peak, &lobes);
    cut.bearing += PI / 2;
    lobes.h_plane_width = measure_plane(cut, peak, &lobes);
    const double back = cut_power(&cut, PI) / peak;
    lobes.back = back > NOISE_FLOOR ? back : 0;
    return lobes;
}
