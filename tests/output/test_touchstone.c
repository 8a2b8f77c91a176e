/* With a path, a number of ports and a step between their references, this writes a file for
 * test_touchstone.py to read. Solved scenes are reciprocal, and could not show a transposition. */
#include "output/touchstone.h"
#include "support/check.h"

#include <string.h>

static Record *result_at(double frequency, int n, double reference_step)
{
    Record *result = record_create();
    record_real(result, "frequency_hz", "Hz", 0, frequency);
    record_text(result, "port_names", 0, "a\r# GHz Z MA\nexported from HFSS\nµ ! c\nd\ne");
    const int64_t shape[2] = {n, n};
    Complex *s = record_array(result, "s", "", 0, VALUE_COMPLEX, 2, shape, NULL);
    double *reference = record_array(result, "reference_ohm", "ohm", 0, VALUE_REAL, 1, shape, NULL);
    for (int i = 0; i < n; i++) {
        reference[i] = 60 + i * reference_step;
        for (int j = 0; j < n; j++)
            s[i * n + j] = (i + 1) / (j + 7.0) + I * (1e11 * (i - 2 * j) / frequency);
    }
    return result;
}

static void print_network(FILE *file, int n, double reference_step, bool strict)
{
    Record *results[] = {result_at(2.5e12, n, reference_step),
                         result_at(1e12 / 3, n, reference_step),
                         result_at(2.5e12, n, reference_step), result_at(1e12, n, reference_step)};
    touchstone_print(file, (const Record *const *)results, COUNT_OF(results), strict);
    for (int i = 0; i < COUNT_OF(results); i++)
        record_destroy(results[i]);
}

static bool holds(int n, double reference_step, bool strict, const char *words)
{
    char *text = NULL;
    size_t size = 0;
    FILE *file = open_memstream(&text, &size);
    print_network(file, n, reference_step, strict);
    fclose(file);
    const bool found = strstr(text, words) != NULL;
    free(text);
    return found;
}

UNIT_TEST(only_unequal_references_take_version_2)
{
    assert_false(holds(3, 0, false, "\n["));
    assert_true(holds(2, 15, true,
                      "\n[Version] 2.0\n# Hz S RI R 60\n[Number of Ports] 2\n"
                      "[Two-Port Data Order] 21_12\n[Number of Frequencies] 3\n"
                      "[Reference]\n60 75\n[Network Data]\n"));
    assert_true(holds(2, 15, true, "\n[End]\n"));
    assert_false(holds(3, 15, true, "Two-Port"));
}

int main(int argc, char **argv)
{
    if (argc == 4) {
        FILE *file = fopen(argv[1], "w");
        if (!file)
            return 1;
        print_network(file, (int)strtol(argv[2], NULL, 10), strtod(argv[3], NULL), false);
        return fclose(file) != 0;
    }
    const struct CMUnitTest tests[] = {cmocka_unit_test(only_unequal_references_take_version_2)};
    return RUN_TESTS(tests);
}
