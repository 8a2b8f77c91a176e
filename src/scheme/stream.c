#include "scheme/stream.h"

#include "base/alloc.h"
#include "base/parallel.h"

#include <string.h>

enum { TAG_PLANE = 7002, SAMPLED_PLANES = 16 };

static int64_t plane_sites(const Frame *frame)
{
    return box_count(frame_planes(frame, 0, 1));
}

static void label_plane(const Filling *filling, const Frame *frame, int plane, int32_t *regions)
{
    const int64_t sites = plane_sites(frame);
    for (int c = 0; c < 3; c++) {
        if (c == 0 || filling->scheme->on_edges)
            raster_label(filling->raster, frame_planes(frame, plane, 1), filling->scheme->offset[c],
                         true, regions + c * sites);
        else
            memcpy(regions + c * sites, regions, (size_t)sites * sizeof(int32_t));
    }
}

/* A plane costs its unknowns in the Krylov vectors, its non-empty rows in the transforms, which go
 * about as the root of that, and its sites in the results. */
static double plane_weight(const Filling *filling, const Frame *frame, int plane, int32_t *regions)
{
    const int64_t sites = 3 * plane_sites(frame);
    int64_t filled = 0;
    label_plane(filling, frame, plane, regions);
    for (int64_t i = 0; i < sites; i++)
        filled += regions[i] == REGION_CUT || filling->inverse[regions[i]] != 1;
    const double fraction = (double)filled / (double)sites;
    return fraction + sqrt(fraction) + 0.15;
}

/* Fills starts[0..ranks] from the weights of a few planes for each rank. */
static void share_planes(const Filling *filling, const Frame *frame, int ranks, int32_t *regions,
                         int *starts)
{
    const int planes = frame->kept.n[frame->axis[ROLE_SLAB]], owners = min_int(ranks, planes);
    const int spacing = max_int(1, planes / max_int(SAMPLED_PLANES, 2 * owners));
    double *below = NEW(double, planes + 1), weight = 1;
    for (int p = 0; p < planes; p++) {
        if (p % spacing == 0 && owners > 1 && owners < planes)
            weight = plane_weight(filling, frame, min_int(p + spacing / 2, planes - 1), regions);
        below[p + 1] = below[p] + weight;
    }
    for (int rank = 1; rank <= ranks; rank++) {
        int start = rank < owners ? starts[rank - 1] + 1 : planes;
        while (start < planes - (owners - rank) && rank < owners &&
               below[start] + below[start + 1] < 2 * below[planes] * rank / owners)
            start++;
        starts[rank] = start;
    }
    free(below);
}

static Stream planes_of(const int *starts, int rank, int halo, int planes)
{
    Stream stream = {.first = starts[rank], .count = starts[rank + 1] - starts[rank]};
    if (stream.count > 0) {
        stream.lowest = max_int(stream.first - halo, 0);
        stream.held = min_int(starts[rank + 1] + halo, planes) - stream.lowest;
    }
    return stream;
}

static int encode(const int32_t *regions, int64_t count, int32_t *code)
{
    int length = 0;
    for (int64_t i = 0, end = 0; i < count; i = end) {
        while (end < count && regions[end] == regions[i])
            end++;
        code[length++] = regions[i];
        code[length++] = (int32_t)(end - i);
    }
    return length;
}

static void send_planes(MPI_Comm comm, const Filling *filling, const Frame *frame,
                        const int *starts, int32_t *regions, Stream *own)
{
    const int ranks = parallel_size(comm), planes = starts[ranks];
    int32_t *code = NEW(int32_t, 6 * plane_sites(frame));
    for (int plane = 0, owner = 0; plane < planes; plane++) {
        label_plane(filling, frame, plane, regions);
        const int length = encode(regions, 3 * plane_sites(frame), code);
        owner += plane == starts[owner + 1];
        for (int rank = max_int(owner - 1, 0); rank < min_int(owner + 2, ranks); rank++) {
            const Stream theirs = planes_of(starts, rank, filling->scheme->on_edges, planes);
            if (plane < theirs.lowest || plane >= theirs.lowest + theirs.held)
                continue;
            if (rank == 0)
                own->codes[plane] = alloc_copy(code, length, sizeof(int32_t));
            else
                MPI_Send(code, length, MPI_INT32_T, rank, TAG_PLANE, comm);
        }
    }
    free(code);
}

static void receive_planes(MPI_Comm comm, Stream *stream)
{
    for (int p = 0; p < stream->held; p++) {
        MPI_Status status;
        int length = 0;
        MPI_Probe(0, TAG_PLANE, comm, &status);
        MPI_Get_count(&status, MPI_INT32_T, &length);
        stream->codes[p] = NEW(int32_t, length);
        MPI_Recv(stream->codes[p], length, MPI_INT32_T, 0, TAG_PLANE, comm, MPI_STATUS_IGNORE);
    }
}

Stream stream_create(MPI_Comm comm, const Filling *filling, const Frame *frame)
{
    const int rank = parallel_rank(comm), ranks = parallel_size(comm);
    int *starts = NEW(int, ranks + 1);
    int32_t *regions = NEW(int32_t, rank == 0 ? 3 * plane_sites(frame) : 0);
    if (rank == 0)
        share_planes(filling, frame, ranks, regions, starts);
    MPI_Bcast(starts, ranks + 1, MPI_INT, 0, comm);
    Stream stream = planes_of(starts, rank, filling->scheme->on_edges, starts[ranks]);
    stream.codes = NEW(int32_t *, stream.held);
    if (rank == 0)
        send_planes(comm, filling, frame, starts, regions, &stream);
    else
        receive_planes(comm, &stream);
    free(regions);
    free(starts);
    return stream;
}

void stream_destroy(Stream *stream)
{
    for (int p = 0; p < stream->held; p++)
        free(stream->codes[p]);
    free(stream->codes);
}

void stream_decode(const Stream *stream, const Frame *frame, int plane, int32_t *regions)
{
    const int32_t *code = stream->codes[plane - stream->lowest];
    for (const int32_t *end = regions + 3 * plane_sites(frame); regions < end; code += 2)
        for (int32_t i = 0; i < code[1]; i++)
            *regions++ = code[0];
}
