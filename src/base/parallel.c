#include "base/parallel.h"

#include <limits.h>
#include <omp.h>
#include <stdio.h>
#include <stdlib.h>

int parallel_rank(MPI_Comm comm)
{
    int rank = 0;
    MPI_Comm_rank(comm, &rank);
    return rank;
}

int parallel_size(MPI_Comm comm)
{
    int size = 1;
    MPI_Comm_size(comm, &size);
    return size;
}

int parallel_threads(void)
{
    return getenv("OMP_NUM_THREADS") ? omp_get_max_threads() : 1;
}

int parallel_thread(void)
{
    return omp_get_thread_num();
}

Status parallel_agree(MPI_Comm comm, Status status)
{
    int first = status == STATUS_OK ? INT_MAX : parallel_rank(comm);
    MPI_Allreduce(MPI_IN_PLACE, &first, 1, MPI_INT, MPI_MIN, comm);
    if (first == INT_MAX)
        return status;
    struct {
        Status status;
        char text[ERROR_CAPACITY];
    } failure = {.status = status};
    snprintf(failure.text, sizeof failure.text, "%s", error_message());
    MPI_Bcast(&failure, sizeof failure, MPI_BYTE, first, comm);
    error_set("%s", failure.text);
    return failure.status;
}

int64_t parallel_message_limit(void)
{
    const int64_t most = 1 << 30, least = 64;
    const char *setting = getenv("VMOM_MESSAGE_BYTES");
    const int64_t asked = setting ? strtoll(setting, NULL, 10) : 0;
    return asked <= 0 || asked > most ? most : asked < least ? least : asked;
}

static int next_piece(int64_t left, int64_t limit)
{
    return (int)(left < limit ? left : limit);
}

void parallel_broadcast(MPI_Comm comm, int root, void *data, int64_t bytes)
{
    const int64_t limit = parallel_message_limit();
    for (int64_t done = 0; done < bytes; done += limit)
        MPI_Bcast((char *)data + done, next_piece(bytes - done, limit), MPI_BYTE, root, comm);
}

void parallel_sum(MPI_Comm comm, double *values, int64_t count)
{
    const int64_t limit = parallel_message_limit() / (int64_t)sizeof(double);
    for (int64_t done = 0; done < count; done += limit)
        MPI_Allreduce(MPI_IN_PLACE, values + done, next_piece(count - done, limit), MPI_DOUBLE,
                      MPI_SUM, comm);
}
