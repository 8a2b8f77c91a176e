/* The first and last passes of a product: between a vector and the slots of the spectral planes,
 * along the line axis. Each function does one block of rows. */
#ifndef VMOM_TOEPLITZ_ENGINE_LINE_PASS_H
#define VMOM_TOEPLITZ_ENGINE_LINE_PASS_H

#include "toeplitz/engine/pass.h"
#include "toeplitz/engine/stitches.h"

/* More slots than this leave the cache before they are read. */
enum { CACHED_WORK_BYTES = 16 << 20 };

INLINE void foresee_row(const Mask *mask, int64_t row, const Complex *vector)
{
    if (row >= mask->row_count)
        return;
    const int64_t from = mask->rows[row].first_value, to = mask->rows[row + 1].first_value;
    prefetch(vector + from, (size_t)(to - from) * sizeof(Complex));
}

/* The next block's slots are too many streams for the hardware to foresee. */
INLINE void foresee_slots(const Pass *pass, int64_t row)
{
    const int count = pass->toeplitz->axes[ROLE_LINE].frequencies, b = (int)(row % BLOCK);
    const Value *next = (Value *)pass->toeplitz->work + row - b + BLOCK;
    for (int f = b * count / BLOCK; f < (b + 1) * count / BLOCK; f++)
        __builtin_prefetch(next + pass->mask->slot_place[f], 0, 2);
}

static bool streams(const Pass *pass)
{
    const int64_t regions = sees_all_rows(pass->toeplitz) ? 1 : pass->mask->batches;
    return regions * pass->mask->region_size * (int64_t)sizeof(Value) > CACHED_WORK_BYTES;
}

INLINE void read_row(const Pass *pass, const Row *row, const Complex *in, Value *line)
{
    const Axis *axis = &pass->toeplitz->axes[ROLE_LINE];
    const int lo = pass->toeplitz->frame.whole.lo[axis->along];
    const Complex *values = in + row->first_value;
    clear_vectors(line, 0, axis->reach);
    for (int64_t r = row->first_run; r < row[1].first_run; r++) {
        const Run *run = &pass->mask->runs[r];
        narrow(line + run->index[axis->along] - lo, values, run->length);
        values += run->length;
    }
    unfold(line, &axis->mirror, row->component);
}

INLINE void write_row(const Pass *pass, const Row *row, Value *line, Complex *out)
{
    const Axis *axis = &pass->toeplitz->axes[ROLE_LINE];
    const int lo = pass->toeplitz->frame.whole.lo[axis->along];
    Complex *values = out + row->first_value;
    fold(line, &axis->mirror, row->component);
    for (int64_t r = row->first_run; r < row[1].first_run; r++) {
        const Run *run = &pass->mask->runs[r];
        widen(values, line + run->index[axis->along] - lo, run->length);
        values += run->length;
    }
}

static void lines_forward(const Pass *pass, int64_t first, const Complex *in)
{
    const Axis *axis = &pass->toeplitz->axes[ROLE_LINE];
    const Transform *transform = &pass->engine->lines;
    const Scratch *scratch = own_scratch(pass);
    const Mask *mask = pass->mask;
    const int64_t stride = axis->stride, end = first + share_of(BLOCK, first, mask->row_count);
    const bool streaming = streams(pass);
    for (int64_t r = first; r < end; r += transform->count) {
        const int count = share_of(transform->count, r, end);
        Value *spectra = scratch->block + (r - first) * stride;
        for (int b = 0; b < count; b++) {
            read_row(pass, &mask->rows[r + b], in, scratch->lines + b * stride);
            foresee_row(mask, r + b + AHEAD, in);
            if (!streaming)
                foresee_slots(pass, r + b);
        }
        transform_forward(transform, scratch->lines, spectra, scratch->pieces);
        for (int b = 0; b < count; b++)
            stitch_forward(axis, mask->rows[r + b].component, scratch->lines + b * stride,
                           spectra + b * stride);
    }
    scatter(scratch->block, stride, (Value *)pass->toeplitz->work + first, mask->slot_place,
            axis->frequencies, streaming);
}

static void lines_backward(const Pass *pass, int64_t first, Complex *out)
{
    const Axis *axis = &pass->toeplitz->axes[ROLE_LINE];
    const Transform *transform = &pass->engine->lines;
    const Scratch *scratch = own_scratch(pass);
    const Mask *mask = pass->mask;
    const int64_t stride = axis->stride, end = first + share_of(BLOCK, first, mask->row_count);
    gather(scratch->product, stride, (Value *)pass->toeplitz->work + first, mask->slot_place,
           axis->frequencies);
    for (int64_t r = first; r < end; r += transform->count) {
        const int count = share_of(transform->count, r, end);
        Value *spectra = scratch->product + (r - first) * stride;
        for (int b = 0; b < count; b++) {
            if (axis->stitches > 0)
                drop_negative_frequencies(axis, spectra + b * stride, axis->frequencies);
            foresee_row(mask, r + b + AHEAD, out);
            foresee_slots(pass, r + b);
        }
        transform_backward(transform, spectra, scratch->result, scratch->pieces);
        for (int b = 0; b < count; b++) {
            const Row *row = &mask->rows[r + b];
            stitch_backward(axis, row->component, spectra + b * stride,
                            scratch->result + b * stride);
            write_row(pass, row, scratch->result + b * stride, out);
        }
    }
}

#endif
