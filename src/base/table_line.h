/* One line of a table, cut into fields. For table.c alone. */
#ifndef VMOM_BASE_TABLE_LINE_H
#define VMOM_BASE_TABLE_LINE_H

#include "base/table.h"

#include <stdbool.h>

enum { BLANK = ' ' }; /* as a separator, any run of spaces and tabs */

typedef struct {
    const char *at, *end;
} Span;

typedef struct {
    int count; /* without empty fields at the end; more than TABLE_MAX_COLUMNS if they do not fit */
    Span fields[TABLE_MAX_COLUMNS + 1];
} Fields;

bool span_holds(Span span, char c);
bool span_is_empty(Span line); /* but for separators */
/* Where a line's comment begins, or else its end. */
const char *span_comment(Span line);

/* Bit i of `skipped` leaves field i out. */
void fields_split(Span line, char separator, uint64_t skipped, Fields *row);
int fields_count_numbers(const Fields *row);

/* With a decimal point or a decimal comma. */
bool field_number(Span field, double *value);
/* Spells a field as a Heading does its name, in TABLE_NAME_CAPACITY bytes. */
void field_word(Span span, char *name);
Heading field_heading(Span field);

#endif
