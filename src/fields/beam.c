/* The beam along t with the field e at its focus is the sum, over all directions d, of plane waves
 *
 *     exp(a (d.t - 1)) (e - d (d.e) - d x (t x e)) exp(-j k d.r),        a = (k waist)^2 / 2,
 *
 * whose spectrum near t is the paraxial beam's. With X = k r + j a t and x^2 = X.X, their mean is
 *
 *     exp(-a) ((j0 - j1 / x) e + X (X.e) j2 / x^2 + j X x (t x e) j1 / x)
 *
 * in the spherical Bessel functions of x, which unlike a complex source has no singular ring. */
#include "fields/beam.h"

#include "base/alloc.h"
#include "fields/far_field.h"
#include "fields/space.h"

typedef struct {
    const Scheme *scheme;
    Complex k, average;
    double a, focus[3], travel[3];
    Complex e[3]; /* scaled to give the field that was asked for */
} Gaussian;

/* exp(-a) j_n(x) / x^n for n = 0, 1 and 2, where x^2 = excess - a^2. */
static void scaled_bessels(Complex excess, double a, Complex j[3])
{
    const Complex square = excess - a * a;
    if (abs2(square) < 1) {
        static const double first[3] = {1, 1.0 / 3, 1.0 / 15};
        for (int n = 0; n < 3; n++) {
            Complex term = j[n] = first[n] * exp(-a);
            for (int m = 1; m < 10; m++)
                j[n] += term *= -square / (2 * m * (2 * (m + n) + 1));
        }
        return;
    }
    /* With x = j y, y - a is found without the cancellation that a wide beam would bring. */
    const Complex y = csqrt(-square), growing = cexp(-excess / (y + a));
    const Complex fading = creal(y) < 20 ? cexp(-y - a) : 0;
    j[0] = (growing - fading) / (2 * y);
    j[1] = (j[0] - (growing + fading) / 2) / square;
    j[2] = (3 * j[1] - j[0]) / square;
}

static bool beam_at(void *state, const double point[3], Complex e[3])
{
    const Gaussian *beam = state;
    Complex x[3], excess = 0, along_e = 0, j[3];
    for (int a = 0; a < 3; a++) {
        const Complex kr = beam->k * (point[a] - beam->focus[a]);
        x[a] = kr + I * beam->a * beam->travel[a];
        excess += kr * (kr + 2 * I * beam->a * beam->travel[a]);
        along_e += kr * beam->e[a];
    }
    scaled_bessels(excess, beam->a, j);
    const Complex along_t = component_along(x, beam->travel);
    for (int c = 0; c < 3; c++)
        e[c] = (j[0] - j[1] - I * j[1] * along_t) * beam->e[c] +
               (j[2] * x[c] + I * j[1] * beam->travel[c]) * along_e;
    return true;
}

static void beam_row(void *state, const Site *first, int count, Complex *values)
{
    const Gaussian *beam = state;
    double point[3];
    site_position(beam->scheme, first, point);
    for (int i = 0; i < count; i++, point[2]++) {
        Complex e[3];
        beam_at(state, point, e);
        values[i] = beam->average * e[first->component];
    }
}

static double width_of(const SystemInfo *info, const Beam *beam)
{
    return pow(creal(info->k) * beam->waist / info->grid.step, 2) / 2;
}

/* The mean of the plane waves at the focus, for a unit e. */
static double at_focus(double a)
{
    Complex j[3];
    scaled_bessels(0, a, j);
    return creal(j[0] + (a - 1) * j[1]);
}

Incident *incident_beam(const SystemInfo *info, const Beam *beam)
{
    static const IncidentKind kind = {beam_row, beam_at, free, NULL};
    const PlaneWave *wave = &beam->at_focus;
    const Direction from = direction_at(wave->theta, wave->phi);
    Gaussian *state = NEW(Gaussian, 1);
    *state = (Gaussian){.scheme = info->scheme,
                        .k = info->k,
                        .average = site_average(info),
                        .a = width_of(info, beam)};
    to_cells(&info->grid, beam->focus, state->focus);
    for (int a = 0; a < 3; a++) {
        state->travel[a] = -from.r[a];
        state->e[a] =
            (wave->e_theta * from.theta[a] + wave->e_phi * from.phi[a]) / at_focus(state->a);
    }
    return incident_create(&kind, state);
}

double beam_power(const SystemInfo *info, const Beam *beam)
{
    /* The integral of (1 + c)^2 exp(b (c - 1)) over c = d.t, in closed form or as a series. */
    const double a = width_of(info, beam), b = 2 * a;
    double spectrum = 0, term = 8.0 / 3 * exp(-2 * b);
    for (int m = 0; m < 20 && b < 0.5; m++) {
        spectrum += term;
        term *= 2 * b * (m + 3) / ((m + 1) * (m + 4));
    }
    if (b >= 0.5)
        spectrum = (4 - (4 + 2 * expm1(-2 * b) / b) / b) / b;
    const double square = abs2(beam->at_focus.e_theta) + abs2(beam->at_focus.e_phi);
    const double k = creal(info->k) / info->grid.step;
    return field_admittance(info) * square * PI * spectrum / (4 * pow(k * at_focus(a), 2));
}
