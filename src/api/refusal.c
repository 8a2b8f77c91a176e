#include "api/refusal.h"

#include "base/alloc.h"
#include "output/json.h"

#include <string.h>

static json_t *text_between(const char *begin, const char *end)
{
    char *text = alloc_printf("%.*s", (int)(end - begin), begin);
    json_t *string = json_from_text(text);
    free(text);
    return string;
}

/* Takes "file:12: " or "file: " off the front, and returns what is left. */
static const char *take_place(json_t *error, const char *message)
{
    const char *end = strstr(message, ": "), *digits = end;
    if (!end)
        return message;
    while (digits > message && digits[-1] >= '0' && digits[-1] <= '9')
        digits--;
    const bool has_line = digits < end && digits > message && digits[-1] == ':';
    json_object_set_new(error, "file", text_between(message, has_line ? digits - 1 : end));
    if (has_line)
        json_object_set_new(error, "line", json_integer(strtol(digits, NULL, 10)));
    return end + 2;
}

/* A value from an override has "--set key=value: " where one from the file has a line. */
static const char *skip_override(const char *rest, const Overrides *overrides)
{
    const char *after = rest;
    for (int i = 0; i < overrides->count; i++) {
        char *place = alloc_printf("--set %.200s: ", overrides->items[i]);
        if (strncmp(rest, place, strlen(place)) == 0)
            after = rest + strlen(place);
        free(place);
    }
    return after;
}

json_t *refusal_json(const char *message, const Vmom *vmom)
{
    json_t *error =
        json_pack("{sosnsnsn}", "message", json_from_text(message), "file", "line", "key");
    const char *rest = skip_override(take_place(error, message), &vmom->overrides);
    const size_t word = strcspn(rest, ": ");
    if (rest != message && strncmp(rest + word, ": ", 2) == 0) {
        json_object_set_new(error, "key", text_between(rest, rest + word));
        rest += word + 2;
    }
    json_object_set_new(error, "reason", json_from_text(rest));
    json_t *object = json_pack("{sbso}", "valid", 0, "error", error);
    json_add_report(object, vmom->report);
    return object;
}
