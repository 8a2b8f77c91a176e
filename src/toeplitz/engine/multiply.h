/* The kernel's spectrum times one column of three components. A vector of the stored octant serves
 * the frequencies i and, reversed, -i. Around the middle the two overlap, and write the same. */
#ifndef VMOM_TOEPLITZ_ENGINE_MULTIPLY_H
#define VMOM_TOEPLITZ_ENGINE_MULTIPLY_H

#include "base/vector.h"
#include "toeplitz/layout.h"

typedef struct {
    const Axis *axis;
    const Complex *tables;
    int table_stride;
    /* For the component along each role. */
    const Value *in[3];
    Value *out[3];
    /* Dyadic form: where the tables stand, in the order of roles; and whether the frequencies along
     * the rows and lines are positive. */
    int table[KERNEL_MAX_TABLES];
    Real row_sign, line_sign;
    /* Potential form: the spectrum of the forward difference, exp(j kappa) - 1. */
    const Value *column_difference;
    Value row_difference, line_difference;
} Column;

INLINE void potential_at(const Column *column, int i, Vector a, Vector b, Factor row, Factor line)
{
    const Factor slab = factor_of(load(column->column_difference + i)), diagonal = factor_of(a);
    const Vector s = load(column->in[ROLE_SLAB] + i), r = load(column->in[ROLE_ROW] + i),
                 l = load(column->in[ROLE_LINE] + i);
    const Vector charge =
        times_conjugate(slab, s) + times_conjugate(row, r) + times_conjugate(line, l);
    const Vector potential = times(factor_of(b), charge);
    store(column->out[ROLE_SLAB] + i, times(diagonal, s) - times(slab, potential));
    store(column->out[ROLE_ROW] + i, times(diagonal, r) - times(row, potential));
    store(column->out[ROLE_LINE] + i, times(diagonal, l) - times(line, potential));
}

static void multiply_potential(const Column *given)
{
    const Column column = *given; /* stores cannot change a copy, so it stays in registers */
    const Factor row = factor_of_value(column.row_difference);
    const Factor line = factor_of_value(column.line_difference);
    const int half = column.axis->half, last = column.axis->padded - WIDTH + 1;
    const bool both = !column.axis->mirror.active;
    for (int i = 0; i < half; i += WIDTH) {
        const Vector a = load_complex(column.tables + i);
        const Vector b = load_complex(column.tables + column.table_stride + i);
        potential_at(&column, i, a, b, row, line);
        if (both)
            potential_at(&column, last - i, reversed(a), reversed(b), row, line);
    }
}

INLINE void dyadic_at(const Column *column, int i, const Vector t[KERNEL_MAX_TABLES])
{
    const Vector in[3] = {load(column->in[0] + i), load(column->in[1] + i),
                          load(column->in[2] + i)};
#pragma GCC unroll 3
    for (int a = 0; a < 3; a++)
        store(column->out[a] + i, times(factor_of(t[kernel_dyadic_table(a, 0)]), in[0]) +
                                      times(factor_of(t[kernel_dyadic_table(a, 1)]), in[1]) +
                                      times(factor_of(t[kernel_dyadic_table(a, 2)]), in[2]));
}

static void multiply_dyadic(const Column *given)
{
    const Column column = *given;
    const Real sign[KERNEL_MAX_TABLES] = {
        1, 1, 1, column.row_sign * column.line_sign, column.line_sign, column.row_sign};
    const int half = column.axis->half, last = column.axis->padded - WIDTH + 1;
    const bool both = !column.axis->mirror.active;
    for (int i = 0; i < half; i += WIDTH) {
        Vector t[KERNEL_MAX_TABLES];
#pragma GCC unroll 6
        for (int n = 0; n < KERNEL_MAX_TABLES; n++)
            t[n] = sign[n] *
                   load_complex(column.tables + (int64_t)column.table[n] * column.table_stride + i);
        dyadic_at(&column, i, t);
        if (!both)
            continue;
#pragma GCC unroll 6
        for (int n = 0; n < KERNEL_MAX_TABLES; n++)
            t[n] = (Real)kernel_parity(KERNEL_DYADIC, n, ROLE_SLAB) * reversed(t[n]);
        dyadic_at(&column, last - i, t);
    }
}

#endif
