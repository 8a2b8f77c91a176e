/* ranks: 1 3 */
#include "support/check.h"
#include "support/scratch.h"

#include "base/parallel.h"
#include "output/record_file.h"

#include <signal.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

static Complex pattern(const int at[3], int component)
{
    return at[0] + 100.0 * at[1] + I * (at[2] + 100.0 * component);
}

static Record *sample(Box whole, int axis)
{
    Record *record = record_create();
    record_text(record, "z/name", SHOW_SUMMARY, "µ <lens>");
    record_bool(record, "converged", SHOW_SUMMARY, true);
    record_integer(record, "count", 0, (1LL << 60) + 1);
    record_array(record, "a/b/s", "ohm", SHOW_CSV, VALUE_COMPLEX, 2, (int64_t[]){2, 1},
                 (Complex[]){1 + 2 * I, -3 * I});
    record_array(record, "empty", "", 0, VALUE_REAL, 2, (int64_t[]){0, 3}, NULL);
    record_array(record, "labels", "", 0, VALUE_INT16, 1, (int64_t[]){2}, (int16_t[]){-2, 5});
    Volume volume =
        volume_create(whole, volume_slab(MPI_COMM_WORLD, whole, axis), 3, VALUE_COMPLEX);
    FOR_BOX (at, volume.part)
        for (int c = 0; c < 3; c++)
            volume_complex(&volume, at)[c] = pattern(at, c);
    record_volume(record, "a/e", "V/m", SHOW_XDMF, &volume);
    return record;
}

static void assert_same_entry(const Entry *got, const Entry *expected)
{
    assert_string_equal(got->path, expected->path);
    assert_string_equal(got->unit, expected->unit);
    assert_true(got->kind == expected->kind && got->show == expected->show);
    assert_memory_equal(got->shape, expected->shape, sizeof got->shape);
    assert_memory_equal(&got->volume.whole, &expected->volume.whole, sizeof(Box));
    assert_int_equal(entry_bytes(got), entry_bytes(expected));
    if (got->kind != ENTRY_VOLUME)
        assert_memory_equal(got->data, expected->data, (size_t)entry_bytes(got));
    FOR_BOX (at, got->volume.part)
        for (int c = 0; c < 3; c++)
            assert_near(volume_complex(&got->volume, at)[c], pattern(at, c), 0);
}

/* Stores on all ranks, and loads on all and on each alone. */
static void round_trip(Box whole, int axis)
{
    const Path folder = scratch_create(), file = path_in(&folder, "item.h5");
    Record *record = sample(whole, axis);
    assert_ok(record_file_store(MPI_COMM_WORLD, file.text, record, true));
    const MPI_Comm readers[] = {MPI_COMM_WORLD, MPI_COMM_SELF};
    for (int r = 0; r < COUNT_OF(readers); r++) {
        Record *loaded = NULL;
        assert_ok(record_file_load(readers[r], file.text, true, &loaded));
        assert_int_equal(record_count(loaded), record_count(record));
        for (int i = 0; i < record_count(record); i++)
            assert_same_entry(record_at(loaded, i), record_at(record, i));
        assert_int_equal(box_count(record_find(loaded, "a/e")->volume.part),
                         box_count(volume_slab(readers[r], whole, 0)));
        record_destroy(loaded);
    }
    assert_int_equal(path_entries(&folder), 1);
    record_destroy(record);
    scratch_remove(&folder);
}

UNIT_TEST(a_record_comes_back_from_slabs_across_any_axis)
{
    for (int axis = 0; axis < 3; axis++)
        round_trip((Box){{-1, 0, 2}, {2, 7, 5}}, axis);
}

UNIT_TEST(large_volumes_are_chunked_and_written_in_pieces)
{
    const char *limits[] = {"100", "2000", "6000"}; /* within a row, within a plane, and planes */
    for (int i = 0; i < COUNT_OF(limits); i++) {
        setenv("VMOM_MESSAGE_BYTES", limits[i], 1);
        round_trip((Box){{0, -2, 0}, {5, 3, 17}}, i);
    }
    unsetenv("VMOM_MESSAGE_BYTES");
}

UNIT_TEST(volumes_can_be_left_out_either_way)
{
    const Path folder = scratch_create(), file = path_in(&folder, "item.h5");
    Record *record = sample((Box){.n = {2, 2, 2}}, 0), *loaded = NULL;
    for (int stored = 0; stored < 2; stored++) {
        assert_ok(record_file_store(MPI_COMM_WORLD, file.text, record, stored));
        assert_ok(record_file_load(MPI_COMM_WORLD, file.text, !stored, &loaded));
        assert_int_equal(record_count(loaded), record_count(record) - 1);
        record_destroy(loaded);
    }
    record_destroy(record);
    scratch_remove(&folder);
}

/* A limit on file size stands in for a full disk, which may come at any point of the writing. */
UNIT_TEST(a_full_disk_fails_on_every_rank_and_keeps_the_old_file)
{
    const Path folder = scratch_create(), file = path_in(&folder, "item.h5");
    Record *small = sample((Box){.n = {2, 2, 2}}, 0), *large = sample((Box){.n = {30, 30, 30}}, 1);
    assert_ok(record_file_store(MPI_COMM_WORLD, file.text, small, true));
    struct rlimit before;
    getrlimit(RLIMIT_FSIZE, &before);
    signal(SIGXFSZ, SIG_IGN);
    for (rlim_t room = 1000; room < 1400000; room *= 2) {
        setrlimit(RLIMIT_FSIZE, &(struct rlimit){room, before.rlim_max});
        const Status status = record_file_store(MPI_COMM_WORLD, file.text, large, true);
        setrlimit(RLIMIT_FSIZE, &before);
        check_status(status, STATUS_FAILURE, "item.h5: cannot write", __FILE__, __LINE__);
    }
    Record *loaded = NULL;
    assert_ok(record_file_load(MPI_COMM_WORLD, file.text, true, &loaded));
    assert_int_equal(record_find(loaded, "a/e")->volume.whole.n[0], 2);
    assert_int_equal(path_entries(&folder), 1);
    record_destroy(loaded);
    record_destroy(small);
    record_destroy(large);
    scratch_remove(&folder);
}

UNIT_TEST(a_missing_or_truncated_file_is_refused_by_name)
{
    const Path folder = scratch_create(), file = path_in(&folder, "item.h5");
    Record *record = sample((Box){.n = {3, 3, 3}}, 0), *loaded = NULL;
    assert_refused(record_file_load(MPI_COMM_WORLD, file.text, true, &loaded), "item.h5: cannot");
    assert_ok(record_file_store(MPI_COMM_WORLD, file.text, record, true));
    const off_t sizes[] = {3000, 20, 0};
    for (int i = 0; i < COUNT_OF(sizes); i++) {
        if (parallel_rank(MPI_COMM_WORLD) == 0)
            assert_int_equal(truncate(file.text, sizes[i]), 0);
        assert_refused(record_file_load(MPI_COMM_WORLD, file.text, true, &loaded), "item.h5: is ");
        assert_null(loaded);
    }
    record_destroy(record);
    scratch_remove(&folder);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_record_comes_back_from_slabs_across_any_axis),
        cmocka_unit_test(large_volumes_are_chunked_and_written_in_pieces),
        cmocka_unit_test(volumes_can_be_left_out_either_way),
        cmocka_unit_test(a_full_disk_fails_on_every_rank_and_keeps_the_old_file),
        cmocka_unit_test(a_missing_or_truncated_file_is_refused_by_name),
    };
    return RUN_TESTS(tests);
}
