/* The transforms of a line's stitches; see toeplitz/seam.h. The first STITCH_KINDS lead from the
 * line's end to its start. The others lead back, and under a mirror `fold` stands in for them. */
#ifndef VMOM_TOEPLITZ_ENGINE_STITCHES_H
#define VMOM_TOEPLITZ_ENGINE_STITCHES_H

#include "toeplitz/engine/lines.h"

/* What a node holds. Where a stitch `differs`, the line's sites lie between the nodes, and that is
 * their charge. `inner` is false for the first node, which has no site before it. */
INLINE Value pick(const Value *node, bool differs, bool inner)
{
    if (!differs)
        return *node;
    const Value before = inner ? node[-1] : (Value){0, 0};
    return (Value){before.re - node->re, before.im - node->im};
}

/* The transpose of pick. */
INLINE void put(Value *node, bool differs, bool inner, Value value)
{
    const Real sign = differs ? -1 : 1;
    *node = (Value){node->re + sign * value.re, node->im + sign * value.im};
    if (differs && inner)
        node[-1] = (Value){node[-1].re + value.re, node[-1].im + value.im};
}

INLINE void pick_all(const Axis *axis, bool along, const Value *line, Value *stitches)
{
    const Value *end = line + axis->sites;
#pragma GCC unroll 4
    for (int s = 0; s < STITCH_KINDS; s++) {
        const Stitch stitch = STITCHES[s];
        stitches[s] = pick(end - stitch.back, along && stitch.table, true);
        if (axis->stitches > STITCH_KINDS)
            stitches[STITCH_KINDS + s] = pick(line + stitch.low, along && stitch.table, stitch.low);
    }
}

INLINE void put_all(const Axis *axis, bool along, const Value *restrict stitches,
                    Value *restrict line)
{
#pragma GCC unroll 4
    for (int s = 0; s < STITCH_KINDS; s++)
        put(line + STITCHES[s].low, along && STITCHES[s].table, STITCHES[s].low, stitches[s]);
    if (axis->stitches == STITCH_KINDS)
        return;
#pragma GCC unroll 4
    for (int s = 0; s < STITCH_KINDS; s++)
        put(line + axis->sites - STITCHES[s].back, along && STITCHES[s].table, true,
            stitches[STITCH_KINDS + s]);
}

/* Follows the forward transform of a line. */
INLINE void stitch_forward(const Axis *axis, int component, const Value *line, Value *spectrum)
{
    if (axis->stitches == 0)
        return;
    if (component == axis->along)
        pick_all(axis, true, line, spectrum + axis->seam);
    else
        pick_all(axis, false, line, spectrum + axis->seam);
}

/* Under a mirror, clears a spectrum for the backward transform from the middle to `end`. Stitches
 * that lie there move to its far side. */
INLINE void drop_negative_frequencies(const Axis *axis, Value *spectrum, int end)
{
    if (!axis->mirror.active)
        return;
    if (axis->stitches > 0 && axis->seam < axis->padded)
        memcpy(spectrum + axis->padded, spectrum + axis->seam, STITCH_KINDS * sizeof(Value));
    clear(spectrum + axis->half, end - axis->half);
}

/* Follows the backward transform. */
INLINE void stitch_backward(const Axis *axis, int component, const Value *spectrum, Value *line)
{
    if (axis->stitches == 0)
        return;
    if (component == axis->along)
        put_all(axis, true, spectrum + axis->padded, line);
    else
        put_all(axis, false, spectrum + axis->padded, line);
}

#endif
