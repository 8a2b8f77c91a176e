#include "study/ports/loaded.h"

#include "base/alloc.h"
#include "fields/outputs.h"
#include "study/ports/admittance.h"
#include "study/ports/circuit.h"
#include "study/ports/excite.h"
#include "study/ports/pattern.h"

enum { PATH_CAPACITY = 128 };

typedef struct {
    const Task *task;
    const ItemSource *items;
    SystemInfo info;
    Network network;
    Drive drive;
    FarField **shorted; /* of each item */
    FarField *far;      /* of the scene's excitation, as is the solution */
    Solution solution;
    Record *result;
} Antenna;

/* The first of those with the highest voltage. */
static const Port *leading_port(const Ports *ports)
{
    const Port *leader = ports->ports;
    for (int i = 1; i < ports->count; i++)
        if (abs2(ports->ports[i].voltage) > abs2(leader->voltage) * (1 + 1e-9))
            leader = &ports->ports[i];
    return leader;
}

static const char *port_path(char path[PATH_CAPACITY], int port, const char *rest)
{
    snprintf(path, PATH_CAPACITY, "port_%d/%s", port + 1, rest);
    return path;
}

/* Copies a record under a port's own path, and destroys it. */
static void file_under_port(Record *own, int port, Record *result)
{
    char path[PATH_CAPACITY];
    for (int i = 0; i < record_count(own); i++)
        record_put(result, port_path(path, port, record_at(own, i)->path), record_at(own, i));
    record_destroy(own);
}

/* A result reports the worst of its solves. */
static void take_if_worse(const Record *item, Record *result)
{
    if (!record_find(result, "converged") || record_number(item, "converged") == 0)
        record_put(result, NULL, record_find(item, "converged"));
    if (!(record_number(item, "residual") <= record_number(result, "residual")))
        record_put(result, NULL, record_find(item, "residual"));
    if (!(record_number(item, "iterations") <= record_number(result, "iterations"))) {
        record_put(result, NULL, record_find(item, "iterations"));
        record_put(result, NULL, record_find(item, "residual_history"));
    }
}

static Status read_items(Antenna *antenna)
{
    const int n = antenna->network.count;
    for (int j = 0; j < n; j++) {
        Record *item = NULL;
        TRY(antenna->items->load(antenna->items->context, j, false, &item));
        take_if_worse(item, antenna->result);
        const Complex *column = record_find(item, ITEM_ADMITTANCE)->data;
        for (int i = 0; i < n; i++)
            antenna->network.y[i * n + j] = column[i];
        antenna->shorted[j] = far_field_load(&antenna->info, item, ITEM_FAR_FIELD);
        record_destroy(item);
    }
    return admittance_correct(&antenna->info, antenna->items, antenna->network.y);
}

static FarField *far_field_of(const Antenna *antenna, const Drive *drive)
{
    return far_field_combine(antenna->network.count, (const FarField *const *)antenna->shorted,
                             drive->voltage);
}

static Status superpose(Antenna *antenna)
{
    for (int j = 0; j < antenna->network.count; j++) {
        Record *item = NULL;
        TRY(antenna->items->load(antenna->items->context, j, true, &item));
        const Status status = solution_add(&antenna->solution, item, antenna->drive.voltage[j]);
        record_destroy(item);
        TRY(status);
    }
    antenna->far = far_field_of(antenna, &antenna->drive);
    return STATUS_OK;
}

/* The power of a pattern, or NaN in a lossy background, where it depends on the origin. */
static double pattern_power(const SystemInfo *info, const FarField *far)
{
    return cimag(info->background) == 0 ? far_field_power(far) : NAN;
}

/* The powers are those that a record holds, under a prefix. */
static Radiation radiation_of(const FarField *far, const Port *port, const Record *record,
                              const char *prefix)
{
    static const char *const names[] = {"available", "accepted", "radiated"};
    double powers[COUNT_OF(names)];
    for (int i = 0; i < COUNT_OF(names); i++) {
        char path[PATH_CAPACITY];
        snprintf(path, sizeof path, "%spower_w/%s", prefix, names[i]);
        powers[i] = record_number(record, path);
    }
    return (Radiation){far, powers[0], powers[1], powers[2], port};
}

/* The integrated pattern checks the circuit's power. A lossy background absorbs on the way, so
 * there the radiated power is whatever the bodies pass on to it. */
static void record_powers(const Antenna *antenna)
{
    const double accepted = antenna->drive.accepted;
    const double lost = solution_lost_power(&antenna->solution);
    const double radiated = pattern_power(&antenna->info, antenna->far);
    record_real(antenna->result, "power_w/radiated", "W", SHOW_SUMMARY,
                isnan(radiated) ? accepted - lost : radiated);
    record_real(antenna->result, "power_w/lost", "W", SHOW_SUMMARY, lost);
    if (!isnan(radiated))
        record_real(antenna->result, "power_balance", "", SHOW_SUMMARY,
                    (radiated + lost) / accepted - 1);
}

