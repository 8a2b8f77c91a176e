/* Encodings, numbers and tables, as people save them. */
#include "base/table.h"
#include "base/text.h"
#include "base/units.h"
#include "support/check.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

static void check_decoding(const char *data, size_t size, const char *expected)
{
    Bytes text;
    assert_ok(text_decode(data, size, &text));
    assert_string_equal(text.data, expected);
    assert_int_equal(text.size, strlen(expected));
    free(text.data);
}

#define DECODES(data, expected) check_decoding(data, sizeof(data) - 1, expected)

UNIT_TEST(every_encoding_gives_the_same_text)
{
    const char *plain = "1 \u00B5m\n";
    DECODES("1 \xC2\xB5m\n", plain);
    DECODES("\xEF\xBB\xBF\x31 \xC2\xB5m\r\n", plain);
    DECODES("1\xA0\xB5m\r\x1A", plain);
    DECODES("\xFF\xFE\x31\0 \0\xB5\0m\0\r\0\n\0", plain);
    DECODES("\xFE\xFF\0\x31\0 \0\xB5\0m\0\n", plain);
    DECODES("1\0 \0\xB5\0m\0\n\0", plain);
    DECODES("\0\x31\0 \0\xB5\0m\0\n", plain);
    DECODES("\xFF\xFE\0\0\xB5\0\0\0", "\u00B5");
    DECODES("\xFF\xFE\x3D\xD8\x00\xDE", "\U0001F600");
    DECODES("\x80\xC0\xAF", "\u20AC\u00C0\u00AF");
    Bytes text;
    assert_refused(text_decode("plain text, then\0\1\2", 19, &text), "binary");
}

static bool number(const char *text, double *value)
{
    return text_number(text, strlen(text), value);
}

UNIT_TEST(numbers_are_exact_and_whole)
{
    double value = 0;
    for (uint64_t i = 0; i < 5000; i++) {
        char text[40];
        snprintf(text, sizeof text, "%.*g", (int)(1 + i % 17),
                 (check_random(i) - 0.5) * pow(10, 80 * check_random(~i) - 40));
        assert_true(number(text, &value) && value == strtod(text, NULL));
    }
    assert_true(number("\u22121.5D+02", &value) && value == -150);
    assert_true(number("+.5", &value) && value == 0.5);
    assert_true(number("0.000e99999999999", &value) && value == 0);
    const char *refused[] = {"",    "-",   ".",     "1,5",  "1e", "1.2.3",
                             "nan", "inf", "1e999", "0x10", "1 "};
    for (int i = 0; i < COUNT_OF(refused); i++)
        assert_false(number(refused[i], &value));
}

static Status parse(const char *text, Table *table)
{
    return table_parse("t.csv", text, strlen(text), table);
}

UNIT_TEST(tables_read_the_same_however_saved)
{
    const char *forms[] = {
        "f (GHz),eps\n100,2.5\n200,3\n",
        "Sample 3, measured\n\nF [GHZ];Eps\r\n;\r\n100;2,5\r\n\r\n200;3\r\n;\r\n",
        "sep=,\n\"f_GHz\",\"eps\"\n\"100\",\"2,5\"\n200,3,,\n",
        "# f (GHz)  eps\n  100  2,5 # first\n  200  3",
        "f / GHz\teps\n1e2\t2.5\n200\t3.0\n",
        "f,Notes,eps\n[GHz],,-\n100,\"warm, dry\",2.5\n200,,3\n",
        "########\nf (GHz)\teps\tRemarks\n100\t2,5\tnot sure\n200\t3\n#END\n",
        ",f (GHz),eps\n,100,2.5\n,200,3\n",
        "f (GHz) | eps\n100 | 2.5\n200 | 3\n",
    };
    for (int i = 0; i < COUNT_OF(forms); i++) {
        Table table;
        double unit = 0;
        assert_ok(parse(forms[i], &table));
        assert_int_equal(table_quantity(&table, "frequency|f", unit_of_frequency, &unit), 0);
        assert_int_equal(table_column(&table, "eps"), 1);
        assert_true(unit == 1e9 && table.rows == 2 && table.columns == 2);
        assert_memory_equal(table.values, ((double[]){100, 2.5, 200, 3}), 4 * sizeof(double));
        table_destroy(&table);
    }
}

UNIT_TEST(faulty_rows_are_never_skipped)
{
    Table table;
    assert_refused(parse("f,eps\n1,2\n2,NaN\n", &table), "t.csv:3: column 2 must be a finite");
    assert_refused(parse("f,eps\n1,nan\n2,3\n", &table), "t.csv:2: column 2");
    assert_refused(parse("f,eps\n1OO,2\n200,3\n", &table), "t.csv:2: column 1");
    assert_refused(parse("f,eps,k\n1,,2\n2,3,4\n", &table), "t.csv:2: column 2");
    assert_refused(parse("f,eps\n1,2\n2,3,5\n", &table), "decimal commas need semicolons");
    assert_refused(parse("f,eps\n1,2\n#DIV/0!,3\n", &table), "t.csv:3: column 1");
    assert_refused(parse("f eps\n1 2\n#N/A 3\n", &table), "t.csv:3: column 1");
    assert_refused(parse("i;j;k\n####;?;1\n1;2;3\n", &table), "t.csv:2: column 1");
    assert_refused(parse("f,eps,k\n1,2,\n", &table), "names 3 columns");
    assert_refused(parse("f;eps\n1.000;2,5\n", &table), "thousands");
    assert_refused(parse("f,eps\n", &table), "no row");
    assert_refused(parse("\n", &table), "empty");
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(every_encoding_gives_the_same_text),
                                       cmocka_unit_test(numbers_are_exact_and_whole),
                                       cmocka_unit_test(tables_read_the_same_however_saved),
                                       cmocka_unit_test(faulty_rows_are_never_skipped)};
    return RUN_TESTS(tests);
}
