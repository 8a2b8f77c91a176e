#include "api/startup.h"

#include "base/alloc.h"
#include "base/parallel.h"
#include "base/petsc.h"
#include "base/system_error.h"
#include "base/version.h"
#include "vmom/vmom.h"

#include <petscoptions.h>
#include <unistd.h>

/* Weak, since a site may link another BLAS. */
__attribute__((weak)) int openblas_get_num_threads(void);
__attribute__((weak)) void openblas_set_num_threads(int threads);

/* MPI and PETSc are one to a process, and so is the knowledge of who started them. */
static struct {
    bool mpi, petsc;
    MPI_Comm world; /* PETSc's */
    int argc;
    char **argv; /* PETSc keeps pointing at these */
} started;

const char *vmom_version(void)
{
    return VMOM_RELEASE;
}

const char *vmom_error(void)
{
    return error_message();
}

static Status start_mpi(void)
{
    int begun = 0, ended = 0, level = 0;
    MPI_Finalized(&ended);
    if (ended)
        return FAILURE("MPI has been finalised, and cannot start again");
    MPI_Initialized(&begun);
    if (!begun && MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &level) != MPI_SUCCESS)
        return FAILURE("MPI failed to start");
    started.mpi |= !begun;
    return STATUS_OK;
}

static Status start_petsc(MPI_Comm comm, int option_count, const char *const *options)
{
    /* Signals are the host's, and a stray .petscrc must not change a result. */
    static const char *const fixed[] = {"vmom", "-no_signal_handler", "-skip_petscrc"};
    started.argc = COUNT_OF(fixed) + option_count;
    started.argv = NEW(char *, started.argc + 1);
    for (int i = 0; i < started.argc; i++)
        started.argv[i] =
            alloc_printf("%s", i < COUNT_OF(fixed) ? fixed[i] : options[i - COUNT_OF(fixed)]);
    MPI_Comm_dup(comm, &started.world);
    PETSC_COMM_WORLD = started.world;
    PetscPushErrorHandler(PetscReturnErrorHandler, NULL);
    const PetscErrorCode code = PetscInitialize(&started.argc, &started.argv, NULL, NULL);
    started.petsc = code == 0;
    alloc_return_large_arrays();
    const Status status = petsc_status(code);
    /* Nothing but an option makes it fail. */
    return status != STATUS_OK && option_count > 0 ? STATUS_BAD_INPUT : status;
}

static Status add_options(int count, const char *const *options)
{
    PetscPushErrorHandler(PetscReturnErrorHandler, NULL);
    Status status = STATUS_OK;
    for (int i = 0; i < count && status == STATUS_OK; i++) {
        PetscBool next_is_key = PETSC_TRUE;
        if (i + 1 < count)
            PetscOptionsValidKey(options[i + 1], &next_is_key);
        if (PetscOptionsSetValue(NULL, options[i], next_is_key ? NULL : options[i + 1]) != 0)
            status = BAD_INPUT("'%s' is not a PETSc option", options[i]);
        i += next_is_key ? 0 : 1;
    }
    PetscPopErrorHandler();
    return status;
}

/* PETSc would fail on the one rank that reads a file of options, and leave the others waiting. */
static Status check_option_files(int count, const char *const *options)
{
    for (int i = 0; i + 1 < count; i++)
        if (strncmp(options[i], "-options_file", 13) == 0 && access(options[i + 1], R_OK) != 0)
            return system_error(errno, options[i + 1], "read");
    return STATUS_OK;
}

static Status initialize(MPI_Comm comm, int option_count, const char *const *options)
{
    TRY(start_mpi());
    if (comm == MPI_COMM_NULL)
        return BAD_INPUT("the communicator is MPI_COMM_NULL");
    TRY(parallel_agree(comm, check_option_files(option_count, options)));
    PetscBool begun = PETSC_FALSE;
    PetscInitialized(&begun);
    TRY(begun ? add_options(option_count, options) : start_petsc(comm, option_count, options));
    phase_register_all();
    return STATUS_OK;
}

VmomStatus vmom_initialize(MPI_Comm comm, int option_count, const char *const *options)
{
    return (VmomStatus)initialize(comm, option_count, options);
}

void vmom_finalize(void)
{
    int ended = 0;
    MPI_Finalized(&ended);
    if (started.petsc && !ended) {
        PetscFinalize();
        PETSC_COMM_WORLD = MPI_COMM_NULL;
        MPI_Comm_free(&started.world);
    }
    for (int i = 0; i < started.argc; i++)
        free(started.argv[i]);
    free(started.argv);
    if (started.mpi && !ended)
        MPI_Finalize();
    started.mpi = started.petsc = false;
    started.argc = 0;
    started.argv = NULL;
}

int startup_limit_blas(void)
{
    if (!openblas_get_num_threads || getenv("OPENBLAS_NUM_THREADS") || getenv("GOTO_NUM_THREADS") ||
        getenv("OMP_NUM_THREADS"))
        return 1;
    const int threads = openblas_get_num_threads();
    if (threads > 1)
        openblas_set_num_threads(1);
    return threads;
}

void startup_restore_blas(int threads)
{
    if (threads > 1)
        openblas_set_num_threads(threads);
}

void startup_warn_of_unused_options(Report *report)
{
    PetscInt count = 0;
    char **names = NULL, **values = NULL;
    if (!started.petsc || PetscOptionsLeftGet(NULL, &count, &names, &values) != 0)
        return;
    /* PETSc reads its options about options and logs only as it ends. */
    for (PetscInt i = 0; i < count; i++)
        if (strncmp(names[i], "options_", 8) != 0 && strncmp(names[i], "log_", 4) != 0)
            report_warning(report, "the PETSc option -%s was not used", names[i]);
    PetscOptionsLeftRestore(NULL, &count, &names, &values);
}
