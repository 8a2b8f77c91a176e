#include "base/memory_limit.h"

#include "base/alloc.h"
#include "base/parallel.h"

#include <ctype.h>
#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>

static const double KIB = 1024, MIB = 1024 * 1024;

static FILE *open_in(const char *folder, const char *name)
{
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/%s", folder, name);
    return fopen(path, "r");
}

/* The number after `key` on the first line that begins with it. NaN stands for "not told"
 * throughout this file, and fmin and fmax pass over it. */
static double read_field(const char *folder, const char *name, const char *key)
{
    FILE *file = open_in(folder, name);
    if (!file)
        return NAN;
    double value = NAN;
    char line[256];
    while (isnan(value) && fgets(line, sizeof line, file)) {
        if (strncmp(line, key, strlen(key)) != 0)
            continue;
        const char *start = line + strlen(key);
        char *end = NULL;
        const unsigned long long number = strtoull(start, &end, 10);
        value = end == start ? NAN : (double)number;
    }
    fclose(file);
    return value;
}

/* A positive number from the environment, which a suffix or else `unit` scales. */
static double read_variable(const char *name, double unit)
{
    const char *text = getenv(name), *suffixes = "KMGT";
    if (!text)
        return NAN;
    char *end = NULL;
    const double number = strtod(text, &end);
    if (!(number > 0))
        return NAN;
    if (*end == '\0')
        return number * unit;
    const char *suffix = strchr(suffixes, toupper((unsigned char)*end));
    return suffix ? number * pow(KIB, (double)(suffix - suffixes + 1)) : NAN;
}

typedef struct {
    const char *controller, *mount, *limit, *usage, *cache[2];
} CgroupLayout;

static const CgroupLayout CGROUPS[] = {
    {"::", "", "memory.max", "memory.current", {"active_file ", "inactive_file "}},
    {":memory:",
     "/memory",
     "memory.limit_in_bytes",
     "memory.usage_in_bytes",
     {"total_active_file ", "total_inactive_file "}}};

/* Any ancestor of the group may set the limit. Cached files count as used, but give way. */
static double cgroup_room(const char *root, const CgroupLayout *layout, char *group)
{
    double room = NAN;
    for (;;) {
        char folder[PATH_MAX];
        snprintf(folder, sizeof folder, "%s/sys/fs/cgroup%s%s", root, layout->mount, group);
        double used = read_field(folder, layout->usage, "");
        for (int i = 0; i < COUNT_OF(layout->cache); i++)
            used -= fmax(read_field(folder, "memory.stat", layout->cache[i]), 0);
        room = fmin(room, read_field(folder, layout->limit, "") - fmax(used, 0));
        char *last = strrchr(group, '/');
        if (!last)
            return room;
        *last = '\0';
    }
}

static double cgroups_room(const char *root)
{
    FILE *file = open_in(root, "proc/self/cgroup");
    if (!file)
        return NAN;
    double room = NAN;
    char line[PATH_MAX];
    while (fgets(line, sizeof line, file)) {
        line[strcspn(line, "\n")] = '\0';
        char *names = strchr(line, ':');
        for (int i = 0; names && i < COUNT_OF(CGROUPS); i++) {
            const size_t length = strlen(CGROUPS[i].controller);
            if (strncmp(names, CGROUPS[i].controller, length) == 0)
                room = fmin(room, cgroup_room(root, &CGROUPS[i], names + length));
        }
    }
    fclose(file);
    return room;
}

static double slurm_grant(int ranks)
{
    const double per_node = read_variable("SLURM_MEM_PER_NODE", MIB);
    const double cpus = fmax(read_variable("SLURM_CPUS_ON_NODE", 1),
                             ranks * fmax(read_variable("SLURM_CPUS_PER_TASK", 1), 1));
    return isnan(per_node) ? cpus * read_variable("SLURM_MEM_PER_CPU", MIB) : per_node;
}

static double rlimit_room(const char *root, int resource, const char *usage_key)
{
    struct rlimit limit;
    if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY)
        return NAN;
    return (double)limit.rlim_cur - fmax(KIB * read_field(root, "proc/self/status", usage_key), 0);
}

double memory_resident(void)
{
    return fmax(KIB * read_field("", "proc/self/status", "VmRSS:"), 0);
}

double memory_share(const char *root, int ranks, double resident)
{
    const double given = read_variable("VMOM_MEMORY_PER_RANK", 1);
    if (!isnan(given))
        return given;
    double node = fmin(KIB * read_field(root, "proc/meminfo", "MemAvailable:"), INFINITY);
    node = fmin(node, fmin(cgroups_room(root), slurm_grant(ranks) - resident));
    const double process =
        fmin(rlimit_room(root, RLIMIT_AS, "VmSize:"), rlimit_room(root, RLIMIT_DATA, "VmData:"));
    return fmax(fmin(node / ranks, process), 0);
}

/* An allotment hangs on its communicator as the resident size that the rank may grow to. */
static int copy_allotment(MPI_Comm comm, int key, void *extra, void *from, void *to, int *copied)
{
    (void)comm, (void)key, (void)extra;
    *(void **)to = alloc_copy(from, 1, sizeof(double));
    *copied = 1;
    return MPI_SUCCESS;
}

static int free_allotment(MPI_Comm comm, int key, void *value, void *extra)
{
    (void)comm, (void)key, (void)extra;
    free(value);
    return MPI_SUCCESS;
}

static int allotment_key(void)
{
    static int key = MPI_KEYVAL_INVALID; /* a name that MPI hands out once; it holds no state */
    if (key == MPI_KEYVAL_INVALID)
        MPI_Comm_create_keyval(copy_allotment, free_allotment, &key, NULL);
    return key;
}

void memory_allot(MPI_Comm group, double bytes)
{
    const double ceiling = bytes + memory_resident();
    MPI_Comm_set_attr(group, allotment_key(), alloc_copy(&ceiling, 1, sizeof ceiling));
}

static double share_of_node(MPI_Comm comm)
{
    MPI_Comm node = MPI_COMM_NULL;
    MPI_Comm_split_type(comm, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
    double resident = memory_resident();
    parallel_sum(node, &resident, 1);
    const int ranks = parallel_size(node);
    MPI_Comm_free(&node);
    return memory_share("", ranks, resident);
}

double memory_at_hand(MPI_Comm comm)
{
    const double *ceiling = NULL;
    int allotted = 0;
    MPI_Comm_get_attr(comm, allotment_key(), (void *)&ceiling, &allotted);
    double bytes = allotted ? fmax(*ceiling - memory_resident(), 0) : share_of_node(comm);
    MPI_Allreduce(MPI_IN_PLACE, &bytes, 1, MPI_DOUBLE, MPI_MIN, comm);
    return bytes;
}
