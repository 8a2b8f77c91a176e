#include "solver/basis.h"

#include "base/alloc.h"
#include "base/parallel.h"

#include <math.h>

/* A chunk is real parts and then imaginary ones, so that loops over it need no shuffles. */
enum { CHUNK = 512 };

typedef struct {
    double re[CHUNK], im[CHUNK];
} Piece;

static float *stretch_of(const Basis *basis, int first, int index)
{
    return basis->values + 2 * ((int64_t)first * basis->capacity + (int64_t)index * CHUNK);
}

static int chunk_length(const Basis *basis, int first)
{
    return min_int(CHUNK, basis->length - first);
}

static void load_piece(Piece *piece, const Complex *w, Complex factor, int length)
{
    const double *parts = (const double *)w, re = creal(factor), im = cimag(factor);
#pragma omp simd
    for (int64_t i = 0; i < length; i++) {
        piece->re[i] = re * parts[2 * i] - im * parts[2 * i + 1];
        piece->im[i] = im * parts[2 * i] + re * parts[2 * i + 1];
    }
}

static void store_piece(const Piece *piece, Complex *w, int length)
{
    double *parts = (double *)w;
#pragma omp simd
    for (int64_t i = 0; i < length; i++) {
        parts[2 * i] = piece->re[i];
        parts[2 * i + 1] = piece->im[i];
    }
}

Basis basis_create(MPI_Comm comm, int length, int capacity)
{
    const int64_t values = 2 * ((int64_t)length + CHUNK) * capacity;
    return (Basis){comm, length, alloc_aligned(values, sizeof(float)), capacity};
}

void basis_destroy(Basis *basis)
{
    free(basis->values);
    *basis = (Basis){0};
}

void basis_store(Basis *basis, int index, double scale, Complex *w)
{
#pragma omp parallel for num_threads(parallel_threads()) schedule(static)
    for (int first = 0; first < basis->length; first += CHUNK) {
        float *v = stretch_of(basis, first, index);
        double *parts = (double *)(w + first);
#pragma omp simd
        for (int64_t i = 0; i < chunk_length(basis, first); i++) {
            v[i] = (float)(parts[2 * i] *= scale);
            v[CHUNK + i] = (float)(parts[2 * i + 1] *= scale);
        }
    }
}

static void find_shares(const Basis *basis, int count, const Complex *w, Complex shares[])
{
    double sums[2 * BASIS_MOST] = {0};
#pragma omp parallel for num_threads(parallel_threads()) schedule(static) reduction(+ : sums)
    for (int first = 0; first < basis->length; first += CHUNK) {
        const int length = chunk_length(basis, first);
        Piece piece;
        load_piece(&piece, w + first, 1, length);
        for (int index = 0; index < count; index++) {
            const float *v = stretch_of(basis, first, index);
            double re = 0, im = 0;
#pragma omp simd reduction(+ : re, im)
            for (int i = 0; i < length; i++) {
                re += v[i] * piece.re[i] + v[CHUNK + i] * piece.im[i];
                im += v[i] * piece.im[i] - v[CHUNK + i] * piece.re[i];
            }
            sums[2L * index] += re;
            sums[2L * index + 1] += im;
        }
    }
    MPI_Allreduce(sums, shares, 2 * count, MPI_DOUBLE, MPI_SUM, basis->comm);
}

/* Returns this rank's part of |w|^2. */
static double combine(const Basis *basis, int count, const Complex *shares, Complex keep,
                      Complex *w)
{
    double squared = 0;
#pragma omp parallel for num_threads(parallel_threads()) schedule(static) reduction(+ : squared)
    for (int first = 0; first < basis->length; first += CHUNK) {
        const int length = chunk_length(basis, first);
        Piece piece;
        load_piece(&piece, w + first, keep, length);
        for (int index = 0; index < count; index++) {
            const float *v = stretch_of(basis, first, index);
            const double re = creal(shares[index]), im = cimag(shares[index]);
#pragma omp simd
            for (int i = 0; i < length; i++) {
                piece.re[i] += re * v[i] - im * v[CHUNK + i];
                piece.im[i] += im * v[i] + re * v[CHUNK + i];
            }
        }
#pragma omp simd reduction(+ : squared)
        for (int i = 0; i < length; i++)
            squared += piece.re[i] * piece.re[i] + piece.im[i] * piece.im[i];
        store_piece(&piece, w + first, length);
    }
    return squared;
}

void basis_orthogonalise(const Basis *basis, int count, Complex *w, Complex shares[])
{
    Complex negated[BASIS_MOST];
    find_shares(basis, count, w, shares);
    for (int index = 0; index < count; index++)
        negated[index] = -shares[index];
    double squared = combine(basis, count, negated, 1, w);
    parallel_sum(basis->comm, &squared, 1);
    shares[count] = sqrt(squared);
}

void basis_combine(const Basis *basis, int count, const Complex *shares, Complex keep, Complex *w)
{
    combine(basis, count, shares, keep, w);
}
