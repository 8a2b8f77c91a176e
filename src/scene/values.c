#include "scene/values.h"

#include "base/alloc.h"
#include "base/text.h"

#include <errno.h>
#include <inttypes.h>
#include <math.h>
#include <string.h>

/* In SI. Within these, no product of a few values overflows or vanishes. */
static const double LARGEST_NUMBER = 1e40, SHORTEST = 1e-15, LONGEST = 1e9;
static const double LOWEST_FREQUENCY = 1e-3, HIGHEST_FREQUENCY = 1e20;

enum { LONGEST_NAME = 200 };

static Status refuse_kind(const Node *node, const char *wanted)
{
    if (node->kind == NODE_LIST) {
        bool bare_commas = false;
        for (int i = 0; i < node->count; i++)
            bare_commas = bare_commas || node->items[i]->after_comma;
        return REFUSE(node, "must be %s, got a list of %d%s", wanted, node->count,
                      bare_commas ? "; a decimal comma splits a number in two, so write a point"
                                  : "");
    }
    if (node->kind == NODE_MAP)
        return REFUSE(node, "must be %s, got a map", wanted);
    return REFUSE(node, "must be %s, got '%.60s'", wanted, node->text);
}

Status read_map(const Node *node, unsigned rules)
{
    if (!node_given(node))
        return read_presence(node, rules);
    return node->kind == NODE_MAP ? STATUS_OK : refuse_kind(node, "a map of keys and values");
}

Status read_list(const Node *node, unsigned rules, int limit)
{
    TRY(read_presence(node, rules));
    if (node_count(node) > limit)
        return REFUSE(node, "has %d items, more than the limit of %d", node_count(node), limit);
    if (node_count(node) == 0 && (rules & REQUIRED))
        return REFUSE(node, "must not be empty");
    return STATUS_OK;
}

static Status refuse_number(const Node *node)
{
    if (node->kind != NODE_SCALAR)
        return refuse_kind(node, "a number");
    const char *text = node->text, *bare = text + strspn(text, "+-.");
    const size_t numeric = strspn(text, "+-.0123456789eE");
    const char *rest = text + numeric + strspn(text + numeric, " ");
    double value = 0;
    if (text_equal(bare, "nan") || text_equal(bare, "inf") || text_equal(bare, "infinity"))
        return REFUSE(node, "must be a finite number, got %s", text);
    const char *advice = "";
    if (text_number(text, numeric, &value))
        advice = *rest == ','               ? "; write a decimal point, not a decimal comma"
                 : *rest == ';'             ? "; values are separated by commas, not semicolons"
                 : *rest == '/'             ? "; write the fraction as a decimal number"
                 : text_lower(*rest) >= 'a' ? "; write it bare, in the scene's units"
                                            : "";
    if (text_is_digit(*bare) && strchr("ij", text[strlen(text) - 1]))
        advice = "; a complex value is written [re, im]";
    return REFUSE(node, "must be a finite number, got '%.60s'%s", text, advice);
}

/* The number as it was written, in the user's units. */
static Status written_number(const Node *node, unsigned rules, double *value)
{
    TRY(read_presence(node, REQUIRED));
    if (node->kind != NODE_SCALAR || !text_number(node->text, strlen(node->text), value))
        return refuse_number(node);
    if ((rules & POSITIVE) && *value <= 0)
        return REFUSE(node, "must be positive, got %.60s", node->text);
    if ((rules & NOT_NEGATIVE) && *value < 0)
        return REFUSE(node, "must not be negative, got %.60s", node->text);
    if (fabs(*value) > LARGEST_NUMBER)
        return REFUSE(node, "is beyond the limit of %g, got %.60s", LARGEST_NUMBER, node->text);
    return STATUS_OK;
}

static Status to_si(const Node *node, unsigned rules, double *value)
{
    const bool positive = rules & POSITIVE;
    if (rules & ANGLE)
        *value *= DEGREE;
    if (rules & LENGTH) {
        *value *= node->tree->length_unit;
        if (fabs(*value) > LONGEST || (positive && *value < SHORTEST))
            return REFUSE(node, "is %g m, outside the limits of %g and %g m", *value, SHORTEST,
                          LONGEST);
    }
    if (rules & FREQUENCY) {
        *value *= node->tree->frequency_unit;
        if (fabs(*value) > HIGHEST_FREQUENCY || (positive && *value < LOWEST_FREQUENCY))
            return REFUSE(node, "is %g Hz, outside the limits of %g and %g Hz", *value,
                          LOWEST_FREQUENCY, HIGHEST_FREQUENCY);
    }
    return STATUS_OK;
}

