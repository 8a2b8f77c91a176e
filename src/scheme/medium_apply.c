#include "base/parallel.h"
#include "base/petsc.h"
#include "base/vector_double.h"
#include "scheme/medium.h"

static Complex diagonal_of(MediumMatrix matrix, Complex k)
{
    return matrix == MATRIX_K ? k : matrix == MATRIX_X ? 1 - k : cimag(k);
}

static Complex cross_of(MediumMatrix matrix, Complex k)
{
    return matrix == MATRIX_K ? k : matrix == MATRIX_X ? -k : cimag(k);
}

static Status fetch_ghosts(Medium *medium, const Complex *values, Complex *ghosts)
{
    if (!medium->ghosts)
        return STATUS_OK;
    TRY_PETSC(PetscSFBcastBegin(medium->ghosts, MPIU_SCALAR, values, ghosts, MPI_REPLACE));
    return petsc_status(PetscSFBcastEnd(medium->ghosts, MPIU_SCALAR, values, ghosts, MPI_REPLACE));
}

/* A node's sites lie far apart, where the hardware does not foresee them. */
static inline void foresee(const Medium *medium, const Node *node, const Complex *values)
{
    const int ahead = 8;
    if (medium->nodes + medium->node_count - node <= ahead)
        return;
#pragma GCC unroll 6
    for (int i = 0; i < 6; i++)
        __builtin_prefetch(values + min_int(node[ahead].site[i / 2][i % 2], medium->count));
}

static inline void node_means(const Node *node, int count, const Complex *values,
                              const Complex *ghosts, Complex means[3])
{
#pragma GCC unroll 3
    for (int a = 0; a < 3; a++) {
        means[a] = 0;
#pragma GCC unroll 2
        for (int side = 0; side < 2; side++) {
            const int site = node->site[a][side];
            means[a] +=
                node->weight[a][side] * (site < count ? values[site] : ghosts[site - count]);
        }
    }
}

static inline void node_response(const Node *node, MediumMatrix matrix, const Complex means[3],
                                 Complex response[3])
{
    const Complex yz = cross_of(matrix, node->cross[0]), xz = cross_of(matrix, node->cross[1]),
                  xy = cross_of(matrix, node->cross[2]);
    response[0] = xy * means[1] + xz * means[2];
    response[1] = xy * means[0] + yz * means[2];
    response[2] = xz * means[0] + yz * means[1];
}

static Status add_cross(Medium *medium, MediumMatrix matrix, const Complex *in, Complex *out)
{
    const int count = medium->count;
    Complex *ghosts_in = medium->ghost_values, *ghosts_out = ghosts_in + medium->ghost_count;
    TRY(fetch_ghosts(medium, in, ghosts_in));
    for (int g = 0; g < medium->ghost_count; g++)
        ghosts_out[g] = 0;
    for (const Node *node = medium->nodes; node < medium->nodes + medium->node_count; node++) {
        Complex means[3], response[3];
        foresee(medium, node, in);
        foresee(medium, node, out);
        node_means(node, count, in, ghosts_in, means);
        node_response(node, matrix, means, response);
#pragma GCC unroll 3
        for (int a = 0; a < 3; a++)
#pragma GCC unroll 2
            for (int side = 0; side < 2; side++) {
                const int site = node->site[a][side];
                *(site < count ? &out[site] : &ghosts_out[site - count]) +=
                    node->weight[a][side] * response[a];
            }
    }
    if (!medium->ghosts)
        return STATUS_OK;
    TRY_PETSC(PetscSFReduceBegin(medium->ghosts, MPIU_SCALAR, ghosts_out, out, MPIU_SUM));
    return petsc_status(PetscSFReduceEnd(medium->ghosts, MPIU_SCALAR, ghosts_out, out, MPIU_SUM));
}

static const Stretch *find_stretch(const Medium *medium, int unknown)
{
    int64_t low = 0, high = medium->stretch_count;
    while (high - low > 1) {
        const int64_t middle = (low + high) / 2;
        *(medium->stretches[middle].first <= unknown ? &low : &high) = middle;
    }
    return medium->stretches + low;
}

int medium_diagonal(const Medium *medium, MediumMatrix matrix, int first, const Stretch **hint,
                    Complex diagonal[MEDIUM_ROOM])
{
    const int count = min_int(MEDIUM_CHUNK, medium->count - first);
    const Stretch *stretch = *hint ? *hint : find_stretch(medium, first);
    for (int i = 0; i < count;) {
        while (stretch[1].first <= first + i)
            stretch++;
        const Vector values = repeated(value_of(diagonal_of(matrix, stretch->k)));
        const int end = min_int(stretch[1].first - first, count);
        for (; i < end; i += WIDTH)
            store_complex(diagonal + i, values);
        i = end;
    }
    *hint = stretch;
    return count;
}

static inline void scale_chunk(const Complex *diagonal, int count, const Complex *in, double keep,
                               Complex *out)
{
    int i = 0;
    for (; i + WIDTH <= count; i += WIDTH) {
        const Vector product = times(factor_of(load_complex(diagonal + i)), load_complex(in + i));
        store_complex(out + i, keep == 0 ? product : product + keep * load_complex(out + i));
    }
    for (; i < count; i++)
        out[i] = diagonal[i] * in[i] + (keep == 0 ? 0 : keep * out[i]);
}

Status medium_apply(Medium *medium, MediumMatrix matrix, const Complex *in, double keep,
                    Complex *out)
{
    const Stretch *hint = NULL;
#pragma omp parallel for num_threads(parallel_threads()) schedule(static) firstprivate(hint)
    for (int first = 0; first < medium->count; first += MEDIUM_CHUNK) {
        Complex diagonal[MEDIUM_ROOM];
        const int count = medium_diagonal(medium, matrix, first, &hint, diagonal);
        scale_chunk(diagonal, count, in + first, keep, out + first);
    }
    return add_cross(medium, matrix, in, out);
}

Status medium_cross_forms(Medium *medium, int count, const Complex *pairs[][2], Complex *sums)
{
    const Complex *vectors[MEDIUM_MOST_VECTORS] = {0};
    Complex *ghosts[MEDIUM_MOST_VECTORS] = {0};
    int distinct = 0, which[MEDIUM_MOST_VECTORS][2] = {{0}};
    for (int i = 0; i < 2 * count; i++) {
        int v = 0;
        while (v < distinct && vectors[v] != pairs[i / 2][i % 2])
            v++;
        which[i / 2][i % 2] = v;
        if (v < distinct)
            continue;
        vectors[distinct++] = pairs[i / 2][i % 2];
        ghosts[v] = medium->ghost_values + (int64_t)v * medium->ghost_count;
        TRY(fetch_ghosts(medium, vectors[v], ghosts[v]));
    }
    Complex means[MEDIUM_MOST_VECTORS][3] = {{0}}, response[3] = {0};
    for (const Node *node = medium->nodes; node < medium->nodes + medium->node_count; node++) {
        for (int v = 0; v < distinct; v++) {
            foresee(medium, node, vectors[v]);
            node_means(node, medium->count, vectors[v], ghosts[v], means[v]);
        }
        for (int i = 0; i < count; i++) {
            const Complex *b = means[which[i][1]];
            if (i == 0 || which[i][0] != which[i - 1][0])
                node_response(node, MATRIX_X, means[which[i][0]], response);
            sums[i] += b[0] * response[0] + b[1] * response[1] + b[2] * response[2];
        }
    }
    return STATUS_OK;
}
