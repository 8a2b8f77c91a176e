/* The forms that a symmetric 3 x 3 block-Toeplitz kernel may take. Its tables are stored for
 * offsets in the first octant alone. */
#ifndef VMOM_TOEPLITZ_KERNEL_H
#define VMOM_TOEPLITZ_KERNEL_H

typedef enum {
    /* Six tables: xx, yy, zz, yz, xz, xy. Table ab, for a != b, is odd along a and along b. */
    KERNEL_DYADIC,
    /* Two even tables, A and B: T = A I - d d^H B, with d the forward difference. */
    KERNEL_POTENTIAL
} KernelForm;

enum { KERNEL_MAX_TABLES = 6 };

static inline int kernel_table_count(KernelForm form)
{
    return form == KERNEL_DYADIC ? 6 : 2;
}

/* Where entry ab stands among the six tables. */
static inline int kernel_dyadic_table(int a, int b)
{
    return a == b ? a : 6 - a - b;
}

/* The sign that a table takes when the offset along an axis is negated. */
static inline int kernel_parity(KernelForm form, int table, int axis)
{
    return form == KERNEL_DYADIC && table >= 3 && axis != table - 3 ? -1 : 1;
}

#endif
