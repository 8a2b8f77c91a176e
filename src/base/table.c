#include "base/table.h"

#include "base/alloc.h"
#include "base/text.h"

#include <string.h>

enum { LONGEST_NUMBER = 128, BLANK = ' ' };

typedef struct {
    const char *at, *end;
} Span;

typedef struct {
    int count; /* without empty fields at the end; more than TABLE_MAX_COLUMNS if they do not fit */
    Span fields[TABLE_MAX_COLUMNS + 1];
} Fields;

typedef struct {
    const char *path;
    Table *table;
    char separator;
    int margin; /* empty columns before the first, as when a sheet starts in column B */
    int point_line, comma_line; /* where each decimal mark was last seen */
    int64_t value_capacity, line_capacity;
} Scan;

static bool is_blank(char c)
{
    return c == ' ' || c == '\t';
}

static Span trim(Span span)
{
    while (span.at < span.end && is_blank(*span.at))
        span.at++;
    while (span.at < span.end && is_blank(span.end[-1]))
        span.end--;
    return span;
}

static bool holds(Span span, char c)
{
    return memchr(span.at, c, (size_t)(span.end - span.at)) != NULL;
}

static int shown_length(Span span)
{
    return span.end - span.at < 40 ? (int)(span.end - span.at) : 40;
}

/* Blanks do not split "frequency (GHz)". */
static const char *field_end(const char *at, const char *end, char separator)
{
    const char *first = at;
    while (first < end && *first == ' ')
        first++;
    const bool quoted = first < end && *first == '"';
    for (int quotes = 0; at < end; at++) {
        quotes += *at == '"';
        if (quoted && quotes % 2 == 1)
            continue;
        if (separator != BLANK && *at == separator)
            break;
        if (separator == BLANK && is_blank(*at)) {
            const char *next = trim((Span){at, end}).at;
            if (next == end || (*next != '(' && *next != '['))
                break;
            at = next;
        }
    }
    return at;
}

static void split(Span line, char separator, Fields *row)
{
    row->count = 0;
    for (int i = 0; line.at < line.end && row->count <= TABLE_MAX_COLUMNS; i++) {
        if (separator == BLANK)
            line = trim(line);
        const char *end = field_end(line.at, line.end, separator);
        Span field = trim((Span){line.at, end});
        if (field.end - field.at >= 2 && *field.at == '"' && field.end[-1] == '"')
            field = trim((Span){field.at + 1, field.end - 1});
        const int index = i < TABLE_MAX_COLUMNS ? i : TABLE_MAX_COLUMNS;
        row->fields[index] = field;
        if (field.at < field.end)
            row->count = index + 1;
        line.at = end < line.end ? end + 1 : end;
    }
}

static bool field_number(Span field, double *value)
{
    char copy[LONGEST_NUMBER];
    const size_t length = (size_t)(field.end - field.at);
    if (length > sizeof copy)
        return false;
    for (size_t i = 0; i < length; i++)
        copy[i] = (char)(field.at[i] == ',' ? '.' : field.at[i]);
    return text_number(copy, length, value);
}

static int count_numbers(const Fields *row)
{
    int count = 0;
    double value = 0;
    for (int i = 0; i < row->count; i++)
        count += field_number(row->fields[i], &value);
    return count;
}

/* A row of nothing but numbers starts the table, and tells how its columns are split. */
static bool starts_table(Scan *scan, Span line)
{
    static const char separators[] = {';', ',', '|', BLANK};
    for (int i = 0; i < COUNT_OF(separators); i++) {
        if (separators[i] != BLANK && !holds(line, separators[i]))
            continue;
        Fields row;
        split(line, separators[i], &row);
        int margin = 0;
        while (margin < row.count && row.fields[margin].at == row.fields[margin].end)
            margin++;
        if (row.count > margin && count_numbers(&row) == row.count - margin) {
            scan->separator = separators[i];
            scan->margin = margin;
            scan->table->columns = row.count - margin;
            return true;
        }
    }
    return false;
}

