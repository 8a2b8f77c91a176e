/* Among the metal unknowns K and X are diagonal, so A = (K / X - T) X with a symmetric bracket.
 * Rank 0 factors that, and every other unknown is left as it is. */
#include "base/alloc.h"
#include "base/parallel.h"
#include "base/petsc.h"
#include "solver/metal.h"
#include "solver/preconditioner.h"

#include <lapacke.h>

typedef struct {
    MPI_Comm comm;
    MetalSite *own;
    int own_count, total;
    int *counts, *starts; /* for each rank */
    Complex *values;      /* own, or on rank 0 all */
    Complex *factor;
    lapack_int *pivots;
} Block;

/* T between two unknowns, each of which stands for a site and its mirror images. */
static Complex folded_coupling(Coupling *coupling, const Frame *frame, const Site *to,
                               const Site *from)
{
    int row[3] = {to->index[0], to->index[1], to->index[2]}, images[3];
    for (int a = 0; a < 3; a++)
        images[a] = 1 + (frame->mirror[a].active &&
                         2 * from->index[a] != frame->mirror[a].sum[from->component]);
    Complex sum = 0;
    FOR_BOX (flip, ((Box){.n = {images[0], images[1], images[2]}})) {
        int image[3], offset[3];
        for (int a = 0; a < 3; a++) {
            image[a] =
                flip[a] ? frame->mirror[a].sum[from->component] - from->index[a] : from->index[a];
            offset[a] = row[a] - image[a];
        }
        sum += frame_fold(frame, from->component, image) *
               coupling_entry(coupling, to->component, from->component, offset);
    }
    return sum / frame_fold(frame, to->component, row);
}

static Status factor_block(Block *block, const System *system, const MetalSite *sites)
{
    const int64_t n = block->total;
    Coupling *coupling = coupling_create(system->info.scheme, system->info.k);
    block->factor = NEW(Complex, n * n);
    block->pivots = NEW(lapack_int, n);
    for (int64_t j = 0; j < n; j++) {
        for (int64_t i = j; i < n; i++)
            block->factor[j * n + i] = block->factor[i * n + j] =
                -folded_coupling(coupling, &system->medium->frame, &sites[i].site, &sites[j].site);
        block->factor[j * n + j] += sites[j].k / (1 - sites[j].k);
    }
    coupling_destroy(coupling);
    if (LAPACKE_zgetrf_work(LAPACK_COL_MAJOR, block->total, block->total, block->factor,
                            block->total, block->pivots) != 0)
        return BAD_INPUT(
            "solver.preconditioner: the block of %d metal unknowns is singular at %g Hz; "
            "try another preconditioner",
            block->total, system->info.frequency);
    return STATUS_OK;
}

static Status apply(void *state, Vec r, Vec z)
{
    Block *block = state;
    const bool root = parallel_rank(block->comm) == 0;
    Complex *values = NULL;
    TRY_PETSC(VecCopy(r, z));
    TRY_PETSC(VecGetArray(z, &values));
    for (int i = 0; i < block->own_count; i++)
        block->values[i] = values[block->own[i].unknown];
    void *own = root ? MPI_IN_PLACE : block->values;
    MPI_Gatherv(own, block->own_count, MPI_C_DOUBLE_COMPLEX, block->values, block->counts,
                block->starts, MPI_C_DOUBLE_COMPLEX, 0, block->comm);
    if (root)
        LAPACKE_zgetrs_work(LAPACK_COL_MAJOR, 'N', block->total, 1, block->factor, block->total,
                            block->pivots, block->values, block->total);
    MPI_Scatterv(block->values, block->counts, block->starts, MPI_C_DOUBLE_COMPLEX, own,
                 block->own_count, MPI_C_DOUBLE_COMPLEX, 0, block->comm);
    for (int i = 0; i < block->own_count; i++)
        values[block->own[i].unknown] = block->values[i] / (1 - block->own[i].k);
    return petsc_status(VecRestoreArray(z, &values));
}

static void destroy(void *state)
{
    Block *block = state;
    free(block->own);
    free(block->counts);
    free(block->starts);
    free(block->values);
    free(block->factor);
    free(block->pivots);
    free(block);
}

Status metal_block_create(System *system, Preconditioner *made)
{
    MPI_Comm comm = system->info.comm;
    const int ranks = parallel_size(comm);
    const bool root = parallel_rank(comm) == 0;
    Block *block = NEW(Block, 1);
    *made = (Preconditioner){block, apply, destroy, true};
    *block = (Block){.comm = comm, .counts = NEW(int, ranks), .starts = NEW(int, ranks)};
    block->own = metal_sites(system->medium, &block->own_count);
    MPI_Allgather(&block->own_count, 1, MPI_INT, block->counts, 1, MPI_INT, comm);
    for (int rank = 0; rank < ranks; rank++) {
        block->starts[rank] = block->total;
        block->total += block->counts[rank];
    }
    block->values = NEW(Complex, block->total);

    MetalSite *sites = NEW(MetalSite, block->total);
    MPI_Datatype site;
    MPI_Type_contiguous(sizeof(MetalSite), MPI_BYTE, &site);
    MPI_Type_commit(&site);
    MPI_Gatherv(block->own, block->own_count, site, sites, block->counts, block->starts, site, 0,
                comm);
    MPI_Type_free(&site);
    const Status status = root ? factor_block(block, system, sites) : STATUS_OK;
    free(sites);
    return parallel_agree(comm, status);
}
