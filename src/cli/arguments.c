#include "cli/arguments.h"

#include <errno.h>
#include <limits.h>
#include <math.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

static const struct {
    const char *letter, *name, *value, *help;
} OPTIONS[OPTION_COUNT] = {
    [OPTION_OUTPUT] = {"-o", "--output", "PATH", "where to write"},
    [OPTION_SET] = {NULL, "--set", "KEY=VALUE", "override a key of the scene; may be repeated"},
    [OPTION_GROUPS] = {NULL, "--groups", "G",
                       "split the ranks into G groups that work side by side"},
    [OPTION_RESUME] = {NULL, "--resume", NULL, "carry on with the run in the folder"},
    [OPTION_PART] = {NULL, "--part", "I/N", "do part I of N of a job array, for `vmom merge`"},
    [OPTION_FORCE] = {NULL, "--force", NULL, "replace an earlier result"},
    [OPTION_RANKS] = {NULL, "--ranks", "N", "give the memory for N ranks"},
    [OPTION_EXPORT] = {NULL, "--export", "FILE", "write the rasterised scene as a voxel list"},
    [OPTION_LEVELS] = {NULL, "--levels", "N", "how many steps to try"},
    [OPTION_STEPS] = {NULL, "--steps", "A,B,...", "the steps to try, in the scene's unit"},
    [OPTION_JSON] = {NULL, "--json", NULL, "print JSON, for errors too"},
    [OPTION_PROGRESS] = {NULL, "--progress", "FORM", "auto, bar, lines or none"},
    [OPTION_QUIET] = {"-q", "--quiet", NULL, "print only warnings and errors"},
    [OPTION_HELP] = {"-h", "--help", NULL, "print this help"},
    [OPTION_PETSC] = {NULL, "--", "OPTIONS", "pass the rest to PETSc, as in -- -ksp_monitor"},
};

bool arguments_refuse(Arguments *arguments, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    vsnprintf(arguments->problem, sizeof arguments->problem, format, values);
    va_end(values);
    return false;
}

/* Reads a positive whole number that is followed by `stop`. */
static bool read_count(const char *text, char stop, int *count)
{
    char *end = NULL;
    errno = 0;
    const long value = strtol(text, &end, 10);
    *count = (int)value;
    return end != text && *end == stop && errno == 0 && value >= 1 && value <= INT_MAX;
}

static bool take_count(Arguments *arguments, Option option, const char *text, int *count)
{
    return read_count(text, 0, count) ||
           arguments_refuse(arguments, "%s must be a positive whole number, got '%s'",
                            OPTIONS[option].name, text);
}

static bool take_part(Arguments *arguments, const char *text)
{
    if (read_count(text, '/', &arguments->part) &&
        read_count(strchr(text, '/') + 1, 0, &arguments->parts) &&
        arguments->part <= arguments->parts)
        return true;
    return arguments_refuse(arguments, "--part must be I/N with I from 1 to N, got '%s'", text);
}

static bool take_steps(Arguments *arguments, const char *text)
{
    arguments->step_count = 0;
    for (const char *next = text; arguments->step_count < MAX_STEPS;) {
        char *end = NULL;
        const double step = strtod(next, &end);
        if (end == next || !isfinite(step) || step <= 0 || (*end && *end != ','))
            break;
        arguments->steps[arguments->step_count++] = step;
        if (!*end)
            return true;
        next = end + 1;
    }
    return arguments_refuse(arguments,
                            "--steps must be up to %d positive numbers with commas between, as in "
                            "0.04,0.02,0.01, got '%s'",
                            MAX_STEPS, text);
}

static bool take_progress(Arguments *arguments, const char *text)
{
    static const char *const forms[] = {"auto", "bar", "lines", "none"};
    for (int form = PROGRESS_AUTO; form <= PROGRESS_NONE; form++) {
        arguments->progress = (ProgressForm)form;
        if (strcmp(text, forms[form]) == 0)
            return true;
    }
    return arguments_refuse(arguments, "--progress must be auto, bar, lines or none, got '%s'",
                            text);
}

