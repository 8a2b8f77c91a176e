/* The transforms of a block of padded lines along one axis, by FFTW. */
#ifndef VMOM_TOEPLITZ_ENGINE_TRANSFORM_H
#define VMOM_TOEPLITZ_ENGINE_TRANSFORM_H

#include "toeplitz/engine/prune.h"

#include <fftw3.h>

typedef FFTW(plan) Plan;

enum { FORWARD, BACKWARD };

typedef struct {
    int count, stride; /* of the lines in a block */
    Pruning pruning;
    bool pruned[2]; /* in each direction */
    int span;       /* positions that the forward transform reads */
    Plan plans[2];
} Transform;

static Value *new_values(int64_t count)
{
    return alloc_aligned(count, sizeof(Value));
}

/* A plan takes the whole block or, if pruned, the short lines of one line. */
static Plan plan_direction(const Transform *transform, int length, int direction, unsigned effort)
{
    const Pruning *pruning = &transform->pruning;
    const bool forward = direction == FORWARD;
    FFTW(iodim) along = {length, 1, 1};
    FFTW(iodim) across = {transform->count, transform->stride, transform->stride};
    if (transform->pruned[direction]) {
        const int radix = pruning->radix, room = pruning->room;
        along = (FFTW(iodim)){pruning->piece, forward ? 1 : radix, forward ? radix : 1};
        across = (FFTW(iodim)){radix, forward ? room : 1, forward ? 1 : room};
    }
    /* The planner may run on these, and short lines can take more room than the whole one. */
    const int64_t size = (int64_t)along.n * max_int(along.is, along.os) +
                         (int64_t)across.n * max_int(across.is, across.os);
    Value *in = new_values(size), *out = new_values(size);
    Plan plan = FFTW(plan_guru_dft)(1, &along, 1, &across, (void *)in, (void *)out,
                                    forward ? FFTW_FORWARD : FFTW_BACKWARD, effort);
    free(in);
    free(out);
    return plan;
}

static Transform transform_create(const Axis *axis, int count, unsigned effort)
{
    Transform transform = {.count = count, .stride = axis->stride, .pruning = pruning_create(axis)};
    const int spill = transform.pruning.spill;
    transform.pruned[BACKWARD] = transform.pruning.radix > 1;
    /* In single precision FFTW loses more in spreading the short spectra than pruning gains. */
    transform.pruned[FORWARD] = transform.pruned[BACKWARD] && sizeof(Real) == sizeof(double);
    transform.span = transform.pruned[FORWARD] ? axis->padded / 2 + (spill > 0 ? spill + WIDTH : 0)
                                               : axis->padded;
    for (int direction = FORWARD; direction <= BACKWARD; direction++)
        transform.plans[direction] = plan_direction(&transform, axis->padded, direction, effort);
    return transform;
}

static void transform_destroy(Transform *transform)
{
    FFTW(destroy_plan)(transform->plans[FORWARD]);
    FFTW(destroy_plan)(transform->plans[BACKWARD]);
    free(transform->pruning.twiddles);
}

static void execute(Plan plan, Value *in, Value *out)
{
    FFTW(execute_dft)(plan, (FFTW(complex) *)in, (FFTW(complex) *)out);
}

/* `pieces` is work space for twice a line. */
static void transform_forward(const Transform *transform, Value *lines, Value *spectra,
                              Value *pieces)
{
    if (!transform->pruned[FORWARD]) {
        execute(transform->plans[FORWARD], lines, spectra);
        return;
    }
    for (int64_t b = 0; b < transform->count; b++) {
        split(&transform->pruning, lines + b * transform->stride, pieces);
        execute(transform->plans[FORWARD], pieces, spectra + b * transform->stride);
    }
}

/* Of each line, only the positions below the axis's reach are sure to be written. */
static void transform_backward(const Transform *transform, Value *spectra, Value *lines,
                               Value *pieces)
{
    if (!transform->pruned[BACKWARD]) {
        execute(transform->plans[BACKWARD], spectra, lines);
        return;
    }
    for (int64_t b = 0; b < transform->count; b++) {
        execute(transform->plans[BACKWARD], spectra + b * transform->stride, pieces);
        join(&transform->pruning, pieces, lines + b * transform->stride);
    }
}

#endif
