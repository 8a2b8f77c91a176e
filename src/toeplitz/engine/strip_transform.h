/* The transforms of a strip of columns: split as in radix.h, straight from the plane, and then by
 * FFTW in place. A spectrum is one vector for each frequency, and then one for each stitch. */
#ifndef VMOM_TOEPLITZ_ENGINE_STRIP_TRANSFORM_H
#define VMOM_TOEPLITZ_ENGINE_STRIP_TRANSFORM_H

#include "toeplitz/engine/strip.h"
#include "toeplitz/engine/transform.h"

typedef struct {
    const Axis *axis;
    int radix, piece; /* R and L */
    Value *twiddles;  /* w^(q i), as [i][q] */
    Plan plans[2];
} StripTransform;

/* Under a mirror, short line R - q only repeats the frequencies of q with the other sign. */
INLINE int strip_pieces(const StripTransform *transform)
{
    return transform->axis->mirror.active ? transform->radix / 2 + 1 : transform->radix;
}

/* One codelet does the work, so timing candidates could only choose a worse one. */
static StripTransform strip_transform_create(const Axis *axis)
{
    const int radix = axis->strip_radix;
    StripTransform transform = {.axis = axis, .radix = radix, .piece = axis->padded / radix};
    transform.twiddles = NEW(Value, axis->padded);
    for (int n = 0; n < axis->padded; n++) {
        const int i = n / radix, q = n % radix;
        transform.twiddles[n] = value_of(cexp(-2 * PI * I * q * i / axis->padded));
    }
    const FFTW(iodim) along = {transform.piece, radix * WIDTH, radix * WIDTH};
    const FFTW(iodim) across = {strip_pieces(&transform) * WIDTH, 1, 1};
    Value *spectrum = new_values((int64_t)axis->padded * WIDTH);
    for (int direction = FORWARD; direction <= BACKWARD; direction++)
        transform.plans[direction] =
            FFTW(plan_guru_dft)(1, &along, 1, &across, (void *)spectrum, (void *)spectrum,
                                direction == FORWARD ? FFTW_FORWARD : FFTW_BACKWARD, FFTW_ESTIMATE);
    free(spectrum);
    return transform;
}

static void strip_transform_destroy(StripTransform *transform)
{
    FFTW(destroy_plan)(transform->plans[FORWARD]);
    FFTW(destroy_plan)(transform->plans[BACKWARD]);
    free(transform->twiddles);
}

INLINE void split_strip(int radix, const StripTransform *transform, Strip strip, Vector *pieces)
{
    const int half = radix / 2, piece = transform->piece;
    const Value *twiddles = transform->twiddles;
    for (int i = 0; i < piece; i++, twiddles += radix, pieces += radix) {
        Vector v[MOST_RADIX];
#pragma GCC unroll 9
        for (int p = 0; p <= half; p++)
            v[p] = strip_get(strip, i + p * piece);
#pragma GCC unroll 8
        for (int p = 0; p < half; p++) /* the next strip */
            __builtin_prefetch(strip.values + (i + p * piece) * strip.stride + WIDTH, 0, 2);
        fan_out(v, radix, i + half * piece < strip.count);
#pragma GCC unroll 16
        for (int p = 0; p < radix; p++) {
            const int q = piece_at(p, radix);
            pieces[q] = q == 0 ? v[p] : times_value(twiddles[q], false, v[p]);
        }
    }
}

INLINE void join_strip(int radix, const StripTransform *transform, const Vector *pieces,
                       Strip strip)
{
    const int half = radix / 2, piece = transform->piece;
    const Value *twiddles = transform->twiddles;
    for (int i = 0; i < piece; i++, twiddles += radix, pieces += radix) {
        Vector v[MOST_RADIX];
#pragma GCC unroll 16
        for (int p = 0; p < radix; p++) {
            const int q = piece_at(p, radix);
            v[p] = q == 0 ? pieces[q] : times_value(twiddles[q], true, pieces[q]);
        }
        fan_in(v, radix);
#pragma GCC unroll 9
        for (int p = 0; p <= half; p++)
            strip_set(strip, i + p * piece, v[p]);
    }
}

/* `room` holds a strip that is unfolded. */
static void strip_forward(const StripTransform *transform, int component, Strip kept, Value *room,
                          Vector *spectrum)
{
    const Axis *axis = transform->axis;
    Strip strip = kept;
    if (axis->mirror.active) {
        strip = (Strip){room, WIDTH, axis->mirror.sum[component] + 1};
        strip_unfold(kept, (Real)axis->mirror.sign[component], strip);
    }
    WITH_RADIX(transform->radix, split_strip, transform, strip, spectrum);
    strip_pick(axis, component == axis->along, strip, spectrum + axis->padded);
    execute(transform->plans[FORWARD], (Value *)spectrum, (Value *)spectrum);
}

static void strip_backward(const StripTransform *transform, int component, Vector *spectrum,
                           Value *room, Strip kept)
{
    const Axis *axis = transform->axis;
    const Strip strip =
        axis->mirror.active ? (Strip){room, WIDTH, axis->mirror.sum[component] + 1} : kept;
    execute(transform->plans[BACKWARD], (Value *)spectrum, (Value *)spectrum);
    WITH_RADIX(transform->radix, join_strip, transform, spectrum, strip);
    strip_put(axis, component == axis->along, spectrum + axis->padded, strip);
    if (axis->mirror.active)
        strip_fold(strip, (Real)axis->mirror.sign[component], kept);
}

#endif
