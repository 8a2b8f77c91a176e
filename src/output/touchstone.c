#include "output/touchstone.h"

#include "base/alloc.h"

enum { PAIRS_PER_LINE = 4 }; /* the most that version 1 allows */

static int port_count(const Record *result)
{
    return (int)record_find(result, "s")->shape[0];
}

static bool references_differ(const Record *result)
{
    const double *reference = record_find(result, "reference_ohm")->data;
    for (int i = 1; i < port_count(result); i++)
        if (reference[i] != reference[0])
            return true;
    return false;
}

static int by_frequency(const void *first, const void *second)
{
    const double a = record_number(*(const Record *const *)first, "frequency_hz");
    const double b = record_number(*(const Record *const *)second, "frequency_hz");
    return (a > b) - (a < b);
}

/* Frequencies must rise strictly: in a two-port file, one that does not begins the noise data. */
static int sort_distinct(const Record **results, int count)
{
    qsort(results, count, sizeof(const Record *), by_frequency);
    int kept = 1;
    for (int i = 1; i < count; i++)
        if (by_frequency(&results[i], &results[kept - 1]) != 0)
            results[kept++] = results[i];
    return kept;
}

/* After the option line, where readers take names from and look for nothing else. */
static void print_names(FILE *file, const Record *result)
{
    const char *name = record_find(result, "port_names")->data;
    for (int i = 0; i < port_count(result); i++) {
        fprintf(file, "! Port[%d] = ", i + 1);
        for (; *name != '\0' && *name != '\n'; name++)
            fputc((unsigned char)*name < ' ' ? ' ' : *name, file);
        fputc('\n', file);
        name += *name == '\n';
    }
}

static void print_keywords(FILE *file, const Record *result, int frequencies, bool strict)
{
    const int n = port_count(result);
    const double *reference = record_find(result, "reference_ohm")->data;
    fprintf(file, "[Number of Ports] %d\n", n);
    if (n == 2)
        fprintf(file, "%s[Two-Port Data Order] 21_12\n", strict ? "" : "! ");
    /* On a line of their own, or scikit-rf 0.15 loses the first. */
    fprintf(file, "[Number of Frequencies] %d\n[Reference]\n", frequencies);
    for (int i = 0; i < n; i++)
        fprintf(file, "%.17g%c", reference[i], i + 1 < n ? ' ' : '\n');
    fputs("[Network Data]\n", file);
}

/* Two ports go by columns on one line; more go by rows, each row on new lines. */
static void print_matrix(FILE *file, const Record *result)
{
    const int n = port_count(result);
    const Complex *s = record_find(result, "s")->data;
    if (record_number(result, "solved") == 0)
        fputs("! interpolated\n", file);
    if (record_number(result, "converged") == 0)
        fputs("! not converged\n", file);
    fprintf(file, "%.17g", record_number(result, "frequency_hz"));
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++) {
            const Complex value = n == 2 ? s[j * n + i] : s[i * n + j];
            if (n > 2 && j % PAIRS_PER_LINE == 0 && i + j > 0)
                fputs("\n ", file);
            fprintf(file, " %.17g %.17g", creal(value), cimag(value));
        }
    fputc('\n', file);
}

void touchstone_print(FILE *file, const Record *const *results, int count, bool strict)
{
    const Record **sorted = alloc_copy(results, count, sizeof(const Record *));
    const int frequencies = sort_distinct(sorted, count);
    const bool version_2 = references_differ(results[0]);
    fputs("! Scattering parameters from vmom, without the source impedances\n", file);
    if (version_2)
        fputs("[Version] 2.0\n", file);
    const double *reference = record_find(results[0], "reference_ohm")->data;
    fprintf(file, "# Hz S RI R %.17g\n", reference[0]);
    if (version_2)
        print_keywords(file, results[0], frequencies, strict);
    print_names(file, results[0]);
    for (int i = 0; i < frequencies; i++)
        print_matrix(file, sorted[i]);
    if (version_2)
        fputs("[End]\n", file);
    free(sorted);
}

static Status write_file(Stage *stage, const Findings *findings, const char *ending, bool strict)
{
    FILE *file = NULL;
    TRY(stage_open(stage, "network", ending, &file));
    touchstone_print(file, findings->results, findings->count, strict);
    return stage_close(stage, file);
}

Status touchstone_write(Stage *stage, const Findings *findings)
{
    if (findings->count == 0 || !record_find(findings->results[0], "s"))
        return STATUS_OK;
    const int n = port_count(findings->results[0]);
    char ending[16];
    snprintf(ending, sizeof ending, ".s%dp", n);
    TRY(write_file(stage, findings, ending, false));
    if (n == 2 && references_differ(findings->results[0]))
        TRY(write_file(stage, findings, ".ts", true));
    return STATUS_OK;
}
