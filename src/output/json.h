/* Records and messages as JSON that is valid whatever they hold. Nothing here is collective. */
#ifndef VMOM_OUTPUT_JSON_H
#define VMOM_OUTPUT_JSON_H

#include "base/record.h"
#include "base/report.h"

#include <jansson.h>
#include <stdio.h>

/* Null if the number is not finite. */
json_t *json_from_number(double value);
/* Bytes that are not UTF-8, as in some file names, become '?'. */
json_t *json_from_text(const char *text);

/* Adds the SHOW_SUMMARY entries, nested by their paths. A complex value is [re, im]. */
void json_add_record(json_t *object, const Record *record);
/* Adds the lists `notes` and `warnings`. */
void json_add_report(json_t *object, const Report *report);

/* One key a line, a row of numbers on one line, and each with the fewest digits that restore it. */
void json_print(FILE *file, json_t *value);

#endif
