/* ranks: 1 3 */
#include "toy.h"

#include "output/record_file.h"

enum { PATIENCE_MS = 60000 };

static bool is_at(const Task *task, int64_t item, int f, int64_t wanted)
{
    return lround(task->frequency) - 1 == f && item == wanted;
}

UNIT_TEST(any_grouping_works_each_item_once)
{
    for (int each = 0; each < 2; each++)
        for (int groups = 1; groups <= world_size(); groups++) {
            toy = (Toy){.draws = 5, .each_a_result = each};
            const ToyRun run = toy_run(
                4, (CampaignOptions){.folder = toy_folder(0), .groups = groups, .force = true});
            toy_expect(&run, 4, 5);
            assert_int_equal(run.worked, 12);
            assert_int_equal(run.done, 12);
            assert_int_equal(run.total, 12);
            assert_int_equal(toy_count_files(toy_folder(0), "checkpoint"), 0);
        }
    toy_end();
}

UNIT_TEST(without_a_folder_results_keep_their_volumes)
{
    for (int each = 0; each < 2; each++) {
        toy = (Toy){.draws = 3, .each_a_result = each};
        const ToyRun run = toy_run(2, (CampaignOptions){0});
        toy_expect(&run, 2, 3);
    }
    assert_refused(toy_run(2, (CampaignOptions){.groups = 2}).status, "needs an output folder");
}

static Status warn_of_group_size(const Task *task, int64_t item, const Record *partial,
                                 Record *record)
{
    (void)item, (void)partial, (void)record;
    report_warning(task->report, "toy: a group of %d", parallel_size(task->comm));
    return STATUS_OK;
}

static MPI_Comm everyone;

/* No group ends its item before all have one, or a quick group could take another's too. */
static Status meet_and_warn(const Task *task, int64_t item, const Record *partial, Record *record)
{
    MPI_Barrier(everyone);
    return warn_of_group_size(task, item, partial, record);
}

static Status expect_all_ranks(const Task *task, int64_t item, const Record *partial,
                               Record *record)
{
    (void)item, (void)partial, (void)record;
    assert_int_equal(parallel_size(task->comm), world_size());
    return STATUS_OK;
}

UNIT_TEST(memory_and_items_decide_the_groups)
{
    const CampaignOptions options = {.folder = toy_folder(0), .force = true};
    toy = (Toy){.draws = 1, .hook = expect_all_ranks};
    assert_ok(toy_run(1, options).status);
    MPI_Comm_dup(MPI_COMM_WORLD, &everyone);
    toy.hook = meet_and_warn;
    assert_int_equal(toy_run(2, options).warnings, world_size() == 3 ? 2 : 1);
    MPI_Comm_free(&everyone);
    toy.hook = warn_of_group_size;
    assert_int_equal(toy_run(6, options).warnings, 1);

    setenv("VMOM_MEMORY_PER_RANK", "100G", 1);
    toy = (Toy){.draws = 1, .hook = expect_all_ranks, .bytes = 90e9 * world_size()};
    assert_ok(toy_run(6, options).status);
    if (world_size() > 1)
        assert_refused(toy_run(6, (CampaignOptions){.folder = toy_folder(1), .groups = 2}).status,
                       "use fewer groups");
    toy.bytes *= 2;
    assert_refused(toy_run(6, options).status, "needs about 168 GiB");
    setenv("VMOM_MEMORY_PER_RANK", "1", 1); /* too little to be worth a survey */
    assert_refused(toy_run(6, options).status, "2 x 2 x 2 voxels needs at least");
    unsetenv("VMOM_MEMORY_PER_RANK");
    assert_refused(toy_run(1, (CampaignOptions){.folder = toy_folder(1), .groups = 4}).status,
                   "got 4");
    toy_end();
}

UNIT_TEST(the_shortest_prefix_that_is_enough_counts)
{
    for (int groups = 1; groups <= world_size(); groups += 2) {
        toy = (Toy){.draws = 100000, .enough_items = 4};
        const ToyRun run =
            toy_run(2, (CampaignOptions){.folder = toy_folder(groups), .groups = groups});
        toy_expect(&run, 2, 4 * BATCH);
        assert_in_range(run.worked, 8, groups == 1 ? 8 : 10000);
    }
    toy_end();
}

