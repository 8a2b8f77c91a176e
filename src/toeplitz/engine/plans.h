/* FFTW's plans and the buffers that each thread works in. */
#ifndef VMOM_TOEPLITZ_ENGINE_PLANS_H
#define VMOM_TOEPLITZ_ENGINE_PLANS_H

#include "base/alloc.h"
#include "toeplitz/engine/strip_transform.h"
#include "toeplitz/wisdom.h"

#include <fftw3-mpi.h>

/* Lines are transformed out of place, so the zero padding of `rows`, `lines` and `product` is
 * written once. */
typedef struct {
    Value *rows, *lines;    /* before the forward transform */
    Value *block, *product; /* the spectra of a block of lines, on the way there and back */
    Value *result;          /* rows or lines after the backward transform */
    Value *pieces;          /* the short lines of one */
    Value *plane;           /* a spectral plane, as [component][column position][row frequency] */
    Value *columns;         /* a strip unfolded, or a block of columns as [column][component] */
    Vector *spectra;        /* of the three components of a strip or a column */
} Scratch;

struct Engine {
    Transform lines, rows;
    StripTransform strips; /* or, where the slab axis has no radix for them, */
    Transform columns;
    int64_t *plane_place;  /* of each column position within a component of a plane */
    Value *differences[3]; /* for each role */
    int threads;
    Scratch *scratch;
};

/* Long lines go to FFTW one by one, so that memory can be asked for between them. */
static Transform plan_axis(const Axis *axis, unsigned effort)
{
    return transform_create(axis, axis->padded >= 64 ? 1 : BLOCK, effort);
}

static void plan_lines(Engine *engine, const Toeplitz *toeplitz, unsigned effort)
{
    const Axis *slab = &toeplitz->axes[ROLE_SLAB];
    if (slab->strip_radix > 0)
        engine->strips = strip_transform_create(slab);
    else
        engine->columns = transform_create(slab, 3, effort);
    engine->rows = plan_axis(&toeplitz->axes[ROLE_ROW], effort);
    engine->lines = plan_axis(&toeplitz->axes[ROLE_LINE], effort);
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
    const Axis slab = axes[ROLE_SLAB];
    const int64_t row = axes[ROLE_ROW].stride, line = axes[ROLE_LINE].stride;
    const int longer = max_int(axes[ROLE_ROW].stride, axes[ROLE_LINE].stride);
    const bool strips = slab.strip_radix > 0;
    return (Scratch){.rows = new_values(BLOCK * row),
                     .lines = new_values(BLOCK * line),
                     .block = new_values(BLOCK * line),
                     .product = new_values(BLOCK * line),
                     .result = new_values((int64_t)BLOCK * longer),
                     .pieces = new_values(2L * max_int(longer, slab.stride)),
                     .plane = new_values(round_up(3L * slab.count, BLOCK) * row),
                     .columns = new_values((strips ? WIDTH : 3L * BLOCK) * slab.stride),
                     .spectra = (Vector *)new_values((strips ? 3L * WIDTH : 3) * slab.stride)};
}

static void scratch_destroy(Scratch *scratch)
{
    void *const buffers[] = {scratch->rows,    scratch->lines,   scratch->block,
                             scratch->product, scratch->result,  scratch->pieces,
                             scratch->plane,   scratch->columns, scratch->spectra};
    for (int i = 0; i < COUNT_OF(buffers); i++)
        free(buffers[i]);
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
    transform_destroy(&engine->lines);
    transform_destroy(&engine->rows);
    transform_destroy(&engine->columns);
    strip_transform_destroy(&engine->strips);
    free(engine->plane_place);
    for (Role role = ROLE_SLAB; role <= ROLE_LINE; role++)
        free(engine->differences[role]);
    for (int t = 0; t < engine->threads; t++)
        scratch_destroy(&engine->scratch[t]);
    free(engine->scratch);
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
