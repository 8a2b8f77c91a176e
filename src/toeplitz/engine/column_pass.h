/* Where strips do not suit: transposes a block of a plane's columns into lines, and takes each
 * there, times the kernel, and back. The vectors run along the columns. */
#ifndef VMOM_TOEPLITZ_ENGINE_COLUMN_PASS_H
#define VMOM_TOEPLITZ_ENGINE_COLUMN_PASS_H

#include "toeplitz/engine/multiply.h"
#include "toeplitz/engine/pass.h"
#include "toeplitz/engine/stitches.h"

/* The vector that starts at frequency f, with its tables from `at` on. */
INLINE void multiply_vector(KernelForm form, const Multiply *multiply, int f, const Complex *at,
                            bool negative, int64_t next, const Value *differences, Factor t[])
{
    read_tables(form, multiply, at, negative, next, t);
    if (form == KERNEL_POTENTIAL)
        t[DIFFERENCE + ROLE_SLAB] = factor_of(load(differences + f));
    multiply_at(form, multiply, (int)((unsigned)f / WIDTH), t, negative);
}

/* For the column at frequency r along the rows. */
INLINE void multiply_column(KernelForm form, const Pass *pass, Multiply multiply, int r,
                            int frequency)
{
    const Axis axis = pass->toeplitz->axes[ROLE_SLAB], *row = &pass->toeplitz->axes[ROLE_ROW];
    const Complex *tables = multiply.tables + multiply.row_size * axis_table_index(row, r);
    const Complex *seam = tables + pass->toeplitz->shape.waves;
    const int64_t next = r < row->half || r >= row->seam ? multiply.row_size : -multiply.row_size;
    const Value *differences = pass->engine->differences[ROLE_SLAB];
    multiply.row_sign = r < row->half ? 1 : -1;
    Factor t[KERNEL_MAX_TABLES];
    t[DIFFERENCE + ROLE_ROW] = factor_of_value(pass->engine->differences[ROLE_ROW][r]);
    t[DIFFERENCE + ROLE_LINE] = factor_of_value(pass->engine->differences[ROLE_LINE][frequency]);
    int f = 0;
    for (; 2 * f < axis.padded; f += WIDTH)
        multiply_vector(form, &multiply, f, tables + f, false, next, differences, t);
    for (; f < axis.waves; f += WIDTH)
        multiply_vector(form, &multiply, f, tables + axis.padded - f - (WIDTH - 1), true, 0,
                        differences, t);
    for (int s = 0; s < axis.stitches && form == KERNEL_POTENTIAL; s += WIDTH)
        multiply_vector(form, &multiply, axis.seam + s, seam + s, false, next, differences, t);
}

static void convolve_column(const Pass *pass, const Multiply *multiply, int r, int frequency,
                            Value *lines)
{
    const Axis *slab = &pass->toeplitz->axes[ROLE_SLAB];
    const Transform *transform = &pass->engine->columns;
    const Scratch *scratch = own_scratch(pass);
    const int64_t stride = slab->stride;
    Value *spectra = (Value *)scratch->spectra;
    for (int c = 0; c < 3; c++) {
        clear_vectors(lines + c * stride, slab->count, transform->span);
        unfold(lines + c * stride, &slab->mirror, c);
    }
    transform_forward(transform, lines, spectra, scratch->pieces);
    for (int c = 0; c < 3; c++)
        stitch_forward(slab, c, lines + c * stride, spectra + c * stride);
    if (pass->toeplitz->form == KERNEL_DYADIC)
        multiply_column(KERNEL_DYADIC, pass, *multiply, r, frequency);
    else
        multiply_column(KERNEL_POTENTIAL, pass, *multiply, r, frequency);
    for (int c = 0; c < 3; c++)
        drop_negative_frequencies(slab, spectra + c * stride, slab->padded);
    transform_backward(transform, spectra, lines, scratch->pieces);
    for (int c = 0; c < 3; c++) {
        stitch_backward(slab, c, spectra + c * stride, lines + c * stride);
        fold(lines + c * stride, &slab->mirror, c);
    }
}

static void convolve_columns(const Pass *pass, int first, int frequency, Value *plane)
{
    const Axis *slab = &pass->toeplitz->axes[ROLE_SLAB], *row = &pass->toeplitz->axes[ROLE_ROW];
    const Scratch *scratch = own_scratch(pass);
    const int64_t *place = pass->engine->plane_place, stride = slab->stride;
    const int64_t component = (int64_t)slab->count * row->stride;
    const Multiply multiply =
        multiply_create(pass->toeplitz, frequency, scratch->spectra, stride / WIDTH);
    Value *lines = scratch->columns;
    for (int c = 0; c < 3; c++)
        gather(lines + c * stride, 3 * stride, plane + c * component + first, place, slab->count);
    for (int b = 0; b < share_of(BLOCK, first, row->frequencies); b++)
        convolve_column(pass, &multiply, first + b, frequency, lines + 3 * stride * b);
    for (int c = 0; c < 3; c++)
        scatter(lines + c * stride, 3 * stride, plane + c * component + first, place, slab->count,
                false);
}

#endif
