#include "base/table_line.h"

#include "base/text.h"

#include <string.h>

enum { LONGEST_NUMBER = 128 };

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

bool span_holds(Span span, char c)
{
    return memchr(span.at, c, (size_t)(span.end - span.at)) != NULL;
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

void fields_split(Span line, char separator, uint64_t skipped, Fields *row)
{
    row->count = 0;
    for (int kept = 0; line.at < line.end && row->count <= TABLE_MAX_COLUMNS; skipped >>= 1) {
        if (separator == BLANK)
            line = trim(line);
        const char *end = field_end(line.at, line.end, separator);
        Span field = trim((Span){line.at, end});
        if (field.end - field.at >= 2 && *field.at == '"' && field.end[-1] == '"')
            field = trim((Span){field.at + 1, field.end - 1});
        line.at = end < line.end ? end + 1 : end;
        if (skipped & 1)
            continue;
        row->fields[kept] = field;
        if (field.at < field.end)
            row->count = kept + 1;
        kept += kept < TABLE_MAX_COLUMNS;
    }
}

bool field_number(Span field, double *value)
{
    char copy[LONGEST_NUMBER];
    const size_t length = (size_t)(field.end - field.at);
    if (length > sizeof copy)
        return false;
    for (size_t i = 0; i < length; i++)
        copy[i] = (char)(field.at[i] == ',' ? '.' : field.at[i]);
    return text_number(copy, length, value);
}

int fields_count_numbers(const Fields *row)
{
    int count = 0;
    double value = 0;
    for (int i = 0; i < row->count; i++)
        count += field_number(row->fields[i], &value);
    return count;
}

void field_word(Span span, char *name)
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

Heading field_heading(Span field)
{
    Heading heading = {0};
    const char *bracket = field.at;
    while (bracket < field.end && *bracket != '(' && *bracket != '[')
        bracket++;
    field_word((Span){field.at, bracket}, heading.name);
    field_word((Span){bracket, field.end}, heading.unit);
    return heading;
}

bool span_is_empty(Span line)
{
    while (line.at < line.end && strchr(" \t\f,;|\"", *line.at))
        line.at++;
    return line.at == line.end;
}

/* Spreadsheets write a failed cell as #N/A, #DIV/0! and the like, and a narrow one as ####. */
static bool is_error_cell(Span rest)
{
    const char *at = rest.at + 1;
    while (at < rest.end && ((*at >= 'A' && *at <= 'Z') || (*at & 0x80) || strchr("#/0_!?", *at)))
        at++;
    const Span word = {rest.at + 1, at}, after = trim((Span){at, rest.end});
    if (word.end - word.at < 2 || *word.at == '!')
        return false;
    if (after.at == after.end)
        return *word.at != '#' && (strchr("!?", word.end[-1]) || span_holds(word, '/'));
    return strchr(",;|\"", *after.at) ||
           (*word.at != '#' && (text_is_digit(*after.at) || *after.at == '-'));
}

const char *span_comment(Span line)
{
    const char *at = line.at;
    while (at < line.end && (*at != '#' || is_error_cell((Span){at, line.end})))
        for (const char first = *at++; first == '#' && at < line.end && *at == '#';)
            at++;
    return at;
}
