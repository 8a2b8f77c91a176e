/* The command line, taken apart. Needs no MPI. */
#ifndef VMOM_CLI_ARGUMENTS_H
#define VMOM_CLI_ARGUMENTS_H

#include <stdbool.h>
#include <stdio.h>

typedef enum {
    OPTION_OUTPUT,
    OPTION_SET,
    OPTION_GROUPS,
    OPTION_RESUME,
    OPTION_PART,
    OPTION_FORCE,
    OPTION_RANKS,
    OPTION_EXPORT,
    OPTION_LEVELS,
    OPTION_STEPS,
    OPTION_JSON,
    OPTION_PROGRESS,
    OPTION_QUIET,
    OPTION_HELP,
    OPTION_PETSC,
    OPTION_COUNT
} Option;

#define TAKES(option) (1U << OPTION_##option)

typedef enum { PROGRESS_AUTO, PROGRESS_BAR, PROGRESS_LINES, PROGRESS_NONE } ProgressForm;

enum { MAX_STEPS = 16, PROBLEM_CAPACITY = 512 };

/* Texts point into argv. */
typedef struct {
    bool given[OPTION_COUNT];
    const char *output, *export_file;
    int groups, part, parts, ranks, levels;
    double steps[MAX_STEPS];
    int step_count;
    ProgressForm progress;

    int operand_count, set_count, petsc_count;
    const char **operands;
    char **sets; /* each "key=value" */
    const char *const *petsc;

    char problem[PROBLEM_CAPACITY];
} Arguments;

/* Reads the words after the command, which takes the `allowed` options. If they are wrong, returns
 * false and says why in `problem`. Release the arguments either way. */
bool arguments_parse(int count, char **words, unsigned allowed, Arguments *arguments);
void arguments_release(Arguments *arguments);

/* Sets `problem` and returns false. */
bool arguments_refuse(Arguments *arguments, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

void arguments_print_help(FILE *file, unsigned allowed);

#endif
