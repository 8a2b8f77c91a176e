/* FFTW cannot skip the half of a line that is padding. So a line of length M = R L is first split
 * into R short ones, from its first half alone, and FFTW transforms those. With w = exp(-2 pi j/M),
 *
 *     X[R k + q] = sum_i w^(R k i) y_q[i]         y_q[i] = w^(q i) sum_p w^(L q p) x[i + L p]
 *
 * for i < L and p < R/2. The way back is the adjoint. */
#ifndef VMOM_TOEPLITZ_ENGINE_PRUNE_H
#define VMOM_TOEPLITZ_ENGINE_PRUNE_H

#include "base/alloc.h"
#include "base/vector.h"
#include "toeplitz/axis.h"

enum { MOST_RADIX = 16 };

typedef struct {
    int radix, piece; /* R and L. A radix of 1 leaves the whole line to FFTW */
    int room;         /* between short lines in a buffer */
    int spill;        /* sites of a stitched line that lie past its middle */
    Factor *twiddles; /* w^(q i), as [vector of i][q] */
} Pruning;

/* Pruning pays where FFTW has one quick codelet for a short line, and our vectors are the wider. */
static int choose_radix(int length)
{
    static const int pieces[] = {12, 14, 16, 20, 32};
    for (int i = 0; i < COUNT_OF(pieces) && VECTOR_BYTES == 64; i++)
        for (int radix = 4; radix <= MOST_RADIX; radix *= 2)
            if (radix * pieces[i] == length)
                return radix;
    return 1;
}

/* The last vector of a short line overlaps the one before. */
INLINE int vector_start(int piece, int i)
{
    return min_int(i, piece - WIDTH);
}

static Pruning pruning_create(const Axis *axis)
{
    const int radix = choose_radix(axis->padded), piece = axis->padded / radix;
    Pruning pruning = {.radix = radix,
                       .piece = piece,
                       .room = (int)round_up(piece, WIDTH),
                       .spill = axis->reach - axis->padded / 2};
    const int count = radix > 1 ? pruning.room / WIDTH * radix : 0;
    pruning.twiddles = alloc_aligned(count, sizeof(Factor));
    for (int n = 0; n < count; n++) {
        const int q = n % radix, start = vector_start(piece, n / radix * WIDTH);
        Value lanes[WIDTH];
        for (int i = 0; i < WIDTH; i++)
            lanes[i] = value_of(cexp(-2 * PI * I * q * (start + i) / axis->padded));
        pruning.twiddles[n] = factor_of(load(lanes));
    }
    return pruning;
}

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

INLINE void split_by(int radix, Pruning pruning, const Value *line, Value *pieces)
{
    const int64_t half = radix / 2;
    const Factor *twiddles = pruning.twiddles;
    for (int next = 0; next < pruning.piece; next += WIDTH, twiddles += radix) {
        const int i = vector_start(pruning.piece, next);
        Vector v[MOST_RADIX];
#pragma GCC unroll 8
        for (int p = 0; p < half; p++) {
            v[p] = load(line + i + (int64_t)p * pruning.piece);
            v[p + half] = turned(v[p], -1, 16 * p / radix);
        }
        if (i < pruning.spill) {
            const Vector beyond = load(line + i + half * pruning.piece);
            v[0] += beyond;
            v[half] -= beyond;
        }
#pragma GCC unroll 3
        for (int level = 2; level >= 0; level--)
            butterflies(v, radix, 1 << level, true);
#pragma GCC unroll 16
        for (int p = 0; p < radix; p++) {
            const int64_t q = piece_at(p, radix);
            store(pieces + q * pruning.room + i, q == 0 ? v[p] : times(twiddles[q], v[p]));
        }
    }
}

INLINE void join_by(int radix, Pruning pruning, const Value *pieces, Value *line)
{
    const int64_t half = radix / 2;
    const Factor *twiddles = pruning.twiddles;
    for (int next = 0; next < pruning.piece; next += WIDTH, twiddles += radix) {
        const int i = vector_start(pruning.piece, next);
        Vector v[MOST_RADIX];
#pragma GCC unroll 16
        for (int p = 0; p < radix; p++) {
            const int64_t q = piece_at(p, radix);
            const Vector given = load(pieces + q * pruning.room + i);
            v[p] = q == 0 ? given : times_conjugate(twiddles[q], given);
        }
#pragma GCC unroll 3
        for (int level = 0; level <= 2; level++)
            butterflies(v, radix, 1 << level, false);
        if (i < pruning.spill)
            store(line + i + half * pruning.piece, v[0] - v[half]);
#pragma GCC unroll 8
        for (int p = 0; p < half; p++)
            store(line + i + (int64_t)p * pruning.piece,
                  v[p] + turned(v[p + half], 1, 16 * p / radix));
    }
}

/* Each radix is compiled by itself, so that v stays in registers. */
static void split(const Pruning *pruning, const Value *line, Value *pieces)
{
    if (pruning->radix == 4)
        split_by(4, *pruning, line, pieces);
    else if (pruning->radix == 8)
        split_by(8, *pruning, line, pieces);
    else
        split_by(MOST_RADIX, *pruning, line, pieces);
}

static void join(const Pruning *pruning, const Value *pieces, Value *line)
{
    if (pruning->radix == 4)
        join_by(4, *pruning, pieces, line);
    else if (pruning->radix == 8)
        join_by(8, *pruning, pieces, line);
    else
        join_by(MOST_RADIX, *pruning, pieces, line);
}

#endif
