#include "base/table.h"

#include "base/alloc.h"
#include "base/table_line.h"
#include "base/text.h"
#include "base/units.h"

#include <string.h>

static const char SEPARATORS[] = {';', ',', '|', '\t', BLANK};

typedef struct {
    Span text;
    int number; /* zero for no line */
} Line;

typedef struct {
    const char *path;
    Table *table;
    char separator;
    uint64_t skipped;           /* a bit for each column of remarks */
    int margin;                 /* empty columns before the first, as when a sheet starts in B */
    Line above[2], comment;     /* the last lines before the numbers, the nearest first */
    int point_line, comma_line; /* where each decimal mark was last seen */
    int64_t value_capacity, line_capacity;
} Scan;

static int shown_length(Span span)
{
    return span.end - span.at < 40 ? (int)(span.end - span.at) : 40;
}

static bool is_among(const char *name, size_t length, const char *names)
{
    while (*names) {
        const size_t span = strcspn(names, "|");
        if (span == length && memcmp(name, names, length) == 0)
            return true;
        names += span + (names[span] == '|');
    }
    return false;
}

/* Such as "GHz, -, S/m", under the names. */
static bool is_units_row(const Fields *row)
{
    for (int i = 0; i < row->count; i++) {
        char unit[TABLE_NAME_CAPACITY];
        field_word(row->fields[i], unit);
        if (*unit && unit_of_length(unit) == 0 && unit_of_frequency(unit) == 0 &&
            !is_among(unit, strlen(unit), "v_m|s_m|s_cm"))
            return false;
    }
    return row->count > 0;
}

/* Only its heading tells a column of remarks from one of numbers that have gone wrong. */
static uint64_t remark_columns(Span line, char separator)
{
    Fields row;
    uint64_t columns = 0;
    fields_split(line, separator, 0, &row);
    for (int i = 0; separator != BLANK && row.count > 2 && i < row.count && i < TABLE_MAX_COLUMNS;
         i++) {
        const Heading heading = field_heading(row.fields[i]);
        if (is_among(heading.name, strlen(heading.name),
                     "remark|remarks|comment|comments|note|notes|description|label|name|sample|"
                     "source|reference|date"))
            columns |= UINT64_C(1) << i;
    }
    return columns;
}

/* A row of nothing but numbers starts the table, and tells how its columns are split. */
static bool starts_table(Scan *scan, Span line)
{
    for (int i = 0; i < COUNT_OF(SEPARATORS); i++) {
        const char separator = SEPARATORS[i];
        if (separator != BLANK && !span_holds(line, separator))
            continue;
        uint64_t skipped = 0;
        for (int k = 0; k < 2 && !skipped && scan->above[k].number; k++) {
            Fields heads, cells;
            fields_split(scan->above[k].text, separator, 0, &heads);
            fields_split(line, separator, 0, &cells);
            if (cells.count <= heads.count)
                skipped = remark_columns(scan->above[k].text, separator);
            if (k == 0 && !is_units_row(&heads))
                break;
        }
        /* Tabs are blanks like any other, unless remarks have blanks in them. */
        if (separator == '\t' && !skipped)
            continue;
        Fields row;
        fields_split(line, separator, skipped, &row);
        int margin = 0;
        while (margin < row.count && row.fields[margin].at == row.fields[margin].end)
            margin++;
        if (row.count > margin && fields_count_numbers(&row) == row.count - margin) {
            scan->separator = separator;
            scan->skipped = skipped;
            scan->margin = margin;
            scan->table->columns = row.count - margin;
            return true;
        }
    }
    return false;
}

static Status take_row(Scan *scan, Line line)
{
    const int number = line.number;
    Table *table = scan->table;
    Fields row;
    fields_split(line.text, scan->separator, scan->skipped, &row);
    if (row.count > TABLE_MAX_COLUMNS)
        return BAD_INPUT("%s:%d: more columns than the limit of %d", scan->path, number,
                         TABLE_MAX_COLUMNS);
    table->values = alloc_reserve(table->values, &scan->value_capacity,
                                  (table->rows + 1) * table->columns, sizeof(double));
    table->lines = alloc_reserve(table->lines, &scan->line_capacity, table->rows + 1, sizeof(int));
    double *values = table->values + table->rows * table->columns;
    for (int i = 0; i < row.count; i++) {
        const Span field = row.fields[i];
        const int column = i - scan->margin;
        double value = 0;
        if (column < 0 ? field.at < field.end : !field_number(field, &value))
            return BAD_INPUT("%s:%d: column %d must be %s, got '%.*s'", scan->path, number, i + 1,
                             column < 0 ? "empty" : "a finite number", shown_length(field),
                             field.at);
        if (column >= 0 && column < table->columns)
            values[column] = value;
        scan->point_line = span_holds(field, '.') ? number : scan->point_line;
        scan->comma_line = span_holds(field, ',') ? number : scan->comma_line;
    }
    if (row.count - scan->margin != table->columns)
        return BAD_INPUT("%s:%d: has %d columns where other rows have %d%s", scan->path, number,
                         row.count - scan->margin, table->columns,
                         scan->separator == ',' ? "; decimal commas need semicolons between columns"
                                                : "");
    if (scan->point_line && scan->comma_line)
        return BAD_INPUT("%s:%d: numbers have commas (line %d) and points (line %d), so one may "
                         "mark thousands; use one decimal mark and no other",
                         scan->path, number, scan->comma_line, scan->point_line);
    table->lines[table->rows++] = number;
    return STATUS_OK;
}

