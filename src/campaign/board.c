#include "campaign/board.h"

#include "base/alloc.h"
#include "base/parallel.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

enum { NONE = -1 };

typedef struct {
    int64_t next;     /* item to deal */
    int64_t left;     /* items not yet dealt */
    int64_t reviewed; /* the longest finished prefix that a group was told of */
    int32_t touched, closed;
} Lane;

typedef struct {
    int64_t lane, item;
} Seat;

typedef struct {
    int64_t halted, done;
} Totals;

struct Board {
    BoardLayout layout;
    char *path, *lock_path; /* NULL for one group */
    size_t bytes;
    Totals *totals; /* begins the block of `bytes` that holds the lanes and the seats too */
    Lane *lanes;
    Seat *seats;
};

static Status file_failure(const char *path)
{
    return FAILURE("%s: %s; several groups need an output folder that all nodes can write", path,
                   errno ? strerror(errno) : "cut short");
}

/* The file is opened anew each time, as that is when network file systems refresh their caches. */
static bool transfer(const char *path, int flags, void *data, size_t bytes)
{
    const int file = open(path, flags, 0666);
    if (file < 0)
        return false;
    errno = 0;
    const ssize_t moved = flags == O_RDONLY ? read(file, data, bytes) : write(file, data, bytes);
    return close(file) == 0 && moved == (ssize_t)bytes;
}

/* Exclusive creation is atomic on every cluster file system, which cannot be said of fcntl locks.
 */
static bool lock(const Board *board)
{
    const double patience_s = 600, start = MPI_Wtime();
    const useconds_t longest_pause = 1000 + 100 * (useconds_t)board->layout.groups;
    for (useconds_t pause = 20;; pause += pause < longest_pause ? pause : 0) {
        const int file = open(board->lock_path, O_WRONLY | O_CREAT | O_EXCL, 0666);
        if (file >= 0) {
            close(file);
            return true;
        }
        if ((errno != EEXIST && errno != EINTR) || MPI_Wtime() - start > patience_s)
            return false;
        usleep(pause);
    }
}

static bool begin_change(Board *board)
{
    if (!board->path)
        return true;
    if (!lock(board))
        return false;
    if (transfer(board->path, O_RDONLY, board->totals, board->bytes))
        return true;
    unlink(board->lock_path);
    return false;
}

static bool end_change(Board *board)
{
    if (!board->path)
        return true;
    const bool written = transfer(board->path, O_WRONLY, board->totals, board->bytes);
    return unlink(board->lock_path) == 0 && written;
}

static void lay_out(Board *board)
{
    const BoardLayout *layout = &board->layout;
    for (int l = 0; l < layout->lanes; l++) {
        Lane *lane = &board->lanes[l];
        *lane = (Lane){.next = layout->next_due(layout->context, l, 0), .reviewed = NONE};
        for (int64_t item = lane->next; item < layout->counts[l]; lane->left++)
            item = layout->next_due(layout->context, l, item + 1);
    }
    /* Groups begin evenly spread, so that each has a row of lanes to itself. */
    for (int g = 0; g < layout->groups; g++) {
        const int64_t lane = layout->lanes ? (int64_t)g * layout->lanes / layout->groups : NONE;
        board->seats[g] = (Seat){lane, NONE};
        if (lane != NONE)
            board->lanes[lane].touched = true;
    }
}

Status board_create(MPI_Comm comm, const BoardLayout *layout, const char *path, Board **created)
{
    Board *board = *created = NEW(Board, 1);
    board->layout = *layout;
    board->bytes = sizeof(Totals) + layout->lanes * sizeof(Lane) + layout->groups * sizeof(Seat);
    board->totals = alloc_zeroed(1, board->bytes);
    board->lanes = (Lane *)(board->totals + 1);
    board->seats = (Seat *)(board->lanes + layout->lanes);
    lay_out(board);
    if (layout->groups == 1)
        return STATUS_OK;
    board->path = alloc_printf("%s", path);
    board->lock_path = alloc_printf("%s.lock", path);
    Status status = STATUS_OK;
    if (parallel_rank(comm) == 0) {
        unlink(board->lock_path); /* a killed run may have left it */
        if (!transfer(path, O_WRONLY | O_CREAT | O_TRUNC, board->totals, board->bytes))
            status = file_failure(path);
    }
    return parallel_agree(comm, status);
}

