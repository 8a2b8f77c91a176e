/* The program's commands. A new one is a row of the table in commands.c. */
#ifndef VMOM_CLI_COMMANDS_H
#define VMOM_CLI_COMMANDS_H

#include "cli/arguments.h"
#include "vmom/vmom.h"

#include <jansson.h>

typedef struct {
    const char *name, *usage, *purpose;
    int least_operands, most_operands;
    int scene_operand; /* which of them names the scene, or -1 */
    unsigned options;
    bool needs_output;
    bool can_stop; /* it heeds a signal, rather than dying of it */
    /* NULL for a command of the Python package. */
    VmomStatus (*perform)(Vmom *vmom, const Arguments *arguments);
    void (*print)(const json_t *summary, const Arguments *arguments);
} Command;

/* NULL if there is none. */
const Command *command_find(const char *name);
/* Checks what arguments_parse cannot know, and says what is wrong in the same way. */
bool command_accepts(const Command *command, Arguments *arguments);

void command_print_help(FILE *file, const Command *command);
void commands_print_overview(FILE *file);

#endif
