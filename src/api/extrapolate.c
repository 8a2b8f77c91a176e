/* Richardson's extrapolation of f(h) = f(0) + C h^p. Smooth dielectrics give p = 2, and corners and
 * staircased metal p = 1 or less, but cut voxels add a scatter that no power describes. So the
 * order is measured, and the error covers whatever the ladder cannot rule out. */
#include "api/extrapolate.h"

#include <math.h>
#include <stdbool.h>

#define LEAST_ORDER 0.5
#define BEST_ORDER 2.0
#define PLAUSIBLE_ORDER 3.0
/* Factors of safety, where the order is known and where it is not. */
#define SAFETY 1.25
#define CAUTION 2.0

/* f(0) - f(h[1]), if the two values differ by a term of this order. */
static double remainder_at(double order, const double h[2], const double f[2])
{
    return (f[1] - f[0]) / (pow(h[0] / h[1], order) - 1);
}

/* Solves (h0^p - h1^p) / (h1^p - h2^p) = (f0 - f1) / (f1 - f2), whose left side rises with p. */
static double observed_order(const double h[3], const double f[3])
{
    const double ratio = (f[0] - f[1]) / (f[1] - f[2]);
    if (!(ratio > 0) || isinf(ratio))
        return NAN;
    double low = -10, high = 11;
    for (int i = 0; i < 50; i++) {
        const double p = (low + high) / 2;
        if ((pow(h[0] / h[1], p) - 1) / (1 - pow(h[2] / h[1], p)) < ratio)
            low = p;
        else
            high = p;
    }
    return low;
}

/* The most that would be left at the finest step if any coarser one differed from it at this order.
 */
static double worst_remainder(double order, int count, const double *h, const double *f)
{
    const int last = count - 1;
    double worst = 0;
    for (int i = count > 4 ? count - 4 : 0; i < last; i++)
        worst = fmax(worst, fabs(remainder_at(order, (const double[]){h[i], h[last]},
                                              (const double[]){f[i], f[last]})));
    return worst;
}

static Limit from_three_or_more(int count, const double *h, const double *f)
{
    const double *last_h = h + count - 2, *last_f = f + count - 2, finest = last_f[1];
    const double order = observed_order(last_h - 1, last_f - 1);
    if (!(order <= PLAUSIBLE_ORDER))
        return (Limit){finest, CAUTION * worst_remainder(1, count, h, f), NAN, TREND_IRREGULAR};
    if (order < LEAST_ORDER)
        return (Limit){finest + remainder_at(1, last_h, last_f),
                       SAFETY * worst_remainder(LEAST_ORDER, count, h, f), order, TREND_SLOW};
    const double correction = remainder_at(fmin(order, BEST_ORDER), last_h, last_f);
    Limit limit = {finest + correction, SAFETY * fabs(correction), order, TREND_MONOTONE};
    /* Three values always fit some order. Only a fourth shows whether that was chance. */
    const bool confirmed = count > 3 && fabs(observed_order(last_h - 2, last_f - 2) - order) < 0.5;
    if (!confirmed)
        limit.error = fmax(limit.error, SAFETY * worst_remainder(1, count, h, f));
    return limit;
}

Limit extrapolate(int count, const double *steps, const double *values, double noise)
{
    const double *h = steps + count - 2, *f = values + count - 2;
    double spread = 0;
    for (int i = 0; i < count; i++)
        spread = fmax(spread, fabs(values[i] - f[1]));
    if (spread <= noise)
        return (Limit){f[1], spread + noise, NAN, TREND_SETTLED};
    Limit limit = count > 2 ? from_three_or_more(count, steps, values)
                            : (Limit){f[1] + remainder_at(BEST_ORDER, h, f),
                                      3 * fabs(remainder_at(1, h, f)), NAN, TREND_ASSUMED};
    limit.error += noise;
    return limit;
}

const char *trend_name(Trend trend)
{
    static const char *const names[] = {"settled", "monotone", "irregular", "slow", "assumed"};
    return names[trend];
}
