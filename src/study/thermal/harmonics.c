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

void harmonic_at(int64_t index, int axis, const double direction[3], double value[3])
{
    /* An even index is the gradient of a scalar harmonic, and the next that turned by 90 degrees.
     * Orders below zero go as sin(m phi), the others as cos(m phi). */
    const int64_t scalar = index / 2 + 1;
    const int l = (int)sqrt((double)scalar), order = (int)(scalar - (int64_t)l * (l + 1));
    const int m = abs(order);
    const double x = direction[(axis + 1) % 3], y = direction[(axis + 2) % 3];
    const double cosine = direction[axis], sine = hypot(x, y), phi = atan2(y, x);

    double over_sine, slope;
    legendre(l, max_int(m, 1), cosine, sine, &over_sine, &slope);
    double along_theta = -sine * over_sine, along_phi = 0;
    if (m > 0) {
        const double norm = sqrt(2 / (l * (l + 1.0))), angle = m * phi - (order < 0 ? PI / 2 : 0);
        along_theta = norm * slope * cos(angle);
        along_phi = -norm * m * over_sine * sin(angle);
    }
    const Direction frame = direction_of(cosine, sine, cos(phi), sin(phi));
    for (int a = 0; a < 3; a++)
        value[(axis + 1 + a) % 3] = index % 2 == 0
                                        ? along_theta * frame.theta[a] + along_phi * frame.phi[a]
                                        : along_theta * frame.phi[a] - along_phi * frame.theta[a];
}
