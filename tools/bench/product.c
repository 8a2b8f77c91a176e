/* Usage: product SIDE ROUNDS
 * Times one product on a cube and on a sphere, in turn with what it is judged against, and prints
 * each one's quickest round as a line "name seconds". */
#include "sample.h"

#include <fftw3.h>
#include <petscsys.h>
#include <string.h>

enum { LINES = 8 };

typedef struct {
    int side, padded;
    Sample cubes[2], sphere; /* a cube for each scheme */
    Complex *grids[3];
    fftw_plan whole[2], lines[2];
    fftwf_plan single_lines[2];
} Bench;

/* The six transforms of the plain way, without its multiply or its copies. */
static void plain(Bench *bench, int unused)
{
    (void)unused;
    for (int direction = 0; direction < 2; direction++)
        for (int c = 0; c < 3; c++)
            fftw_execute_dft(bench->whole[direction], bench->grids[c], bench->grids[c]);
}

/* As many line transforms as a product needs, all on one block that never leaves the cache. */
static void bare_lines(Bench *bench, int arithmetic)
{
    const int64_t n = bench->side, m = bench->padded, blocks = 3 * (n * n + n * m + m * m) / LINES;
    for (int direction = 0; direction < 2; direction++)
        for (int64_t b = 0; b < blocks; b++) {
            if (arithmetic == ARITHMETIC_DOUBLE)
                fftw_execute(bench->lines[direction]);
            else
                fftwf_execute(bench->single_lines[direction]);
        }
}

static void sphere(Bench *bench, int arithmetic)
{
    sample_apply(&bench->sphere, arithmetic);
}

static void edge(Bench *bench, int arithmetic)
{
    sample_apply(&bench->cubes[SCHEME_EDGE], arithmetic);
}

static void voxel(Bench *bench, int arithmetic)
{
    sample_apply(&bench->cubes[SCHEME_VOXEL], arithmetic);
}

static const struct {
    const char *name;
    void (*run)(Bench *bench, int arithmetic);
    Arithmetic arithmetic;
} CONTENDERS[] = {{"edge_double", edge, ARITHMETIC_DOUBLE},
                  {"edge_single", edge, ARITHMETIC_SINGLE},
                  {"voxel_double", voxel, ARITHMETIC_DOUBLE},
                  {"voxel_single", voxel, ARITHMETIC_SINGLE},
                  {"sphere_double", sphere, ARITHMETIC_DOUBLE},
                  {"sphere_single", sphere, ARITHMETIC_SINGLE},
                  {"lines_double", bare_lines, ARITHMETIC_DOUBLE},
                  {"lines_single", bare_lines, ARITHMETIC_SINGLE},
                  {"plain", plain, ARITHMETIC_DOUBLE}};

static void plan_rivals(Bench *bench)
{
    const int m = bench->padded, stride = m + LINES;
    const int64_t size = (int64_t)m * m * m;
    for (int c = 0; c < 3; c++)
        bench->grids[c] = alloc_aligned(size, sizeof(Complex));
    Complex *in = bench->grids[0], *out = in + (int64_t)LINES * stride;
    for (int direction = 0; direction < 2; direction++) {
        const int sign = direction ? FFTW_BACKWARD : FFTW_FORWARD;
        bench->whole[direction] = fftw_plan_dft_3d(m, m, m, in, in, sign, FFTW_MEASURE);
        bench->lines[direction] = fftw_plan_many_dft(1, &m, LINES, in, NULL, 1, stride, out, NULL,
                                                     1, stride, sign, FFTW_MEASURE);
        bench->single_lines[direction] =
            fftwf_plan_many_dft(1, &m, LINES, (void *)in, NULL, 1, stride, (void *)out, NULL, 1,
                                stride, sign, FFTW_MEASURE);
    }
    memset(in, 0, (size_t)size * sizeof(Complex));
}

static void destroy_rivals(Bench *bench)
{
    for (int direction = 0; direction < 2; direction++) {
        fftw_destroy_plan(bench->whole[direction]);
        fftw_destroy_plan(bench->lines[direction]);
        fftwf_destroy_plan(bench->single_lines[direction]);
    }
    for (int c = 0; c < 3; c++)
        free(bench->grids[c]);
}

/* Each goes twice in a row, so that it also finds the caches as a solve would leave them. */
static void race(Bench *bench, int rounds)
{
    double quickest[COUNT_OF(CONTENDERS)] = {0};
    for (int round = 0; round < rounds; round++)
        for (int turn = 0; turn < 2 * COUNT_OF(CONTENDERS); turn++) {
            const int c = turn / 2;
            const double start = MPI_Wtime();
            CONTENDERS[c].run(bench, CONTENDERS[c].arithmetic);
            const double seconds = MPI_Wtime() - start;
            quickest[c] = quickest[c] == 0 ? seconds : fmin(quickest[c], seconds);
        }
    for (int c = 0; c < COUNT_OF(CONTENDERS); c++)
        printf("%s %.6f\n", CONTENDERS[c].name, quickest[c]);
}

int main(int argc, char **argv)
{
    if (argc != 3 || PetscInitializeNoArguments() != 0)
        return 2;
    Bench bench = {.side = (int)strtol(argv[1], NULL, 10)};
    for (SchemeKind kind = SCHEME_EDGE; kind <= SCHEME_VOXEL; kind++) {
        bench.cubes[kind] = sample_create(MPI_COMM_SELF, CUBE, bench.side, kind);
        sample_tune(&bench.cubes[kind]);
    }
    bench.sphere = sample_create(MPI_COMM_SELF, SPHERE, bench.side, SCHEME_EDGE);
    sample_tune(&bench.sphere);
    bench.padded =
        toeplitz_cost(&bench.cubes[0].frame, KERNEL_DYADIC, ARITHMETIC_DOUBLE, 1, 1).padded[0];
    plan_rivals(&bench);
    race(&bench, (int)strtol(argv[2], NULL, 10));
    destroy_rivals(&bench);
    sample_destroy(&bench.sphere);
    sample_destroy(&bench.cubes[0]);
    sample_destroy(&bench.cubes[1]);
    return PetscFinalize() != 0;
}
