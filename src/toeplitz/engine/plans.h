/* FFTW's plans and the buffers that each thread works in. */
#ifndef VMOM_TOEPLITZ_ENGINE_PLANS_H
#define VMOM_TOEPLITZ_ENGINE_PLANS_H

#include "base/alloc.h"
#include "toeplitz/engine/lines.h"
#include "toeplitz/engine/transform.h"
#include "toeplitz/wisdom.h"

#include <fftw3-mpi.h>

/* Each buffer holds one block of lines. Transforms are out of place, so the zero padding of
 * `padded` and `product` is written once. For columns, `padded` holds the block's three components,
 * column by column, and `result` those of one column. */
typedef struct {
    Value *padded[3], *product, *result[3]; /* for each role; `product` is the line axis's */
    Value *pieces;                          /* the short lines of one line */
    Value *plane; /* a spectral plane, as [component][column position][row frequency] */
} Scratch;

struct Engine {
    Transform transforms[3]; /* for each role */
    Value *differences[3];   /* likewise */
    int64_t *plane_place;    /* of each column position within a component of a plane */
    int threads;
    Scratch *scratch;
};

static void plan_lines(Engine *engine, const Toeplitz *toeplitz, unsigned effort)
{
    for (Role role = ROLE_SLAB; role <= ROLE_LINE; role++)
        engine->transforms[role] =
            transform_create(&toeplitz->axes[role], role == ROLE_SLAB ? 3 : BLOCK, effort);
}

/* Rank 0 times the candidates, unless an earlier run has, and the others take its choice. */
static void tune_lines(Engine *engine, const Toeplitz *toeplitz)
{
    if (toeplitz->rank == 0) {
        char *path = wisdom_path(ENGINE_NAME);
        if (path)
            FFTW(import_wisdom_from_filename)(path);
        char *before = FFTW(export_wisdom_to_string)();
        plan_lines(engine, toeplitz, FFTW_MEASURE);
        char *after = FFTW(export_wisdom_to_string)();
        if (path && before && after && strcmp(before, after) != 0)
            wisdom_save(path, after);
        free(before);
        free(after);
        free(path);
    }
    FFTW(mpi_broadcast_wisdom)(toeplitz->comm);
    if (toeplitz->rank != 0)
        plan_lines(engine, toeplitz, FFTW_MEASURE);
}

static Scratch scratch_create(const Axis axes[3])
{
    Scratch scratch;
    int longest = 0;
    for (Role role = ROLE_SLAB; role <= ROLE_LINE; role++) {
        const int64_t size = (role == ROLE_SLAB ? 3L : 1L) * BLOCK * axes[role].stride;
        scratch.padded[role] = new_values(size);
        scratch.result[role] = new_values(size);
        longest = max_int(longest, axes[role].padded);
    }
    scratch.pieces = new_values(2L * longest);
    scratch.product = new_values((int64_t)BLOCK * axes[ROLE_LINE].stride);
    scratch.plane = new_values(round_up(3L * axes[ROLE_SLAB].count, BLOCK) * axes[ROLE_ROW].stride);
    return scratch;
}

static Engine *engine_create(const Toeplitz *toeplitz, bool tuned)
{
    const Axis *axes = toeplitz->axes;
    Engine *engine = NEW(Engine, 1);
    FFTW(mpi_init)();
    if (tuned)
        tune_lines(engine, toeplitz);
    else
        plan_lines(engine, toeplitz, FFTW_ESTIMATE);
    for (Role role = ROLE_SLAB; role <= ROLE_LINE; role++) {
        engine->differences[role] = new_values(axes[role].stride);
        for (int i = 0; i < axes[role].stride; i++)
            engine->differences[role][i] =
                value_of(i < axes[role].seam ? cexp(2 * PI * I * i / axes[role].padded) - 1 : 1);
    }
    engine->plane_place = NEW(int64_t, axes[ROLE_SLAB].count);
    for (int i = 0; i < axes[ROLE_SLAB].count; i++)
        engine->plane_place[i] = (int64_t)i * axes[ROLE_ROW].stride;
    engine->threads = toeplitz->threads;
    engine->scratch = NEW(Scratch, engine->threads);
    for (int t = 0; t < engine->threads; t++)
        engine->scratch[t] = scratch_create(axes);
    return engine;
}

static void destroy_plans(void **plans)
{
    FFTW(destroy_plan)(plans[EXCHANGE_OUT]);
    FFTW(destroy_plan)(plans[EXCHANGE_BACK]);
}

static void engine_destroy(Engine *engine)
{
    if (!engine)
        return;
    for (Role role = ROLE_SLAB; role <= ROLE_LINE; role++) {
        transform_destroy(&engine->transforms[role]);
        free(engine->differences[role]);
        for (int t = 0; t < engine->threads; t++) {
            free(engine->scratch[t].padded[role]);
            free(engine->scratch[t].result[role]);
        }
    }
    for (int t = 0; t < engine->threads; t++) {
        free(engine->scratch[t].product);
        free(engine->scratch[t].pieces);
        free(engine->scratch[t].plane);
    }
    free(engine->scratch);
    free(engine->plane_place);
    free(engine);
}

/* The transpose of a matrix with a row for each sending rank and a column for each receiving one,
 * whose entries are whole blocks. */
static void exchange(const Toeplitz *toeplitz, void **plans, const Mask *mask, int way, Value *from,
                     Value *to)
{
    if (!plans[way]) {
        const int sides[2] = {toeplitz->plane_ranks, toeplitz->spectral_ranks};
        plans[way] = FFTW(mpi_plan_many_transpose)(
            sides[way], sides[1 - way], mask->slot_size * mask->batch * 2, 1, 1, (Real *)from,
            (Real *)to, toeplitz->comm,
            FFTW_ESTIMATE | FFTW_DESTROY_INPUT | FFTW_MPI_TRANSPOSED_IN | FFTW_MPI_TRANSPOSED_OUT);
    }
    FFTW(mpi_execute_r2r)(plans[way], (Real *)from, (Real *)to);
}

#endif
