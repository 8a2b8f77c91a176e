#include "study/ports/interval.h"

#include "base/alloc.h"
#include "study/ports/antenna.h"
#include "study/ports/circuit.h"

static Complex blend_s(const Interval *interval, const Complex *coefficients, int entry)
{
    Complex sum = 0;
    for (int j = 0; j < interval->fit.count; j++)
        sum += coefficients[j] * ((Complex *)record_find(interval->samples[j], "s")->data)[entry];
    return sum;
}

static Status blend_network(const Interval *interval, const Blend *blend, Network *network)
{
    for (int i = 0; i < network->count * network->count; i++)
        network->s[i] = blend_s(interval, blend->value, i);
    return network_from_s(network);
}

double interval_doubt(const Interval *interval, int frequency)
{
    const Scene *scene = interval->scene;
    const Blend blend = rational_blend(&interval->fit, scene->frequencies[frequency]);
    Network network = circuit_create(scene->ports);
    const bool sound = blend_network(interval, &blend, &network) == STATUS_OK &&
                       network_passivity(&network) >= -scene->adaptive_tolerance;
    double doubt = sound ? 0 : INFINITY;
    for (int k = 0; k < RATIONAL_RIVALS; k++)
        for (int i = 0; i < network.count * network.count; i++) {
            const double change = cabs(blend_s(interval, blend.doubt[k], i));
            doubt = isnan(change) ? INFINITY : fmax(doubt, change);
        }
    network_destroy(&network);
    return doubt;
}

/* The fit is that of the matched antenna, so each sample is driven by the waves that put 1 V on the
 * port at the new frequency. */
static FarField *blend_shorted(const Antenna *samples, int count, const Complex *coefficients,
                               const Network *network, int port)
{
    const int n = network->count;
    FarField *terms[RATIONAL_MAX_SAMPLES] = {0};
    for (int j = 0; j < count; j++) {
        Complex *voltages = NEW(Complex, n);
        for (int i = 0; i < n; i++)
            for (int driven = 0; driven < n; driven++)
                voltages[i] += network_wave_voltage(&samples[j].network, i, driven) *
                               network_voltage_wave(network, driven, port);
        terms[j] = antenna_far_field(&samples[j], voltages);
        free(voltages);
    }
    FarField *far = far_field_combine(count, (const FarField *const *)terms, coefficients);
    for (int j = 0; j < count; j++)
        far_field_destroy(terms[j]);
    return far;
}

static Status blend_antenna(const Interval *interval, const Blend *blend, Antenna *antenna)
{
    const int count = interval->fit.count;
    Antenna samples[RATIONAL_MAX_SAMPLES] = {0};
    Status status = blend_network(interval, blend, &antenna->network);
    for (int j = 0; j < count && status == STATUS_OK; j++) {
        samples[j] = antenna_create(MPI_COMM_SELF, interval->scene, antenna->info.frequency);
        status = antenna_load(&samples[j], interval->samples[j]);
    }
    for (int i = 0; i < antenna->network.count && status == STATUS_OK; i++)
        antenna->shorted[i] = blend_shorted(samples, count, blend->value, &antenna->network, i);
    for (int j = 0; j < count; j++)
        antenna_destroy(&samples[j]);
    return status;
}

/* The result is as good as the worst solve that it rests on. */
static void record_origin(const Interval *interval, int frequency, Record *result)
{
    bool converged = true;
    double residual = 0;
    for (int j = 0; j < interval->fit.count; j++) {
        converged = converged && record_number(interval->samples[j], "converged") != 0;
        residual = fmax(residual, record_number(interval->samples[j], "residual"));
    }
    record_real(result, "frequency_hz", "Hz", SHOW_SUMMARY,
                interval->scene->frequencies[frequency]);
    record_bool(result, "converged", SHOW_SUMMARY, converged);
    record_real(result, "residual", "", SHOW_SUMMARY, residual);
    record_integer(result, "iterations", SHOW_SUMMARY, 0);
    record_bool(result, "solved", SHOW_SUMMARY, false);
}

/* Without currents, the loss is what the pattern leaves of the accepted power. */
static void record_outflow(const Interval *interval, double accepted, double radiated,
                           Record *result)
{
    if (isnan(radiated))
        return;
    bool lossless = true;
    for (int j = 0; j < interval->fit.count; j++)
        lossless = lossless && record_number(interval->samples[j], "power_w/lost") == 0;
    const double lost = lossless ? 0 : fmax(accepted - radiated, 0);
    circuit_record_outflow(accepted - lost, lost, result);
}

Status interval_record(const Interval *interval, int frequency, Record *result)
{
    const Scene *scene = interval->scene;
    const Blend blend = rational_blend(&interval->fit, scene->frequencies[frequency]);
    Antenna antenna = antenna_create(MPI_COMM_SELF, scene, scene->frequencies[frequency]);
    Drive drive = {0};
    record_origin(interval, frequency, result);
    Status status = blend_antenna(interval, &blend, &antenna);
    if (status == STATUS_OK)
        status = circuit_record(scene->ports, &antenna.network, &drive, result);
    if (status == STATUS_OK) {
        FarField *far = antenna_far_field(&antenna, drive.voltage);
        record_outflow(interval, drive.accepted, antenna_radiated_power(&antenna, far), result);
        status = antenna_record_patterns(&antenna, far, result, result);
        far_field_destroy(far);
        if (interval_keeps_far_fields(scene))
            antenna_store(&antenna, result);
    }
    drive_destroy(&drive);
    antenna_destroy(&antenna);
    return status;
}