/* 1 V behind this port's source impedance, with the others terminated in theirs. */
static Status record_port(const Antenna *antenna, int port)
{
    const Scene *scene = antenna->task->scene;
    Complex *sources = NEW(Complex, antenna->network.count);
    sources[port] = 1;
    Drive drive;
    const Status status = network_drive(&antenna->network, sources, &drive);
    if (status == STATUS_OK) {
        FarField *far = far_field_of(antenna, &drive);
        Record *own = record_create();
        record_real(own, "power_w/available", "W", 0, drive.available);
        record_real(own, "power_w/accepted", "W", 0, drive.accepted);
        const double radiated = pattern_power(&antenna->info, far);
        if (!isnan(radiated))
            record_real(own, "power_w/radiated", "W", 0, radiated);
        const Radiation radiation = radiation_of(far, &scene->ports->ports[port], own, "");
        pattern_record_figures(&radiation, own);
        pattern_record_table(&radiation, scene, own);
        far_field_store(far, own, ITEM_FAR_FIELD);
        file_under_port(own, port, antenna->result);
        far_field_destroy(far);
    }
    drive_destroy(&drive);
    free(sources);
    return status;
}

static Status finish(Antenna *antenna)
{
    const Task *task = antenna->task;
    const Ports *ports = task->scene->ports;
    Record *result = antenna->result;
    record_real(result, "frequency_hz", "Hz", SHOW_SUMMARY, task->frequency);
    TRY(read_items(antenna));
    record_bool(result, "solved", SHOW_SUMMARY, true);
    TRY(network_from_y(&antenna->network));
    circuit_warn(&antenna->network, task->frequency, fmax(10 * task->scene->solver.tolerance, 1e-6),
                 task->report);
    TRY(circuit_record(ports, &antenna->network, &antenna->drive, result));
    TRY(superpose(antenna));
    record_powers(antenna);
    const Radiation radiation = radiation_of(antenna->far, leading_port(ports), result, "");
    pattern_record_figures(&radiation, result);
    TRY(fields_record(&antenna->solution, NULL, antenna->far, task->report, result));
    pattern_record_table(&radiation, task->scene, result);
    for (int i = 0; ports->count > 1 && i < ports->count; i++)
        TRY(record_port(antenna, i));
    return STATUS_OK;
}

Status loaded_finish(const Task *task, const ItemSource *items, const ResultSink *results)
{
    const int count = task->scene->ports->count;
    const SystemInfo info = solution_info(task->comm, task->scene, task->frequency);
    Antenna antenna = {.task = task,
                       .info = info,
                       .items = items,
                       .network = circuit_create(task->scene->ports),
                       .shorted = NEW(FarField *, count),
                       .solution = {.info = info, .scene = task->scene},
                       .result = record_create()};
    const Status status = finish(&antenna);
    for (int i = 0; i < count; i++)
        far_field_destroy(antenna.shorted[i]);
    free(antenna.shorted);
    far_field_destroy(antenna.far);
    solution_destroy(&antenna.solution);
    drive_destroy(&antenna.drive);
    network_destroy(&antenna.network);
    if (status == STATUS_OK)
        return results->emit(results->context, antenna.result);
    record_destroy(antenna.result);
    return status;
}

static void derive_port(const Task *task, const SystemInfo *info, const Record *stored, int port,
                        Record *result)
{
    char path[PATH_CAPACITY];
    FarField *far = far_field_load(info, stored, port_path(path, port, ITEM_FAR_FIELD));
    if (!far)
        return;
    const Radiation radiation =
        radiation_of(far, &task->scene->ports->ports[port], stored, port_path(path, port, ""));
    Record *own = record_create();
    pattern_record_table(&radiation, task->scene, own);
    file_under_port(own, port, result);
    far_field_destroy(far);
}

Status loaded_derive(const Task *task, const Record *stored, Record *result)
{
    if (record_number(stored, "solved") == 0)
        return STATUS_OK;
    const Ports *ports = task->scene->ports;
    const SystemInfo info = solution_info(task->comm, task->scene, task->frequency);
    Solution solution = {.info = info, .scene = task->scene};
    Status status = solution_add(&solution, stored, 1);
    if (status == STATUS_OK) {
        FarField *far = far_field_create(&info, &solution.p);
        const Radiation radiation = radiation_of(far, leading_port(ports), stored, "");
        status = fields_record_derived(&solution, NULL, far, task->report, result);
        if (status == STATUS_OK)
            pattern_record_table(&radiation, task->scene, result);
        far_field_destroy(far);
    }
    solution_destroy(&solution);
    for (int i = 0; status == STATUS_OK && i < ports->count; i++)
        derive_port(task, &info, stored, i, result);
    return status;
}
