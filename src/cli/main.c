#include "cli/commands.h"
#include "cli/environment.h"
#include "cli/progress.h"
#include "cli/tools.h"

#include <errno.h>
#include <string.h>

static bool is_first_rank(void)
{
    int rank = 0;
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    return rank == 0;
}

/* A launcher kills every rank as soon as one exits with an error, so none may leave before the
 * first has said what it has to say. */
static int leave(VmomStatus status)
{
    MPI_Barrier(MPI_COMM_WORLD);
    vmom_finalize();
    return (int)status;
}

/* Without a problem it prints the overview. */
static int refuse(const char *command, const char *problem)
{
    const char *space = *command ? " " : "";
    if (environment_rank() <= 0 && problem)
        fprintf(stderr, "vmom%s%s: %s (see `vmom%s%s --help`)\n", space, command, problem, space,
                command);
    else if (environment_rank() <= 0)
        commands_print_overview(stderr);
    if (environment_rank() < 0)
        return VMOM_BAD_INPUT;
    vmom_initialize(MPI_COMM_WORLD, 0, NULL);
    return leave(VMOM_BAD_INPUT);
}

/* PETSc can fail to start on one rank alone, while the others wait for it. */
static int abandon_start(VmomStatus status)
{
    const double deadline = MPI_Wtime() + 2;
    MPI_Request everyone;
    MPI_Ibarrier(MPI_COMM_WORLD, &everyone);
    int all_failed = 0;
    while (!all_failed && MPI_Wtime() < deadline)
        MPI_Test(&everyone, &all_failed, MPI_STATUS_IGNORE);
    if (!all_failed || is_first_rank())
        fprintf(stderr, "%s\n", vmom_error());
    if (!all_failed)
        MPI_Abort(MPI_COMM_WORLD, status);
    return leave(status);
}

static void configure(Vmom *vmom, const Command *command, const Arguments *arguments)
{
    if (command->scene_operand >= 0 && command->scene_operand < arguments->operand_count)
        vmom_use_file(vmom, arguments->operands[command->scene_operand]);
    for (int i = 0; i < arguments->set_count; i++) {
        char *key = arguments->sets[i], *equals = key + strcspn(key, "=");
        *equals = 0;
        vmom_set(vmom, key, equals + 1);
        *equals = '=';
    }
    vmom_option(vmom, VMOM_GROUPS, arguments->groups);
    vmom_option(vmom, VMOM_RESUME, arguments->given[OPTION_RESUME]);
    vmom_option(vmom, VMOM_FORCE, arguments->given[OPTION_FORCE]);
    vmom_option(vmom, VMOM_PART, arguments->part);
    vmom_option(vmom, VMOM_PARTS, arguments->parts);
}

/* Returns whether they could be printed, or found no one reading. */
static bool print_findings(Vmom *vmom, const Command *command, const Arguments *arguments,
                           VmomStatus status)
{
    if (arguments->given[OPTION_JSON]) {
        fputs(vmom_summary(vmom), stdout);
    } else if (!arguments->given[OPTION_QUIET] &&
               (status == VMOM_OK || status == VMOM_NOT_CONVERGED)) {
        json_t *summary = json_loads(vmom_summary(vmom), 0, NULL);
        command->print(summary, arguments);
        json_decref(summary);
    }
    return (fflush(stdout) == 0 && !ferror(stdout)) || errno == EPIPE;
}

static int perform(const Command *command, const Arguments *arguments)
{
    const volatile sig_atomic_t *stop = command->can_stop ? environment_catch_stops() : NULL;
    Vmom *vmom = NULL;
    bool unprinted = false;
    Display display = display_create(arguments);
    VmomStatus status = vmom_initialize(MPI_COMM_WORLD, arguments->petsc_count, arguments->petsc);
    if (status != VMOM_OK)
        return abandon_start(status);
    status = vmom_create(MPI_COMM_WORLD, &vmom);
    if (status == VMOM_OK) {
        configure(vmom, command, arguments);
        vmom_listen(vmom, display_message, display_progress, &display);
        vmom_watch(vmom, stop);
        status = command->perform(vmom, arguments);
        display_finish(&display);
        unprinted = is_first_rank() && !print_findings(vmom, command, arguments, status);
    }
    if (status != VMOM_OK && is_first_rank())
        fprintf(stderr, "%s\n", vmom_error());
    else if (unprinted)
        perror("vmom: cannot write to standard output");
    vmom_destroy(vmom);
    return leave(unprinted && status == VMOM_OK ? VMOM_FAILURE : status);
}

static int run_command(const Command *command, int count, char **words)
{
    Arguments arguments;
    const bool parsed = arguments_parse(count, words, command->options, &arguments);
    int status = VMOM_OK;
    if (parsed && arguments.given[OPTION_HELP]) {
        if (environment_rank() <= 0)
            command_print_help(stdout, command);
    } else if (!parsed || !command_accepts(command, &arguments)) {
        status = refuse(command->name, arguments.problem);
    } else {
        status = perform(command, &arguments);
    }
    arguments_release(&arguments);
    return status;
}

int main(int argc, char **argv)
{
    const char *word = argc > 1 ? argv[1] : "";
    const Command *command = command_find(word);
    if (command && !command->perform)
        return environment_rank() <= 0 ? tools_hand_over(argc, argv) : VMOM_OK;
    environment_prepare();
    if (command)
        return run_command(command, argc - 2, argv + 2);
    if (strcmp(word, "--version") == 0) {
        if (environment_rank() <= 0)
            printf("vmom %s\n", vmom_version());
        return VMOM_OK;
    }
    if (strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0 || strcmp(word, "help") == 0) {
        if (environment_rank() <= 0)
            commands_print_overview(stdout);
        return VMOM_OK;
    }
    char problem[PROBLEM_CAPACITY];
    snprintf(problem, sizeof problem, "unknown command '%s'", word);
    return refuse("", argc > 1 ? problem : NULL);
}
