/* One product: its passes in order, and the exchanges between them. */
#ifndef VMOM_TOEPLITZ_ENGINE_PRODUCT_H
#define VMOM_TOEPLITZ_ENGINE_PRODUCT_H

#include "base/shared_memory.h"
#include "toeplitz/engine/line_pass.h"
#include "toeplitz/engine/plane_pass.h"

static void meet(const Toeplitz *toeplitz)
{
    if (toeplitz->shared_bytes > 0)
        shared_memory_meet(toeplitz->comm);
}

static void finish_in_batches(const Pass *pass, void **plans)
{
    const Toeplitz *toeplitz = pass->toeplitz;
    const Mask *mask = pass->mask;
    Value *work = toeplitz->work, *arrived = work + mask->arrival;
    for (int batch = 0; batch < mask->batches; batch++) {
        const int done = min_int(batch * mask->batch, toeplitz->slot_count);
        Value *leaving = work + batch * mask->region_size;
        exchange(toeplitz, plans, mask, EXCHANGE_OUT, leaving, arrived);
        finish_planes(pass, toeplitz->slot_frequency + done,
                      min_int(mask->batch, toeplitz->slot_count - done), arrived);
        exchange(toeplitz, plans, mask, EXCHANGE_BACK, arrived, leaving);
    }
}

static void engine_apply(Engine *engine, const Toeplitz *toeplitz, void **plans, const Mask *mask,
                         const Complex *in, Complex *out)
{
    const Pass pass = {engine, toeplitz, mask};
    meet(toeplitz); /* the last product may have had another layout */
#pragma omp parallel num_threads(engine->threads)
    {
#pragma omp for schedule(static) nowait
        for (int64_t first = 0; first < mask->row_count; first += BLOCK)
            lines_forward(&pass, first, in);
        finish_streaming();
    }

    meet(toeplitz);
    if (sees_all_rows(toeplitz))
        finish_planes(&pass, toeplitz->slot_frequency, toeplitz->slot_count,
                      (Value *)toeplitz->work + mask->arrival);
    else
        finish_in_batches(&pass, plans);
    meet(toeplitz);

#pragma omp parallel for num_threads(engine->threads) schedule(static)
    for (int64_t first = 0; first < mask->row_count; first += BLOCK)
        lines_backward(&pass, first, out);
}

const EngineKind ENGINE_KIND = {sizeof(Value), engine_create, engine_destroy, engine_apply,
                                destroy_plans};

#endif