static Status take_row(Scan *scan, Span line, int number)
{
    Table *table = scan->table;
    Fields row;
    split(line, scan->separator, &row);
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
        scan->point_line = holds(field, '.') ? number : scan->point_line;
        scan->comma_line = holds(field, ',') ? number : scan->comma_line;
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

static void normalise(Span span, char *name)
{
    int length = 0;
    bool gap = false;
    for (const char *c = span.at; c < span.end && length < TABLE_NAME_CAPACITY - 3; c++) {
        const char letter = text_lower(*c);
        if (!text_is_digit(letter) && !(letter >= 'a' && letter <= 'z') && letter != '\'' &&
            (unsigned char)letter < 0x80) {
            gap = length > 0;
            continue;
        }
        if (gap)
            name[length++] = '_';
        name[length++] = letter;
        gap = false;
    }
    name[length] = '\0';
}

static Heading parse_heading(Span field)
{
    Heading heading = {0};
    const char *bracket = field.at;
    while (bracket < field.end && *bracket != '(' && *bracket != '[')
        bracket++;
    normalise((Span){field.at, bracket}, heading.name);
    normalise((Span){bracket, field.end}, heading.unit);
    return heading;
}

/* The line above the numbers is their header if it has as many fields. If it looks like a row
 * itself it is a faulty one, and must not pass for a title. */
static Status take_header(Scan *scan, Span line, int number, bool is_comment)
{
    Table *table = scan->table;
    if (number == 0 || table->header_line > 0)
        return STATUS_OK;
    Fields row;
    split(line, scan->separator == BLANK && holds(line, '\t') ? '\t' : scan->separator, &row);
    const int margin = row.count == table->columns ? 0 : scan->margin;
    if (row.count - margin != table->columns && scan->separator == BLANK)
        split(line, BLANK, &row);
    const bool fits = row.count - margin == table->columns;
    double value = 0;
    const bool leads = row.count > margin && field_number(row.fields[margin], &value);
    const int numbers = count_numbers(&row);
    if (!is_comment && (2 * numbers > row.count || (fits && (leads || 2 * numbers == row.count))))
        return take_row(scan, line, number);
    if (!fits || numbers > 0)
        return STATUS_OK;
    for (int i = 0; i < table->columns && i + margin < TABLE_MAX_COLUMNS; i++)
        table->headings[i] = parse_heading(row.fields[margin + i]);
    table->header_line = number;
    return STATUS_OK;
}

static bool is_empty(Span line)
{
    while (line.at < line.end && strchr(" \t\f,;|\"", *line.at))
        line.at++;
    return line.at == line.end;
}

static Status take_lines(Scan *scan, const char *text)
{
    Span title = {0}, comment = {0};
    int title_number = 0, comment_number = 0;
    for (int number = 1; *text; number++) {
        const Span whole = {text, text + strcspn(text, "\n")};
        const char *mark = text + strcspn(text, "#\n");
        const Span line = {text, mark};
        text = whole.end + (*whole.end == '\n');
        if (is_empty(line)) {
            if (mark < whole.end) {
                comment = (Span){mark + 1, whole.end};
                comment_number = number;
            }
            continue;
        }
        if (scan->table->rows == 0) {
            if (!starts_table(scan, line)) {
                title = line;
                title_number = number;
                continue;
            }
            TRY(take_header(scan, title, title_number, false));
            TRY(take_header(scan, comment, comment_number, true));
        }
        TRY(take_row(scan, line, number));
    }
    if (scan->table->rows > 0)
        return STATUS_OK;
    if (title_number == 0)
        return BAD_INPUT("%s: is empty", scan->path);
    return BAD_INPUT("%s:%d: no row holds only finite numbers; the last is '%.*s'", scan->path,
                     title_number, shown_length(title), title.at);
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
