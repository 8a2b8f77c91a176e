/* How the lines along one axis are transformed. Private to this folder. */
#ifndef VMOM_TOEPLITZ_AXIS_H
#define VMOM_TOEPLITZ_AXIS_H

#include "toeplitz/frame.h"
#include "toeplitz/kernel.h"
#include "toeplitz/seam.h"

/* Counts and strides are multiples of this many values: a cache line in single precision. */
enum { ALIGNMENT = 8 };

static inline int64_t round_up(int64_t count, int64_t unit)
{
    return (count + unit - 1) / unit * unit;
}

/* An odd number of cache lines, so that the lines of a transpose fall in different cache sets. */
static inline int64_t odd_stride(int64_t count)
{
    return round_up(count, ALIGNMENT) | ALIGNMENT;
}

typedef struct {
    int along;       /* x, y or z */
    int sites;       /* of the whole lattice */
    int count;       /* of kept sites */
    int reach;       /* positions from here on stay zero, even once a line is unfolded */
    int padded;      /* the transform's length; even */
    int half;        /* padded / 2 + 1 */
    int waves;       /* true frequencies: all of them, or `half` under a mirror */
    int stitches;    /* that follow them: none, or STITCH_KINDS for each way */
    int seam;        /* where they stand in a spectrum */
    int frequencies; /* waves and stitches */
    int tabled; /* distinct values of the kernel's spectrum: `half`, then the kinds of stitch */
    int stride; /* between lines in a buffer */
    int strip_radix; /* of the slab axis, if its columns go in strips; else 0 */
    Mirror mirror;   /* in positions along the line */
} Axis;

/* One for each role. */
void axes_create(const Frame *frame, KernelForm form, Axis axes[3]);

/* Which of the tabled values a frequency takes. */
static inline int axis_table_index(const Axis *axis, int frequency)
{
    if (frequency >= axis->seam)
        return axis->half + (frequency - axis->seam) % STITCH_KINDS;
    return min_int(frequency, axis->padded - frequency);
}

/* The one or two frequencies that take a tabled value; returns how many. */
int axis_frequencies_of(const Axis *axis, int index, int *frequencies);

/* A plane of the kernel's spectrum is stored in rows, in the direction that the multiply's vectors
 * run. Each has the tabled waves, goes on past the middle to the end of a vector, and then has each
 * stitch. */
typedef struct {
    Role along, across;
    int rows, waves;
    int stride; /* from one table's row to the next table's */
} SpectrumShape;

SpectrumShape spectrum_shape(const Axis axes[3]);

#endif
