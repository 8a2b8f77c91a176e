/* The kernel's spectrum times one column of three components, in place. Beyond the middle frequency
 * the stored octant is read backwards. */
#ifndef VMOM_TOEPLITZ_ENGINE_MULTIPLY_H
#define VMOM_TOEPLITZ_ENGINE_MULTIPLY_H

#include "base/vector.h"
#include "toeplitz/layout.h"

typedef struct {
    const Axis *axis;
    const Complex *tables;
    int table_stride;
    int64_t next; /* from these tables to the next column's */
    /* For the component along each role. */
    Value *values[3];
    /* Dyadic form: where the tables stand, in the order of roles; and whether the frequencies along
     * the rows and lines are positive. */
    int table[KERNEL_MAX_TABLES];
    Real row_sign, line_sign;
    /* Potential form: the spectrum of the forward difference, exp(j kappa) - 1. */
    const Value *column_difference;
    Value row_difference, line_difference;
} Column;

/* The next column's tables arrive from memory while FFTW works. */
INLINE void foresee(const Complex *tables, int count, int64_t stride)
{
#pragma GCC unroll 6
    for (int n = 0; n < count; n++)
        for (int i = 0; i < WIDTH; i += 4)
            __builtin_prefetch(tables + n * stride + i, 0, 2);
}

/* Where a column's vector at i finds its table, if it lies beyond the middle. */
INLINE const Complex *mirrored(const Column *column, int i)
{
    return column->tables + column->axis->padded - i - (WIDTH - 1);
}

INLINE void potential_at(const Column *column, int i, Vector a, Vector b, Factor row, Factor line)
{
    const Factor slab = factor_of(load(column->column_difference + i)), diagonal = factor_of(a);
    Value *const *values = column->values;
    const Vector s = load(values[ROLE_SLAB] + i), r = load(values[ROLE_ROW] + i),
                 l = load(values[ROLE_LINE] + i);
    const Vector charge =
        plus_times_conjugate(times_conjugate(row, r), line, l) + times_conjugate(slab, s);
    const Vector potential = times(factor_of(b), charge);
    store(values[ROLE_SLAB] + i, minus_times(times(diagonal, s), slab, potential));
    store(values[ROLE_ROW] + i, minus_times(times(diagonal, r), row, potential));
    store(values[ROLE_LINE] + i, minus_times(times(diagonal, l), line, potential));
}

static void multiply_potential(const Column *given)
{
    const Column column = *given; /* stores cannot change a copy, so it stays in registers */
    const Factor row = factor_of_value(column.row_difference);
    const Factor line = factor_of_value(column.line_difference);
    const int half = column.axis->half, end = column.axis->waves, stride = column.table_stride;
    int i = 0;
    for (; i < half; i += WIDTH) {
        const Complex *tables = column.tables + i;
        foresee(tables + column.next, 2, stride);
        potential_at(&column, i, load_complex(tables), load_complex(tables + stride), row, line);
    }
    for (const Complex *tables = mirrored(&column, i); i < end; i += WIDTH, tables -= WIDTH)
        potential_at(&column, i, reversed(load_complex(tables)),
                     reversed(load_complex(tables + stride)), row, line);
    const Complex *seam = column.tables + stride - ALIGNMENT;
    for (int s = 0; s < column.axis->stitches; s += WIDTH) {
        foresee(seam + s + column.next, 2, stride);
        potential_at(&column, column.axis->seam + s, load_complex(seam + s),
                     load_complex(seam + s + stride), row, line);
    }
}

INLINE void dyadic_at(const Column *column, int i, const Vector t[KERNEL_MAX_TABLES])
{
    Value *const *values = column->values;
    const Vector in[3] = {load(values[0] + i), load(values[1] + i), load(values[2] + i)};
#pragma GCC unroll 3
    for (int a = 0; a < 3; a++)
        store(values[a] + i, times(factor_of(t[kernel_dyadic_table(a, 0)]), in[0]) +
                                 times(factor_of(t[kernel_dyadic_table(a, 1)]), in[1]) +
                                 times(factor_of(t[kernel_dyadic_table(a, 2)]), in[2]));
}

static void multiply_dyadic(const Column *given)
{
    const Column column = *given;
    const Real sign[KERNEL_MAX_TABLES] = {
        1, 1, 1, column.row_sign * column.line_sign, column.line_sign, column.row_sign};
    const int half = column.axis->half, end = column.axis->waves;
    const int64_t stride = column.table_stride;
    Vector t[KERNEL_MAX_TABLES];
    int i = 0;
    for (; i < half; i += WIDTH) {
        foresee(column.tables + i + column.next, KERNEL_MAX_TABLES, stride);
#pragma GCC unroll 6
        for (int n = 0; n < KERNEL_MAX_TABLES; n++)
            t[n] = sign[n] * load_complex(column.tables + column.table[n] * stride + i);
        dyadic_at(&column, i, t);
    }
    for (const Complex *tables = mirrored(&column, i); i < end; i += WIDTH, tables -= WIDTH) {
#pragma GCC unroll 6
        for (int n = 0; n < KERNEL_MAX_TABLES; n++)
            t[n] = (Real)kernel_parity(KERNEL_DYADIC, n, ROLE_SLAB) * sign[n] *
                   reversed(load_complex(tables + column.table[n] * stride));
        dyadic_at(&column, i, t);
    }
}

#endif
