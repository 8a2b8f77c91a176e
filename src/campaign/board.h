/* The board from which groups take their next item as they fall idle. Several groups share it as a
 * small file beside the checkpoints. That spends no rank as a dispatcher, and unlike MPI's
 * one-sided calls, which on many networks wait for their target to enter MPI, it never waits for a
 * rank that is computing. Only board_create is collective; one rank of each group makes the other
 * calls. */
#ifndef VMOM_CAMPAIGN_BOARD_H
#define VMOM_CAMPAIGN_BOARD_H

#include "base/error.h"

#include <mpi.h>
#include <stdbool.h>
#include <stdint.h>

/* A lane holds the items of one frequency, and neighbouring lanes are neighbouring frequencies. */
typedef struct {
    int lanes, groups;
    const int64_t *counts; /* of items in each lane */
    bool reviews;          /* whether lanes must be reviewed and closed */
    /* The first item from `from` on that is still to be worked, or else the lane's count. */
    int64_t (*next_due)(const void *context, int lane, int64_t from);
    const void *context;
} BoardLayout;

typedef struct {
    bool halted;
    int64_t done; /* items finished or no longer needed */
} BoardNews;

typedef struct {
    int lane;     /* negative when nothing is left for this group */
    int64_t item; /* to work; negative for none */
    int64_t
        review; /* so many of the lane's first items are finished; negative if that is no news */
    BoardNews news;
} Ticket;

typedef struct Board Board;

/* The layout's arrays are borrowed. With one group the board stays in memory and needs no path. */
Status board_create(MPI_Comm comm, const BoardLayout *layout, const char *path, Board **created);
void board_destroy(Board *board);

/* Counts the group's last item as finished, and gives it the next: in its own lane if it can, then
 * in the lane that follows, then amid the longest row of untouched lanes, and at last in the lane
 * that has most left. A single group goes through everything in order. */
Status board_take(Board *board, int group, Ticket *ticket);
/* Ends the dealing of a lane's items. Exactly one caller is `first`, and makes the results. */
Status board_close(Board *board, int lane, bool *first);

/* Asks all groups to end. It leaves the error message alone. */
void board_halt(Board *board);
BoardNews board_news(const Board *board);

#endif
