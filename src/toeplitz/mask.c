#include "base/alloc.h"
#include "toeplitz/layout.h"

static int position(const Toeplitz *toeplitz, const Run *run, Role role)
{
    const int a = toeplitz->frame.axis[role];
    return run->index[a] - toeplitz->frame.whole.lo[a];
}

static Sheet *sheet_of(const Toeplitz *toeplitz, const Mask *mask, const Run *run)
{
    const int planes = toeplitz->axes[ROLE_SLAB].count;
    return &mask->sheets[run->component * planes + position(toeplitz, run, ROLE_SLAB)];
}

/* A sheet's rows are all those from its first non-empty one to its last. */
static void list_rows(const Toeplitz *toeplitz, Mask *mask, int64_t run_count)
{
    int64_t capacity = 0, value = 0;
    for (int64_t r = 0; r < run_count; r++) {
        const Run *run = &mask->runs[r];
        Sheet *sheet = sheet_of(toeplitz, mask, run);
        const int row = position(toeplitz, run, ROLE_ROW);
        if (sheet->count == 0)
            *sheet = (Sheet){.first = row, .place = mask->row_count};
        for (; sheet->first + sheet->count <= row; sheet->count++) {
            mask->rows = alloc_reserve(mask->rows, &capacity, mask->row_count + 1, sizeof(Row));
            mask->rows[mask->row_count++] = (Row){run->component, r, value};
        }
        value += run->length;
    }
    mask->rows = alloc_reserve(mask->rows, &capacity, mask->row_count + 1, sizeof(Row));
    mask->rows[mask->row_count] = (Row){0, run_count, value};
}

/* Returns where this rank's rows lie, from the start of a slot that it finishes. */
static int64_t lay_out_side_by_side(const Toeplitz *toeplitz, Mask *mask, int *frequencies)
{
    const int64_t own = round_up(mask->row_count, ALIGNMENT);
    int64_t end = 0;
    MPI_Scan(&own, &end, 1, MPI_INT64_T, MPI_SUM, toeplitz->comm);
    MPI_Allreduce(&own, &mask->slot_size, 1, MPI_INT64_T, MPI_SUM, toeplitz->comm);
    mask->slot_size = odd_stride(mask->slot_size);
    for (int rank = 0; rank < toeplitz->spectral_ranks; rank++) {
        const int count = slot_frequencies(toeplitz, rank, frequencies);
        if (rank == toeplitz->rank)
            mask->arrival = mask->region_size;
        for (int s = 0; s < count; s++, mask->region_size += mask->slot_size)
            mask->slot_place[frequencies[s]] = mask->region_size + end - own;
    }
    return end - own;
}

/* Likewise. Equal blocks let FFTW exchange them as they lie, with no reordering of its own. */
static int64_t lay_out_in_blocks(const Toeplitz *toeplitz, Mask *mask, int *frequencies)
{
    MPI_Allreduce(&mask->row_count, &mask->slot_size, 1, MPI_INT64_T, MPI_MAX, toeplitz->comm);
    mask->slot_size = odd_stride(mask->slot_size);
    mask->batch = exchange_batch(toeplitz->most_slots, mask->slot_size * toeplitz->plane_ranks,
                                 toeplitz->ranks, toeplitz->threads);
    MPI_Allreduce(MPI_IN_PLACE, &mask->batch, 1, MPI_INT, MPI_MIN, toeplitz->comm);
    mask->batches = (toeplitz->most_slots + mask->batch - 1) / mask->batch;
    const int64_t block = mask->batch * mask->slot_size;
    mask->region_size = block * max_int(toeplitz->plane_ranks, toeplitz->spectral_ranks);
    mask->arrival = mask->batches * mask->region_size;
    for (int rank = 0; rank < toeplitz->spectral_ranks; rank++) {
        const int count = slot_frequencies(toeplitz, rank, frequencies);
        for (int s = 0; s < count; s++)
            mask->slot_place[frequencies[s]] = s / mask->batch * mask->region_size + rank * block +
                                               s % mask->batch * mask->slot_size;
    }
    return toeplitz->rank * block;
}

Mask *mask_create(const Toeplitz *toeplitz, const Run *runs, int64_t run_count)
{
    const int sheet_count = 3 * toeplitz->axes[ROLE_SLAB].count;
    Mask *mask = NEW(Mask, 1);
    mask->runs = runs;
    mask->sheets = NEW(Sheet, sheet_count);
    list_rows(toeplitz, mask, run_count);

    int *frequencies = NEW(int, toeplitz->axes[ROLE_LINE].frequencies);
    mask->slot_place = NEW(int64_t, toeplitz->axes[ROLE_LINE].frequencies);
    const int64_t first_row = sees_all_rows(toeplitz)
                                  ? lay_out_side_by_side(toeplitz, mask, frequencies)
                                  : lay_out_in_blocks(toeplitz, mask, frequencies);
    free(frequencies);

    /* Each sheet is zero on all ranks but its owner. */
    for (int s = 0; s < sheet_count; s++)
        if (mask->sheets[s].count > 0)
            mask->sheets[s].place += first_row;
    MPI_Allreduce(MPI_IN_PLACE, mask->sheets, sheet_count * (int)sizeof(Sheet), MPI_BYTE, MPI_BOR,
                  toeplitz->comm);
    return mask;
}

void mask_destroy(Mask *mask)
{
    if (!mask)
        return;
    for (Arithmetic a = 0; a < ARITHMETIC_COUNT; a++)
        engine_kind(a)->destroy_plans(mask->plans[a]);
    free(mask->rows);
    free(mask->sheets);
    free(mask->slot_place);
    free(mask);
}
