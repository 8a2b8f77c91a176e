/* The passes of one product. Each function does one block of lines, and threads share the blocks.
 */
#ifndef VMOM_TOEPLITZ_ENGINE_PRODUCT_H
#define VMOM_TOEPLITZ_ENGINE_PRODUCT_H

#include "base/parallel.h"
#include "base/shared_memory.h"
#include "toeplitz/engine/multiply.h"
#include "toeplitz/engine/plans.h"
#include "toeplitz/engine/stitches.h"

typedef struct {
    const Engine *engine;
    const Toeplitz *toeplitz;
    const Mask *mask;
} Pass;

static const Scratch *own_scratch(const Pass *pass)
{
    return &pass->engine->scratch[parallel_thread()];
}

static int block_size(int64_t first, int64_t total)
{
    return (int)(total - first < BLOCK ? total - first : BLOCK);
}

/* Asks for a block's part of a vector, to arrive while FFTW works. */
static void foresee_rows(const Mask *mask, int64_t first, const Complex *vector)
{
    if (first >= mask->row_count)
        return;
    const int64_t from = mask->rows[first].first_value;
    const int64_t to = mask->rows[first + block_size(first, mask->row_count)].first_value;
    prefetch(vector + from, (size_t)(to - from) * sizeof(Complex));
}

static void lines_forward(const Pass *pass, int64_t first, const Complex *in)
{
    const Toeplitz *toeplitz = pass->toeplitz;
    const Axis *axis = &toeplitz->axes[ROLE_LINE];
    const Scratch *scratch = own_scratch(pass);
    const int along = toeplitz->frame.axis[ROLE_LINE], lo = toeplitz->frame.whole.lo[along];
    for (int b = 0; b < block_size(first, pass->mask->row_count); b++) {
        const Row *row = &pass->mask->rows[first + b];
        const Complex *values = in + row->first_value;
        Value *line = scratch->padded[ROLE_LINE] + (int64_t)b * axis->stride;
        clear(line, axis->reach);
        for (int64_t r = row->first_run; r < row[1].first_run; r++) {
            const Run *run = &pass->mask->runs[r];
            narrow(line + run->index[along] - lo, values, run->length);
            values += run->length;
        }
        unfold(line, &axis->mirror, row->component);
    }
    foresee_rows(pass->mask, first + BLOCK, in);
    transform_forward(&pass->engine->transforms[ROLE_LINE], scratch->padded[ROLE_LINE],
                      scratch->result[ROLE_LINE], scratch->pieces);
    for (int64_t b = 0; b < block_size(first, pass->mask->row_count); b++)
        stitch_forward(axis, pass->mask->rows[first + b].component,
                       scratch->padded[ROLE_LINE] + b * axis->stride,
                       scratch->result[ROLE_LINE] + b * axis->stride);
    scatter(scratch->result[ROLE_LINE], axis->stride, (Value *)toeplitz->work + first,
            pass->mask->slot_place, axis->frequencies);
}

static void lines_backward(const Pass *pass, int64_t first, Complex *out)
{
    const Toeplitz *toeplitz = pass->toeplitz;
    const Axis *axis = &toeplitz->axes[ROLE_LINE];
    const Scratch *scratch = own_scratch(pass);
    const int along = toeplitz->frame.axis[ROLE_LINE], lo = toeplitz->frame.whole.lo[along];
    gather(scratch->product, axis->stride, (Value *)toeplitz->work + first, pass->mask->slot_place,
           axis->frequencies);
    for (int64_t b = 0; b < BLOCK && axis->stitches > 0; b++)
        drop_negative_frequencies(axis, scratch->product + b * axis->stride, axis->frequencies);
    foresee_rows(pass->mask, first, out);
    transform_backward(&pass->engine->transforms[ROLE_LINE], scratch->product,
                       scratch->result[ROLE_LINE], scratch->pieces);
    for (int b = 0; b < block_size(first, pass->mask->row_count); b++) {
        const Row *row = &pass->mask->rows[first + b];
        Complex *values = out + row->first_value;
        Value *line = scratch->result[ROLE_LINE] + (int64_t)b * axis->stride;
        stitch_backward(axis, row->component, scratch->product + (int64_t)b * axis->stride, line);
        fold(line, &axis->mirror, row->component);
        for (int64_t r = row->first_run; r < row[1].first_run; r++) {
            const Run *run = &pass->mask->runs[r];
            widen(values, line + run->index[along] - lo, run->length);
            values += run->length;
        }
    }
}

static int component_of(int sheet, int planes)
{
    return (sheet >= planes) + (sheet >= 2 * planes);
}

static bool sheets_are_empty(const Sheet *sheets, int count)
{
    for (int b = 0; b < count; b++)
        if (sheets[b].count > 0)
            return false;
    return true;
}

