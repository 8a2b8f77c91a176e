#include "toeplitz/axis.h"

#include "toeplitz/lengths.h"

_Static_assert(2 * STITCH_KINDS == ALIGNMENT, "a column's stitches are whole vectors");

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

void axes_create(const Frame *frame, KernelForm form, Axis axes[3])
{
    int needed[3], lengths[3];
    for (Role role = ROLE_SLAB; role <= ROLE_LINE; role++)
        needed[role] = 2 * frame->whole.n[frame->axis[role]];
    fast_lengths(needed, form == KERNEL_POTENTIAL, lengths);
    for (Role role = ROLE_SLAB; role <= ROLE_LINE; role++)
        axes[role] = axis_create(frame, role, lengths[role]);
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

int axis_column_stride(const Axis *slab)
{
    return (int)round_up(slab->half, ALIGNMENT) + (slab->stitches > 0 ? ALIGNMENT : 0);
}
