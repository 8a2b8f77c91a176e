/* A product on a full cube of sites, for the benchmarks. Collective over all ranks. */
#ifndef VMOM_BENCH_CUBE_H
#define VMOM_BENCH_CUBE_H

#include "base/alloc.h"
#include "scheme/scheme.h"
#include "toeplitz/toeplitz.h"

typedef struct {
    Frame frame;
    Toeplitz *toeplitz;
    Run *runs;
    Mask *mask;
    Complex *in, *out;
} Cube;

static inline Cube cube_create(int side, const Scheme *scheme)
{
    Cube cube = {.frame = frame_create((Box){.n = {side, side, side}}, NULL)};
    cube.toeplitz = toeplitz_create(MPI_COMM_WORLD, &cube.frame, scheme->form);
    Volume table = scheme_table(MPI_COMM_WORLD, scheme, 0.1, cube.frame.whole);
    toeplitz_set_kernel(cube.toeplitz, &table);
    volume_destroy(&table);

    const Box own = volume_slab(MPI_COMM_WORLD, cube.frame.whole, 0);
    const Box rows = {{own.lo[0], 0, 0}, {own.n[0], 3, side}};
    cube.runs = NEW(Run, box_count(rows));
    FOR_BOX (at, rows)
        cube.runs[box_offset(rows, at)] = (Run){{at[0], at[2], 0}, at[1], side};
    cube.mask = mask_create(cube.toeplitz, cube.runs, box_count(rows));
    cube.in = alloc_aligned(3 * box_count(own), sizeof(Complex));
    cube.out = alloc_aligned(3 * box_count(own), sizeof(Complex));
    for (int64_t i = 0; i < 3 * box_count(own); i++)
        cube.in[i] = CMPLX((double)(i % 7), (double)(i % 11));
    return cube;
}

static inline void cube_destroy(Cube *cube)
{
    mask_destroy(cube->mask);
    toeplitz_destroy(cube->toeplitz);
    free(cube->runs);
    free(cube->in);
    free(cube->out);
}

#endif