Status read_between(const Node *node, unsigned rules, double least, double most, double *value)
{
    if (!node_given(node))
        return read_presence(node, rules);
    TRY(written_number(node, rules, value));
    if (*value < least || *value > most)
        return REFUSE(node, "must be between %g and %g, got %.60s", least, most, node->text);
    return to_si(node, rules, value);
}

Status read_number(const Node *node, unsigned rules, double *value)
{
    return read_between(node, rules, -INFINITY, INFINITY, value);
}

Status read_int64(const Node *node, unsigned rules, int64_t least, int64_t most, int64_t *value)
{
    if (!node_given(node))
        return read_presence(node, rules);
    double number = 0;
    TRY(written_number(node, rules, &number));
    if (number != floor(number))
        return REFUSE(node, "must be a whole number, got %.60s", node->text);
    /* A double holds too few digits for a 64-bit seed. */
    char *end = NULL;
    errno = 0;
    int64_t whole = strtoll(node->text, &end, 10);
    const bool fits = *end == '\0' ? errno == 0 : fabs(number) < 0x1p63;
    if (fits && *end != '\0')
        whole = (int64_t)number;
    if (fits ? whole < least : number < 0)
        return REFUSE(node, "must be at least %" PRId64 ", got %.60s", least, node->text);
    if (!fits || whole > most)
        return REFUSE(node, "must be at most the limit of %" PRId64 ", got %.60s", most,
                      node->text);
    *value = whole;
    return STATUS_OK;
}

Status read_int(const Node *node, unsigned rules, int least, int most, int *value)
{
    int64_t wide = *value;
    TRY(read_int64(node, rules, least, most, &wide));
    *value = (int)wide;
    return STATUS_OK;
}

static Status read_numbers(const Node *node, unsigned rules, int count, const char *wanted,
                           double *values)
{
    if (node->kind == NODE_LIST && node->count == 1 && node->items[0]->text)
        TRY(read_number(node->items[0], rules, values)); /* "[1; 2; 3]" has its own advice */
    if (node->kind != NODE_LIST || node->count != count)
        return refuse_kind(node, wanted);
    for (int i = 0; i < count; i++)
        TRY(read_number(node->items[i], rules | REQUIRED, &values[i]));
    return STATUS_OK;
}

Status read_complex(const Node *node, unsigned rules, Complex *value)
{
    if (!node_given(node))
        return read_presence(node, rules);
    double parts[2] = {0, 0};
    TRY(node->kind == NODE_SCALAR ? read_number(node, rules, parts)
                                  : read_numbers(node, rules, 2, "a number or [re, im]", parts));
    *value = parts[0] + I * parts[1];
    return STATUS_OK;
}

Status read_vector(const Node *node, unsigned rules, double value[3])
{
    if (!node_given(node))
        return read_presence(node, rules);
    return read_numbers(node, rules, 3, "three numbers, [x, y, z]", value);
}

Status read_bool(const Node *node, unsigned rules, bool *value)
{
    static const char *const words[] = {"false", "true", "no", "yes", "off", "on", "0", "1"};
    if (!node_given(node))
        return read_presence(node, rules);
    for (int i = 0; i < COUNT_OF(words); i++)
        if (node_is(node, words[i])) {
            *value = i % 2;
            return STATUS_OK;
        }
    return refuse_kind(node, "true or false");
}

Status read_text(const Node *node, unsigned rules, const char **text)
{
    if (!node_given(node))
        return read_presence(node, rules);
    if (node->kind != NODE_SCALAR)
        return refuse_kind(node, "text");
    if (node->text[0] == '\0')
        return REFUSE(node, "must not be empty");
    *text = node->text;
    return STATUS_OK;
}

Status check_name(const Node *node, const char *name)
{
    if (strlen(name) > LONGEST_NAME)
        return REFUSE(node, "the name is longer than the limit of %d bytes", LONGEST_NAME);
    for (; *name; name++)
        if (text_is_control(*name))
            return REFUSE(node, "a name must be one line, without tabs or control characters");
    return STATUS_OK;
}

