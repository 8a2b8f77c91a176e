#include "output/json.h"

#include "base/alloc.h"

#include <math.h>
#include <string.h>

json_t *json_from_number(double value)
{
    return isfinite(value) ? json_real(value) : json_null();
}

json_t *json_from_text(const char *text)
{
    json_t *string = json_string(text);
    if (string)
        return string;
    char *plain = alloc_printf("%s", text);
    for (char *c = plain; *c; c++)
        if ((unsigned char)*c > 127)
            *c = '?';
    string = json_string(plain);
    free(plain);
    return string;
}

static json_t *from_values(const Entry *entry, int dimension, int64_t *next)
{
    if (dimension < entry->rank) {
        json_t *list = json_array();
        for (int64_t i = 0; i < entry->shape[dimension]; i++)
            json_array_append_new(list, from_values(entry, dimension + 1, next));
        return list;
    }
    const int64_t index = (*next)++;
    const Complex value = entry_value(entry, index);
    switch (entry->type) {
    case VALUE_COMPLEX:
        return json_pack("[oo]", json_from_number(creal(value)), json_from_number(cimag(value)));
    case VALUE_REAL:
        return json_from_number(creal(value));
    case VALUE_INT16:
        return json_integer((json_int_t)creal(value));
    default:
        return json_integer(((const int64_t *)entry->data)[index]);
    }
}

static json_t *from_entry(const Entry *entry)
{
    if (entry->kind == ENTRY_TEXT)
        return json_from_text(entry->data);
    if (entry->kind == ENTRY_BOOL)
        return json_boolean(entry_value(entry, 0) != 0);
    return from_values(entry, 0, &(int64_t){0});
}

static void add_at(json_t *object, const char *path, const Entry *entry)
{
    const size_t length = strcspn(path, "/");
    char *name = record_unescape(path, length);
    json_t *key = json_from_text(name);
    if (!path[length]) {
        json_object_set_new(object, json_string_value(key), from_entry(entry));
    } else {
        if (!json_object_get(object, json_string_value(key)))
            json_object_set_new(object, json_string_value(key), json_object());
        add_at(json_object_get(object, json_string_value(key)), path + length + 1, entry);
    }
    json_decref(key);
    free(name);
}

void json_add_record(json_t *object, const Record *record)
{
    for (int i = 0; i < record_count(record); i++) {
        const Entry *entry = record_at(record, i);
        if (entry->show & SHOW_SUMMARY && entry->kind != ENTRY_VOLUME)
            add_at(object, entry->path, entry);
    }
}

void json_add_report(json_t *object, const Report *report)
{
    json_t *notes = json_array(), *warnings = json_array();
    for (int i = 0; i < report_count(report); i++) {
        ReportLevel level = REPORT_NOTE;
        json_t *text = json_from_text(report_text(report, i, &level));
        json_array_append_new(level == REPORT_NOTE ? notes : warnings, text);
    }
    json_object_set_new(object, "notes", notes);
    json_object_set_new(object, "warnings", warnings);
}

static void print_leaf(FILE *file, const json_t *value)
{
    int digits = 15;
    for (; json_is_real(value) && digits < 17; digits++) {
        char text[32];
        snprintf(text, sizeof text, "%.*g", digits, json_real_value(value));
        if (strtod(text, NULL) == json_real_value(value))
            break;
    }
    json_dumpf(value, file, JSON_ENCODE_ANY | JSON_REAL_PRECISION(digits));
}

static void print_value(FILE *file, json_t *value, int depth);

static void print_object(FILE *file, json_t *object, int depth)
{
    const char *separator = "{";
    for (void *at = json_object_iter(object); at; at = json_object_iter_next(object, at)) {
        json_t *key = json_string(json_object_iter_key(at));
        fprintf(file, "%s\n%*s", separator, 2 * depth + 2, "");
        print_leaf(file, key);
        fputs(": ", file);
        print_value(file, json_object_iter_value(at), depth + 1);
        json_decref(key);
        separator = ",";
    }
    fprintf(file, "\n%*s}", 2 * depth, "");
}

static void print_array(FILE *file, const json_t *array, int depth)
{
    const json_t *first = json_array_get(array, 0);
    const bool tall = json_is_object(first) || json_is_string(first);
    for (size_t i = 0; i < json_array_size(array); i++) {
        fputs(i == 0 ? "[" : tall ? "," : ", ", file);
        if (tall)
            fprintf(file, "\n%*s", 2 * depth + 2, "");
        print_value(file, json_array_get(array, i), depth + 1);
    }
    if (tall)
        fprintf(file, "\n%*s", 2 * depth, "");
    fputc(']', file);
}

static void print_value(FILE *file, json_t *value, int depth)
{
    if (json_object_size(value) > 0)
        print_object(file, value, depth);
    else if (json_array_size(value) > 0)
        print_array(file, value, depth);
    else
        print_leaf(file, value);
}

void json_print(FILE *file, json_t *value)
{
    print_value(file, value, 0);
    fputc('\n', file);
}
