#include "cli/commands.h"

#include "cli/print.h"

#include <limits.h>
#include <string.h>

static VmomStatus run(Vmom *vmom, const Arguments *arguments)
{
    return vmom_run(vmom, arguments->output);
}

static VmomStatus check(Vmom *vmom, const Arguments *arguments)
{
    /* The export comes first, so that the check's findings are the ones that remain. */
    const char *file = arguments->export_file;
    const VmomStatus status = file ? vmom_export_voxels(vmom, file) : VMOM_OK;
    return status == VMOM_OK ? vmom_check(vmom, arguments->ranks) : status;
}

static VmomStatus points(Vmom *vmom, const Arguments *arguments)
{
    return vmom_export_points(vmom, arguments->output);
}

static VmomStatus converge(Vmom *vmom, const Arguments *arguments)
{
    if (arguments->given[OPTION_STEPS])
        return vmom_converge(vmom, arguments->step_count, arguments->steps);
    return vmom_converge(vmom, arguments->levels, NULL);
}

static VmomStatus precompute(Vmom *vmom, const Arguments *arguments)
{
    return vmom_precompute(vmom, arguments->output);
}

static VmomStatus post(Vmom *vmom, const Arguments *arguments)
{
    return vmom_post(vmom, arguments->operands[0], arguments->output);
}

static VmomStatus merge(Vmom *vmom, const Arguments *arguments)
{
    return vmom_merge(vmom, arguments->operand_count, arguments->operands, arguments->output);
}

static void show_run(const json_t *summary, const Arguments *arguments)
{
    print_run(summary, arguments->output);
}

static void show_check(const json_t *summary, const Arguments *arguments)
{
    print_check(summary);
    if (arguments->export_file)
        printf("wrote     %s\n", arguments->export_file);
}

static void show_ladder(const json_t *summary, const Arguments *arguments)
{
    (void)arguments;
    print_ladder(summary);
}

static void show_path(const json_t *summary, const Arguments *arguments)
{
    (void)summary;
    print_run(NULL, arguments->output ? arguments->output : arguments->operands[0]);
}

#define WRITES (TAKES(OUTPUT) | TAKES(FORCE) | TAKES(QUIET))
#define SOLVES (TAKES(SET) | TAKES(PROGRESS) | TAKES(PETSC))

static const Command COMMANDS[] = {
    {"run", "SCENE -o DIR", "solve a scene", 1, 1, 0,
     WRITES | SOLVES | TAKES(GROUPS) | TAKES(RESUME) | TAKES(PART), true, true, run, show_run},
    {"check", "SCENE", "validate a scene, and give its voxels, unknowns and memory", 1, 1, 0,
     TAKES(SET) | TAKES(RANKS) | TAKES(GROUPS) | TAKES(JSON) | TAKES(EXPORT) | TAKES(FORCE) |
         TAKES(QUIET),
     false, false, check, show_check},
    {"converge", "SCENE", "solve on a ladder of steps, and extrapolate the main figures", 1, 1, 0,
     SOLVES | TAKES(QUIET) | TAKES(LEVELS) | TAKES(STEPS) | TAKES(JSON), false, true, converge,
     show_ladder},
    {"precompute", "SCENE -o FILE", "store a grid's reaction integrals, for `grid: {file: FILE}`",
     1, 1, 0, WRITES | TAKES(SET) | TAKES(PETSC), true, true, precompute, show_path},
    {"post", "DIR [SCENE]", "derive new `outputs` from stored currents, with no solve", 1, 2, 1,
     WRITES | TAKES(SET) | TAKES(PETSC), false, false, post, show_path},
    {"merge", "DIR... -o DIR", "join the parts of a job array", 1, INT_MAX, -1, WRITES, true, false,
     merge, show_run},
    {"points", "SCENE -o FILE", "write the points at which to sample an `incident_field`", 1, 1, 0,
     WRITES | TAKES(SET), true, false, points, show_path},
    {.name = "plot", .usage = "DIR", .purpose = "draw a result as pictures and an HTML report"},
    {.name = "gui", .usage = "[PROJECT]", .purpose = "design, run and view in a browser"},
};

enum { COMMAND_COUNT = sizeof COMMANDS / sizeof COMMANDS[0] };

const Command *command_find(const char *name)
{
    for (int i = 0; i < COMMAND_COUNT; i++)
        if (strcmp(name, COMMANDS[i].name) == 0)
            return &COMMANDS[i];
    return NULL;
}

bool command_accepts(const Command *command, Arguments *arguments)
{
    const bool *given = arguments->given;
    if (arguments->operand_count < command->least_operands)
        return arguments_refuse(arguments, "needs %s", command->usage);
    if (arguments->operand_count > command->most_operands)
        return arguments_refuse(arguments, "unexpected argument '%s'",
                                arguments->operands[command->most_operands]);
    if (command->needs_output && !arguments->output)
        return arguments_refuse(arguments, "needs -o, to say where to write");
    if (given[OPTION_RESUME] && given[OPTION_FORCE])
        return arguments_refuse(arguments, "--resume keeps earlier work and --force discards it; "
                                           "give one of them");
    if (given[OPTION_STEPS] && given[OPTION_LEVELS])
        return arguments_refuse(arguments, "give --steps or --levels, not both");
    return true;
}

void command_print_help(FILE *file, const Command *command)
{
    fprintf(file, "Usage: vmom %s %s [options]\n%c%s.\n\nOptions:\n", command->name, command->usage,
            command->purpose[0] - 'a' + 'A', command->purpose + 1);
    arguments_print_help(file, command->options);
}

void commands_print_overview(FILE *file)
{
    fputs("Usage: vmom COMMAND ...\n"
          "A full-wave electromagnetic solver on a grid of voxels. It runs alone, under mpirun or\n"
          "under srun.\n\nCommands:\n",
          file);
    for (int i = 0; i < COMMAND_COUNT; i++)
        fprintf(file, "  %-10s %-14s %s\n", COMMANDS[i].name, COMMANDS[i].usage,
                COMMANDS[i].purpose);
    fputs(
        "\n`vmom COMMAND --help` lists a command's options, and `vmom --version` the release.\n\n"
        "Exit status: 0 done; 1 a failure; 2 bad input or a limit; 3 not converged, with flagged\n"
        "results; 4 stopped early, and resumable.\n",
        file);
}
