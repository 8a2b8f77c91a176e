#include "campaign/collector.h"

#include "base/alloc.h"
#include "base/parallel.h"
#include "campaign/shelf.h"
#include "output/result_writer.h"

struct Collector {
    MPI_Comm comm;
    const Workload *workload;
    ResultWriter *writer;
    Record **results;
    int64_t count, capacity;

    const Round *round;
    int place;     /* among the round's frequencies */
    int64_t index; /* of the next result at that frequency */
};

Status collector_create(MPI_Comm comm, const Workload *workload, const Folder *folder,
                        Collector **created)
{
    Collector *collector = *created = NEW(Collector, 1);
    const int slots = workload->scene->frequency_count;
    *collector = (Collector){.comm = comm,
                             .workload = workload,
                             .results = NEW(Record *, slots),
                             .count = workload_is_adaptive(workload) ? slots : 0,
                             .capacity = slots};
    return folder ? result_writer_create(comm, folder, workload->scene, &collector->writer)
                  : STATUS_OK;
}

void collector_destroy(Collector *collector)
{
    if (!collector)
        return;
    result_writer_destroy(collector->writer);
    for (int64_t i = 0; i < collector->count; i++)
        record_destroy(collector->results[i]);
    free(collector->results);
    free(collector);
}

void collector_begin_round(Collector *collector, const Round *round)
{
    collector->round = round;
    collector->place = 0;
    collector->index = 0;
}

/* Every rank would otherwise hold every pattern of a sweep. */
static void drop_bulk(Record *result)
{
    const int64_t most_values = 4096;
    record_drop_volumes(result);
    for (int i = record_count(result) - 1; i >= 0; i--) {
        const Entry *entry = record_at(result, i);
        if (entry->kind == ENTRY_ARRAY && !(entry->show & SHOW_SUMMARY) &&
            entry_count(entry) > most_values)
            record_remove(result, entry->path);
    }
}

Status collector_add(Collector *collector, Record *result)
{
    const int64_t slot = workload_is_adaptive(collector->workload)
                             ? collector->round->frequencies[collector->place]
                             : collector->count++;
    collector->results =
        alloc_reserve(collector->results, &collector->capacity, slot + 1, sizeof(Record *));
    collector->results[slot] = result;
    collector->index++;
    if (!collector->writer)
        return STATUS_OK;
    const Status status = result_writer_add(collector->writer, (int)slot, result);
    if (!workload_is_adaptive(collector->workload))
        drop_bulk(result);
    record_drop_volumes(result);
    return status;
}

static Status load_until(Collector *collector, int frequency, int64_t end)
{
    const Workload *workload = collector->workload;
    while (collector->index < end) {
        const SavedKey key = workload->study->finish
                                 ? (SavedKey){SAVED_RESULT, frequency, collector->index, 0}
                                 : shelf_key(workload, SAVED_ITEM, frequency, collector->index);
        Record *result = NULL;
        TRY(checkpoint_load(collector->comm, collector->round->checkpoint, key, true, &result));
        TRY(collector_add(collector, result));
    }
    return STATUS_OK;
}

Status collector_catch_up(Collector *collector, int frequency, int64_t index)
{
    const Round *round = collector->round;
    for (; collector->place < round->count; collector->place++, collector->index = 0) {
        const int here = round->frequencies[collector->place];
        if (here == frequency)
            return load_until(collector, here, index);
        TRY(load_until(collector, here,
                       round->finishes ? checkpoint_last(round->checkpoint, SAVED_TALLY, here)
                                       : collector->workload->counts[here]));
    }
    return STATUS_OK;
}

Status collector_end_round(Collector *collector)
{
    return collector_catch_up(collector, -1, 0);
}

const Record *const *collector_results(const Collector *collector)
{
    return (const Record *const *)collector->results;
}

Status collector_finish(Collector *collector, const SolverTotals *totals, double start,
                        Report *report, Harvest *harvest)
{
    const Workload *workload = collector->workload;
    const int count = (int)collector->count;
    if (workload->study->conclude)
        TRY(parallel_agree(collector->comm,
                           workload->study->conclude(workload->scene, collector->results, count,
                                                     harvest->run, report)));
    double seconds = MPI_Wtime() - start;
    parallel_broadcast(collector->comm, 0, &seconds, sizeof seconds);
    findings_totals(harvest->run, totals, seconds);
    const Findings findings = {workload->scene, workload->survey,
                               harvest->run,    collector_results(collector),
                               count,           report};
    if (collector->writer)
        TRY(result_writer_finish(collector->writer, &findings));
    harvest->results = collector->results;
    harvest->result_count = count;
    collector->results = NULL;
    collector->count = 0;
    return STATUS_OK;
}
