#include "output/csv.h"

#include "base/alloc.h"

#include <jansson.h>
#include <math.h>
#include <string.h>

/* A larger array in the summary would make more columns than a spreadsheet takes. */
enum { SPECTRUM_MAX_VALUES = 1024 };

/* A heading may hold a user's name, which must stay one cell and never be taken for a formula. */
static void print_heading(FILE *file, const char *text, bool first)
{
    const bool formula = *text && strchr("=+-@\t\r", *text);
    const bool quoted = formula || strpbrk(text, ",;\"\t\r\n");
    fprintf(file, "%s%s%s", first ? "" : ",", quoted ? "\"" : "", formula ? "'" : "");
    for (const char *c = text; *c; c++) {
        if (*c == '"')
            fputc('"', file);
        fputc(*c, file);
    }
    fputs(quoted ? "\"" : "", file);
}

static void print_number(FILE *file, double value, bool first)
{
    fprintf(file, first ? "%.15g" : ",%.15g", isnan(value) ? NAN : value);
}

/* The heading of one of the columns over which the dimensions from `first` on spread. */
static char *heading_of(const char *path, const Entry *entry, int first, int64_t column)
{
    char *text = record_unescape(path, strlen(path));
    int64_t stride = entry_parts(entry);
    for (int a = first; a < entry->rank; a++)
        stride *= entry->shape[a];
    const bool vector = first > 0 && entry->rank == first + 1 && entry->shape[first] == 3;
    for (int a = first; a < entry->rank; a++) {
        stride /= entry->shape[a];
        const int64_t at = column / stride % entry->shape[a];
        char *longer = vector ? alloc_printf("%s_%c", text, "xyz"[at])
                              : alloc_printf("%s_%lld", text, (long long)at + 1);
        free(text);
        text = longer;
    }
    char *whole = alloc_printf("%s%s", text,
                               entry_parts(entry) == 1 ? ""
                               : column % 2            ? "_im"
                                                       : "_re");
    free(text);
    return whole;
}

static size_t parent_length(const Entry *entry)
{
    const char *slash = strrchr(entry->path, '/');
    return slash ? (size_t)(slash - entry->path) : 0;
}

static bool in_a_table(const Entry *entry)
{
    return entry->show & SHOW_CSV && entry->kind == ENTRY_ARRAY && entry->rank > 0 &&
           parent_length(entry) > 0;
}

static bool same_table(const Entry *a, const Entry *b)
{
    return in_a_table(a) && in_a_table(b) && parent_length(a) == parent_length(b) &&
           strncmp(a->path, b->path, parent_length(a)) == 0;
}

typedef struct {
    const Entry *entry;
    int64_t repeat; /* rows for which a value stays */
    int64_t width;  /* columns */
} Field;

typedef struct {
    Field *fields;
    int count, axes;
    int64_t rows;
} Table;

static Status lay_out(Table *table)
{
    table->rows = 1;
    for (int i = table->count - 1; i >= 0; i--) {
        Field *field = &table->fields[i];
        field->repeat = field->entry->show & SHOW_AXIS ? table->rows : 1;
        table->rows *= field->entry->show & SHOW_AXIS ? field->entry->shape[0] : 1;
        table->axes += field->entry->show & SHOW_AXIS ? 1 : 0;
    }
    if (table->axes == 0)
        table->rows = table->fields[0].entry->shape[0];
    for (int i = 0; i < table->count; i++) {
        const Entry *entry = table->fields[i].entry;
        const int leading = entry->show & SHOW_AXIS ? 1 : max_int(table->axes, 1);
        int64_t rows = 1, width = entry_parts(entry);
        for (int a = 0; a < entry->rank; a++)
            *(a < leading ? &rows : &width) *= entry->shape[a];
        if (rows != table->rows && !(entry->show & SHOW_AXIS))
            return FAILURE("%s has %lld rows, and its table %lld", entry->path, (long long)rows,
                           (long long)table->rows);
        table->fields[i].width = width;
    }
    return STATUS_OK;
}

