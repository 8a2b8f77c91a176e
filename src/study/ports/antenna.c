#include "study/ports/antenna.h"

#include "base/alloc.h"
#include "fields/solution.h"
#include "study/ports/circuit.h"
#include "study/ports/radiation.h"

#include <string.h>

#define SERIES "far_field_series"

enum { PATH_CAPACITY = 128 };

Antenna antenna_create(MPI_Comm comm, const Scene *scene, double frequency)
{
    return (Antenna){.scene = scene,
                     .info = system_info_of(comm, scene, frequency),
                     .network = circuit_create(scene->ports),
                     .shorted = NEW(FarField *, scene->ports->count)};
}

void antenna_destroy(Antenna *antenna)
{
    for (int i = 0; i < antenna->network.count; i++)
        far_field_destroy(antenna->shorted[i]);
    free(antenna->shorted);
    network_destroy(&antenna->network);
    *antenna = (Antenna){0};
}

static const char *series_path(char path[PATH_CAPACITY], int port)
{
    snprintf(path, PATH_CAPACITY, SERIES "/%d", port + 1);
    return path;
}

void antenna_store(const Antenna *antenna, Record *result)
{
    char path[PATH_CAPACITY];
    for (int i = 0; i < antenna->network.count; i++)
        far_field_store(antenna->shorted[i], result, series_path(path, i));
}

Status antenna_load(Antenna *antenna, const Record *result)
{
    const int n = antenna->network.count;
    const Entry *y = record_find(result, "y_siemens");
    if (!y || y->kind != ENTRY_ARRAY || y->type != VALUE_COMPLEX ||
        entry_count(y) != (int64_t)n * n)
        return BAD_INPUT("the stored result holds no admittance matrix of %d ports", n);
    memcpy(antenna->network.y, y->data, entry_bytes(y));
    char path[PATH_CAPACITY];
    for (int i = 0; i < n; i++) {
        antenna->shorted[i] = far_field_load(&antenna->info, result, series_path(path, i));
        if (!antenna->shorted[i])
            return BAD_INPUT("the stored result holds no far field of port %d", i + 1);
    }
    return network_from_y(&antenna->network);
}

FarField *antenna_far_field(const Antenna *antenna, const Complex *voltages)
{
    return far_field_combine(antenna->network.count, (const FarField *const *)antenna->shorted,
                             voltages);
}

double antenna_radiated_power(const Antenna *antenna, const FarField *far)
{
    return cimag(antenna->info.background) == 0 ? far_field_power(far) : NAN;
}

/* 1 V behind this port's source impedance, with the others terminated in theirs. */
static void record_port(const Antenna *antenna, int port, const Drive *drive, Record *result)
{
    FarField *far = antenna_far_field(antenna, drive->voltage);
    const Radiation radiation = {far, drive->available, drive->accepted,
                                 antenna_radiated_power(antenna, far),
                                 &antenna->scene->ports->ports[port]};
    Record *own = record_create();
    radiation_record(&radiation, antenna->scene, own);
    for (int i = 0; i < record_count(own); i++) {
        char path[PATH_CAPACITY];
        snprintf(path, sizeof path, "port_%d/%s", port + 1, record_at(own, i)->path);
        record_put(result, path, record_at(own, i));
    }
    record_destroy(own);
    far_field_destroy(far);
}

/* The first of those with the highest voltage. */
static const Port *leading_port(const Ports *ports)
{
    const Port *leader = ports->ports;
    for (int i = 1; i < ports->count; i++)
        if (abs2(ports->ports[i].voltage) > abs2(leader->voltage) * (1 + 1e-9))
            leader = &ports->ports[i];
    return leader;
}

Status antenna_record_patterns(const Antenna *antenna, const FarField *far, const Record *powers,
                               Record *result)
{
    const Radiation radiation = {
        far, record_number(powers, "power_w/available"), record_number(powers, "power_w/accepted"),
        record_number(powers, "power_w/radiated"), leading_port(antenna->scene->ports)};
    radiation_record(&radiation, antenna->scene, result);
    const int n = antenna->network.count;
    Status status = STATUS_OK;
    for (int port = 0; n > 1 && port < n && status == STATUS_OK; port++) {
        Complex *sources = NEW(Complex, n);
        sources[port] = 1;
        Drive drive;
        status = network_drive(&antenna->network, sources, &drive);
        if (status == STATUS_OK)
            record_port(antenna, port, &drive, result);
        drive_destroy(&drive);
        free(sources);
    }
    return status;
}
