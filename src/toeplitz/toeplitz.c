#include "base/alloc.h"
#include "base/parallel.h"
#include "base/shared_memory.h"
#include "toeplitz/layout.h"

#include <math.h>

enum {
    BATCH_VALUES = 1 << 18, /* that arrive in one exchange, and so are still in cache when used */
    KEPT_WORK_BYTES =
        96 << 20 /* below this, getting fresh pages again would cost more than it saves */
};

const EngineKind *engine_kind(Arithmetic arithmetic)
{
    return arithmetic == ARITHMETIC_DOUBLE ? &engine_double : &engine_single;
}

int exchange_batch(int slots, int64_t plane, int ranks, int threads)
{
    if (ranks == 1)
        return slots;
    const int64_t limit = parallel_message_limit() / (int64_t)sizeof(Complex);
    const int64_t fitting = (limit < BATCH_VALUES ? limit : BATCH_VALUES) / plane;
    const int most = (int)round_up(fitting > 1 ? fitting : 1, threads);
    const int batches = (slots + most - 1) / most;
    return (slots + batches - 1) / batches;
}

int slot_frequencies(const Toeplitz *toeplitz, int rank, int *frequencies)
{
    const Axis *line = &toeplitz->axes[ROLE_LINE];
    if (rank >= toeplitz->spectral_ranks)
        return 0;
    int count = 0;
    const int end = (int)parallel_share(line->tabled, toeplitz->spectral_ranks, rank + 1);
    for (int h = (int)parallel_share(line->tabled, toeplitz->spectral_ranks, rank); h < end; h++)
        count += axis_frequencies_of(line, h, frequencies + count);
    return count;
}

static void share_spectrum(Toeplitz *toeplitz)
{
    const Axis *line = &toeplitz->axes[ROLE_LINE];
    const int sharing = min_int(toeplitz->ranks, line->tabled), rank = toeplitz->rank;
    toeplitz->spectral_ranks = sharing;
    toeplitz->first_half = (int)parallel_share(line->tabled, sharing, min_int(rank, sharing));
    toeplitz->half_count = (int)parallel_share(line->tabled, sharing, min_int(rank + 1, sharing)) -
                           toeplitz->first_half;
    toeplitz->slot_frequency = NEW(int, line->frequencies);
    toeplitz->slot_count = slot_frequencies(toeplitz, rank, toeplitz->slot_frequency);
    MPI_Allreduce(&toeplitz->slot_count, &toeplitz->most_slots, 1, MPI_INT, MPI_MAX,
                  toeplitz->comm);
}

static void share_work_space(Toeplitz *toeplitz)
{
    const Axis *axes = toeplitz->axes;
    const int64_t rows = 3L * axes[ROLE_SLAB].count * axes[ROLE_ROW].count;
    const int64_t slot = odd_stride(rows + (int64_t)ALIGNMENT * toeplitz->plane_ranks);
    const size_t bytes = (size_t)(slot * axes[ROLE_LINE].frequencies) * sizeof(Complex);
    toeplitz->work = toeplitz->ranks > 1 ? shared_memory_create(toeplitz->comm, bytes) : NULL;
    toeplitz->shared_bytes = toeplitz->work ? bytes : 0;
}

Toeplitz *toeplitz_create(MPI_Comm comm, const Frame *frame, KernelForm form)
{
    Toeplitz *toeplitz = NEW(Toeplitz, 1);
    *toeplitz = (Toeplitz){.comm = comm,
                           .rank = parallel_rank(comm),
                           .ranks = parallel_size(comm),
                           .threads = parallel_threads(),
                           .frame = *frame,
                           .form = form};
    axes_create(frame, form, toeplitz->axes);
    toeplitz->plane_ranks = min_int(toeplitz->ranks, toeplitz->axes[ROLE_SLAB].count);
    toeplitz->shape = spectrum_shape(toeplitz->axes);
    share_spectrum(toeplitz);
    share_work_space(toeplitz);
    return toeplitz;
}

void toeplitz_destroy(Toeplitz *toeplitz)
{
    if (!toeplitz)
        return;
    for (Arithmetic a = 0; a < ARITHMETIC_COUNT; a++)
        engine_kind(a)->destroy(toeplitz->engines[a]);
    free(toeplitz->slot_frequency);
    free(toeplitz->spectrum);
    if (toeplitz->shared_bytes > 0)
        shared_memory_destroy(toeplitz->work, toeplitz->shared_bytes);
    else
        free(toeplitz->work);
    free(toeplitz);
}