static bool take_value(Arguments *arguments, Option option, char *text)
{
    switch (option) {
    case OPTION_OUTPUT:
        arguments->output = text;
        return true;
    case OPTION_EXPORT:
        arguments->export_file = text;
        return true;
    case OPTION_SET:
        arguments->sets[arguments->set_count++] = text;
        return strchr(text, '=') ||
               arguments_refuse(arguments, "--set must have the form key=value, got '%s'", text);
    case OPTION_GROUPS:
        return take_count(arguments, option, text, &arguments->groups);
    case OPTION_RANKS:
        return take_count(arguments, option, text, &arguments->ranks);
    case OPTION_LEVELS:
        return take_count(arguments, option, text, &arguments->levels);
    case OPTION_PART:
        return take_part(arguments, text);
    case OPTION_STEPS:
        return take_steps(arguments, text);
    default:
        return take_progress(arguments, text);
    }
}

static Option find_option(const char *word, unsigned allowed)
{
    const size_t length = strcspn(word, "=");
    int option = 0;
    for (; option < OPTION_COUNT; option++) {
        const char *name = OPTIONS[option].name, *letter = OPTIONS[option].letter;
        if (allowed & 1U << option && ((strncmp(word, name, length) == 0 && !name[length]) ||
                                       (letter && strcmp(word, letter) == 0)))
            break;
    }
    return (Option)option;
}

static bool refuse_unknown(Arguments *arguments, const char *word, unsigned allowed)
{
    const bool petscs = word[1] != '-' && strchr(word, '_') && allowed & TAKES(PETSC);
    return arguments_refuse(arguments, "unknown option '%s'%s", word,
                            petscs ? "; PETSc's options come after --" : "");
}

bool arguments_parse(int count, char **words, unsigned allowed, Arguments *arguments)
{
    *arguments = (Arguments){.operands = calloc((size_t)count + 1, sizeof(char *)),
                             .sets = calloc((size_t)count + 1, sizeof(char *))};
    if (!arguments->operands || !arguments->sets)
        return arguments_refuse(arguments, "out of memory");
    for (int i = 0; i < count; i++) {
        char *word = words[i], *equals = strchr(word, '=');
        if (word[0] != '-' || !word[1]) {
            arguments->operands[arguments->operand_count++] = word;
            continue;
        }
        const Option option = find_option(word, allowed | TAKES(HELP));
        if (option == OPTION_COUNT || (option == OPTION_PETSC && equals))
            return refuse_unknown(arguments, word, allowed);
        arguments->given[option] = true;
        if (option == OPTION_PETSC) {
            arguments->petsc = (const char *const *)words + i + 1;
            arguments->petsc_count = count - i - 1;
            break;
        }
        if (!OPTIONS[option].value && equals)
            return arguments_refuse(arguments, "%s takes no value", OPTIONS[option].name);
        if (!OPTIONS[option].value)
            continue;
        char *value = equals ? equals + 1 : i + 1 < count ? words[++i] : NULL;
        if (!value || !*value || strncmp(value, "--", 2) == 0)
            return arguments_refuse(arguments, "%s needs a value: %s", word, OPTIONS[option].value);
        if (!take_value(arguments, option, value))
            return false;
    }
    return true;
}

void arguments_release(Arguments *arguments)
{
    free(arguments->operands);
    free(arguments->sets);
}

void arguments_print_help(FILE *file, unsigned allowed)
{
    for (int option = 0; option < OPTION_COUNT; option++) {
        if (!((allowed | TAKES(HELP)) & 1U << option))
            continue;
        const char *letter = OPTIONS[option].letter, *value = OPTIONS[option].value;
        char form[64];
        snprintf(form, sizeof form, "%s%s%s %s", letter ? letter : "", letter ? ", " : "",
                 OPTIONS[option].name, value ? value : "");
        fprintf(file, "  %-20s %s\n", form, OPTIONS[option].help);
    }
}
