/* One vector of the kernel's spectrum times the three components, in place. */
#ifndef VMOM_TOEPLITZ_ENGINE_MULTIPLY_H
#define VMOM_TOEPLITZ_ENGINE_MULTIPLY_H

#include "toeplitz/engine/lines.h"

/* The factors of the dyadic form are its six tables, in the order of roles. Those of the potential
 * form are A, B, and from here on the spectrum of the forward difference along each role. */
enum { DIFFERENCE = 2 };

typedef struct {
    const Complex *tables;            /* of the plane */
    int64_t row_size;                 /* of one row of all tables */
    int64_t table[KERNEL_MAX_TABLES]; /* where each factor's table stands in that */
    Vector *spectra[3];               /* of the component along each role */
    Real row_sign, line_sign;         /* of the frequencies */
} Multiply;

/* For the plane of a frequency along the line axis. `spectra` holds the components in x, y, z
 * order, `stride` vectors apart. */
static Multiply multiply_create(const Toeplitz *toeplitz, int frequency, Vector *spectra,
                                int64_t stride)
{
    const int half = axis_table_index(&toeplitz->axes[ROLE_LINE], frequency);
    const SpectrumShape *shape = &toeplitz->shape;
    Multiply multiply = {.row_size = (int64_t)shape->stride * kernel_table_count(toeplitz->form),
                         .row_sign = 1,
                         .line_sign = half == frequency ? 1 : -1};
    multiply.tables = toeplitz->spectrum + ALIGNMENT +
                      multiply.row_size * shape->rows * (half - toeplitz->first_half);
    for (Role role = ROLE_SLAB; role <= ROLE_LINE; role++) {
        const int64_t c = toeplitz->frame.axis[role];
        multiply.spectra[role] = spectra + c * stride;
        multiply.table[role] = shape->stride * (toeplitz->form == KERNEL_DYADIC ? c : role);
        multiply.table[3 + role] = shape->stride * (3 + c);
    }
    return multiply;
}

/* Reads the vector that starts at `at` in each table, and asks for the one `next` values on, which
 * then arrives while FFTW works. */
INLINE void read_tables(KernelForm form, const Multiply *multiply, const Complex *at,
                        bool backwards, int64_t next, Factor t[])
{
    const Real row = multiply->row_sign, line = multiply->line_sign;
    const Real signs[] = {1, 1, 1, row * line, line, row};
#pragma GCC unroll 6
    for (int n = 0; n < kernel_table_count(form); n++) {
        const Complex *table = at + multiply->table[n];
        if (next != 0)
            prefetch(table + next, WIDTH * sizeof(Complex));
        const Vector values = load_complex(table);
        t[n] = factor_of(signs[n] * (backwards ? reversed(values) : values));
    }
}

INLINE void potential_at(Vector *const spectra[3], int f, const Factor t[])
{
    const Factor slab = t[DIFFERENCE + ROLE_SLAB], row = t[DIFFERENCE + ROLE_ROW],
                 line = t[DIFFERENCE + ROLE_LINE];
    const Vector s = spectra[ROLE_SLAB][f], r = spectra[ROLE_ROW][f], l = spectra[ROLE_LINE][f];
    const Vector charge =
        times_conjugate(row, r) + times_conjugate(line, l) + times_conjugate(slab, s);
    const Vector potential = times(t[1], charge);
    spectra[ROLE_SLAB][f] = minus_times(times(t[0], s), slab, potential);
    spectra[ROLE_ROW][f] = minus_times(times(t[0], r), row, potential);
    spectra[ROLE_LINE][f] = minus_times(times(t[0], l), line, potential);
}

INLINE void dyadic_at(Vector *const spectra[3], int f, const Factor t[], bool negative)
{
    const Vector in[3] = {spectra[0][f], spectra[1][f], spectra[2][f]};
#pragma GCC unroll 3
    for (int a = 0; a < 3; a++) {
        Vector sum = times(t[a], in[a]);
#pragma GCC unroll 2
        for (int step = 1; step < 3; step++) {
            const int b = (a + step) % 3, n = kernel_dyadic_table(a, b);
            const bool flips = negative && kernel_parity(KERNEL_DYADIC, n, ROLE_SLAB) < 0;
            sum = flips ? minus_times(sum, t[n], in[b]) : plus_times(sum, t[n], in[b]);
        }
        spectra[a][f] = sum;
    }
}

/* `negative` is for the frequencies along the columns. */
INLINE void multiply_at(KernelForm form, const Multiply *multiply, int f, const Factor t[],
                        bool negative)
{
    if (form == KERNEL_DYADIC)
        dyadic_at(multiply->spectra, f, t, negative);
    else
        potential_at(multiply->spectra, f, t);
}

#endif
