/* MPI's shared windows live in /dev/shm, which containers keep small, and where running out is a
 * bus error. Linux's anonymous files count as ordinary memory. The pages stay small: with huge ones
 * every rank would seem to hold all of it, to a scheduler that adds up resident sizes. */
#include "base/shared_memory.h"

#include "base/parallel.h"

#include <fcntl.h>
#include <stdatomic.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

/* How the other ranks find rank 0's file, and know it for the right one. */
typedef struct {
    long process;
    int file;
    dev_t device;
    ino_t node;
} Address;

static bool on_one_node(MPI_Comm comm)
{
    MPI_Comm node = MPI_COMM_NULL;
    MPI_Comm_split_type(comm, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
    const bool one = parallel_size(node) == parallel_size(comm);
    MPI_Comm_free(&node);
    return one;
}

static Address make_file(size_t bytes)
{
    Address address = {.process = getpid(), .file = -1};
#ifdef SYS_memfd_create
    const char *setting = getenv("VMOM_SHARED_MEMORY");
    const unsigned close_on_exec = 1;
    struct rlimit limit;
    struct stat status;
    if ((setting && strcmp(setting, "0") == 0) || getrlimit(RLIMIT_FSIZE, &limit) != 0 ||
        limit.rlim_cur < bytes)
        return address;
    const int file = (int)syscall(SYS_memfd_create, "vmom", close_on_exec);
    if (file >= 0 && ftruncate(file, (off_t)bytes) == 0 && fstat(file, &status) == 0)
        return (Address){address.process, file, status.st_dev, status.st_ino};
    if (file >= 0)
        close(file);
#else
    (void)bytes;
#endif
    return address;
}

/* Ranks in containers of their own may find another process under that number. */
static int open_file(const Address *address)
{
    char path[64];
    struct stat status;
    snprintf(path, sizeof path, "/proc/%ld/fd/%d", address->process, address->file);
    if (stat(path, &status) != 0 || status.st_dev != address->device ||
        status.st_ino != address->node)
        return -1;
    return open(path, O_RDWR | O_CLOEXEC);
}

void *shared_memory_create(MPI_Comm comm, size_t bytes)
{
    if (!on_one_node(comm))
        return NULL;
    const bool first = parallel_rank(comm) == 0;
    Address address = first ? make_file(bytes) : (Address){0};
    MPI_Bcast(&address, sizeof address, MPI_BYTE, 0, comm);
    if (address.file < 0)
        return NULL;
    const int file = first ? address.file : open_file(&address);
    void *memory =
        file < 0 ? MAP_FAILED : mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
    bool mapped = memory != MAP_FAILED;
    MPI_Allreduce(MPI_IN_PLACE, &mapped, 1, MPI_C_BOOL, MPI_LAND, comm);
    if (file >= 0)
        close(file);
    if (!mapped && memory != MAP_FAILED)
        munmap(memory, bytes);
    return mapped ? memory : NULL;
}

void shared_memory_destroy(void *memory, size_t bytes)
{
    if (memory)
        munmap(memory, bytes);
}

void shared_memory_claim(void *start, size_t bytes)
{
#ifdef MADV_POPULATE_WRITE
    const size_t before = (uintptr_t)start % (size_t)sysconf(_SC_PAGESIZE);
    if (bytes > 0)
        madvise((char *)start - before, before + bytes, MADV_POPULATE_WRITE);
#endif
    memset(start, 0, bytes);
}

void shared_memory_meet(MPI_Comm comm)
{
    atomic_thread_fence(memory_order_seq_cst);
    MPI_Barrier(comm);
    atomic_thread_fence(memory_order_seq_cst);
}

void shared_memory_empty(MPI_Comm comm, void *memory, size_t bytes)
{
    shared_memory_meet(comm);
#ifdef MADV_REMOVE
    if (parallel_rank(comm) == 0)
        madvise(memory, bytes, MADV_REMOVE);
#else
    (void)memory, (void)bytes;
#endif
    shared_memory_meet(comm);
}
