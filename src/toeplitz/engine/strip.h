/* WIDTH neighbouring columns of one component of a plane. Each lane of a vector is one column, so
 * columns are never transposed. This is for them what lines.h and stitches.h are for lines. */
#ifndef VMOM_TOEPLITZ_ENGINE_STRIP_H
#define VMOM_TOEPLITZ_ENGINE_STRIP_H

#include "toeplitz/engine/lines.h"

/* Positions outside the `count` that it holds read as zero, and take nothing. */
typedef struct {
    Value *values;
    int64_t stride;
    int count;
} Strip;

INLINE Vector strip_get(Strip strip, int i)
{
    return (unsigned)i < (unsigned)strip.count ? load(strip.values + i * strip.stride)
                                               : (Vector){0};
}

INLINE void strip_set(Strip strip, int i, Vector v)
{
    if ((unsigned)i < (unsigned)strip.count)
        store(strip.values + i * strip.stride, v);
}

/* Completes the kept part with its mirror image, to all of `whole`. */
static void strip_unfold(Strip kept, Real sign, Strip whole)
{
    const int sum = whole.count - 1;
    for (int i = 0; i < sum - i; i++) {
        const Vector v = strip_get(kept, i);
        strip_set(whole, i, v);
        strip_set(whole, sum - i, sign * v);
    }
    if (sum % 2 == 0)
        strip_set(whole, sum / 2, middle_weight(sign) * strip_get(kept, sum / 2));
}

static void strip_fold(Strip whole, Real sign, Strip kept)
{
    const int sum = whole.count - 1;
    for (int i = 0; i < sum - i; i++)
        strip_set(kept, i, strip_get(whole, i) + sign * strip_get(whole, sum - i));
    if (sum % 2 == 0)
        strip_set(kept, sum / 2, middle_weight(sign) * strip_get(whole, sum / 2));
}

/* The node that a stitch picks from. It adds to that of the stitch which leads the other way. */
INLINE int stitch_node(const Axis *axis, int s)
{
    const Stitch stitch = STITCHES[s % STITCH_KINDS];
    return s < STITCH_KINDS ? axis->sites - stitch.back : stitch.low;
}

/* `along` is for the component along the columns, whose sites lie between the nodes. */
static void strip_pick(const Axis *axis, bool along, Strip strip, Vector *stitches)
{
#pragma GCC unroll 8
    for (int s = 0; s < axis->stitches; s++) {
        const int node = stitch_node(axis, s);
        const Vector here = strip_get(strip, node);
        const bool differs = along && STITCHES[s % STITCH_KINDS].table;
        stitches[s] = differs ? strip_get(strip, node - 1) - here : here;
    }
}

static void strip_put(const Axis *axis, bool along, const Vector *stitches, Strip strip)
{
#pragma GCC unroll 8
    for (int s = 0; s < axis->stitches; s++) {
        const int node = stitch_node(axis, s ^ STITCH_KINDS);
        const bool differs = along && STITCHES[s % STITCH_KINDS].table;
        strip_set(strip, node, strip_get(strip, node) + (differs ? -stitches[s] : stitches[s]));
        if (differs)
            strip_set(strip, node - 1, strip_get(strip, node - 1) + stitches[s]);
    }
}

#endif