Status read_name(const Node *node, const char *stem, int number, char **name)
{
    const char *text = NULL;
    *name = NULL;
    TRY(read_text(node, OPTIONAL, &text));
    *name = text ? alloc_printf("%s", text) : alloc_printf("%s%d", stem, number);
    return check_name(node, *name);
}

Status read_choice(const Node *node, unsigned rules, const char *const *words, int *choice)
{
    if (!node_given(node))
        return read_presence(node, rules);
    int count = 0;
    for (; words[count]; count++)
        if (node_is(node, words[count])) {
            *choice = count;
            return STATUS_OK;
        }
    char wanted[400] = "one of ";
    list_words(words, count, wanted + strlen(wanted), sizeof wanted - strlen(wanted));
    const char *nearest = node->text ? nearest_word(node->text, words, count) : NULL;
    if (!nearest)
        return refuse_kind(node, wanted);
    return REFUSE(node, "must be %s, got '%.60s'; did you mean '%s'?", wanted, node->text, nearest);
}

Status read_axis(const Node *node, unsigned rules, int *axis)
{
    static const char *const axes[] = {"x", "y", "z", NULL};
    return read_choice(node, rules, axes, axis);
}

/* The count of a range given by its step, and its last value, which may fall short of `stop`. */
static Status count_steps(const Node *node, double start, int limit, double *stop, int *count)
{
    double step = 0;
    TRY(written_number(node, POSITIVE, &step));
    const double exact = fabs(*stop - start) / step, steps = floor(exact + 1e-9);
    if (steps >= limit)
        return REFUSE(node, "gives %.6g values, more than the limit of %d", steps + 1, limit);
    if (exact - steps > 1e-9)
        *stop = start + copysign(steps * step, *stop - start);
    *count = (int)steps + 1;
    return STATUS_OK;
}

/* Spaced in the user's units, so that 250 to 350 passes through exactly 300. */
static Status read_range(Node *node, unsigned rules, int limit, Series *series)
{
    Node *first = node_at(node, "start"), *last = node_at(node, "stop");
    Node *points = node_at(node, "points"), *step = node_at(node, "step");
    double start = 0, stop = 0;
    int count = 0;
    TRY(written_number(first, rules, &start));
    TRY(written_number(last, rules, &stop));
    if (node_given(points) && node_given(step))
        return REFUSE(step, "give either points or step, not both");
    TRY(node_given(step) ? count_steps(step, start, limit, &stop, &count)
                         : read_int(points, REQUIRED, 1, limit, &count));
    *series = (Series){.count = count, .values = NEW(double, count)};
    for (int i = 0; i < count; i++) {
        double *value = &series->values[i];
        *value =
            i > 0 && i == count - 1 ? stop : start + (stop - start) * i / max_int(count - 1, 1);
        TRY(to_si(i == 0 ? first : last, rules, value));
    }
    return STATUS_OK;
}

/* "[1,5, 2,5]" is four numbers to YAML and two to its writer, who shows it by the spacing. */
static Status refuse_decimal_commas(const Node *list)
{
    const Node *pair = NULL;
    for (int i = 1; i < list->count; i++) {
        Node *const *items = list->items + i - 1;
        if (!items[1]->after_comma)
            continue;
        if (items[0]->after_comma || !items[0]->text || !items[1]->text ||
            strchr(items[0]->text, '.') || strpbrk(items[1]->text, ".+"))
            return STATUS_OK;
        if (!pair && list->count > 2 && text_is_digit(items[1]->text[0]) &&
            items[0]->line == list->items[i > 1 ? i - 2 : 2]->line)
            pair = items[0];
    }
    return pair ? REFUSE(pair, "may have a decimal comma; write a decimal point, or else a space "
                               "after every comma")
                : STATUS_OK;
}

Status read_series(Node *node, unsigned rules, int limit, Series *series)
{
    if (!node_given(node))
        return read_presence(node, rules);
    if (node->kind == NODE_MAP)
        return read_range(node, rules, limit, series);
    TRY(read_list(node, REQUIRED, limit));
    TRY(refuse_decimal_commas(node));
    *series = (Series){.count = node_count(node), .values = NEW(double, node_count(node))};
    for (int i = 0; i < series->count; i++)
        TRY(read_number(node_item(node, i), rules | REQUIRED, &series->values[i]));
    return STATUS_OK;
}
