/* The middle of a product, one spectral plane at a time: from its slot along the rows and columns,
 * times the kernel, and back. */
#ifndef VMOM_TOEPLITZ_ENGINE_PLANE_PASS_H
#define VMOM_TOEPLITZ_ENGINE_PLANE_PASS_H

#include "toeplitz/engine/column_pass.h"
#include "toeplitz/engine/strip_pass.h"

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

/* Asks for the sheets that come after these. */
INLINE void foresee_sheets(const Pass *pass, int first, int count, const Value *slot)
{
    const int ahead = first + max_int(count, AHEAD);
    const Sheet *sheets = pass->mask->sheets;
    for (int s = ahead; s < min_int(ahead + count, 3 * pass->toeplitz->axes[ROLE_SLAB].count); s++)
        prefetch(slot + sheets[s].place, sheets[s].count * sizeof(Value));
}

static void rows_forward(const Pass *pass, int first, const Value *slot, Value *plane)
{
    const Axis *axis = &pass->toeplitz->axes[ROLE_ROW];
    const Transform *transform = &pass->engine->rows;
    const int planes = pass->toeplitz->axes[ROLE_SLAB].count;
    const int count = share_of(transform->count, first, 3L * planes);
    const int64_t stride = axis->stride;
    const Sheet *sheets = pass->mask->sheets + first;
    Value *padded = own_scratch(pass)->rows, *spectra = plane + first * stride;
    if (sheets_are_empty(sheets, count)) {
        clear(spectra, count * stride);
        return;
    }
    for (int b = 0; b < count; b++) {
        Value *line = padded + b * stride;
        clear_vectors(line, 0, axis->reach);
        copy(line + sheets[b].first, slot + sheets[b].place, sheets[b].count);
        unfold(line, &axis->mirror, component_of(first + b, planes));
    }
    foresee_sheets(pass, first, count, slot);
    transform_forward(transform, padded, spectra, own_scratch(pass)->pieces);
    for (int b = 0; b < count; b++)
        stitch_forward(axis, component_of(first + b, planes), padded + b * stride,
                       spectra + b * stride);
}

static void rows_backward(const Pass *pass, int first, Value *plane, Value *slot)
{
    const Axis *axis = &pass->toeplitz->axes[ROLE_ROW];
    const Transform *transform = &pass->engine->rows;
    const int planes = pass->toeplitz->axes[ROLE_SLAB].count;
    const int count = share_of(transform->count, first, 3L * planes);
    const int64_t stride = axis->stride;
    const Sheet *sheets = pass->mask->sheets + first;
    Value *result = own_scratch(pass)->result, *spectra = plane + first * stride;
    if (sheets_are_empty(sheets, count))
        return;
    for (int b = 0; b < count; b++)
        drop_negative_frequencies(axis, spectra + b * stride, axis->padded);
    foresee_sheets(pass, first, count, slot);
    transform_backward(transform, spectra, result, own_scratch(pass)->pieces);
    for (int b = 0; b < count; b++) {
        Value *line = result + b * stride;
        const int component = component_of(first + b, planes);
        stitch_backward(axis, component, spectra + b * stride, line);
        fold(line, &axis->mirror, component);
        copy(slot + sheets[b].place, line + sheets[b].first, sheets[b].count);
    }
}

/* Takes as many planes at once as there are threads. Each thread then keeps to one plane, or, where
 * the planes are fewer, several threads share one. */
static void finish_planes(const Pass *pass, const int *frequencies, int count, Value *slots)
{
    const Scratch *scratch = pass->engine->scratch;
    const int threads = pass->engine->threads, sheets = 3 * pass->toeplitz->axes[ROLE_SLAB].count;
    const int rows = pass->toeplitz->axes[ROLE_ROW].frequencies, group = pass->engine->rows.count;
    const bool strips = pass->toeplitz->axes[ROLE_SLAB].strip_radix > 0;
    const int64_t size = pass->mask->slot_size;
#pragma omp parallel num_threads(threads)
    for (int done = 0; done < count; done += threads) {
        const int planes = min_int(threads, count - done);
#pragma omp for collapse(2) schedule(static)
        for (int p = 0; p < planes; p++)
            for (int s = 0; s < sheets; s += group)
                rows_forward(pass, s, slots + (done + p) * size, scratch[p].plane);
#pragma omp for collapse(2) schedule(static)
        for (int p = 0; p < planes; p++)
            for (int first = 0; first < rows; first += strips ? WIDTH : BLOCK)
                (strips ? convolve_strip : convolve_columns)(pass, first, frequencies[done + p],
                                                             scratch[p].plane);
#pragma omp for collapse(2) schedule(static)
        for (int p = 0; p < planes; p++)
            for (int s = 0; s < sheets; s += group)
                rows_backward(pass, s, scratch[p].plane, slots + (done + p) * size);
    }
}

#endif
