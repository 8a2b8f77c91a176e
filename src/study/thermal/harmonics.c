#include "study/thermal/harmonics.h"

#include "fields/direction.h"

#include <stdlib.h>

/* P/sin(theta) and dP/dtheta for the Legendre function of degree l and order m >= 1, scaled so that
 * P exp(j m phi) has unit norm on the sphere. Both are regular at the poles. */
static void legendre(int l, int m, double cosine, double sine, double *over_sine, double *slope)
{
    double last = 0, value = sqrt(3 / (8 * PI));
    for (int i = 2; i <= m; i++)
        value *= sine * sqrt(1 + 0.5 / i);
    double link = 0; /* cos(theta) P(i-1) = link(i) P(i) + link(i-1) P(i-2) */
    for (int i = m + 1; i <= l; i++) {
        const double next_link = sqrt((double)(i - m) * (i + m) / (4.0 * i * i - 1));
        const double next = (cosine * value - link * last) / next_link;
        last = value;
        value = next;
        link = next_link;
    }
    *over_sine = value;
    *slope = l * cosine * value - (2 * l + 1) * link * last;
}

/* Each scalar harmonic but the constant gives two indices: its gradient, and that turned by a right
 * angle. */
static int64_t scalar_of(int64_t index)
{
    return index / 2 + 1;
}

static int degree_of(int64_t index)
{
    return (int)sqrt((double)scalar_of(index));
}

int harmonic_order(int64_t index)
{
    const int64_t l = degree_of(index);
    return (int)(scalar_of(index) - l * (l + 1));
}

void harmonic_on_ring(int64_t index, double cos_theta, double sin_theta, Complex value[2])
{
    const int l = degree_of(index), order = harmonic_order(index), m = abs(order);
    double over_sine, slope;
    legendre(l, max_int(m, 1), cos_theta, sin_theta, &over_sine, &slope);
    const Complex scale = sqrt(2 / (l * (l + 1.0))) * (order < 0 ? -I : 1);
    const Complex along_theta = m > 0 ? scale * slope : -sin_theta * over_sine;
    const Complex along_phi = I * m * scale * over_sine;
    value[0] = index % 2 == 0 ? along_theta : -along_phi;
    value[1] = index % 2 == 0 ? along_phi : along_theta;
}

void harmonic_at(int64_t index, int axis, const double direction[3], double value[3])
{
    const double x = direction[(axis + 1) % 3], y = direction[(axis + 2) % 3];
    const double cosine = direction[axis], sine = hypot(x, y), phi = atan2(y, x);
    const Direction frame = direction_of(cosine, sine, cos(phi), sin(phi));
    const Complex turn = cexp(I * phi * abs(harmonic_order(index)));
    Complex ring[2];
    harmonic_on_ring(index, cosine, sine, ring);
    for (int a = 0; a < 3; a++)
        value[(axis + 1 + a) % 3] =
            creal(turn * (ring[0] * frame.theta[a] + ring[1] * frame.phi[a]));
}
