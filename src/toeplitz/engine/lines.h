/* Moving values into and out of the contiguous lines that FFTW is fastest on. */
#ifndef VMOM_TOEPLITZ_ENGINE_LINES_H
#define VMOM_TOEPLITZ_ENGINE_LINES_H

#include "base/vector.h"
#include "toeplitz/layout.h"

#include <math.h>

/* Lines go to and from their slots this many at a time: one value of each fills a cache line. */
enum { BLOCK = 64 / sizeof(Value) };

INLINE void clear(Value *values, int64_t count)
{
    memset(values, 0, (size_t)count * sizeof(Value));
}

/* Clears whole vectors, from the first at or after `from` to the one that reaches `end`. */
INLINE void clear_vectors(Value *line, int from, int end)
{
    for (int i = (from + WIDTH - 1) / WIDTH * WIDTH; i < end; i += WIDTH) {
        store(line + i, (Vector){0});
        __asm__ volatile(""); /* or the compiler makes a call to memset of it */
    }
}

/* Lines are too short for a call to memcpy to pay. */
INLINE void copy(Value *to, const Value *from, int count)
{
    if (count < WIDTH) {
        memcpy(to, from, (size_t)count * sizeof(Value));
        return;
    }
    for (int i = 0; i + WIDTH < count; i += WIDTH) {
        store(to + i, load(from + i));
        __asm__ volatile(""); /* or the compiler makes a memcpy of it again */
    }
    store(to + count - WIDTH, load(from + count - WIDTH));
}

INLINE void prefetch(const void *start, size_t bytes)
{
    for (size_t at = 0; at < bytes; at += 64)
        __builtin_prefetch((const char *)start + at, 0, 2);
}

/* As in copy, the last vector overlaps the one before. */
INLINE void narrow(Value *to, const Complex *from, int count)
{
    for (int i = 0; i < count && count < WIDTH; i++)
        to[i] = value_of(from[i]);
    for (int i = 0; i < count && count >= WIDTH; i += WIDTH)
        store(to + min_int(i, count - WIDTH), load_complex(from + min_int(i, count - WIDTH)));
}

INLINE void widen(Complex *to, const Value *from, int count)
{
    for (int i = 0; i < count && count < WIDTH; i++)
        to[i] = CMPLX(from[i].re, from[i].im);
    for (int i = 0; i < count && count >= WIDTH; i += WIDTH)
        store_complex(to + min_int(i, count - WIDTH), load(from + min_int(i, count - WIDTH)));
}

INLINE void gather_tile(Value *lines, int64_t stride, const Value *base, const int64_t *place,
                        int count)
{
    for (int b = 0; b < BLOCK; b += WIDTH) {
        Vector tile[WIDTH];
#pragma GCC unroll 8
        for (int i = 0; i < WIDTH; i++)
            tile[i] = i < count ? load(base + place[i] + b) : (Vector){0};
        transpose(tile);
#pragma GCC unroll 8
        for (int i = 0; i < WIDTH; i++)
            store(lines + (b + i) * stride, tile[i]);
    }
}

INLINE void scatter_tile(const Value *lines, int64_t stride, Value *base, const int64_t *place,
                         int count, bool streaming)
{
    for (int b = 0; b < BLOCK; b += WIDTH) {
        Vector tile[WIDTH];
#pragma GCC unroll 8
        for (int i = 0; i < WIDTH; i++)
            tile[i] = load(lines + (b + i) * stride);
        transpose(tile);
#pragma GCC unroll 8
        for (int i = 0; i < WIDTH; i++)
            if (i < count && streaming)
                stream(base + place[i] + b, tile[i]);
            else if (i < count)
                store(base + place[i] + b, tile[i]);
    }
}

/* lines[b][i] = base[place[i] + b] for i < count, and zero from there to the end of a vector. */
static void gather(Value *lines, int64_t stride, const Value *base, const int64_t *place, int count)
{
    int i = 0;
    for (; i + WIDTH <= count; i += WIDTH)
        gather_tile(lines + i, stride, base, place + i, WIDTH);
    if (i < count)
        gather_tile(lines + i, stride, base, place + i, count - i);
}

static void scatter(const Value *lines, int64_t stride, Value *base, const int64_t *place,
                    int count, bool streaming)
{
    int i = 0;
    for (; i + WIDTH <= count; i += WIDTH)
        scatter_tile(lines + i, stride, base, place + i, WIDTH, streaming);
    if (i < count)
        scatter_tile(lines + i, stride, base, place + i, count - i, streaming);
}

/* A site on the mirror is its own image, so its unit vector has no factor 1/sqrt(2). */
INLINE Real middle_weight(Real sign)
{
    return sign > 0 ? (Real)M_SQRT2 : 0;
}

INLINE void weigh_middle(Value *line, int sum, Real sign)
{
    const Real weight = middle_weight(sign);
    if (sum % 2 == 0)
        line[sum / 2] = (Value){weight * line[sum / 2].re, weight * line[sum / 2].im};
}

/* Completes a line with its mirror image. */
INLINE void unfold(Value *line, const Mirror *mirror, int component)
{
    if (!mirror->active)
        return;
    const int sum = mirror->sum[component], below = (sum + 1) / 2;
    const Real sign = (Real)mirror->sign[component];
    int i = 0;
    for (; i + WIDTH <= below; i += WIDTH)
        store(line + sum - i - WIDTH + 1, sign * reversed(load(line + i)));
    for (; i < below; i++)
        line[sum - i] = (Value){sign * line[i].re, sign * line[i].im};
    weigh_middle(line, sum, sign);
}

/* The transpose of unfold. It also stands in for the negative frequencies, which were left out. */
INLINE void fold(Value *line, const Mirror *mirror, int component)
{
    if (!mirror->active)
        return;
    const int sum = mirror->sum[component], below = (sum + 1) / 2;
    const Real sign = (Real)mirror->sign[component];
    int i = 0;
    for (; i + WIDTH <= below; i += WIDTH)
        store(line + i, load(line + i) + sign * reversed(load(line + sum - i - WIDTH + 1)));
    for (; i < below; i++) {
        line[i].re += sign * line[sum - i].re;
        line[i].im += sign * line[sum - i].im;
    }
    weigh_middle(line, sum, sign);
}

#endif
