/* ranks: 1 2 */
#include "base/memory_limit.h"
#include "base/parallel.h"
#include "support/check.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

static const double MIB = 1024 * 1024;

/* Builds a system from pairs of a path and its text, asks it, and removes it again. */
static double share_of(const char *const files[][2], int count, int ranks)
{
    char root[] = "/tmp/vmom-memory-XXXXXX", path[256];
    assert_non_null(mkdtemp(root));
    for (int i = 0; i < count; i++) {
        snprintf(path, sizeof path, "%s/%s", root, files[i][0]);
        for (char *slash = path + strlen(root); (slash = strchr(slash + 1, '/')); *slash = '/') {
            *slash = '\0';
            mkdir(path, 0700);
        }
        FILE *file = fopen(path, "w");
        fputs(files[i][1], file);
        fclose(file);
    }
    const double share = memory_share(root, ranks, 100 * MIB);
    for (int i = 0; i < count; i++) {
        snprintf(path, sizeof path, "%s/%s", root, files[i][0]);
        while (remove(path) == 0 && strcmp(path, root) != 0)
            *strrchr(path, '/') = '\0';
    }
    rmdir(root);
    return share;
}

static const char *const NODE[][2] = {
    {"proc/meminfo", "MemTotal: 9999999 kB\nMemFree: 1 kB\nMemAvailable:    8192000 kB\n"},
    {"proc/self/status", "VmPeak: 1 kB\nVmSize:\t 1048576 kB\n"}};

UNIT_TEST(the_ranks_of_a_node_share_what_is_available)
{
    assert_near(share_of(NODE, 2, 4), 2000 * MIB, 0);
    assert_true(isinf(share_of(NODE, 0, 4)));
}

UNIT_TEST(any_ancestor_of_a_control_group_limits_it)
{
    const char *const second[][2] = {
        {"proc/self/cgroup", "0::/job/step\n"},
        {"sys/fs/cgroup/job/step/memory.max", "max\n"},
        {"sys/fs/cgroup/job/memory.max", "1000\n"},
        {"sys/fs/cgroup/job/memory.current", "700\n"},
        {"sys/fs/cgroup/job/memory.stat", "anon 200\ninactive_file 400\nactive_file 100\n"}};
    assert_near(share_of(second, COUNT_OF(second), 2), 400, 0);
    /* A container sees its own group as the root. */
    const char *const first[][2] = {
        {"proc/self/cgroup", "5:cpu:/other\n4:memory:/docker/abc\n0::/\n"},
        {"sys/fs/cgroup/memory/memory.limit_in_bytes", "1000\n"},
        {"sys/fs/cgroup/memory/memory.usage_in_bytes", "700\n"},
        {"sys/fs/cgroup/memory/memory.stat", "inactive_file 1\ntotal_inactive_file 300\n"}};
    assert_near(share_of(first, COUNT_OF(first), 2), 300, 0);
}

UNIT_TEST(slurm_grants_by_the_node_or_by_the_core)
{
    setenv("SLURM_MEM_PER_CPU", "500", 1);
    assert_near(share_of(NODE, 2, 2), 450 * MIB, 0);
    setenv("SLURM_CPUS_ON_NODE", "4", 1);
    assert_near(share_of(NODE, 2, 2), 950 * MIB, 0);
    unsetenv("SLURM_MEM_PER_CPU");
    setenv("SLURM_MEM_PER_NODE", "1G", 1);
    assert_near(share_of(NODE, 2, 2), 462 * MIB, 0);
    setenv("SLURM_MEM_PER_NODE", "0", 1); /* all of the node */
    assert_near(share_of(NODE, 2, 2), 4000 * MIB, 0);
}

UNIT_TEST(a_limit_on_addresses_is_not_shared)
{
    if (getenv("VMOM_SANITIZED")) /* AddressSanitizer holds terabytes of addresses */
        skip();
    struct rlimit before;
    getrlimit(RLIMIT_AS, &before);
    assert_int_equal(setrlimit(RLIMIT_AS, &(struct rlimit){(rlim_t)65 << 30, before.rlim_max}), 0);
    const double share = share_of(NODE + 1, 1, 4);
    setrlimit(RLIMIT_AS, &before);
    assert_near(share, 64 * 1024 * MIB, 0);
}

UNIT_TEST(a_group_keeps_to_its_allotment)
{
    MPI_Comm group, copy;
    MPI_Comm_dup(MPI_COMM_SELF, &group);
    const double alone = memory_at_hand(group), shared = memory_at_hand(MPI_COMM_WORLD);
    assert_near(shared * parallel_size(MPI_COMM_WORLD) / alone, 1, 0.3);
    memory_allot(group, 100 * MIB);
    MPI_Comm_dup(group, &copy);
    MPI_Comm_free(&group);
    volatile char *taken = alloc_zeroed(40, (size_t)MIB);
    for (int64_t i = 0; i < (int64_t)(40 * MIB); i += 1024)
        taken[i] = 1;
    assert_near(memory_at_hand(copy), 60 * MIB, 10 * MIB);
    free((void *)taken);
    MPI_Comm_free(&copy);
}

int main(void)
{
    const char *const variables[] = {"VMOM_MEMORY_PER_RANK", "SLURM_MEM_PER_NODE",
                                     "SLURM_MEM_PER_CPU", "SLURM_CPUS_ON_NODE",
                                     "SLURM_CPUS_PER_TASK"};
    for (int i = 0; i < COUNT_OF(variables); i++)
        unsetenv(variables[i]);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_ranks_of_a_node_share_what_is_available),
        cmocka_unit_test(any_ancestor_of_a_control_group_limits_it),
        cmocka_unit_test(slurm_grants_by_the_node_or_by_the_core),
        cmocka_unit_test(a_limit_on_addresses_is_not_shared),
        cmocka_unit_test(a_group_keeps_to_its_allotment)};
    return RUN_TESTS(tests);
}
