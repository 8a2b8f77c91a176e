#include "study/ports/circuit.h"

#include "base/alloc.h"

Network circuit_create(const Ports *ports)
{
    Network network = network_create(ports->count);
    for (int i = 0; i < ports->count; i++) {
        network.reference[i] = ports->ports[i].reference;
        network.source_impedance[i] = ports->ports[i].impedance;
    }
    return network;
}

Status circuit_drive(const Ports *ports, const Network *network, Drive *drive)
{
    Complex *sources = NEW(Complex, ports->count);
    for (int i = 0; i < ports->count; i++)
        sources[i] = ports->ports[i].voltage;
    const Status status = network_drive(network, sources, drive);
    free(sources);
    return status;
}

static void record_names(const Ports *ports, Record *result)
{
    char *names = alloc_printf("%s", ports->ports[0].name);
    for (int i = 1; i < ports->count; i++) {
        char *longer = alloc_printf("%s\n%s", names, ports->ports[i].name);
        free(names);
        names = longer;
    }
    record_text(result, "port_names", 0, names);
    free(names);
}

static void record_network(const Network *network, Record *result)
{
    const int64_t shape[2] = {network->count, network->count};
    record_array(result, "z_ohm", "ohm", SHOW_SUMMARY, VALUE_COMPLEX, 2, shape, network->z);
    record_array(result, "y_siemens", "S", SHOW_SUMMARY, VALUE_COMPLEX, 2, shape, network->y);
    record_array(result, "s", "", SHOW_SUMMARY, VALUE_COMPLEX, 2, shape, network->s);
    record_array(result, "reference_ohm", "ohm", SHOW_SUMMARY, VALUE_REAL, 1, shape,
                 network->reference);
    record_array(result, "source_impedance_ohm", "ohm", 0, VALUE_COMPLEX, 1, shape,
                 network->source_impedance);
}

Status circuit_record(const Ports *ports, const Network *network, Drive *drive, Record *result)
{
    const int64_t count = ports->count;
    record_names(ports, result);
    record_network(network, result);
    Complex *sources =
        record_array(result, "source_voltage_v", "V", 0, VALUE_COMPLEX, 1, &count, NULL);
    for (int i = 0; i < count; i++)
        sources[i] = ports->ports[i].voltage;
    TRY(circuit_drive(ports, network, drive));
    record_array(result, "port_current_a", "A", SHOW_SUMMARY, VALUE_COMPLEX, 1, &count,
                 drive->current);
    record_array(result, "port_voltage_v", "V", SHOW_SUMMARY, VALUE_COMPLEX, 1, &count,
                 drive->voltage);
    record_real(result, "power_w/available", "W", SHOW_SUMMARY, drive->available);
    record_real(result, "power_w/input", "W", SHOW_SUMMARY, drive->input);
    record_real(result, "power_w/source", "W", SHOW_SUMMARY, drive->source);
    record_real(result, "power_w/accepted", "W", SHOW_SUMMARY, drive->accepted);
    return STATUS_OK;
}

void circuit_record_outflow(double radiated, double lost, Record *result)
{
    record_real(result, "power_w/radiated", "W", SHOW_SUMMARY, radiated);
    record_real(result, "power_w/lost", "W", SHOW_SUMMARY, lost);
}

void circuit_warn(const Network *network, double frequency, double tolerance, Report *report)
{
    const double asymmetry = network_asymmetry(network);
    if (asymmetry > tolerance)
        report_warning(report, "S is not symmetric at %g Hz: two of its entries differ by %.2g",
                       frequency, asymmetry);
    if (network_passivity(network) < -tolerance)
        report_warning(report,
                       "the network is not passive at %g Hz: a resistance is negative, so it is "
                       "smaller than its error; lower the tolerance",
                       frequency);
}
