#include "cli/environment.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

/* Weak, since a site may link another BLAS. */
__attribute__((weak)) void openblas_set_num_threads(int threads);
__attribute__((weak)) int blas_thread_shutdown_(void);

static volatile sig_atomic_t stop_asked;

int environment_rank(void)
{
    static const char *const names[] = {"OMPI_COMM_WORLD_RANK", "PMIX_RANK", "PMI_RANK"};
    for (size_t i = 0; i < sizeof names / sizeof names[0]; i++) {
        const char *rank = getenv(names[i]);
        if (rank)
            return (int)strtol(rank, NULL, 10);
    }
    /* A batch script has a SLURM_PROCID too, but is no step. */
    const char *task = getenv("SLURM_PROCID");
    return task && getenv("SLURM_STEP_ID") ? (int)strtol(task, NULL, 10) : -1;
}

bool environment_has_terminal(void)
{
    const char *kind = getenv("TERM");
    if (kind && strcmp(kind, "dumb") == 0)
        return false;
    if (isatty(STDERR_FILENO) || !getenv("OMPI_COMM_WORLD_RANK"))
        return isatty(STDERR_FILENO);
    /* On its own node mpirun is our parent, and copies what we print to its standard error. */
    char link[64], target[64] = "";
    snprintf(link, sizeof link, "/proc/%ld/fd/2", (long)getppid());
    return readlink(link, target, sizeof target - 1) > 0 &&
           (strncmp(target, "/dev/pts/", 9) == 0 || strncmp(target, "/dev/tty", 8) == 0);
}

/* With no daemon, all lone processes of a user would share one folder of Open MPI's, and each that
 * ended would remove it under those that were starting. Open MPI removes this one too. */
static void start_without_daemon(void)
{
    const char *base = getenv("OMPI_MCA_orte_tmpdir_base");
    base = base ? base : getenv("TMPDIR");
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    char folder[PATH_MAX];
    snprintf(folder, sizeof folder, "%s/vmom.%ld.%ld", base && *base ? base : "/tmp",
             (long)getpid(), now.tv_nsec);
    setenv("OMPI_MCA_orte_top_session_dir", folder, 0);
    setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
}

/* Searching for network hardware takes longer than a small solve, and one node needs none. */
static void prepare_open_mpi(void)
{
    const char *all = getenv("OMPI_COMM_WORLD_SIZE"), *here = getenv("OMPI_COMM_WORLD_LOCAL_SIZE");
    const bool alone = environment_rank() < 0, one_node = all && here && strcmp(all, here) == 0;
    if (alone)
        start_without_daemon();
    if ((alone || one_node) && !getenv("OMPI_MCA_pml") && !getenv("OMPI_MCA_btl") &&
        !getenv("OMPI_MCA_mtl")) {
        setenv("OMPI_MCA_pml", "ob1", 0);
        setenv("OMPI_MCA_btl", "self,vader", 0);
    }
    /* HDF5 uses no shared file pointer. These make files for one, and fail on long paths. */
    setenv("OMPI_MCA_sharedfp", "^lockedfile,sm", 0);
}

/* OpenBLAS starts a thread for each core as it loads, and they spin while they wait for work. */
static void prepare_blas(void)
{
    if (!openblas_set_num_threads || getenv("OPENBLAS_NUM_THREADS") || getenv("GOTO_NUM_THREADS") ||
        getenv("OMP_NUM_THREADS"))
        return;
    openblas_set_num_threads(1);
    if (blas_thread_shutdown_)
        blas_thread_shutdown_();
}

void environment_prepare(void)
{
    prepare_blas();
    prepare_open_mpi();
    /* A limit on file size then shows as a failed write, which is reported. */
    signal(SIGXFSZ, SIG_IGN);
}

static void ask_to_stop(int number)
{
    stop_asked = 1;
    if (number == SIGINT)
        signal(SIGINT, SIG_DFL);
}

const volatile sig_atomic_t *environment_catch_stops(void)
{
    struct sigaction action = {.sa_handler = ask_to_stop, .sa_flags = SA_RESTART};
    sigemptyset(&action.sa_mask);
    sigaction(SIGTERM, &action, NULL);
    sigaction(SIGUSR1, &action, NULL);
    sigaction(SIGINT, &action, NULL);
    /* A long run should outlive whoever was reading its progress. */
    signal(SIGPIPE, SIG_IGN);
    return &stop_asked;
}