/* Rank 0 stays out of MPI until the others have saved all nine other items. */
static Status block_rank_zero(const Task *task, int64_t item, const Record *partial, Record *record)
{
    (void)task, (void)item, (void)partial, (void)record;
    for (int ms = 0; parallel_rank(MPI_COMM_WORLD) == 0 && toy_walk(toy_home, "item-", false) < 9;
         ms++) {
        assert_below(ms, PATIENCE_MS);
        usleep(1000);
    }
    return STATUS_OK;
}

UNIT_TEST(no_group_waits_for_rank_zero)
{
    toy = (Toy){.draws = 10 * BATCH, .hook = world_size() > 1 ? block_rank_zero : NULL};
    const ToyRun run = toy_run(1, (CampaignOptions){.folder = toy_folder(0)});
    toy_expect(&run, 1, 10 * BATCH);
    toy_end();
}

/* Iterates as a solver does, until it is told to stop. */
static Status solve_for_ever(const Task *task, Record *record)
{
    for (int ms = 0, stop = 0; !stop; ms++) {
        assert_below(ms, PATIENCE_MS);
        usleep(1000);
        report_progress(task->report, &(SolveProgress){.iteration = ms});
        stop = report_stop_asked(task->report);
        MPI_Allreduce(MPI_IN_PLACE, &stop, 1, MPI_INT, MPI_LOR, task->comm);
    }
    toy_fill(task, 0, 7, record);
    return STATUS_STOPPED;
}

static Status fail_in_one_group(const Task *task, int64_t item, const Record *partial,
                                Record *record)
{
    (void)partial;
    if (is_at(task, item, 0, 1) && parallel_size(task->comm) < world_size())
        return solve_for_ever(task, record);
    return is_at(task, item, 2, 1) ? FAILURE("the toy broke") : STATUS_OK;
}

UNIT_TEST(a_failure_ends_all_groups_and_loses_nothing)
{
    toy = (Toy){.draws = 4, .hook = fail_in_one_group};
    const CampaignOptions options = {.folder = toy_folder(0), .resume = true};
    const ToyRun failed = toy_run(3, options);
    check_status(failed.status, STATUS_FAILURE, "the toy broke", __FILE__, __LINE__);
    toy.hook = NULL;
    const ToyRun run = toy_run(3, options);
    toy_expect(&run, 3, 4);
    assert_int_equal(failed.worked + run.worked, 6);
    toy_end();
}

/* The signal reaches only the last rank of the group that has this item. */
static Status stop_in_the_middle(const Task *task, int64_t item, const Record *partial,
                                 Record *record)
{
    (void)partial;
    if (is_at(task, item, 0, 0))
        report_warning(task->report, "toy: before the stop");
    if (!is_at(task, item, 1, 1))
        return STATUS_OK;
    toy.stop = parallel_rank(task->comm) + 1 == parallel_size(task->comm);
    return solve_for_ever(task, record);
}

static Status expect_partial(const Task *task, int64_t item, const Record *partial, Record *record)
{
    (void)record;
    assert_int_equal(partial != NULL, is_at(task, item, 1, 1));
    if (partial)
        assert_near(toy_map_value(task->comm, partial), 7, 0);
    return STATUS_OK;
}

UNIT_TEST(a_stopped_run_resumes_in_other_groups)
{
    for (int each = 0; each < 2; each++)
        for (int groups = 1; groups <= min_int(2, world_size()); groups++) {
            CampaignOptions options = {.folder = toy_folder(2 * each + groups), .groups = groups};
            toy = (Toy){.draws = 6, .each_a_result = each, .hook = stop_in_the_middle};
            const ToyRun stopped = toy_run(3, options);
            check_status(stopped.status, STATUS_STOPPED, "--resume", __FILE__, __LINE__);
            assert_refused(toy_run(3, options).status, "saved work of an earlier run");
            options.resume = true;
            assert_refused(toy_run(2, options).status, "has changed");
            options.groups = groups == 1 ? world_size() : 1;
            toy.hook = expect_partial;
            const ToyRun run = toy_run(3, options), again = toy_run(3, options);
            toy_expect(&run, 3, 6);
            assert_int_equal(stopped.worked + run.worked, 9);
            assert_true(run.warnings == 1 || groups > 1); /* else the first item may not have run */
            toy_expect(&again, 3, 6);
            assert_int_equal(again.worked, 0);
            assert_refused(toy_run(2, options).status, "has changed");
        }
    toy_end();
}

