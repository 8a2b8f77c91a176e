#include "study/ports/loaded.h"

#include "fields/outputs.h"
#include "study/ports/admittance.h"
#include "study/ports/antenna.h"
#include "study/ports/circuit.h"
#include "study/ports/excite.h"
#include "study/ports/interval.h"
#include "study/ports/sketch.h"

typedef struct {
    const Task *task;
    Antenna antenna;
    Drive drive; /* by the scene's sources, like the solution and its far field */
    Solution solution;
    FarField *far;
} Loaded;

static Loaded loaded_create(const Task *task)
{
    const Antenna antenna = antenna_create(task->comm, task->scene, task->frequency);
    return (Loaded){
        .task = task, .antenna = antenna, .solution = {.info = antenna.info, .scene = task->scene}};
}

static void loaded_destroy(Loaded *loaded)
{
    far_field_destroy(loaded->far);
    solution_destroy(&loaded->solution);
    drive_destroy(&loaded->drive);
    antenna_destroy(&loaded->antenna);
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

static Status read_antenna(const ItemSource *items, Antenna *antenna, Record *result)
{
    const int n = antenna->network.count;
    for (int j = 0; j < n; j++) {
        Record *item = NULL;
        TRY(items->load(items->context, j, false, &item));
        take_if_worse(item, result);
        const Complex *column = record_find(item, ITEM_ADMITTANCE)->data;
        for (int i = 0; i < n; i++)
            antenna->network.y[i * n + j] = column[i];
        antenna->shorted[j] = far_field_load(&antenna->info, item, ITEM_FAR_FIELD);
        record_destroy(item);
    }
    TRY(admittance_correct(&antenna->info, items, antenna->network.y));
    return network_from_y(&antenna->network);
}

static Status superpose(const ItemSource *items, Loaded *loaded, Record *result)
{
    const Network *network = &loaded->antenna.network;
    for (int j = 0; j < network->count; j++) {
        Record *item = NULL;
        TRY(items->load(items->context, j, true, &item));
        const Status status = solution_add(&loaded->solution, item, loaded->drive.voltage[j]);
        const Entry *sketch = record_find(item, SKETCH_PATH);
        if (sketch)
            sketch_add_item(network, j, sketch->data, result);
        record_destroy(item);
        TRY(status);
    }
    loaded->far = antenna_far_field(&loaded->antenna, loaded->drive.voltage);
    return STATUS_OK;
}

/* The integrated pattern checks the circuit's power. A lossy background absorbs on the way, so
 * there the radiated power is whatever the bodies pass on to it. */
static void record_powers(const Loaded *loaded, Record *result)
{
    const double accepted = loaded->drive.accepted;
    const double lost = solution_lost_power(&loaded->solution);
    const double radiated = antenna_radiated_power(&loaded->antenna, loaded->far);
    circuit_record_outflow(isnan(radiated) ? accepted - lost : radiated, lost, result);
    if (!isnan(radiated))
        record_real(result, "power_balance", "", SHOW_SUMMARY, (radiated + lost) / accepted - 1);
}

static Status finish(const ItemSource *items, Loaded *loaded, Record *result)
{
    const Task *task = loaded->task;
    Antenna *antenna = &loaded->antenna;
    record_real(result, "frequency_hz", "Hz", SHOW_SUMMARY, task->frequency);
    TRY(read_antenna(items, antenna, result));
    record_bool(result, "solved", SHOW_SUMMARY, true);
    circuit_warn(&antenna->network, task->frequency, fmax(10 * task->scene->solver.tolerance, 1e-6),
                 task->report);
    TRY(circuit_record(task->scene->ports, &antenna->network, &loaded->drive, result));
    TRY(superpose(items, loaded, result));
    record_powers(loaded, result);
    TRY(fields_record(&loaded->solution, NULL, loaded->far, task->report, result));
    antenna_store(antenna, result);
    return antenna_record_patterns(antenna, loaded->far, result, result);
}

Status loaded_finish(const Task *task, const ItemSource *items, const ResultSink *results)
{
    Loaded loaded = loaded_create(task);
    Record *result = record_create();
    const Status status = finish(items, &loaded, result);
    loaded_destroy(&loaded);
    if (status == STATUS_OK)
        return results->emit(results->context, result);
    record_destroy(result);
    return status;
}

/* A frequency that an adaptive sweep filled in has no currents, and so patterns alone. */
static Status derive_fitted(const Record *stored, Loaded *loaded, Record *result)
{
    const Task *task = loaded->task;
    if (!interval_keeps_far_fields(task->scene)) {
        report_note(task->report, "in so long a sweep, only the solved frequencies can be derived");
        return STATUS_OK;
    }
    TRY(antenna_load(&loaded->antenna, stored));
    TRY(circuit_drive(task->scene->ports, &loaded->antenna.network, &loaded->drive));
    loaded->far = antenna_far_field(&loaded->antenna, loaded->drive.voltage);
    return antenna_record_patterns(&loaded->antenna, loaded->far, stored, result);
}

static Status derive_solved(const Record *stored, Loaded *loaded, Record *result)
{
    TRY(antenna_load(&loaded->antenna, stored));
    TRY(solution_add(&loaded->solution, stored, 1));
    loaded->far = far_field_create(&loaded->antenna.info, &loaded->solution.p);
    TRY(fields_record_derived(&loaded->solution, NULL, loaded->far, loaded->task->report, result));
    return antenna_record_patterns(&loaded->antenna, loaded->far, stored, result);
}

Status loaded_derive(const Task *task, const Record *stored, Record *result)
{
    Loaded loaded = loaded_create(task);
    const Status status = record_number(stored, "solved") == 0
                              ? derive_fitted(stored, &loaded, result)
                              : derive_solved(stored, &loaded, result);
    loaded_destroy(&loaded);
    return status;
}
