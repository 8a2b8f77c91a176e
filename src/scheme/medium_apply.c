#include "base/parallel.h"
#include "base/petsc.h"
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

static inline void node_means(const Node *node, int count, const Complex *values,
                              const Complex *ghosts, Complex means[3])
{
    for (int a = 0; a < 3; a++) {
        means[a] = 0;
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

Status medium_add_cross(Medium *medium, MediumMatrix matrix, const Complex *in, Complex *out)
{
    const int count = medium->count;
    Complex *ghosts_in = medium->ghost_values, *ghosts_out = ghosts_in + medium->ghost_count;
    TRY(fetch_ghosts(medium, in, ghosts_in));
    for (int g = 0; g < medium->ghost_count; g++)
        ghosts_out[g] = 0;
    for (const Node *node = medium->nodes; node < medium->nodes + medium->node_count; node++) {
        Complex means[3], response[3];
        node_means(node, count, in, ghosts_in, means);
        node_response(node, matrix, means, response);
        for (int a = 0; a < 3; a++)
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

Status medium_apply(Medium *medium, MediumMatrix matrix, const Complex *restrict in, double keep,
                    Complex *restrict out)
{
    const Stretch *stretches = medium->stretches;
#pragma omp parallel for num_threads(parallel_threads()) schedule(static)
    for (int64_t s = 0; s < medium->stretch_count; s++) {
        const Complex diagonal = diagonal_of(matrix, stretches[s].k);
        const int first = stretches[s].first, end = stretches[s + 1].first;
        if (keep == 0)
            for (int i = first; i < end; i++)
                out[i] = diagonal * in[i];
        else
            for (int i = first; i < end; i++)
                out[i] = diagonal * in[i] + keep * out[i];
    }
    return medium_add_cross(medium, matrix, in, out);
}

Status medium_cross_forms(Medium *medium, const Complex *a, int count, const Complex *const *others,
                          Complex *sums)
{
    Complex *a_ghosts = medium->ghost_values, *b_ghosts = a_ghosts + medium->ghost_count;
    TRY(fetch_ghosts(medium, a, a_ghosts));
    for (int i = 0; i < count; i++) {
        TRY(fetch_ghosts(medium, others[i], b_ghosts));
        for (const Node *node = medium->nodes; node < medium->nodes + medium->node_count; node++) {
            Complex means[3], response[3];
            node_means(node, medium->count, a, a_ghosts, means);
            node_response(node, MATRIX_X, means, response);
            node_means(node, medium->count, others[i], b_ghosts, means);
            sums[i] += means[0] * response[0] + means[1] * response[1] + means[2] * response[2];
        }
    }
    return STATUS_OK;
}