static void rows_forward(const Pass *pass, int first, const Value *slot, Value *plane)
{
    const Axis *axis = &pass->toeplitz->axes[ROLE_ROW];
    const int planes = pass->toeplitz->axes[ROLE_SLAB].count,
              count = block_size(first, 3L * planes);
    const Sheet *sheets = pass->mask->sheets + first;
    Value *padded = own_scratch(pass)->padded[ROLE_ROW];
    Value *spectra = plane + (int64_t)first * axis->stride;
    if (sheets_are_empty(sheets, count)) {
        clear(spectra, (int64_t)count * axis->stride);
        return;
    }
    for (int b = 0; b < count; b++) {
        Value *line = padded + (int64_t)b * axis->stride;
        const int end = sheets[b].first + sheets[b].count;
        if (first + b + BLOCK < 3 * planes)
            prefetch(slot + sheets[b + BLOCK].place, sheets[b + BLOCK].count * sizeof(Value));
        clear(line, sheets[b].first);
        copy(line + sheets[b].first, slot + sheets[b].place, sheets[b].count);
        clear(line + end, axis->reach - end);
        unfold(line, &axis->mirror, component_of(first + b, planes));
    }
    transform_forward(&pass->engine->transforms[ROLE_ROW], padded, spectra,
                      own_scratch(pass)->pieces);
    for (int b = 0; b < count; b++)
        stitch_forward(axis, component_of(first + b, planes), padded + (int64_t)b * axis->stride,
                       spectra + (int64_t)b * axis->stride);
}

static void rows_backward(const Pass *pass, int first, Value *plane, Value *slot)
{
    const Axis *axis = &pass->toeplitz->axes[ROLE_ROW];
    const int planes = pass->toeplitz->axes[ROLE_SLAB].count,
              count = block_size(first, 3L * planes);
    const Sheet *sheets = pass->mask->sheets + first;
    Value *result = own_scratch(pass)->result[ROLE_ROW];
    Value *spectra = plane + (int64_t)first * axis->stride;
    if (sheets_are_empty(sheets, count))
        return;
    for (int b = 0; b < count; b++) {
        prefetch(slot + sheets[b].place, sheets[b].count * sizeof(Value));
        drop_negative_frequencies(axis, spectra + (int64_t)b * axis->stride, axis->padded);
    }
    transform_backward(&pass->engine->transforms[ROLE_ROW], spectra, result,
                       own_scratch(pass)->pieces);
    for (int b = 0; b < count; b++) {
        Value *line = result + (int64_t)b * axis->stride;
        const int component = component_of(first + b, planes);
        stitch_backward(axis, component, spectra + (int64_t)b * axis->stride, line);
        fold(line, &axis->mirror, component);
        copy(slot + sheets[b].place, line + sheets[b].first, sheets[b].count);
    }
}

/* Takes each of the block's columns there and back, while it is in the nearest cache. */
static void convolve_block(const Pass *pass, int first, int frequency, const Scratch *scratch)
{
    const Toeplitz *toeplitz = pass->toeplitz;
    const Axis *slab = &toeplitz->axes[ROLE_SLAB], *row = &toeplitz->axes[ROLE_ROW];
    const int *axis = toeplitz->frame.axis;
    const int half = axis_table_index(&toeplitz->axes[ROLE_LINE], frequency);
    const int64_t tables = (int64_t)kernel_table_count(toeplitz->form) * toeplitz->spectrum_stride;
    const Complex *plane =
        toeplitz->spectrum + ALIGNMENT + tables * row->tabled * (half - toeplitz->first_half);
    Column column = {.axis = slab,
                     .table_stride = toeplitz->spectrum_stride,
                     .table = {axis[0], axis[1], axis[2], 3 + axis[0], 3 + axis[1], 3 + axis[2]},
                     .line_sign = half == frequency ? 1 : -1,
                     .column_difference = pass->engine->differences[ROLE_SLAB],
                     .line_difference = pass->engine->differences[ROLE_LINE][frequency]};
    const Transform *transform = &pass->engine->transforms[ROLE_SLAB];
    Value *spectra = scratch->result[ROLE_SLAB];
    for (Role role = ROLE_SLAB; role <= ROLE_LINE; role++)
        column.values[role] = spectra + (int64_t)axis[role] * slab->stride;
    for (int b = 0; b < block_size(first, row->frequencies); b++) {
        const int r = first + b;
        Value *lines = scratch->padded[ROLE_SLAB] + 3L * b * slab->stride;
        column.tables = plane + tables * axis_table_index(row, r);
        column.row_sign = r < row->half ? 1 : -1;
        column.next = r < row->half || r >= row->seam ? tables : -tables;
        column.row_difference = pass->engine->differences[ROLE_ROW][r];
        for (int c = 0; c < 3; c++) {
            clear_vectors(lines + (int64_t)c * slab->stride, slab->count, transform->span);
            unfold(lines + (int64_t)c * slab->stride, &slab->mirror, c);
        }
        transform_forward(transform, lines, spectra, scratch->pieces);
        for (int64_t c = 0; c < 3; c++)
            stitch_forward(slab, (int)c, lines + c * slab->stride, spectra + c * slab->stride);
        (toeplitz->form == KERNEL_DYADIC ? multiply_dyadic : multiply_potential)(&column);
        for (int c = 0; c < 3; c++)
            drop_negative_frequencies(slab, spectra + (int64_t)c * slab->stride, slab->padded);
        transform_backward(transform, spectra, lines, scratch->pieces);
        for (int c = 0; c < 3; c++) {
            Value *line = lines + (int64_t)c * slab->stride;
            stitch_backward(slab, c, spectra + (int64_t)c * slab->stride, line);
            fold(line, &slab->mirror, c);
        }
    }
}

