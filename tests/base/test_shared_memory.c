/* ranks: 3 */
#include "support/check.h"

#include "base/parallel.h"
#include "base/shared_memory.h"

#include <sys/resource.h>

enum { BYTES = 1 << 20 };

UNIT_TEST(ranks_see_what_the_others_wrote)
{
    const int rank = parallel_rank(MPI_COMM_WORLD), ranks = parallel_size(MPI_COMM_WORLD);
    int *memory = shared_memory_create(MPI_COMM_WORLD, BYTES);
    assert_non_null(memory);
    for (int round = 1; round < 3; round++) {
        memory[rank] = round * (rank + 1);
        shared_memory_meet(MPI_COMM_WORLD);
        for (int other = 0; other < ranks; other++)
            assert_int_equal(memory[other], round * (other + 1));
        shared_memory_empty(MPI_COMM_WORLD, memory, BYTES);
    }
    shared_memory_destroy(memory, BYTES);
}

/* Passing that limit would be a fatal signal. */
UNIT_TEST(all_ranks_do_without_under_a_limit_on_file_size)
{
    struct rlimit before;
    assert_int_equal(getrlimit(RLIMIT_FSIZE, &before), 0);
    assert_int_equal(setrlimit(RLIMIT_FSIZE, &(struct rlimit){BYTES - 1, before.rlim_max}), 0);
    void *memory = shared_memory_create(MPI_COMM_WORLD, BYTES);
    assert_int_equal(setrlimit(RLIMIT_FSIZE, &before), 0);
    assert_null(memory);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(ranks_see_what_the_others_wrote),
        cmocka_unit_test(all_ranks_do_without_under_a_limit_on_file_size)};
    return RUN_TESTS(tests);
}