static void print_table(FILE *file, const Table *table)
{
    for (int i = 0; i < table->count; i++) {
        const Entry *entry = table->fields[i].entry;
        for (int64_t c = 0; c < table->fields[i].width; c++) {
            char *heading = heading_of(entry->path + parent_length(entry) + 1, entry,
                                       entry->show & SHOW_AXIS ? 1 : max_int(table->axes, 1), c);
            print_heading(file, heading, i == 0 && c == 0);
            free(heading);
        }
    }
    fputc('\n', file);
    for (int64_t row = 0; row < table->rows; row++) {
        for (int i = 0; i < table->count; i++) {
            const Field *field = &table->fields[i];
            const int64_t at =
                field->entry->show & SHOW_AXIS ? row / field->repeat % field->entry->shape[0] : row;
            for (int64_t c = 0; c < field->width; c++)
                print_number(file, entry_part(field->entry, at * field->width + c),
                             i == 0 && c == 0);
        }
        fputc('\n', file);
    }
}

static Status write_table(Stage *stage, Table *table, const char *ending)
{
    TRY(lay_out(table));
    const Entry *first = table->fields[0].entry;
    char *stem = record_unescape(first->path, parent_length(first));
    FILE *file = NULL;
    const Status status = stage_open(stage, stem, ending, &file);
    free(stem);
    TRY(status);
    print_table(file, table);
    return stage_close(stage, file);
}

static Status write_tables(Stage *stage, const Record *record, const char *ending)
{
    const int count = record_count(record);
    bool *done = NEW(bool, count);
    Field *fields = NEW(Field, count);
    Status status = STATUS_OK;
    for (int i = 0; i < count && status == STATUS_OK; i++) {
        Table table = {.fields = fields};
        for (int j = done[i] || !in_a_table(record_at(record, i)) ? count : i; j < count; j++) {
            if (same_table(record_at(record, i), record_at(record, j))) {
                fields[table.count++] = (Field){.entry = record_at(record, j)};
                done[j] = true;
            }
        }
        if (table.count > 0)
            status = write_table(stage, &table, ending);
    }
    free(fields);
    free(done);
    return status;
}

Status csv_write_result(Stage *stage, int index, const Record *result)
{
    char ending[32];
    snprintf(ending, sizeof ending, ".%d.csv", index);
    return write_tables(stage, result, ending);
}

/* The result's figures by heading. Each is held as its bits, since JSON numbers are finite. */
static json_t *spectrum_row(const Record *result)
{
    json_t *row = json_object();
    for (int i = 0; i < record_count(result); i++) {
        const Entry *entry = record_at(result, i);
        if (!(entry->show & (SHOW_SUMMARY | SHOW_CSV)) || in_a_table(entry) ||
            entry_count(entry) > SPECTRUM_MAX_VALUES)
            continue;
        for (int64_t c = 0; c < entry_count(entry) * entry_parts(entry); c++) {
            const union {
                double value;
                json_int_t bits;
            } cell = {entry_part(entry, c)};
            char *heading = heading_of(entry->path, entry, 0, c);
            json_object_set_new_nocheck(row, heading, json_integer(cell.bits));
            free(heading);
        }
    }
    return row;
}

static void print_spectrum_row(FILE *file, json_t *columns, const json_t *row, int index)
{
    fprintf(file, "%d", index);
    for (void *at = json_object_iter(columns); at; at = json_object_iter_next(columns, at)) {
        const json_t *found = json_object_get(row, json_object_iter_key(at));
        const union {
            json_int_t bits;
            double value;
        } cell = {json_integer_value(found)};
        if (found)
            print_number(file, cell.value, false);
        else
            fputc(',', file);
    }
    fputc('\n', file);
}

static Status write_spectrum(Stage *stage, const Findings *findings)
{
    FILE *file = NULL;
    TRY(stage_open(stage, "spectrum", ".csv", &file));
    json_t *columns = json_object();
    for (int i = 0; i < findings->count; i++)
        json_object_update_missing_new(columns, spectrum_row(findings->results[i]));
    print_heading(file, "result", true);
    for (void *at = json_object_iter(columns); at; at = json_object_iter_next(columns, at))
        print_heading(file, json_object_iter_key(at), false);
    fputc('\n', file);
    for (int i = 0; i < findings->count; i++) {
        json_t *row = spectrum_row(findings->results[i]);
        print_spectrum_row(file, columns, row, i);
        json_decref(row);
    }
    json_decref(columns);
    return stage_close(stage, file);
}

Status csv_write_run(Stage *stage, const Findings *findings)
{
    if (findings->count == 1)
        TRY(stage_change_ending(stage, ".0.csv", ".csv"));
    TRY(write_spectrum(stage, findings));
    return write_tables(stage, findings->run, ".csv");
}
