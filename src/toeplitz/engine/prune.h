/* Splits a contiguous line into short ones and joins it again; see radix.h. */
#ifndef VMOM_TOEPLITZ_ENGINE_PRUNE_H
#define VMOM_TOEPLITZ_ENGINE_PRUNE_H

#include "base/alloc.h"
#include "toeplitz/axis.h"
#include "toeplitz/engine/radix.h"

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

INLINE void split_by(int radix, Pruning pruning, const Value *line, Value *pieces)
{
    const int64_t half = radix / 2;
    const Factor *twiddles = pruning.twiddles;
    for (int next = 0; next < pruning.piece; next += WIDTH, twiddles += radix) {
        const int i = vector_start(pruning.piece, next);
        Vector v[MOST_RADIX];
#pragma GCC unroll 8
        for (int p = 0; p < half; p++)
            v[p] = load(line + i + (int64_t)p * pruning.piece);
        v[half] = i < pruning.spill ? load(line + i + half * pruning.piece) : (Vector){0};
        fan_out(v, radix, i < pruning.spill);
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
        fan_in(v, radix);
        if (i < pruning.spill)
            store(line + i + half * pruning.piece, v[half]);
#pragma GCC unroll 8
        for (int p = 0; p < half; p++)
            store(line + i + (int64_t)p * pruning.piece, v[p]);
    }
}

static void split(const Pruning *pruning, const Value *line, Value *pieces)
{
    WITH_RADIX(pruning->radix, split_by, *pruning, line, pieces);
}

static void join(const Pruning *pruning, const Value *pieces, Value *line)
{
    WITH_RADIX(pruning->radix, join_by, *pruning, pieces, line);
}

#endif
