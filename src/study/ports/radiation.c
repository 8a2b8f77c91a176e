#include "study/ports/radiation.h"

#include "fields/outputs.h"
#include "scene/outputs.h"
#include "study/ports/lobes.h"

#include <string.h>

static void field_at(const void *far, double theta, double phi, Complex field[2])
{
    far_field_at(far, theta, phi, field);
}

/* What turns |F|^2 into the directivity, the gain and the realised gain. */
typedef struct {
    double directivity, gain, realized_gain;
} Scales;

static Scales scales_of(const Radiation *radiation)
{
    const double directivity = 4 * PI / far_field_integral(radiation->far);
    const double radiated = radiation->radiated;
    return (Scales){directivity, directivity * radiated / radiation->accepted,
                    directivity * radiated / radiation->available};
}

static void record_angle(Record *record, const char *path, double angle)
{
    record_real(record, path, "deg", SHOW_SUMMARY, degrees_of(angle));
}

static void record_level(Record *record, const char *path, const char *unit, double ratio)
{
    record_real(record, path, unit, SHOW_SUMMARY, far_field_decibels(ratio));
}

static void record_figures(const Radiation *radiation, Scales scales, Record *record)
{
    const Pattern pattern = {radiation->far, field_at, far_field_degree(radiation->far)};
    const FarPeak peak = far_field_peak(radiation->far);
    const Lobes lobes = lobes_measure(&pattern, peak.theta, peak.phi);
    record_level(record, "max_directivity_dbi", "dBi", scales.directivity * peak.f_squared);
    if (!isnan(radiation->radiated)) {
        record_level(record, "max_gain_dbi", "dBi", scales.gain * peak.f_squared);
        record_level(record, "max_realized_gain_dbi", "dBi", scales.realized_gain * peak.f_squared);
        record_real(record, "efficiency/radiation", "", SHOW_SUMMARY,
                    radiation->radiated / radiation->accepted);
        record_real(record, "efficiency/total", "", SHOW_SUMMARY,
                    radiation->radiated / radiation->available);
    }
    record_angle(record, "beam/theta_deg", peak.theta);
    record_angle(record, "beam/phi_deg", peak.phi);
    record_angle(record, "beam/e_plane_width_deg", lobes.e_plane_width);
    record_angle(record, "beam/h_plane_width_deg", lobes.h_plane_width);
    if (lobes.side_lobe > 0)
        record_level(record, "beam/side_lobe_level_db", "dB", lobes.side_lobe);
    if (lobes.back > 0)
        record_level(record, "beam/front_to_back_db", "dB", 1 / lobes.back);
}

/* Within (-pi/2, pi/2], so that reversing a port reverses its co-polar field like any other. */
static double co_polar_angle(const Port *port)
{
    const double *direction = port->direction;
    if (direction[0] == 0)
        return direction[1] == 0 ? 0 : PI / 2;
    return atan(direction[1] / direction[0]);
}

static void *add_column(Record *record, const char *path, const char *unit, ValueType type)
{
    int64_t shape[2];
    memcpy(shape, record_find(record, "far_field/e_theta")->shape, sizeof shape);
    return record_array(record, path, unit, SHOW_CSV, type, 2, shape, NULL);
}

static void add_levels(Record *record, const char *path, double scale)
{
    if (isnan(scale))
        return;
    const Complex *e_theta = record_find(record, "far_field/e_theta")->data;
    const Complex *e_phi = record_find(record, "far_field/e_phi")->data;
    double *levels = add_column(record, path, "dBi", VALUE_REAL);
    const int64_t count = entry_count(record_find(record, path));
    for (int64_t i = 0; i < count; i++)
        levels[i] = far_field_decibels(scale * (abs2(e_theta[i]) + abs2(e_phi[i])));
}

static void record_table(const Radiation *radiation, Scales scales, const Scene *scene,
                         Record *record)
{
    const FarFieldRequest *request = &scene->outputs->far_field;
    if (!record_find(record, "far_field/e_theta"))
        far_field_record(radiation->far, scene, record);
    const Complex *e_theta = record_find(record, "far_field/e_theta")->data;
    const Complex *e_phi = record_find(record, "far_field/e_phi")->data;
    Complex *co = add_column(record, "far_field/e_co", "V", VALUE_COMPLEX);
    Complex *cross = add_column(record, "far_field/e_cross", "V", VALUE_COMPLEX);
    const double reference = co_polar_angle(radiation->port);
    record_real(record, "far_field/co_polar_phi_deg", "deg", 0, degrees_of(reference));
    for (int64_t i = 0; i < (int64_t)request->theta.count * request->phi.count; i++) {
        /* Ludwig's third definition. */
        const double turn = request->phi.values[i % request->phi.count] - reference;
        co[i] = e_theta[i] * cos(turn) - e_phi[i] * sin(turn);
        cross[i] = e_theta[i] * sin(turn) + e_phi[i] * cos(turn);
    }
    add_levels(record, "far_field/directivity_dbi", scales.directivity);
    add_levels(record, "far_field/gain_dbi", scales.gain);
    add_levels(record, "far_field/realized_gain_dbi", scales.realized_gain);
}

void radiation_record(const Radiation *radiation, const Scene *scene, Record *record)
{
    const Scales scales = scales_of(radiation);
    record_figures(radiation, scales, record);
    if (scene->outputs->far_field.theta.count > 0)
        record_table(radiation, scales, scene, record);
}
