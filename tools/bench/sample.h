/* A product on a full cube of sites or on a sphere's, for the benchmarks. Collective. */
#ifndef VMOM_BENCH_SAMPLE_H
#define VMOM_BENCH_SAMPLE_H

#include "base/alloc.h"
#include "scheme/scheme.h"
#include "toeplitz/toeplitz.h"

#include <math.h>

typedef enum { CUBE, SPHERE } Outline;

typedef struct {
    Frame frame;
    Toeplitz *toeplitz;
    Run *runs;
    Mask *mask;
    Complex *in, *out;
} Sample;

/* Keeps the part of a row that lies within the sphere that fills a lattice. */
static inline void cut_to_sphere(Run *row)
{
    const double radius = row->length / 2.0;
    const double x = row->index[0] + 0.5 - radius, y = row->index[1] + 0.5 - radius;
    row->index[2] = (int)lround(radius - sqrt(fmax(radius * radius - x * x - y * y, 0)));
    row->length -= 2 * row->index[2];
}

/* A cube has `side` sites across. A sphere has as many voxels, and so the scheme's margin too. */
static inline Sample sample_create(MPI_Comm comm, Outline outline, int side, SchemeKind kind)
{
    const Scheme *scheme = scheme_of(kind);
    const int sites = side + (outline == SPHERE && scheme->on_edges ? 2 : 0);
    Sample sample = {.frame = frame_create((Box){.n = {sites, sites, sites}}, NULL)};
    sample.toeplitz = toeplitz_create(comm, &sample.frame, scheme->form);
    Volume table = scheme_table(comm, scheme, 0.1, sample.frame.whole);
    toeplitz_set_kernel(sample.toeplitz, &table);
    volume_destroy(&table);

    const Box own = volume_slab(comm, sample.frame.whole, 0);
    const Box rows = {{own.lo[0], 0, 0}, {own.n[0], 3, sites}};
    int64_t run_count = 0, count = 0;
    sample.runs = NEW(Run, box_count(rows));
    FOR_BOX (at, rows) {
        Run row = {{at[0], at[2], 0}, at[1], sites};
        if (outline == SPHERE)
            cut_to_sphere(&row);
        if (row.length > 0) {
            sample.runs[run_count++] = row;
            count += row.length;
        }
    }
    sample.mask = mask_create(sample.toeplitz, sample.runs, run_count);
    sample.in = alloc_aligned(count, sizeof(Complex));
    sample.out = alloc_aligned(count, sizeof(Complex));
    for (int64_t i = 0; i < count; i++)
        sample.in[i] = CMPLX((double)(i % 7), (double)(i % 11));
    return sample;
}

static inline void sample_tune(Sample *sample)
{
    toeplitz_tune(sample->toeplitz, ARITHMETIC_DOUBLE);
    toeplitz_tune(sample->toeplitz, ARITHMETIC_SINGLE);
}

static inline void sample_apply(Sample *sample, Arithmetic arithmetic)
{
    toeplitz_apply(sample->toeplitz, sample->mask, arithmetic, sample->in, sample->out);
}

static inline void sample_destroy(Sample *sample)
{
    mask_destroy(sample->mask);
    toeplitz_destroy(sample->toeplitz);
    free(sample->runs);
    free(sample->in);
    free(sample->out);
}

#endif