/* Splits a line above the numbers as they are split, and drops their margin. */
static void split_above(const Scan *scan, Line line, Fields *row)
{
    const int columns = scan->table->columns;
    const bool tabs = scan->separator == BLANK && span_holds(line.text, '\t');
    fields_split(line.text, (char)(tabs ? '\t' : scan->separator), scan->skipped, row);
    if (tabs && row->count != columns && (row->count < 2 || !is_units_row(row)))
        fields_split(line.text, BLANK, 0, row);
    if (row->count != columns && row->count > scan->margin) {
        row->count -= scan->margin;
        memmove(row->fields, row->fields + scan->margin, (size_t)row->count * sizeof(Span));
    }
}

/* A line is the header if it has a word for each column. */
static bool take_header(Scan *scan, Line line)
{
    Table *table = scan->table;
    if (line.number == 0)
        return false;
    Fields row;
    split_above(scan, line, &row);
    if (row.count != table->columns || row.count > TABLE_MAX_COLUMNS ||
        fields_count_numbers(&row) > 0)
        return false;
    for (int i = 0; i < row.count; i++)
        table->headings[i] = field_heading(row.fields[i]);
    table->header_line = line.number;
    return true;
}

static Status take_above(Scan *scan)
{
    Table *table = scan->table;
    const Line last = scan->above[0];
    Fields row = {0};
    if (last.number > 0)
        split_above(scan, last, &row);
    if (row.count <= table->columns && is_units_row(&row) && take_header(scan, scan->above[1])) {
        for (int i = 0; i < row.count; i++)
            if (!*table->headings[i].unit)
                field_word(row.fields[i], table->headings[i].unit);
        return STATUS_OK;
    }
    /* What looks like a row is a faulty one, and must not pass for a title. */
    double value = 0;
    const int numbers = fields_count_numbers(&row);
    const bool marked = scan->separator != BLANK, fits = row.count == table->columns;
    if (2 * numbers > row.count ||
        (fits && numbers > 0 &&
         (marked || 2 * numbers == row.count || field_number(row.fields[0], &value))))
        return take_row(scan, last);
    if (take_header(scan, last) || take_header(scan, scan->comment))
        return STATUS_OK;
    if (marked && numbers == 0 && row.count > table->columns)
        return BAD_INPUT("%s:%d: the header names %d columns, but the first row fills only %d",
                         scan->path, last.number, row.count, table->columns);
    return STATUS_OK;
}

static Status take_lines(Scan *scan, const char *text)
{
    for (int number = 1; *text; number++) {
        const Span whole = {text, text + strcspn(text, "\n")};
        const Line line = {{text, span_comment(whole)}, number};
        text = whole.end + (*whole.end == '\n');
        if (span_is_empty(line.text)) {
            if (line.text.end < whole.end)
                scan->comment = (Line){{line.text.end + 1, whole.end}, number};
            continue;
        }
        if (scan->table->rows == 0) {
            if (!starts_table(scan, line.text)) {
                scan->above[1] = scan->above[0];
                scan->above[0] = line;
                continue;
            }
            TRY(take_above(scan));
        }
        TRY(take_row(scan, line));
    }
    const Line last = scan->above[0];
    if (scan->table->rows > 0)
        return STATUS_OK;
    if (last.number == 0)
        return BAD_INPUT("%s: is empty", scan->path);
    return BAD_INPUT("%s:%d: no row holds only finite numbers; the last is '%.*s'", scan->path,
                     last.number, shown_length(last.text), last.text.at);
}

Status table_parse(const char *path, const char *data, size_t size, Table *table)
{
    *table = (Table){0};
    Bytes text;
    Status status = text_decode(data, size, &text);
    if (status != STATUS_OK) {
        error_prefix("%s", path);
        return status;
    }
    Scan scan = {.path = path, .table = table};
    status = take_lines(&scan, text.data);
    free(text.data);
    if (status != STATUS_OK)
        table_destroy(table);
    return status;
}

void table_destroy(Table *table)
{
    free(table->values);
    free(table->lines);
    *table = (Table){0};
}

int table_column(const Table *table, const char *names)
{
    for (int i = 0; i < table->columns; i++)
        if (is_among(table->headings[i].name, strlen(table->headings[i].name), names))
            return i;
    return -1;
}

int table_quantity(const Table *table, const char *names, double (*unit_of)(const char *name),
                   double *unit)
{
    const int plain = table_column(table, names);
    *unit = plain < 0 ? 0 : unit_of(table->headings[plain].unit);
    for (int i = 0; plain < 0 && i < table->columns; i++) {
        const char *name = table->headings[i].name, *last = strrchr(name, '_');
        if (last && is_among(name, (size_t)(last - name), names) && unit_of(last + 1) > 0) {
            *unit = unit_of(last + 1);
            return i;
        }
    }
    return plain;
}
