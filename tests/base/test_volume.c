/* ranks: 1 3 */
#include "support/check.h"

#include "base/parallel.h"
#include "base/volume.h"

static Complex pattern(const int at[3], int component)
{
    return at[0] + 100.0 * at[1] + I * (at[2] + 100.0 * component);
}

static void redistribute_with_a_halo(void)
{
    const Box whole = {{-1, 0, 2}, {2, 7, 5}};
    Volume from = volume_create(whole, volume_slab(MPI_COMM_WORLD, whole, 0), 2, VALUE_COMPLEX);
    FOR_BOX (at, from.part)
        for (int c = 0; c < 2; c++)
            volume_complex(&from, at)[c] = pattern(at, c);
    Volume to = volume_redistribute(MPI_COMM_WORLD, &from,
                                    box_grow(volume_slab(MPI_COMM_WORLD, whole, 2), 1));
    FOR_BOX (at, to.part)
        for (int c = 0; c < 2; c++)
            assert_near(volume_complex(&to, at)[c], box_contains(whole, at) ? pattern(at, c) : 0,
                        0);
    volume_destroy(&from);
    volume_destroy(&to);
}

UNIT_TEST(slabs_change_their_axis)
{
    redistribute_with_a_halo();
}

UNIT_TEST(large_messages_are_split)
{
    setenv("VMOM_MESSAGE_BYTES", "64", 1);
    assert_int_equal(parallel_message_limit(), 64);
    redistribute_with_a_halo();
    double values[101];
    for (int i = 0; i < 101; i++)
        values[i] = parallel_rank(MPI_COMM_WORLD) == 0 ? i : -1;
    parallel_broadcast(MPI_COMM_WORLD, 0, values, sizeof values);
    parallel_sum(MPI_COMM_WORLD, values, 101);
    for (int i = 0; i < 101; i++)
        assert_near(values[i], i * parallel_size(MPI_COMM_WORLD), 0);
    unsetenv("VMOM_MESSAGE_BYTES");
}

UNIT_TEST(all_ranks_learn_of_one_failure)
{
    const bool last = parallel_rank(MPI_COMM_WORLD) == parallel_size(MPI_COMM_WORLD) - 1;
    assert_ok(parallel_agree(MPI_COMM_WORLD, STATUS_OK));
    assert_refused(parallel_agree(MPI_COMM_WORLD, last ? BAD_INPUT("got %d", -1) : STATUS_OK),
                   "got -1");
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(slabs_change_their_axis),
                                       cmocka_unit_test(large_messages_are_split),
                                       cmocka_unit_test(all_ranks_learn_of_one_failure)};
    return RUN_TESTS(tests);
}