/* The groups that have had the other items are idle by the time that they see their flag. */
static Status signal_idle_ranks(const Task *task, int64_t item, const Record *partial,
                                Record *record)
{
    (void)partial;
    if (item == 0)
        return solve_for_ever(task, record);
    toy.stop = item == 2;
    return STATUS_OK;
}

UNIT_TEST(a_signal_to_an_idle_rank_stops_the_busy_ones)
{
    if (world_size() == 1)
        skip();
    toy = (Toy){.draws = 6, .each_a_result = true, .hook = signal_idle_ranks};
    assert_int_equal(toy_run(1, (CampaignOptions){.folder = toy_folder(0)}).status, STATUS_STOPPED);
    toy_end();
}

UNIT_TEST(more_draws_extend_a_finished_run)
{
    /* Draws, and the items that each step must work: a short batch is worked again. */
    const int steps[][2] = {{7, 4}, {7, 0}, {8, 1}, {13, 3}, {14, 1}, {13, 0}, {5, 3}, {2, 1}};
    for (int i = 0; i < COUNT_OF(steps); i++) {
        toy = (Toy){.draws = steps[i][0], .extendable = true};
        const ToyRun run = toy_run(2, (CampaignOptions){.folder = toy_folder(0), .resume = true});
        toy_expect(&run, 2, steps[i][0]);
        assert_int_equal(run.worked, 2 * steps[i][1]);
        assert_int_equal(toy_count_files(toy_folder(0), "sum-"), steps[i][0] > 2 ? 2 : 0);
    }
    toy_end();
}

static void delete_saved(const char *name)
{
    char *path = alloc_printf("%s/checkpoint/%s", toy_folder(0), name);
    if (parallel_rank(MPI_COMM_WORLD) == 0)
        assert_int_equal(unlink(path), 0);
    free(path);
}

UNIT_TEST(a_lost_sum_is_not_taken_for_zero)
{
    const CampaignOptions options = {.folder = toy_folder(0), .resume = true};
    toy = (Toy){.draws = 8, .extendable = true};
    assert_ok(toy_run(1, options).status);
    delete_saved("sum-0-3-0.h5");
    toy.draws = 10;
    assert_refused(toy_run(1, options).status, "has lost its file sum-0");
    toy_end();
}

UNIT_TEST(a_checkpoint_of_a_later_format_is_refused)
{
    const CampaignOptions options = {.folder = toy_folder(0), .resume = true};
    toy = (Toy){.draws = 2, .extendable = true};
    assert_ok(toy_run(1, options).status);
    char *path = alloc_printf("%s/checkpoint/run.h5", toy_folder(0));
    Record *manifest = NULL;
    assert_ok(record_file_load(MPI_COMM_WORLD, path, false, &manifest));
    record_integer(manifest, "checkpoint_version", 0, 99);
    assert_ok(record_file_store(MPI_COMM_WORLD, path, manifest, false));
    assert_refused(toy_run(1, options).status, "has format 99");
    record_destroy(manifest);
    free(path);
    toy_end();
}

static Status stop_at_the_middle(const Task *task, int64_t item, const Record *partial,
                                 Record *record)
{
    (void)partial, (void)record;
    if (toy.adaptive && is_at(task, item, 2, 0)) /* the only item of its round */
        assert_int_equal(parallel_size(task->comm), world_size());
    return is_at(task, item, 2, 0) ? STATUS_STOPPED : STATUS_OK;
}

UNIT_TEST(a_lost_result_is_worked_again)
{
    const CampaignOptions options = {.folder = toy_folder(0), .groups = 1, .resume = true};
    toy = (Toy){.draws = 4, .hook = stop_at_the_middle};
    assert_int_equal(toy_run(3, options).worked, 4);
    delete_saved("result-0-0-0.h5");
    toy.hook = NULL;
    const ToyRun run = toy_run(3, options);
    toy_expect(&run, 3, 4);
    assert_int_equal(run.worked, 4);
    toy_end();
}

