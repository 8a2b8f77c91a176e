#include "support/check.h"

#include "base/record.h"

#include <math.h>
#include <string.h>

UNIT_TEST(an_entry_is_replaced_in_its_place)
{
    Record *record = record_create();
    record_real(record, "a", "m", 0, 1.5);
    record_text(record, "b", 0, "text");
    record_integer(record, record_at(record, 0)->path, 0, 7);
    assert_int_equal(record_count(record), 2);
    assert_string_equal(record_at(record, 0)->path, "a");
    assert_near(record_number(record, "a"), 7, 0);
    assert_true(isnan(record_number(record, "b")) && isnan(record_number(record, "c")));
    record_destroy(record);
}

UNIT_TEST(volumes_are_copied_or_dropped_on_request)
{
    Record *record = record_create(), *other = record_create();
    const Box box = {{0, 0, 0}, {1, 2, 1}};
    Volume volume = volume_create(box, box, 1, VALUE_REAL);
    *volume_real(&volume, (int[]){0, 1, 0}) = 4;
    record_volume(record, "v", "", 0, &volume);
    assert_null(volume.data);
    record_bool(record, "flag", 0, true);
    record_put(other, "w", record_find(record, "v"));
    Record *small = record_copy_small(record);
    assert_false(record_has_volumes(small));
    record_drop_volumes(record);
    record_absorb(record, other);
    assert_int_equal(record_count(other), 0);
    assert_int_equal(record_count(record), 2);
    assert_near(*volume_real(&record_find(record, "w")->volume, (int[]){0, 1, 0}), 4, 0);
    record_destroy(small);
    record_destroy(other);
    record_destroy(record);
}

UNIT_TEST(any_name_is_one_part_of_a_path_and_comes_back)
{
    const char *names[] = {"", ".", "..", "a/b", "%2F", "%", "50%", "c:\\x\n", "µ lens.1"};
    for (int i = 0; i < COUNT_OF(names); i++) {
        char *part = record_escape(names[i]), *back = record_unescape(part, strlen(part));
        assert_true(part[0] && part[0] != '.' && !strpbrk(part, "/:\n"));
        assert_string_equal(back, names[i]);
        free(part);
        free(back);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_entry_is_replaced_in_its_place),
        cmocka_unit_test(volumes_are_copied_or_dropped_on_request),
        cmocka_unit_test(any_name_is_one_part_of_a_path_and_comes_back),
    };
    return RUN_TESTS(tests);
}
