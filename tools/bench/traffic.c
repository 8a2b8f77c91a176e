/* Usage: traffic SIDE [RANKS]
 * Counts what rank 0 sends in one single-precision product on a cube, by standing between FFTW and
 * MPI, and prints it beside the model's figures. With RANKS it prints the model's alone. */
#include "sample.h"

#include "base/parallel.h"

#include <petscsys.h>

/* PETSc's headers wrap these for its own log. */
#undef MPI_Sendrecv
#undef MPI_Alltoall
#undef MPI_Alltoallv

static double messages, bytes;

static void count(int items, MPI_Datatype type, int peer, MPI_Comm comm)
{
    int size = 0;
    PMPI_Type_size(type, &size);
    if (items > 0 && peer != parallel_rank(comm)) {
        messages++;
        bytes += (double)items * size;
    }
}

#define VISIBLE __attribute__((visibility("default")))

VISIBLE int MPI_Sendrecv(const void *sendbuf, int sendcount, MPI_Datatype sendtype, int dest,
                         int sendtag, void *recvbuf, int recvcount, MPI_Datatype recvtype,
                         int source, int recvtag, MPI_Comm comm, MPI_Status *status)
{
    count(sendcount, sendtype, dest, comm);
    return PMPI_Sendrecv(sendbuf, sendcount, sendtype, dest, sendtag, recvbuf, recvcount, recvtype,
                         source, recvtag, comm, status);
}

VISIBLE int MPI_Alltoall(const void *sendbuf, int sendcount, MPI_Datatype sendtype, void *recvbuf,
                         int recvcount, MPI_Datatype recvtype, MPI_Comm comm)
{
    for (int peer = 0; peer < parallel_size(comm); peer++)
        count(sendcount, sendtype, peer, comm);
    return PMPI_Alltoall(sendbuf, sendcount, sendtype, recvbuf, recvcount, recvtype, comm);
}

VISIBLE int MPI_Alltoallv(const void *sendbuf, const int sendcounts[], const int sdispls[],
                          MPI_Datatype sendtype, void *recvbuf, const int recvcounts[],
                          const int rdispls[], MPI_Datatype recvtype, MPI_Comm comm)
{
    for (int peer = 0; peer < parallel_size(comm); peer++)
        count(sendcounts[peer], sendtype, peer, comm);
    return PMPI_Alltoallv(sendbuf, sendcounts, sdispls, sendtype, recvbuf, recvcounts, rdispls,
                          recvtype, comm);
}

static void measure(int side)
{
    setenv("VMOM_SHARED_MEMORY", "0", 1); /* as between nodes */
    Sample cube = sample_create(MPI_COMM_WORLD, CUBE, side, SCHEME_EDGE);
    for (int round = 0; round < 2; round++) {
        messages = bytes = 0; /* the first round also plans */
        sample_apply(&cube, ARITHMETIC_SINGLE);
    }
    sample_destroy(&cube);
}

int main(int argc, char **argv)
{
    if (argc < 2 || PetscInitializeNoArguments() != 0)
        return 2;
    const int side = (int)strtol(argv[1], NULL, 10);
    const int ranks = argc > 2 ? (int)strtol(argv[2], NULL, 10) : parallel_size(MPI_COMM_WORLD);
    if (argc == 2)
        measure(side);
    const Frame frame = frame_create((Box){.n = {side, side, side}}, NULL);
    const ToeplitzCost model = toeplitz_cost(&frame, KERNEL_POTENTIAL, ARITHMETIC_SINGLE, 1, ranks);
    if (parallel_rank(MPI_COMM_WORLD) == 0)
        printf("messages %.0f\nbytes %.0f\nmodel_messages %.0f\nmodel_bytes %.0f\n", messages,
               bytes, model.messages, model.messages * model.message_bytes);
    return PetscFinalize() != 0;
}
