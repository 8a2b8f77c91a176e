#include "campaign/worker.h"

#include "base/alloc.h"
#include "base/parallel.h"
#include "campaign/shelf.h"

typedef struct {
    Crew *crew;
    const Round *round;
    const Workload *workload;
    Collector *collector; /* NULL unless results go straight to it */
    int lane;
    Task task;
    Shelf shelf;
    int notes_kept;
    bool saves_results;
    int64_t results; /* so far at this frequency */
} Worker;

static void enter_lane(Worker *worker, int lane)
{
    const Round *round = worker->round;
    const Crew *crew = worker->crew;
    const Scene *scene = worker->workload->scene;
    const int frequency = round->lane_frequencies[lane];
    const int sharers = max_int(crew->groups / round->lanes, 1);
    const int64_t share = (round->lane_due[lane] + sharers - 1) / sharers;
    worker->lane = lane;
    worker->task = (Task){.comm = crew->comm,
                          .scene = scene,
                          .frequency = scene->frequencies[frequency],
                          .solver = crew->solver,
                          .report = crew->report,
                          .expected_solves = share > 0 ? share : 1};
    shelf_clear(&worker->shelf);
    worker->shelf.frequency = frequency;
}

/* This comes before saving the work that gave rise to them, so that a kill cannot lose a warning.
 */
static void keep_notes(Worker *worker)
{
    const Crew *crew = worker->crew;
    if (crew->leads)
        checkpoint_keep_notes(worker->round->checkpoint, crew->group, crew->report,
                              worker->notes_kept);
    worker->notes_kept = report_count(crew->report);
}

/* The run's last item is about to be in the result itself. Writing it twice would show in the time
 * of a short run, so it is saved only if it was expensive. */
static bool is_worth_saving(const Worker *worker, const Ticket *ticket, double start)
{
    const double expensive_s = 10;
    if (ticket->news.done + 1 < worker->round->due || workload_is_adaptive(worker->workload))
        return true;
    bool expensive = MPI_Wtime() - start > expensive_s;
    parallel_broadcast(worker->crew->comm, 0, &expensive, sizeof expensive);
    return expensive;
}

/* Takes the record over. */
static Status deliver(Worker *worker, SavedKey key, bool save, Record *result)
{
    const Status status =
        save ? checkpoint_store(worker->crew->comm, worker->round->checkpoint, key, result)
             : STATUS_OK;
    if (status == STATUS_OK && worker->collector)
        return collector_add(worker->collector, result);
    record_destroy(result);
    return status;
}

/* On a stop it saves how far the item came. */
static Status attempt(Worker *worker, SavedKey partial_key, Record *record)
{
    const Checkpoint *checkpoint = worker->round->checkpoint;
    MPI_Comm comm = worker->crew->comm;
    Record *partial = NULL;
    if (checkpoint_has(checkpoint, partial_key))
        TRY(checkpoint_load(comm, checkpoint, partial_key, true, &partial));
    const Status status = worker->workload->study->work(&worker->task, worker->workload->survey,
                                                        partial_key.index, partial, record);
    record_destroy(partial);
    keep_notes(worker);
    if (status != STATUS_STOPPED || record_count(record) == 0)
        return status;
    TRY(checkpoint_store(comm, checkpoint, partial_key, record));
    return STATUS_STOPPED;
}

static Status work_item(Worker *worker, const Ticket *ticket)
{
    const Workload *workload = worker->workload;
    const int frequency = worker->shelf.frequency;
    const SavedKey key = shelf_key(workload, SAVED_ITEM, frequency, ticket->item);
    const SavedKey partial_key = shelf_key(workload, SAVED_PARTIAL, frequency, ticket->item);
    const bool direct = worker->collector && !workload->study->finish;
    if (direct)
        TRY(collector_catch_up(worker->collector, frequency, ticket->item));
    const double start = MPI_Wtime();
    Record *record = record_create();
    const Status status = attempt(worker, partial_key, record);
    if (status != STATUS_OK) {
        record_destroy(record);
        return status;
    }
    const bool save = !direct || is_worth_saving(worker, ticket, start);
    TRY(direct ? deliver(worker, key, save, record)
               : shelf_put(&worker->shelf, ticket->item, record));
    if (save && checkpoint_has(worker->round->checkpoint, partial_key))
        checkpoint_drop(worker->crew->comm, worker->round->checkpoint, partial_key);
    return STATUS_OK;
}

