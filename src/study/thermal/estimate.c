#include "study/thermal/estimate.h"

#include "base/alloc.h"
#include "study/thermal/plan.h"
#include "study/thermal/tally.h"

Estimate estimate_create(const Scene *scene, double frequency)
{
    const Warmth *warmth = &scene->thermal->warmth;
    const Estimate estimate = {.scene = scene,
                               .frequency = frequency,
                               .own_theta = NEW(double, scene->body_count),
                               .theta = NEW(double, warmth->temperatures.count),
                               .bodies = NEW(Moments, scene->body_count),
                               .totals = NEW(Moments, warmth->temperatures.count)};
    for (int b = 0; b < scene->body_count; b++)
        estimate.own_theta[b] =
            spectrum_theta(warmth->law, frequency, scene->bodies[b].temperature);
    for (int t = 0; t < warmth->temperatures.count; t++)
        estimate.theta[t] = spectrum_theta(warmth->law, frequency, warmth->temperatures.values[t]);
    return estimate;
}

void estimate_destroy(Estimate *estimate)
{
    free(estimate->own_theta);
    free(estimate->theta);
    free(estimate->bodies);
    free(estimate->totals);
}

static double body_theta(const Estimate *estimate, int body, int temperature)
{
    const double own = estimate->own_theta[body];
    return isnan(own) ? estimate->theta[temperature] : own;
}

/* Welford's update for a realization, and a plain sum otherwise. */
static void include(const Estimate *estimate, Moments *moments, double value)
{
    if (estimate->method != THERMAL_MONTE_CARLO) {
        moments->mean += value;
        return;
    }
    const double deviation = value - moments->mean;
    moments->mean += deviation / (double)estimate->samples;
    moments->squares += deviation * (value - moments->mean);
}

static void add_sample(Estimate *estimate, const double *emission)
{
    const Scene *scene = estimate->scene;
    double own_power = 0, following = 0;
    estimate->samples++;
    for (int b = 0; b < scene->body_count; b++) {
        include(estimate, &estimate->bodies[b], emission[b]);
        if (isnan(estimate->own_theta[b]))
            following += emission[b];
        else
            own_power += estimate->own_theta[b] * emission[b];
    }
    for (int t = 0; t < scene->thermal->warmth.temperatures.count; t++)
        include(estimate, &estimate->totals[t], own_power + estimate->theta[t] * following);
}

void estimate_add(Estimate *estimate, const Record *item)
{
    const int bodies = estimate->scene->body_count;
    const Entry *emission = record_find(item, ITEM_EMISSION);
    const Entry *remainder = record_find(item, ITEM_REMAINDER);
    estimate->method = (ThermalMethod)record_number(item, ITEM_METHOD);
    for (int64_t first = 0; emission && first < entry_count(emission); first += bodies)
        add_sample(estimate, (const double *)emission->data + first);
    for (int b = 0; remainder && b < bodies; b++)
        estimate->remainder += body_theta(estimate, b, 0) * creal(entry_value(remainder, b));
}

/* One realization cannot show its spread, which is at most about its mean. */
static double standard_error(const Estimate *estimate, const Moments *moments)
{
    const double count = (double)estimate->samples;
    if (estimate->method != THERMAL_MONTE_CARLO || count == 0)
        return 0;
    return count == 1 ? fabs(moments->mean) : sqrt(moments->squares / (count * (count - 1)));
}

static double warmest_emitter(const Estimate *estimate, int temperature)
{
    double warmest = NAN;
    for (int b = 0; b < estimate->scene->body_count; b++)
        if (estimate->bodies[b].mean != 0)
            warmest = fmax(warmest, plan_temperature(estimate->scene, b, temperature));
    return isnan(warmest) ? estimate->scene->thermal->warmth.temperatures.values[temperature]
                          : warmest;
}

Emission estimate_total(const Estimate *estimate, int temperature, double area)
{
    const Scene *scene = estimate->scene;
    const double warmest = warmest_emitter(estimate, temperature);
    const double theta = spectrum_theta(scene->thermal->warmth.law, estimate->frequency, warmest);
    const double channels = 2 * PI * area * pow(estimate->frequency / SPEED_OF_LIGHT, 2) *
                            creal(scene_background_eps(scene, estimate->frequency));
    /* Far in Wien's tail Theta underflows, and the emissivity must outlive it. */
    double filled = 0;
    for (int b = 0; b < scene->body_count && warmest > 0; b++)
        if (plan_temperature(scene, b, temperature) == warmest)
            filled += estimate->bodies[b].mean;
        else if (theta > 0 && estimate->bodies[b].mean != 0)
            filled += estimate->bodies[b].mean * body_theta(estimate, b, temperature) / theta;
    return (Emission){.power = estimate->totals[temperature].mean,
                      .std_error = standard_error(estimate, &estimate->totals[temperature]),
                      .black_body = theta * channels,
                      .emissivity = channels > 0 ? filled / channels : 0};
}

Emission estimate_body(const Estimate *estimate, int body)
{
    const double theta = body_theta(estimate, body, 0);
    return (Emission){.power = theta * estimate->bodies[body].mean,
                      .std_error = theta * standard_error(estimate, &estimate->bodies[body])};
}

double estimate_relative_error(const Estimate *estimate)
{
    double worst = 0;
    for (int t = 0; t < estimate->scene->thermal->warmth.temperatures.count; t++)
        if (estimate->totals[t].mean != 0)
            worst = fmax(worst, standard_error(estimate, &estimate->totals[t]) /
                                    fabs(estimate->totals[t].mean));
    return worst;
}