static void columns(const Pass *pass, int first, int frequency, Value *plane)
{
    const Axis *axis = &pass->toeplitz->axes[ROLE_SLAB];
    const Scratch *scratch = own_scratch(pass);
    const int64_t *place = pass->engine->plane_place, stride = axis->stride;
    const int64_t component = (int64_t)axis->count * pass->toeplitz->axes[ROLE_ROW].stride;
    Value *lines = scratch->padded[ROLE_SLAB];
    for (int c = 0; c < 3; c++)
        gather(lines + c * stride, 3 * stride, plane + c * component + first, place, axis->count);
    convolve_block(pass, first, frequency, scratch);
    for (int c = 0; c < 3; c++)
        scatter(lines + c * stride, 3 * stride, plane + c * component + first, place, axis->count);
}

/* Takes as many planes at once as there are threads. Each thread then keeps to one plane, or, where
 * the planes are fewer, several threads share one. */
static void finish_planes(const Pass *pass, const int *frequencies, int count, Value *slots)
{
    const Scratch *scratch = pass->engine->scratch;
    const int threads = pass->engine->threads, sheets = 3 * pass->toeplitz->axes[ROLE_SLAB].count;
    const int rows = pass->toeplitz->axes[ROLE_ROW].frequencies;
    const int64_t size = pass->mask->slot_size;
#pragma omp parallel num_threads(threads)
    for (int done = 0; done < count; done += threads) {
        const int planes = min_int(threads, count - done);
#pragma omp for collapse(2) schedule(static)
        for (int p = 0; p < planes; p++)
            for (int first = 0; first < sheets; first += BLOCK)
                rows_forward(pass, first, slots + (done + p) * size, scratch[p].plane);
#pragma omp for collapse(2) schedule(static)
        for (int p = 0; p < planes; p++)
            for (int first = 0; first < rows; first += BLOCK)
                columns(pass, first, frequencies[done + p], scratch[p].plane);
#pragma omp for collapse(2) schedule(static)
        for (int p = 0; p < planes; p++)
            for (int first = 0; first < sheets; first += BLOCK)
                rows_backward(pass, first, scratch[p].plane, slots + (done + p) * size);
    }
}

static void meet(const Toeplitz *toeplitz)
{
    if (toeplitz->shared_bytes > 0)
        shared_memory_meet(toeplitz->comm);
}

static void finish_in_batches(const Pass *pass, void **plans)
{
    const Toeplitz *toeplitz = pass->toeplitz;
    const Mask *mask = pass->mask;
    Value *work = toeplitz->work, *arrived = work + mask->arrival;
    for (int batch = 0; batch < mask->batches; batch++) {
        const int done = min_int(batch * mask->batch, toeplitz->slot_count);
        Value *leaving = work + batch * mask->region_size;
        exchange(toeplitz, plans, mask, EXCHANGE_OUT, leaving, arrived);
        finish_planes(pass, toeplitz->slot_frequency + done,
                      min_int(mask->batch, toeplitz->slot_count - done), arrived);
        exchange(toeplitz, plans, mask, EXCHANGE_BACK, arrived, leaving);
    }
}

static void engine_apply(Engine *engine, const Toeplitz *toeplitz, void **plans, const Mask *mask,
                         const Complex *in, Complex *out)
{
    const Pass pass = {engine, toeplitz, mask};
    meet(toeplitz); /* the last product may have had another layout */
#pragma omp parallel for num_threads(engine->threads) schedule(static)
    for (int64_t first = 0; first < mask->row_count; first += BLOCK)
        lines_forward(&pass, first, in);

    meet(toeplitz);
    if (sees_all_rows(toeplitz))
        finish_planes(&pass, toeplitz->slot_frequency, toeplitz->slot_count,
                      (Value *)toeplitz->work + mask->arrival);
    else
        finish_in_batches(&pass, plans);
    meet(toeplitz);

#pragma omp parallel for num_threads(engine->threads) schedule(static)
    for (int64_t first = 0; first < mask->row_count; first += BLOCK)
        lines_backward(&pass, first, out);
}

const EngineKind ENGINE_KIND = {sizeof(Value), engine_create, engine_destroy, engine_apply,
                                destroy_plans};

#endif