static Status emit(void *context, Record *result)
{
    Worker *worker = context;
    const SavedKey key = {SAVED_RESULT, worker->shelf.frequency, worker->results++, 0};
    return deliver(worker, key, worker->saves_results, result);
}

/* Results replace their items in the checkpoint, save for the last that go straight to the writer.
 */
static Status finish_frequency(Worker *worker, int64_t count)
{
    const int frequency = worker->shelf.frequency;
    const bool extendable = count > 0 && workload_item_size(worker->workload, frequency, 0) > 0;
    const ItemSource items = shelf_source(&worker->shelf, count);
    const ResultSink sink = {worker, emit};
    worker->results = 0;
    worker->saves_results =
        !worker->collector || worker->lane + 1 < worker->round->lanes || extendable;
    if (worker->collector)
        TRY(collector_catch_up(worker->collector, frequency, 0));
    TRY(worker->workload->study->finish(&worker->task, &items, &sink));
    keep_notes(worker);
    if (!worker->saves_results)
        return STATUS_OK;
    const SavedKey tally = {SAVED_TALLY, frequency, worker->results, 0};
    TRY(checkpoint_store(worker->crew->comm, worker->round->checkpoint, tally, NULL));
    return shelf_retire(&worker->shelf, count);
}

/* Finishes the frequency if its first items suffice and no other group was quicker. One that was
 * may have removed items under our hands, so a failure to read them counts only if we are first. */
static Status review(Worker *worker, int64_t finished, bool *closed)
{
    const Crew *crew = worker->crew;
    int64_t needed = -1;
    const Status read = shelf_needed(&worker->shelf, finished, &needed);
    *closed = read != STATUS_OK || needed >= 0;
    if (!*closed)
        return STATUS_OK;
    bool first = false;
    TRY(parallel_agree(crew->comm,
                       crew->leads ? board_close(crew->board, worker->lane, &first) : STATUS_OK));
    parallel_broadcast(crew->comm, 0, &first, sizeof first);
    if (!first)
        return STATUS_OK;
    TRY(read);
    return finish_frequency(worker, needed);
}

static Status take_ticket(Crew *crew, Ticket *ticket)
{
    TRY(parallel_agree(crew->comm,
                       crew->leads ? board_take(crew->board, crew->group, ticket) : STATUS_OK));
    parallel_broadcast(crew->comm, 0, ticket, sizeof *ticket);
    crew_hear(crew, ticket->news);
    const bool stop = ticket->news.halted || (ticket->lane >= 0 && crew_must_stop(crew));
    return stop ? STATUS_STOPPED : STATUS_OK;
}

static Status work_tickets(Worker *worker)
{
    for (;;) {
        Ticket ticket = {0};
        TRY(take_ticket(worker->crew, &ticket));
        if (ticket.lane < 0)
            return STATUS_OK;
        if (ticket.lane != worker->lane)
            enter_lane(worker, ticket.lane);
        bool closed = false;
        if (ticket.review >= 0)
            TRY(review(worker, ticket.review, &closed));
        if (ticket.item >= 0 && !closed)
            TRY(work_item(worker, &ticket));
    }
}

Status worker_run(Crew *crew, const Round *round, Collector *collector)
{
    Worker worker = {
        .crew = crew,
        .round = round,
        .workload = round->workload,
        .collector = crew->groups == 1 ? collector : NULL,
        .lane = -1,
        .shelf = {.comm = crew->comm, .workload = round->workload, .checkpoint = round->checkpoint},
        .notes_kept = report_count(crew->report)};
    const BoardLayout layout = round_layout(round, crew->groups);
    char *path = crew->groups > 1 ? checkpoint_path(round->checkpoint, "board") : NULL;
    Status status = board_create(crew->all, &layout, path, &crew->board);
    free(path);
    if (status == STATUS_OK)
        status = crew_gather(crew, work_tickets(&worker));
    shelf_clear(&worker.shelf);
    board_destroy(crew->board);
    crew->board = NULL;
    return status;
}
