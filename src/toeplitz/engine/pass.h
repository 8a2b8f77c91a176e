/* What each pass of a product works with. */
#ifndef VMOM_TOEPLITZ_ENGINE_PASS_H
#define VMOM_TOEPLITZ_ENGINE_PASS_H

#include "base/parallel.h"
#include "toeplitz/engine/plans.h"

/* Memory is asked for this many lines early, and a line's share at a time, so that it arrives while
 * FFTW works. Larger bursts would stall, or be dropped. */
enum { AHEAD = 4 };

typedef struct {
    const Engine *engine;
    const Toeplitz *toeplitz;
    const Mask *mask;
} Pass;

static const Scratch *own_scratch(const Pass *pass)
{
    return &pass->engine->scratch[parallel_thread()];
}

/* How many of `most` there are from `first` on, before `end`. */
INLINE int share_of(int most, int64_t first, int64_t end)
{
    return (int)(end - first < most ? end - first : most);
}

#endif
