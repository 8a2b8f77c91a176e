/* Takes a strip of a plane's columns there, times the kernel, and back, while it is in the nearest
 * cache. The vectors run along the rows. */
#ifndef VMOM_TOEPLITZ_ENGINE_STRIP_PASS_H
#define VMOM_TOEPLITZ_ENGINE_STRIP_PASS_H

#include "toeplitz/engine/multiply.h"
#include "toeplitz/engine/pass.h"

/* The factors from row i of the tables. */
INLINE void strip_factors(KernelForm form, const Multiply *multiply, int i, Value difference,
                          Factor t[])
{
    const bool backwards = multiply->row_sign < 0;
    read_tables(form, multiply, multiply->tables + i * multiply->row_size, backwards,
                backwards ? -WIDTH : WIDTH, t);
    if (form == KERNEL_POTENTIAL)
        t[DIFFERENCE + ROLE_SLAB] = factor_of_value(difference);
}

/* Frequency f and its negative share their tables. */
INLINE void multiply_pair(KernelForm form, const Multiply *multiply, int f, int negative,
                          bool positive_kept, bool negative_kept, Factor t[])
{
    if (positive_kept)
        multiply_at(form, multiply, f, t, false);
    if (form == KERNEL_POTENTIAL)
        t[DIFFERENCE + ROLE_SLAB].im *= -1;
    if (negative_kept)
        multiply_at(form, multiply, negative, t, true);
    for (int role = 0; role < 3 && !(positive_kept && negative_kept); role++)
        multiply->spectra[role][positive_kept ? negative : f] = (Vector){0};
}

/* Under a mirror one of each pair is kept: that whose short line was transformed. */
INLINE void multiply_strip(KernelForm form, Multiply multiply, Axis axis, const Value *differences,
                           Factor t[])
{
    for (int f = 0; f < axis.half; f += axis.half - 1) {
        strip_factors(form, &multiply, f, differences[f], t);
        multiply_at(form, &multiply, f, t, false);
    }
    for (int f = 1; f < axis.half - 1 && !axis.mirror.active; f++) {
        strip_factors(form, &multiply, f, differences[f], t);
        multiply_pair(form, &multiply, f, axis.padded - f, true, true, t);
    }
    for (int f = 1; f < axis.half - 1 && axis.mirror.active; f++) {
        const bool positive = (f & (axis.strip_radix - 1)) <= axis.strip_radix / 2;
        strip_factors(form, &multiply, f, differences[f], t);
        multiply_pair(form, &multiply, f, axis.padded - f, positive, !positive, t);
    }
    for (int s = 0; s < axis.stitches && form == KERNEL_POTENTIAL; s++) {
        strip_factors(form, &multiply, axis.half + s % STITCH_KINDS, differences[axis.seam + s], t);
        multiply_at(form, &multiply, axis.seam + s, t, false);
    }
}

static void convolve_strip(const Pass *pass, int first, int frequency, Value *plane)
{
    const Toeplitz *toeplitz = pass->toeplitz;
    const Engine *engine = pass->engine;
    const Scratch *scratch = own_scratch(pass);
    const Axis *slab = &toeplitz->axes[ROLE_SLAB], *row = &toeplitz->axes[ROLE_ROW];
    Strip strips[3];
    for (int64_t c = 0; c < 3; c++) {
        strips[c] =
            (Strip){plane + c * slab->count * row->stride + first, row->stride, slab->count};
        strip_forward(&engine->strips, (int)c, strips[c], scratch->columns,
                      scratch->spectra + c * slab->stride);
    }

    Multiply multiply = multiply_create(toeplitz, frequency, scratch->spectra, slab->stride);
    if (first >= row->seam) {
        multiply.tables += toeplitz->shape.waves + first - row->seam;
    } else if (2 * first >= row->padded && !row->mirror.active) {
        multiply.tables += row->padded - first - (WIDTH - 1);
        multiply.row_sign = -1;
    } else {
        multiply.tables += first;
    }
    Factor t[KERNEL_MAX_TABLES];
    t[DIFFERENCE + ROLE_ROW] = factor_of(load(engine->differences[ROLE_ROW] + first));
    t[DIFFERENCE + ROLE_LINE] = factor_of_value(engine->differences[ROLE_LINE][frequency]);
    if (toeplitz->form == KERNEL_DYADIC)
        multiply_strip(KERNEL_DYADIC, multiply, *slab, engine->differences[ROLE_SLAB], t);
    else
        multiply_strip(KERNEL_POTENTIAL, multiply, *slab, engine->differences[ROLE_SLAB], t);

    for (int64_t c = 2; c >= 0; c--)
        strip_backward(&engine->strips, (int)c, scratch->spectra + c * slab->stride,
                       scratch->columns, strips[c]);
}

#endif
