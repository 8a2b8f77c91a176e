#include "campaign/board.h"
#include "support/check.h"

#include <string.h>
#include <unistd.h>

enum { LANES = 10 };

static int64_t all_due(const void *context, int lane, int64_t from)
{
    (void)context, (void)lane;
    return from;
}

typedef struct {
    char path[32];
    int64_t counts[LANES];
    Board *board;
} Fixture;

static void set_up(Fixture *fixture, int lanes, int64_t items, int groups, bool reviews)
{
    strcpy(fixture->path, "/tmp/vmom-board-XXXXXX");
    close(mkstemp(fixture->path));
    for (int l = 0; l < lanes; l++)
        fixture->counts[l] = items;
    const BoardLayout layout = {lanes, groups, fixture->counts, reviews, all_due, NULL};
    assert_ok(board_create(MPI_COMM_SELF, &layout, fixture->path, &fixture->board));
}

static void tear_down(Fixture *fixture)
{
    board_destroy(fixture->board);
    unlink(fixture->path);
}

/* Each row is a group that asks, and the lane, item and review that it must get. */
static void expect(Fixture *fixture, int count, const int rows[][4])
{
    for (int i = 0; i < count; i++) {
        Ticket ticket;
        assert_ok(board_take(fixture->board, rows[i][0], &ticket));
        assert_int_equal(ticket.lane, rows[i][1]);
        assert_int_equal(ticket.item, rows[i][2]);
        assert_int_equal(ticket.review, rows[i][3]);
    }
}

UNIT_TEST(groups_walk_neighbouring_frequencies_and_then_halve_what_is_left)
{
    Fixture fixture;
    set_up(&fixture, 10, 1, 2, false);
    const int rows[][4] = {{0, 0, 0, -1}, {1, 5, 0, -1}, {1, 6, 0, -1},   {1, 7, 0, -1},
                           {1, 8, 0, -1}, {1, 9, 0, -1}, {1, 3, 0, -1},   {0, 1, 0, -1},
                           {1, 4, 0, -1}, {0, 2, 0, -1}, {0, -1, -1, -1}, {1, -1, -1, -1}};
    expect(&fixture, COUNT_OF(rows), rows);
    assert_int_equal(board_news(fixture.board).done, 10);
    tear_down(&fixture);
}

UNIT_TEST(a_group_finishes_its_frequency_before_it_helps_with_another)
{
    Fixture fixture;
    set_up(&fixture, 2, 2, 2, true);
    const int rows[][4] = {{0, 0, 0, 0},  {1, 1, 0, 0},    {1, 1, 1, 1}, {1, 1, -1, 2},
                           {1, 0, 1, -1}, {1, -1, -1, -1}, {0, 0, -1, 2}};
    expect(&fixture, COUNT_OF(rows), rows);
    tear_down(&fixture);
}

UNIT_TEST(closing_and_halting_end_the_dealing)
{
    Fixture fixture;
    set_up(&fixture, 2, 5, 2, true);
    bool first = false;
    assert_ok(board_close(fixture.board, 0, &first));
    assert_true(first);
    assert_ok(board_close(fixture.board, 0, &first));
    assert_false(first);
    expect(&fixture, 1, (const int[][4]){{0, 1, 0, 0}});
    board_halt(fixture.board);
    expect(&fixture, 1, (const int[][4]){{1, -1, -1, -1}});
    assert_true(board_news(fixture.board).halted);
    tear_down(&fixture);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(groups_walk_neighbouring_frequencies_and_then_halve_what_is_left),
        cmocka_unit_test(a_group_finishes_its_frequency_before_it_helps_with_another),
        cmocka_unit_test(closing_and_halting_end_the_dealing)};
    return RUN_TESTS(tests);
}
