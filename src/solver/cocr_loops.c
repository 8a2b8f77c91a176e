#include "solver/cocr_loops.h"

#include "base/parallel.h"
#include "base/vector_double.h"

_Static_assert(WORK_PADDING % WIDTH == 0, "the loops run over whole vectors");

/* The four real products of a sum of complex ones, lane by lane. */
typedef struct {
    Vector straight, crossed;
} Products;

INLINE void add(Products *sum, Vector a, Vector b)
{
    sum->straight += a * b;
    sum->crossed += a * SHUFFLE(b, b, LANE_SWAPPED);
}

/* The sum of a b for sign = 1, and of conj(a) b for sign = -1. */
static Complex total(Products sum, int sign)
{
    Complex value = 0;
    for (int i = 0; i < LANES; i += 2)
        value += CMPLX(sum.straight[i] - sign * sum.straight[i + 1],
                       sum.crossed[i] + sign * sum.crossed[i + 1]);
    return value;
}

void cocr_add_sums(const Medium *medium, Complex *const work[WORK_VECTORS], Complex sums[SUMS])
{
#pragma omp parallel num_threads(parallel_threads())
    {
        Products found[FLAG] = {0};
        Complex diagonal[MEDIUM_ROOM] = {0};
        const Stretch *hint = NULL;
#pragma omp for schedule(static) nowait
        for (int first = 0; first < medium->count; first += MEDIUM_CHUNK) {
            const int end = first + medium_diagonal(medium, MATRIX_X, first, &hint, diagonal);
            for (int i = first; i < end; i += WIDTH) {
                const Vector r = load_complex(work[R] + i), w = load_complex(work[W] + i),
                             s = load_complex(work[S] + i);
                const Factor x = factor_of(load_complex(diagonal + i - first));
                const Vector weighted = times(x, w), q = load_complex(work[Q] + i);
                add(&found[GAMMA], load_complex(work[Z] + i), weighted);
                add(&found[WXM], load_complex(work[M] + i), weighted);
                add(&found[WXQ], q, weighted);
                add(&found[SXQ], q, times(x, s));
                add(&found[RW], r, w);
                add(&found[RS], r, s);
                add(&found[WS], w, s);
                found[RR].straight += r * r;
                found[WW].straight += w * w;
                found[SS].straight += s * s;
            }
        }
        Complex own[FLAG];
#pragma GCC unroll 10
        for (int n = 0; n < FLAG; n++)
            own[n] = total(found[n], n < FORMS ? 1 : -1);
            /* A reduction of complex values would need libatomic under Clang. */
#pragma omp critical
        for (int n = 0; n < FLAG; n++)
            sums[n] += own[n];
    }
}

/* direction = latest + beta direction, which is returned. */
INLINE Vector turn(Complex *direction, const Complex *latest, Factor beta)
{
    const Vector turned = load_complex(latest) + times(beta, load_complex(direction));
    store_complex(direction, turned);
    return turned;
}

void cocr_update(int count, Complex *const work[WORK_VECTORS], Complex *x, Complex alpha,
                 Complex beta)
{
    const Factor a = factor_of_value(value_of(alpha)), b = factor_of_value(value_of(beta));
    Complex *r = work[R], *w = work[W], *s = work[S], *p = work[P], *z = work[Z], *m = work[M],
            *q = work[Q];
#pragma omp parallel for num_threads(parallel_threads()) schedule(static)
    for (int i = 0; i < count; i += WIDTH) {
        const Vector step = times(a, turn(p + i, z + i, b));
        if (i + WIDTH <= count)
            store_complex(x + i, load_complex(x + i) + step);
        else /* x alone is not padded */
            for (int j = i; j < count; j++)
                x[j] += alpha * p[j];
        store_complex(r + i, load_complex(r + i) - times(a, turn(s + i, w + i, b)));
        if (z != r)
            store_complex(z + i, load_complex(z + i) - times(a, turn(q + i, m + i, b)));
    }
}