void board_destroy(Board *board)
{
    if (!board)
        return;
    free(board->path);
    free(board->lock_path);
    free(board->totals);
    free(board);
}

static int64_t finished_prefix(const Board *board, int64_t lane)
{
    int64_t prefix = board->lanes[lane].next;
    for (int g = 0; g < board->layout.groups; g++) {
        const Seat seat = board->seats[g];
        if (seat.lane == lane && seat.item != NONE && seat.item < prefix)
            prefix = seat.item;
    }
    return prefix;
}

/* Whether the lane had anything to give. */
static bool deal(Board *board, int group, int64_t index, Ticket *ticket)
{
    const BoardLayout *layout = &board->layout;
    Lane *lane = &board->lanes[index];
    board->seats[group].lane = index;
    lane->touched = true;
    if (lane->closed)
        return false;
    const int64_t prefix = finished_prefix(board, index);
    if (layout->reviews && prefix > lane->reviewed)
        ticket->review = lane->reviewed = prefix;
    if (lane->left > 0) {
        ticket->item = board->seats[group].item = lane->next;
        lane->next = layout->next_due(layout->context, (int)index, lane->next + 1);
        lane->left--;
    }
    if (ticket->item == NONE && ticket->review == NONE)
        return false;
    ticket->lane = (int)index;
    return true;
}

static int64_t untouched_lane(const Board *board, int64_t after)
{
    if (after + 1 < board->layout.lanes && !board->lanes[after + 1].touched)
        return after + 1;
    int64_t middle = NONE, longest = 0, length = 0;
    for (int64_t l = 0; l < board->layout.lanes; l++) {
        length = board->lanes[l].touched ? 0 : length + 1;
        if (length > longest) {
            longest = length;
            middle = l - (length - 1) / 2;
        }
    }
    return middle;
}

/* The lane with the most items left for each group that would then work in it. */
static int64_t neediest_lane(const Board *board)
{
    int64_t neediest = NONE;
    double most = 0;
    for (int64_t l = 0; l < board->layout.lanes; l++) {
        int hands = 1;
        for (int g = 0; board->lanes[l].left > 0 && g < board->layout.groups; g++)
            hands += board->seats[g].lane == l;
        const double share = (double)board->lanes[l].left / hands;
        if (share > most) {
            most = share;
            neediest = l;
        }
    }
    return neediest;
}

Status board_take(Board *board, int group, Ticket *ticket)
{
    *ticket = (Ticket){.lane = NONE, .item = NONE, .review = NONE};
    if (!begin_change(board))
        return file_failure(board->path);
    Seat *seat = &board->seats[group];
    board->totals->done += seat->item != NONE;
    seat->item = NONE;
    int64_t lane = board->totals->halted ? NONE : seat->lane;
    while (lane != NONE && !deal(board, group, lane, ticket)) {
        lane = untouched_lane(board, lane);
        if (lane == NONE)
            lane = neediest_lane(board);
    }
    ticket->news = (BoardNews){board->totals->halted, board->totals->done};
    return end_change(board) ? STATUS_OK : file_failure(board->path);
}

Status board_close(Board *board, int lane, bool *first)
{
    if (!begin_change(board))
        return file_failure(board->path);
    *first = !board->lanes[lane].closed;
    board->lanes[lane].closed = true;
    board->totals->done += board->lanes[lane].left;
    board->lanes[lane].left = 0;
    return end_change(board) ? STATUS_OK : file_failure(board->path);
}

/* If the file is out of reach, the other groups find that out themselves at their next item. */
void board_halt(Board *board)
{
    if (board_news(board).halted || !begin_change(board))
        return;
    board->totals->halted = true;
    (void)end_change(board);
}

/* Both totals only grow, so reading them needs no lock. */
BoardNews board_news(const Board *board)
{
    Totals totals = *board->totals;
    if (board->path)
        (void)transfer(board->path, O_RDONLY, &totals, sizeof totals);
    return (BoardNews){totals.halted, totals.done};
}
