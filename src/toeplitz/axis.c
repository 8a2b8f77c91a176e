#include "toeplitz/axis.h"

#include "base/vector_double.h"
#include "toeplitz/lengths.h"

_Static_assert(2 * STITCH_KINDS == ALIGNMENT, "stitches are whole vectors");

static Axis axis_create(const Frame *frame, Role role, int padded)
{
    const int a = frame->axis[role];
    const bool mirrored = frame->mirror[a].active;
    Axis axis = {.along = a,
                 .sites = frame->whole.n[a],
                 .count = frame->kept.n[a],
                 .reach = frame->whole.n[a] + mirrored,
                 .padded = padded,
                 .half = padded / 2 + 1,
                 .mirror = frame->mirror[a]};
    axis.waves = mirrored ? axis.half : padded;
    axis.stitches = padded < 2 * axis.sites ? (mirrored ? 1 : 2) * STITCH_KINDS : 0;
    /* Rows and lines are dealt out by frequency, so theirs must leave no gap. */
    axis.seam = role == ROLE_SLAB ? padded : axis.waves;
    axis.frequencies = axis.waves + axis.stitches;
    axis.tabled = axis.half + min_int(axis.stitches, STITCH_KINDS);
    axis.stride = (int)odd_stride(padded + axis.stitches);
    for (int c = 0; c < 3; c++)
        axis.mirror.sum[c] -= 2 * frame->whole.lo[a];
    return axis;
}

/* Strips pay where vectors are wide, the rows fill most of their lanes, and FFTW has one quick
 * codelet for a short line. Lines shorter than 8 gain nothing more. */
static int strip_radix(const Axis *slab, const Axis *row)
{
    int radix = 16;
    while (radix > 2 && (slab->padded % radix != 0 || slab->padded / radix < 8))
        radix /= 2;
    const int piece = slab->padded / radix;
    const bool quick = piece <= 16 || piece == 20 || piece == 32;
    const bool filled = 7L * row->frequencies >= 6 * round_up(row->frequencies, ALIGNMENT);
    return quick && filled && VECTOR_BYTES >= 32 ? radix : 0;
}

void axes_create(const Frame *frame, KernelForm form, Axis axes[3])
{
    int needed[3], lengths[3];
    for (Role role = ROLE_SLAB; role <= ROLE_LINE; role++)
        needed[role] = 2 * frame->whole.n[frame->axis[role]];
    fast_lengths(needed, form == KERNEL_POTENTIAL, lengths);
    for (Role role = ROLE_SLAB; role <= ROLE_LINE; role++)
        axes[role] = axis_create(frame, role, lengths[role]);
    axes[ROLE_SLAB].strip_radix = strip_radix(&axes[ROLE_SLAB], &axes[ROLE_ROW]);
}

int axis_frequencies_of(const Axis *axis, int index, int *frequencies)
{
    const bool stitch = index >= axis->half;
    frequencies[0] = stitch ? axis->seam + index - axis->half : index;
    if (axis->mirror.active || index == 0 || index == axis->half - 1)
        return 1;
    frequencies[1] = stitch ? frequencies[0] + STITCH_KINDS : axis->padded - index;
    return 2;
}

SpectrumShape spectrum_shape(const Axis axes[3])
{
    const bool strips = axes[ROLE_SLAB].strip_radix > 0;
    SpectrumShape shape = {.along = strips ? ROLE_ROW : ROLE_SLAB,
                           .across = strips ? ROLE_SLAB : ROLE_ROW};
    const Axis *axis = &axes[shape.along];
    const int line = 64 / sizeof(Complex);
    shape.rows = axes[shape.across].tabled;
    shape.waves =
        max_int(axis->half, min_int((int)round_up(axis->padded / 2, ALIGNMENT), axis->waves));
    /* A strip takes one vector from each row, so rows are an odd number of cache lines apart. */
    shape.stride = (int)round_up(shape.waves + axis->stitches, line) | line;
    return shape;
}