UNIT_TEST(an_adaptive_sweep_resumes_in_its_second_round)
{
    const CampaignOptions options = {.folder = toy_folder(0), .resume = true};
    toy = (Toy){.draws = 2, .adaptive = true, .hook = stop_at_the_middle};
    assert_int_equal(toy_run(5, options).worked, 2);
    toy.hook = NULL;
    const ToyRun run = toy_run(5, options);
    assert_ok(run.status);
    assert_int_equal(run.worked, 1);
    assert_int_equal(run.count, 5);
    for (int f = 0; f < 5; f++)
        assert_true(f % 2 ? isnan(run.values[f]) : run.maps[f] == toy_sum(f, 0, 2));
    assert_refused(toy_run(5, (CampaignOptions){.folder = toy_folder(1), .parts = 2}).status,
                   "adaptive");
    toy_end();
}

static ToyRun run_part(int frequencies, int part, int parts)
{
    return toy_run(frequencies,
                   (CampaignOptions){
                       .folder = toy_folder(part), .part = part, .parts = parts, .resume = true});
}

static ToyRun merge(int count, const int *numbers)
{
    const char *folders[8];
    for (int i = 0; i < count; i++)
        folders[i] = toy_folder(numbers[i]);
    Harvest harvest;
    toy.worked = 0;
    ToyRun run = {.status = campaign_merge(MPI_COMM_WORLD, count, folders, toy_folder(7), true,
                                           NULL, &harvest)};
    assert_int_equal(toy.worked, 0);
    toy_read(toy_folder(7), &harvest, &run);
    return run;
}

UNIT_TEST(merged_parts_equal_one_run)
{
    /* Two frequencies are split among three parts, and three are not. */
    for (int frequencies = 2; frequencies <= 3; frequencies++)
        for (int each = 0; each < 2; each++) {
            for (int draws = 3; draws <= (each ? 3 : 8); draws += 5) {
                toy = (Toy){.draws = draws, .each_a_result = each, .extendable = !each};
                int worked = 0;
                for (int part = 0; part < 3; part++)
                    worked += run_part(frequencies, part, 3).worked;
                assert_int_equal(worked, frequencies * (draws == 3 ? 2 : 3));
                const ToyRun run = merge(3, (int[]){2, 0, 1});
                toy_expect(&run, frequencies, draws);
            }
            toy_end();
        }
}

UNIT_TEST(a_merge_names_every_fault)
{
    toy = (Toy){.draws = 12, .extendable = true};
    assert_ok(run_part(1, 0, 7).status);
    assert_ok(run_part(1, 1, 7).status);
    assert_ok(run_part(2, 2, 7).status);
    toy.draws = 14;
    assert_ok(run_part(1, 3, 7).status);
    assert_refused(run_part(1, 0, 2).status, "resume it with --part 1/7");
    toy = (Toy){.draws = 12, .extendable = true, .hook = stop_at_the_middle};
    const Status status = merge(6, (int[]){2, 0, 1, 1, 3, 5}).status;
    assert_refused(status, "parts 3 to 7 of 7 are missing");
    assert_refused(status, "/2 is from another scene");
    assert_refused(status, "part 2 of 7 is repeated");
    assert_refused(status, "/3 was run for 14 realizations");
    assert_refused(status, "/5 holds no part");
    toy_end();

    assert_int_equal(run_part(3, 0, 1).status, STATUS_STOPPED);
    assert_refused(merge(1, (int[]){0}).status, "is unfinished");
    toy_end();
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_grouping_works_each_item_once),
        cmocka_unit_test(without_a_folder_results_keep_their_volumes),
        cmocka_unit_test(memory_and_items_decide_the_groups),
        cmocka_unit_test(the_shortest_prefix_that_is_enough_counts),
        cmocka_unit_test(no_group_waits_for_rank_zero),
        cmocka_unit_test(a_failure_ends_all_groups_and_loses_nothing),
        cmocka_unit_test(a_stopped_run_resumes_in_other_groups),
        cmocka_unit_test(a_signal_to_an_idle_rank_stops_the_busy_ones),
        cmocka_unit_test(more_draws_extend_a_finished_run),
        cmocka_unit_test(a_lost_sum_is_not_taken_for_zero),
        cmocka_unit_test(a_checkpoint_of_a_later_format_is_refused),
        cmocka_unit_test(a_lost_result_is_worked_again),
        cmocka_unit_test(an_adaptive_sweep_resumes_in_its_second_round),
        cmocka_unit_test(merged_parts_equal_one_run),
        cmocka_unit_test(a_merge_names_every_fault)};
    return RUN_TESTS(tests);
}