void toeplitz_tune(Toeplitz *toeplitz, Arithmetic arithmetic)
{
    if (toeplitz->tuned[arithmetic])
        return;
    engine_kind(arithmetic)->destroy(toeplitz->engines[arithmetic]);
    toeplitz->engines[arithmetic] = engine_kind(arithmetic)->create(toeplitz, true);
    toeplitz->tuned[arithmetic] = true;
}

/* This rank's slots, and then its rows in all the others'. */
static void claim_shared_work(const Toeplitz *toeplitz, const Mask *mask, size_t value)
{
    char *work = toeplitz->work;
    shared_memory_meet(toeplitz->comm);
    shared_memory_claim(work + value * mask->arrival,
                        value * mask->slot_size * toeplitz->slot_count);
    shared_memory_meet(toeplitz->comm);
    for (int f = 0; f < toeplitz->axes[ROLE_LINE].frequencies; f++)
        shared_memory_claim(work + value * mask->slot_place[f], value * mask->row_count);
    shared_memory_meet(toeplitz->comm);
}

static void reserve_work(Toeplitz *toeplitz, const Mask *mask, size_t value)
{
    const size_t bytes =
        value * (mask->region_size + (sees_all_rows(toeplitz) ? 0 : mask->arrival));
    if (bytes <= toeplitz->work_bytes)
        return;
    toeplitz->work_bytes = bytes;
    if (toeplitz->shared_bytes > 0) {
        claim_shared_work(toeplitz, mask, value);
        return;
    }
    free(toeplitz->work);
    toeplitz->work = alloc_aligned((int64_t)bytes, 1);
}

void toeplitz_prepare(Toeplitz *toeplitz, const Mask *mask, Arithmetic arithmetic)
{
    const EngineKind *kind = engine_kind(arithmetic);
    if (!toeplitz->engines[arithmetic])
        toeplitz->engines[arithmetic] = kind->create(toeplitz, false);
    reserve_work(toeplitz, mask, kind->value_size);
}

void toeplitz_apply(Toeplitz *toeplitz, Mask *mask, Arithmetic arithmetic, const Complex *in,
                    Complex *out)
{
    toeplitz_prepare(toeplitz, mask, arithmetic);
    engine_kind(arithmetic)
        ->apply(toeplitz->engines[arithmetic], toeplitz, mask->plans[arithmetic], mask, in, out);
}

void toeplitz_release(Toeplitz *toeplitz)
{
    const bool shared = toeplitz->shared_bytes > 0;
    if (toeplitz->work_bytes * (size_t)(shared ? 1 : toeplitz->ranks) <= KEPT_WORK_BYTES)
        return;
    if (shared) {
        shared_memory_empty(toeplitz->comm, toeplitz->work, toeplitz->shared_bytes);
    } else {
        free(toeplitz->work);
        toeplitz->work = NULL;
    }
    toeplitz->work_bytes = 0;
}

ToeplitzCost toeplitz_cost(const Frame *frame, KernelForm form, Arithmetic arithmetic,
                           double filled, int ranks)
{
    Axis axes[3];
    axes_create(frame, form, axes);
    const Axis slab = axes[ROLE_SLAB], row = axes[ROLE_ROW], line = axes[ROLE_LINE];
    const int plane_ranks = min_int(ranks, slab.count),
              spectral_ranks = min_int(ranks, line.tabled);
    const int halves = (line.tabled + spectral_ranks - 1) / spectral_ranks;
    const int slots = min_int(line.mirror.active ? halves : 2 * halves, line.frequencies);
    /* Planes are whole, so the fullest rank has at least one, and that one is full. */
    const double planes = fmin(ceil((double)slab.count / plane_ranks),
                               fmax(1, filled * slab.count / plane_ranks + 0.5));
    const double slot = (double)odd_stride((int64_t)(3 * planes * row.count));
    const int threads = parallel_threads();
    const int batch = exchange_batch(slots, (int64_t)slot * plane_ranks, ranks, threads);
    const int batches = (slots + batch - 1) / batch;
    const double value = (double)engine_kind(arithmetic)->value_size;
    const double region = slot * batch * max_int(plane_ranks, spectral_ranks);
    const double plane = 3.0 * slab.count * row.stride;
    const SpectrumShape shape = spectrum_shape(axes);
    return (ToeplitzCost){.padded = {slab.padded, row.padded, line.padded},
                          .spectrum_bytes = (double)sizeof(Complex) * halves * shape.rows *
                                            kernel_table_count(form) * shape.stride,
                          .work_bytes =
                              value * (region * (batches + (ranks > 1)) + plane * threads),
                          .exchanges = ranks > 1 ? 2 * batches : 0,
                          .messages = (double)batches * (plane_ranks + spectral_ranks - 2),
                          .message_bytes = value * slot * batch};
}
