#include "base/volume.h"

#include "base/alloc.h"
#include "base/parallel.h"

#include <string.h>

enum { TAG_VOLUME = 7001 };

size_t value_size(ValueType type)
{
    static const size_t sizes[] = {[VALUE_COMPLEX] = sizeof(Complex),
                                   [VALUE_REAL] = sizeof(double),
                                   [VALUE_INT16] = sizeof(int16_t),
                                   [VALUE_INT64] = sizeof(int64_t)};
    return sizes[type];
}

static size_t site_size(const Volume *volume)
{
    return (size_t)volume->components * value_size(volume->type);
}

Volume volume_create(Box whole, Box part, int components, ValueType type)
{
    Volume volume = {.whole = whole, .part = part, .components = components, .type = type};
    volume.data = alloc_aligned(box_count(part), site_size(&volume));
    return volume;
}

void volume_destroy(Volume *volume)
{
    free(volume->data);
    *volume = (Volume){0};
}

Box volume_slab(MPI_Comm comm, Box whole, int axis)
{
    const int rank = parallel_rank(comm), size = parallel_size(comm);
    const int first = (int)parallel_share(whole.n[axis], size, rank);
    Box part = whole;
    part.lo[axis] += first;
    part.n[axis] = (int)parallel_share(whole.n[axis], size, rank + 1) - first;
    return part;
}

typedef struct {
    MPI_Comm comm;
    MPI_Datatype site;
    int64_t limit; /* sites in one message */
    MPI_Request *requests;
    int64_t count, capacity;
} Transfer;

/* Posts the messages for one region of a volume, halving it until each is within the limit. Both
 * ends halve alike, and MPI keeps the order. */
static void post(Transfer *transfer, const Volume *volume, Box region, int peer, bool send)
{
    if (box_count(region) == 0)
        return;
    if (box_count(region) > transfer->limit) {
        const int axis = region.n[0] > 1 ? 0 : region.n[1] > 1 ? 1 : 2;
        Box rest = region;
        region.n[axis] /= 2;
        rest.lo[axis] += region.n[axis];
        rest.n[axis] -= region.n[axis];
        post(transfer, volume, region, peer, send);
        post(transfer, volume, rest, peer, send);
        return;
    }
    int start[3];
    for (int a = 0; a < 3; a++)
        start[a] = region.lo[a] - volume->part.lo[a];
    MPI_Datatype type;
    MPI_Type_create_subarray(3, volume->part.n, region.n, start, MPI_ORDER_C, transfer->site,
                             &type);
    MPI_Type_commit(&type);
    transfer->requests = alloc_reserve(transfer->requests, &transfer->capacity, transfer->count + 1,
                                       sizeof(MPI_Request));
    MPI_Request *request = &transfer->requests[transfer->count++];
    if (send)
        MPI_Isend(volume->data, 1, type, peer, TAG_VOLUME, transfer->comm, request);
    else
        MPI_Irecv(volume->data, 1, type, peer, TAG_VOLUME, transfer->comm, request);
    MPI_Type_free(&type);
}

static void copy_common(const Volume *from, Volume *to)
{
    Box rows = box_intersect(from->part, to->part);
    const size_t site = site_size(from), bytes = (size_t)rows.n[2] * site;
    rows.n[2] = min_int(rows.n[2], 1);
    FOR_BOX (at, rows)
        memcpy((char *)to->data + (size_t)box_offset(to->part, at) * site,
               (const char *)from->data + (size_t)box_offset(from->part, at) * site, bytes);
}

Volume volume_redistribute(MPI_Comm comm, const Volume *from, Box part)
{
    const int rank = parallel_rank(comm), size = parallel_size(comm);
    Volume to = volume_create(from->whole, part, from->components, from->type);
    const struct Parts {
        Box held, wanted;
    } own = {from->part, part};
    struct Parts *parts = NEW(struct Parts, size);
    MPI_Allgather(&own, sizeof own, MPI_BYTE, parts, sizeof own, MPI_BYTE, comm);

    const int64_t limit = parallel_message_limit() / (int64_t)site_size(from);
    Transfer transfer = {.comm = comm, .limit = limit > 1 ? limit : 1};
    MPI_Type_contiguous((int)site_size(from), MPI_BYTE, &transfer.site);
    for (int peer = 0; peer < size; peer++) {
        if (peer == rank)
            continue;
        post(&transfer, &to, box_intersect(parts[peer].held, part), peer, false);
        post(&transfer, from, box_intersect(from->part, parts[peer].wanted), peer, true);
    }
    copy_common(from, &to);
    MPI_Waitall((int)transfer.count, transfer.requests, MPI_STATUSES_IGNORE);
    MPI_Type_free(&transfer.site);
    free(transfer.requests);
    free(parts);
    return to;
}
