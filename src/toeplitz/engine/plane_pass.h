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

/* The sheets that go to FFTW together, and their rows of the plane. */
typedef struct {
    const Sheet *sheets;
    int count, planes;
    bool empty;
    Value *spectra;
} Group;

INLINE Group group_at(const Pass *pass, int first, Value *plane)
{
    const Axis *axes = pass->toeplitz->axes;
    const int planes = axes[ROLE_SLAB].count;
    Group group = {.sheets = pass->mask->sheets + first,
                   .count = share_of(pass->engine->rows.count, first, 3L * planes),
                   .planes = planes,
                   .empty = true,
                   .spectra = plane + (int64_t)first * axes[ROLE_ROW].stride};
    for (int b = 0; b < group.count; b++)
        group.empty &= group.sheets[b].count == 0;
    return group;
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
    const Group group = group_at(pass, first, plane);
    const int64_t stride = axis->stride;
    Value *padded = own_scratch(pass)->rows;
    if (group.empty) {
        clear(group.spectra, group.count * stride);
        return;
    }
    for (int b = 0; b < group.count; b++) {
        const Sheet sheet = group.sheets[b];
        Value *line = padded + b * stride;
        clear_vectors(line, 0, axis->reach);
        copy(line + sheet.first, slot + sheet.place, sheet.count);
        unfold(line, &axis->mirror, component_of(first + b, group.planes));
    }
    foresee_sheets(pass, first, group.count, slot);
    transform_forward(&pass->engine->rows, padded, group.spectra, own_scratch(pass)->pieces);
    for (int b = 0; b < group.count; b++)
        stitch_forward(axis, component_of(first + b, group.planes), padded + b * stride,
                       group.spectra + b * stride);
}

static void rows_backward(const Pass *pass, int first, Value *plane, Value *slot)
{
    const Axis *axis = &pass->toeplitz->axes[ROLE_ROW];
    const Group group = group_at(pass, first, plane);
    const int64_t stride = axis->stride;
    Value *result = own_scratch(pass)->result;
    if (group.empty)
        return;
    for (int b = 0; b < group.count; b++)
        drop_negative_frequencies(axis, group.spectra + b * stride, axis->padded);
    foresee_sheets(pass, first, group.count, slot);
    transform_backward(&pass->engine->rows, group.spectra, result, own_scratch(pass)->pieces);
    for (int b = 0; b < group.count; b++) {
        const Sheet sheet = group.sheets[b];
        Value *line = result + b * stride;
        const int component = component_of(first + b, group.planes);
        stitch_backward(axis, component, group.spectra + b * stride, line);
        fold(line, &axis->mirror, component);
        copy(slot + sheet.place, line + sheet.first, sheet.count);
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
