#include "campaign/crew.h"

#include "base/alloc.h"
#include "base/memory_limit.h"
#include "base/parallel.h"

#include <math.h>
#include <unistd.h>

void crew_hear(Crew *crew, BoardNews news)
{
    crew->stop |= news.halted;
    if (crew->base + news.done > crew->done)
        crew->done = crew->base + news.done;
    if (crew->done == crew->shown || !crew->options->progress || parallel_rank(crew->all) != 0)
        return;
    crew->shown = crew->done;
    crew->options->progress(crew->options->context, crew->done, crew->total);
}

/* The pause grows with the groups, so that together they open the board 500 times a second. */
static void look_around(Crew *crew)
{
    const double pause_s = fmax(0.1, crew->groups / 500.0), now = MPI_Wtime();
    crew->stop |= report_stop_asked(crew->outer_report);
    if (!crew->leads || !crew->board || now - crew->last_look < pause_s)
        return;
    crew->last_look = now;
    crew_hear(crew, board_news(crew->board));
}

static void pass_message(void *context, ReportLevel level, const char *text)
{
    const Crew *crew = context;
    (level == REPORT_WARNING ? report_warning : report_note)(crew->outer_report, "%s", text);
}

static void pass_progress(void *context, const SolveProgress *progress)
{
    Crew *crew = context;
    look_around(crew);
    report_progress(crew->outer_report, progress);
}

/* Neighbouring ranks, which tend to share a node, make a group. */
static void split(Crew *crew, double bytes_at_hand)
{
    const int rank = parallel_rank(crew->all), ranks = parallel_size(crew->all);
    while (parallel_share(ranks, crew->groups, crew->group + 1) <= rank)
        crew->group++;
    MPI_Comm_split(crew->all, crew->group, rank, &crew->comm);
    memory_allot(crew->comm, bytes_at_hand);
    const ReportSink sink = {
        .context = crew, .message = pass_message, .progress = pass_progress, .stop = &crew->stop};
    crew->report = report_create(&sink);
}

Status crew_create(MPI_Comm comm, int groups, double bytes_at_hand, Solver *solver,
                   const CampaignOptions *options, Report *report, Crew **created)
{
    Crew *crew = *created = NEW(Crew, 1);
    *crew = (Crew){.all = comm,
                   .comm = comm,
                   .groups = groups,
                   .report = report,
                   .shown = -1,
                   .outer_report = report,
                   .options = options,
                   .owns_solver = groups > 1 || !solver};
    if (groups > 1)
        split(crew, bytes_at_hand);
    crew->leads = parallel_rank(crew->comm) == 0;
    if (crew->owns_solver)
        return parallel_agree(comm, solver_create(crew->comm, &crew->solver));
    crew->solver = solver;
    crew->totals_before = solver_totals(solver);
    return STATUS_OK;
}

void crew_destroy(Crew *crew)
{
    if (!crew)
        return;
    if (crew->owns_solver)
        solver_destroy(crew->solver);
    if (crew->groups > 1) {
        report_destroy(crew->report);
        MPI_Comm_free(&crew->comm);
    }
    free(crew);
}

bool crew_must_stop(Crew *crew)
{
    int stop = crew->stop || report_stop_asked(crew->outer_report);
    MPI_Allreduce(MPI_IN_PLACE, &stop, 1, MPI_INT, MPI_LOR, crew->comm);
    return stop;
}

/* An idle rank may be the only one that a signal reaches. It sleeps rather than spins, which
 * leaves its core's share of the memory bus to those that still work. */
static void wait_for_others(Crew *crew, bool halted)
{
    MPI_Request barrier = MPI_REQUEST_NULL;
    MPI_Ibarrier(crew->all, &barrier);
    for (int arrived = 0; !arrived; MPI_Test(&barrier, &arrived, MPI_STATUS_IGNORE)) {
        usleep(200);
        if (!halted && report_stop_asked(crew->outer_report)) {
            board_halt(crew->board);
            halted = true;
        }
        if (parallel_rank(crew->all) == 0)
            look_around(crew);
    }
}

Status crew_gather(Crew *crew, Status status)
{
    if (crew->groups > 1) {
        if (status != STATUS_OK && crew->leads)
            board_halt(crew->board);
        wait_for_others(crew, status != STATUS_OK);
    }
    if (parallel_rank(crew->all) == 0)
        crew_hear(crew, board_news(crew->board));
    parallel_broadcast(crew->all, 0, &crew->done, sizeof crew->done);
    TRY(parallel_agree(crew->all, status == STATUS_STOPPED ? STATUS_OK : status));
    return parallel_agree(crew->all, status);
}

SolverTotals totals_combined(SolverTotals first, int weight, SolverTotals second)
{
    first.products += weight * second.products;
    first.tables_computed += weight * second.tables_computed;
    first.plans_made += weight * second.plans_made;
    first.kernel_s += weight * second.kernel_s;
    first.raster_s += weight * second.raster_s;
    first.preconditioner_s += weight * second.preconditioner_s;
    first.solve_s += weight * second.solve_s;
    first.operator_s += weight * second.operator_s;
    return first;
}

SolverTotals crew_totals(const Crew *crew)
{
    SolverTotals sum = {0};
    if (!crew)
        return sum;
    const int ranks = parallel_size(crew->all);
    const SolverTotals own =
        crew->leads ? totals_combined(solver_totals(crew->solver), -1, crew->totals_before) : sum;
    SolverTotals *each = NEW(SolverTotals, ranks);
    MPI_Allgather(&own, sizeof own, MPI_BYTE, each, sizeof own, MPI_BYTE, crew->all);
    for (int rank = 0; rank < ranks; rank++)
        sum = totals_combined(sum, 1, each[rank]);
    free(each);
    return sum;
}
