/* The processor's widest vectors, as interleaved complex values of type Real. The file that
 * includes this one chooses the precision, by first defining Real and REAL_BYTES. */
#ifndef VMOM_BASE_VECTOR_H
#define VMOM_BASE_VECTOR_H

#include "base/constants.h"

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#if defined(__AVX512F__)
#define VECTOR_BYTES 64
#elif defined(__AVX__)
#define VECTOR_BYTES 32
#else
#define VECTOR_BYTES 16
#endif

/* The few instructions that the compiler's own vectors cannot ask for. */
#if VECTOR_BYTES == 64 && REAL_BYTES == 8
#define INTRINSIC(name) _mm512_##name##_pd
#elif VECTOR_BYTES == 64
#define INTRINSIC(name) _mm512_##name##_ps
#elif defined(__FMA__) && REAL_BYTES == 8
#define INTRINSIC(name) _mm256_##name##_pd
#elif defined(__FMA__)
#define INTRINSIC(name) _mm256_##name##_ps
#endif

#ifdef INTRINSIC
#include <immintrin.h>
#endif

#if VECTOR_BYTES / REAL_BYTES == 2
#define EACH_LANE(f) f(0), f(1)
#elif VECTOR_BYTES / REAL_BYTES == 4
#define EACH_LANE(f) f(0), f(1), f(2), f(3)
#elif VECTOR_BYTES / REAL_BYTES == 8
#define EACH_LANE(f) f(0), f(1), f(2), f(3), f(4), f(5), f(6), f(7)
#else
#define EACH_LANE(f)                                                                               \
    f(0), f(1), f(2), f(3), f(4), f(5), f(6), f(7), f(8), f(9), f(10), f(11), f(12), f(13), f(14), \
        f(15)
#endif

typedef struct {
    Real re, im;
} Value;

typedef Real Vector __attribute__((vector_size(VECTOR_BYTES)));
/* As many lanes, in double precision. */
typedef double Wide __attribute__((vector_size(VECTOR_BYTES / REAL_BYTES * 8)));

enum { LANES = VECTOR_BYTES / REAL_BYTES, WIDTH = LANES / 2 };

#define INLINE static inline __attribute__((always_inline))

/* Lane i of the result is lane f(i) of a followed by b. */
#if defined(__clang__)
#define SHUFFLE(a, b, f) __builtin_shufflevector(a, b, EACH_LANE(f))
#else
typedef __typeof__(((Vector){0} < (Vector){0})[0]) Lanes __attribute__((vector_size(VECTOR_BYTES)));
#define SHUFFLE(a, b, f) __builtin_shuffle(a, b, (Lanes){EACH_LANE(f)})
#endif

#define LANE_SWAPPED(i) ((i) ^ 1)
#define LANE_PART(i) ((i) % 2)
#define LANE_REAL(i) ((i) & ~1)
#define LANE_IMAGINARY(i) ((i) | 1)
#define LANE_REVERSED(i) (LANES - 2 - LANE_REAL(i) + (i) % 2)
#define LANE_ZIP_LOW(i) ((i) / 4 * 2 + (i) % 2 + (i) / 2 % 2 * LANES)
#define LANE_ZIP_HIGH(i) (LANE_ZIP_LOW(i) + WIDTH)
#define LANE_SIGN(i) ((i) % 2 ? 1 : -1)

INLINE Vector load(const Value *from)
{
    Vector v;
    memcpy(&v, from, sizeof v);
    return v;
}

INLINE void store(Value *to, Vector v)
{
    memcpy(to, &v, sizeof v);
}

/* Writes an aligned vector past the caches, which saves reading what it replaces. A thread calls
 * finish_streaming before another reads what it has written so. */
INLINE void stream(Value *to, Vector v)
{
#ifdef INTRINSIC
    INTRINSIC(stream)((Real *)to, v);
#else
    store(to, v);
#endif
}

INLINE void finish_streaming(void)
{
#ifdef INTRINSIC
    _mm_sfence();
#endif
}

INLINE Vector load_complex(const Complex *from)
{
    Wide wide;
    memcpy(&wide, from, sizeof wide);
    return __builtin_convertvector(wide, Vector);
}

INLINE void store_complex(Complex *to, Vector v)
{
    const Wide wide = __builtin_convertvector(v, Wide);
    memcpy(to, &wide, sizeof wide);
}

INLINE Value value_of(Complex z)
{
    return (Value){(Real)creal(z), (Real)cimag(z)};
}

INLINE Vector repeated(Value z)
{
    const Vector first = {z.re, z.im};
    return SHUFFLE(first, first, LANE_PART);
}

INLINE Vector reversed(Vector v)
{
    return SHUFFLE(v, v, LANE_REVERSED);
}

/* Complex values spread out so that multiplying by them takes two products and one shuffle. */
typedef struct {
    Vector re, im;
} Factor;

INLINE Factor factor_of(Vector v)
{
    return (Factor){SHUFFLE(v, v, LANE_REAL),
                    SHUFFLE(v, v, LANE_IMAGINARY) * (Vector){EACH_LANE(LANE_SIGN)}};
}

INLINE Factor factor_of_value(Value z)
{
    return (Factor){z.re - (Vector){0}, z.im * (Vector){EACH_LANE(LANE_SIGN)}};
}

INLINE Vector times(Factor f, Vector v)
{
    return f.re * v + f.im * SHUFFLE(v, v, LANE_SWAPPED);
}

INLINE Vector times_conjugate(Factor f, Vector v)
{
    return f.re * v - f.im * SHUFFLE(v, v, LANE_SWAPPED);
}

/* Written out, so that each is two fused products. */
INLINE Vector plus_times(Vector sum, Factor f, Vector v)
{
    return sum + f.re * v + f.im * SHUFFLE(v, v, LANE_SWAPPED);
}

INLINE Vector minus_times(Vector sum, Factor f, Vector v)
{
    return sum - f.re * v - f.im * SHUFFLE(v, v, LANE_SWAPPED);
}

/* Every lane times one value, or times its conjugate, where a Factor would be used only once. */
INLINE Vector times_value(Value z, bool conjugate, Vector v)
{
    const Vector re = z.re - (Vector){0}, across = z.im * SHUFFLE(v, v, LANE_SWAPPED);
#ifdef INTRINSIC
    return conjugate ? INTRINSIC(fmsubadd)(re, v, across) : INTRINSIC(fmaddsub)(re, v, across);
#else
    return re * v + across * ((Real)(conjugate ? -1 : 1) * (Vector){EACH_LANE(LANE_SIGN)});
#endif
}

/* Of a square of values, by repeated perfect shuffles. */
INLINE void transpose(Vector tile[WIDTH])
{
#pragma GCC unroll 4
    for (int round = 1; round < WIDTH; round *= 2) {
        Vector zipped[WIDTH];
#pragma GCC unroll 8
        for (int i = 0; i < WIDTH; i++) {
            const Vector a = tile[i / 2], b = tile[i / 2 + WIDTH / 2];
            zipped[i] = i % 2 ? SHUFFLE(a, b, LANE_ZIP_HIGH) : SHUFFLE(a, b, LANE_ZIP_LOW);
        }
#pragma GCC unroll 8
        for (int i = 0; i < WIDTH; i++)
            tile[i] = zipped[i];
    }
}

#endif
