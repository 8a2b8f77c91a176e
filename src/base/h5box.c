#include "base/h5box.h"

#include "base/parallel.h"

/* A part cut into pieces that are contiguous in memory: whole planes if one fits the limit, or
 * else whole rows, or else lengths of a row. */
typedef struct {
    int size[3], count[3];
    size_t site_bytes;
} Pieces;

static Pieces cut(const H5Box *box)
{
    Pieces pieces = {.site_bytes = (size_t)box->components * H5Tget_size(box->type)};
    int64_t room = parallel_message_limit() / (int64_t)pieces.site_bytes;
    for (int a = 2; a >= 0; a--) {
        const int length = max_int(box->part.n[a], 1);
        pieces.size[a] = room >= length ? length : max_int((int)room, 1);
        pieces.count[a] = (box->part.n[a] + pieces.size[a] - 1) / pieces.size[a];
        room /= length;
    }
    return pieces;
}

static int64_t piece_count(const Pieces *pieces)
{
    return (int64_t)pieces->count[0] * pieces->count[1] * pieces->count[2];
}

/* Empty past the last. */
static Box piece_at(const Pieces *pieces, Box part, int64_t index)
{
    Box piece = {0};
    if (index >= piece_count(pieces))
        return piece;
    for (int a = 2; a >= 0; a--) {
        piece.lo[a] = part.lo[a] + (int)(index % pieces->count[a]) * pieces->size[a];
        piece.n[a] = pieces->size[a];
        index /= pieces->count[a];
    }
    return box_intersect(piece, part);
}

static bool move(hid_t dataset, hid_t transfer, const H5Box *box, const Pieces *pieces,
                 int64_t index, bool write)
{
    const Box piece = piece_at(pieces, box->part, index);
    const hid_t in_file = H5Dget_space(dataset);
    hsize_t start[4] = {0}, shape[4] = {1, 1, 1, box->components};
    char nothing = 0, *data = &nothing;
    if (box_count(piece) > 0) {
        for (int a = 0; a < 3; a++) {
            start[a] = (hsize_t)(piece.lo[a] - box->whole.lo[a]);
            shape[a] = (hsize_t)piece.n[a];
        }
        data = (char *)box->data + (size_t)box_offset(box->part, piece.lo) * pieces->site_bytes;
    }
    /* With the same shape on both sides, HDF5 maps chunks to memory by boxes and not by points. */
    const int rank = H5Sget_simple_extent_ndims(in_file);
    const hid_t in_memory = H5Screate_simple(rank == 3 ? 3 : 4, shape, NULL);
    bool ok = rank == 3 || rank == 4;
    if (box_count(piece) > 0)
        ok = ok && H5Sselect_hyperslab(in_file, H5S_SELECT_SET, start, NULL, shape, NULL) >= 0;
    else
        ok = ok && H5Sselect_none(in_file) >= 0 && H5Sselect_none(in_memory) >= 0;
    if (write)
        ok = ok && H5Dwrite(dataset, box->type, in_memory, in_file, transfer, data) >= 0;
    else
        ok = ok && H5Dread(dataset, box->type, in_memory, in_file, transfer, data) >= 0;
    H5Sclose(in_memory);
    H5Sclose(in_file);
    return ok;
}

Status h5_box_write(MPI_Comm comm, const H5File *file, const char *path, const H5Box *box)
{
    const Pieces pieces = cut(box);
    int64_t rounds = piece_count(&pieces);
    MPI_Allreduce(MPI_IN_PLACE, &rounds, 1, MPI_INT64_T, MPI_MAX, comm);
    const hid_t transfer = H5Pcreate(H5P_DATASET_XFER);
    if (parallel_size(comm) > 1)
        H5Pset_dxpl_mpio(transfer, H5FD_MPIO_COLLECTIVE);
    const hid_t dataset = H5Dopen2(file->id, path, H5P_DEFAULT);
    Status status = parallel_agree(comm, h5_check(file, dataset >= 0, path));
    for (int64_t i = 0; i < rounds && status == STATUS_OK; i++) {
        const bool ok = move(dataset, transfer, box, &pieces, i, true);
        status = parallel_agree(comm, h5_check(file, ok, path));
    }
    const bool closed = H5Dclose(dataset) >= 0;
    H5Pclose(transfer);
    return status != STATUS_OK ? status : parallel_agree(comm, h5_check(file, closed, path));
}

Status h5_box_read(const H5File *file, const char *path, const H5Box *box)
{
    const Pieces pieces = cut(box);
    const hid_t dataset = H5Dopen2(file->id, path, H5P_DEFAULT);
    bool ok = dataset >= 0;
    for (int64_t i = 0; i < piece_count(&pieces) && ok; i++)
        ok = move(dataset, H5P_DEFAULT, box, &pieces, i, false);
    H5Dclose(dataset);
    return h5_check(file, ok, path);
}
