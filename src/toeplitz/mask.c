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

static void place_slots(const Toeplitz *toeplitz, Mask *mask)
{
    const int length = toeplitz->axes[ROLE_LINE].stride;
    int *frequencies = NEW(int, length);
    mask->slot_place = NEW(int64_t, length);
    for (int rank = 0; rank < toeplitz->spectral_ranks; rank++) {
        const int count = slot_frequencies(toeplitz, rank, frequencies);
        for (int s = 0; s < count; s++)
            mask->slot_place[frequencies[s]] =
                s / mask->batch * mask->region_size +
                ((int64_t)rank * mask->batch + s % mask->batch) * mask->slot_size;
    }
    free(frequencies);
}

Mask *mask_create(const Toeplitz *toeplitz, const Run *runs, int64_t run_count)
{
    const int sheet_count = 3 * toeplitz->axes[ROLE_SLAB].count;
    Mask *mask = NEW(Mask, 1);
    mask->runs = runs;
    mask->sheets = NEW(Sheet, sheet_count);
    list_rows(toeplitz, mask, run_count);

    /* Equal blocks let FFTW exchange them as they lie, with no reordering of its own. */
    MPI_Allreduce(&mask->row_count, &mask->slot_size, 1, MPI_INT64_T, MPI_MAX, toeplitz->comm);
    mask->slot_size = odd_stride(mask->slot_size);
    mask->batch = exchange_batch(toeplitz->most_slots, mask->slot_size * toeplitz->plane_ranks,
                                 toeplitz->ranks, toeplitz->threads);
    MPI_Allreduce(MPI_IN_PLACE, &mask->batch, 1, MPI_INT, MPI_MIN, toeplitz->comm);
    mask->batches = (toeplitz->most_slots + mask->batch - 1) / mask->batch;
    const int64_t block = mask->batch * mask->slot_size;
    mask->region_size = block * max_int(toeplitz->plane_ranks, toeplitz->spectral_ranks);
    place_slots(toeplitz, mask);

    /* Each sheet is zero on all ranks but its owner. */
    for (int s = 0; s < sheet_count; s++)
        if (mask->sheets[s].count > 0)
            mask->sheets[s].place += toeplitz->rank * block;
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
