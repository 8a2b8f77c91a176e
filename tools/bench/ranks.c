/* Usage: mpirun -n RANKS ranks SIDE ROUNDS
 * Times one product on a sphere in turn on one rank while the others sleep (`alone`), shared by all
 * (`shared`), and whole on every rank at once (`each`), which shows what the machine itself allows.
 * Prints the quickest round of each as a line "name seconds". */
#include "sample.h"

#include "base/parallel.h"

#include <petscsys.h>
#include <unistd.h>

typedef enum { ALONE, SHARED, EACH, WAYS } Way;

/* A rank that spins would slow the one that works. */
static void sleep_until_all_arrive(void)
{
    MPI_Request request = MPI_REQUEST_NULL;
    MPI_Ibarrier(MPI_COMM_WORLD, &request);
    for (int done = 0; !done; usleep(2000))
        MPI_Test(&request, &done, MPI_STATUS_IGNORE);
}

/* The second of two products, as an iteration would find the caches and the cores. */
static double time_way(Way way, Sample *sample, Arithmetic arithmetic)
{
    double seconds = 0;
    MPI_Barrier(MPI_COMM_WORLD);
    for (int turn = 0; turn < 2 && (way != ALONE || parallel_rank(MPI_COMM_WORLD) == 0); turn++) {
        const double start = MPI_Wtime();
        sample_apply(sample, arithmetic);
        seconds = MPI_Wtime() - start;
    }
    sleep_until_all_arrive();
    MPI_Allreduce(MPI_IN_PLACE, &seconds, 1, MPI_DOUBLE, MPI_MAX, MPI_COMM_WORLD);
    return seconds;
}

static void race(Sample *own, Sample *shared, Arithmetic arithmetic, int rounds)
{
    static const char *const names[WAYS] = {"alone", "shared", "each"};
    double quickest[WAYS] = {INFINITY, INFINITY, INFINITY};
    for (int round = 0; round < rounds; round++)
        for (Way way = ALONE; way < WAYS; way++)
            quickest[way] =
                fmin(quickest[way], time_way(way, way == SHARED ? shared : own, arithmetic));
    for (Way way = ALONE; way < WAYS && parallel_rank(MPI_COMM_WORLD) == 0; way++)
        printf("%s_%s %.6f\n", names[way], arithmetic == ARITHMETIC_DOUBLE ? "double" : "single",
               quickest[way]);
}

int main(int argc, char **argv)
{
    if (argc != 3 || PetscInitializeNoArguments() != 0)
        return 2;
    const int side = (int)strtol(argv[1], NULL, 10), rounds = (int)strtol(argv[2], NULL, 10);
    Sample shared = sample_create(MPI_COMM_WORLD, SPHERE, side, SCHEME_EDGE);
    Sample own = sample_create(MPI_COMM_SELF, SPHERE, side, SCHEME_EDGE);
    sample_tune(&shared);
    sample_tune(&own);
    for (Arithmetic arithmetic = 0; arithmetic < ARITHMETIC_COUNT; arithmetic++)
        race(&own, &shared, arithmetic, rounds);
    sample_destroy(&own);
    sample_destroy(&shared);
    return PetscFinalize() != 0;
}
