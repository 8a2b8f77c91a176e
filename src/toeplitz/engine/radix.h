/* FFTW cannot skip the half of a line that is padding. So a line of length M = R L is first split
 * into R short ones, from its first half alone, and FFTW transforms those. With w = exp(-2 pi j/M),
 *
 *     X[R k + q] = sum_i w^(R k i) y_q[i]         y_q[i] = w^(q i) sum_p w^(L q p) x[i + L p]
 *
 * for i < L and p < R/2. The way back is the adjoint. Here are the sums over p, lane by lane. */
#ifndef VMOM_TOEPLITZ_ENGINE_RADIX_H
#define VMOM_TOEPLITZ_ENGINE_RADIX_H

#include "base/box.h"
#include "base/vector.h"

#include <math.h>

enum { MOST_RADIX = 16 };

/* Each radix is compiled by itself, so that its vectors stay in registers. */
#define WITH_RADIX(radix, step, ...)                                                               \
    ((radix) == 2   ? step(2, __VA_ARGS__)                                                         \
     : (radix) == 4 ? step(4, __VA_ARGS__)                                                         \
     : (radix) == 8 ? step(8, __VA_ARGS__)                                                         \
                    : step(MOST_RADIX, __VA_ARGS__))

/* Times exp(j pi sign eighths / 8), for fewer than eight. The compiler knows both numbers. */
INLINE Vector turned(Vector v, int sign, int eighths)
{
    static const double sines[] = {0, 0.38268343236508977, M_SQRT1_2, 0.92387953251128676, 1};
    const Real sine = (Real)(sign * sines[min_int(eighths, 8 - eighths)]);
    const Real cosine = (Real)(eighths < 4 ? sines[4 - eighths] : -sines[eighths - 4]);
    const Vector across = sine * (Vector){EACH_LANE(LANE_SIGN)} * SHUFFLE(v, v, LANE_SWAPPED);
    return eighths == 0 ? v : eighths == 4 ? across : across + cosine * v;
}

/* The butterflies leave q at the place that has its bits in reverse. */
INLINE int piece_at(int place, int radix)
{
    return (place % 2 * 8 + place / 2 % 2 * 4 + place / 4 % 2 * 2 + place / 8) /
           (MOST_RADIX / radix);
}

/* One level within each half of v; the level across the halves is the one that is pruned. */
INLINE void butterflies(Vector v[], int radix, int gap, bool forward)
{
#pragma GCC unroll 16
    for (int p = 0; p < radix; p++) {
        if (gap >= radix / 2 || p & gap)
            continue;
        const int eighths = p % gap * 8 / gap;
        const Vector a = v[p], b = forward ? v[p + gap] : turned(v[p + gap], 1, eighths);
        v[p] = a + b;
        v[p + gap] = forward ? turned(a - b, -1, eighths) : a - b;
    }
}

/* From x[i + L p] in v[p] to the sums. If the line `spills` past its middle, p = R/2 counts too. */
INLINE void fan_out(Vector v[], int radix, bool spills)
{
    const int half = radix / 2;
    const Vector first = v[0], beyond = v[half];
#pragma GCC unroll 8
    for (int p = 0; p < half; p++)
        v[p + half] = turned(v[p], -1, 16 * p / radix);
    if (spills) {
        v[0] = first + beyond;
        v[half] = first - beyond;
    }
#pragma GCC unroll 3
    for (int level = 2; level >= 0; level--)
        butterflies(v, radix, 1 << level, true);
}

/* The adjoint, up to and including p = R/2. */
INLINE void fan_in(Vector v[], int radix)
{
    const int half = radix / 2;
#pragma GCC unroll 3
    for (int level = 0; level <= 2; level++)
        butterflies(v, radix, 1 << level, false);
    const Vector beyond = v[0] - v[half];
#pragma GCC unroll 8
    for (int p = 0; p < half; p++)
        v[p] += turned(v[p + half], 1, 16 * p / radix);
    v[half] = beyond;
}

#endif
