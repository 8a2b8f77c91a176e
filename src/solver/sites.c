/* Between vectors of unknowns and the sites that they stand for. */
#include "base/alloc.h"
#include "base/parallel.h"
#include "base/petsc.h"
#include "solver/operator.h"

/* A source may differ from its mirror image by this fraction of its norm. */
static const double ASYMMETRY_ALLOWED = 1e-6;

void system_sites(const System *system, Site *sites)
{
    const Medium *medium = system->medium;
    const int along = medium->frame.axis[ROLE_LINE];
    for (const Run *run = medium->runs; run < medium->runs + medium->run_count; run++)
        for (int i = 0; i < run->length; i++) {
            *sites = (Site){{run->index[0], run->index[1], run->index[2]}, run->component};
            (sites++)->index[along] += i;
        }
}

typedef struct {
    const Frame *frame;
    SiteFunction function;
    void *context;
    unsigned walls; /* bit a for a mirror across axis a */
    double sums[4]; /* the squared norms of the part that breaks each wall, and of the whole */
} Sampler;

/* Projects the function on the symmetric basis. */
static Complex sample_images(Sampler *sampler, const Site *site)
{
    Complex values[8] = {0}, sum = 0;
    int images = 1, choices = 0;
    for (unsigned choice = 0; choice < 8; choice++) {
        if (choice & ~sampler->walls)
            continue;
        Site image = *site;
        int sign = 1;
        for (unsigned a = 0; a < 3; a++) {
            if (!(choice >> a & 1))
                continue;
            const Mirror *mirror = &sampler->frame->mirror[a];
            image.index[a] = mirror->sum[site->component] - site->index[a];
            sign *= mirror->sign[site->component];
            images *= choice == 1U << a && image.index[a] != site->index[a] ? 2 : 1;
        }
        values[choice] = sign * sampler->function(sampler->context, &image);
        for (unsigned a = 0; a < 3; a++)
            if (choice >> a & 1)
                sampler->sums[a] += abs2(values[choice] - values[choice ^ 1U << a]);
        sampler->sums[3] += abs2(values[choice]);
        sum += values[choice];
        choices++;
    }
    return sum * (sqrt(images) / choices);
}

/* Sites on a wall where the symmetry allows no field are not unknowns, so no image shows a source
 * there. A source that is nowhere else has then been lost, and only its study can tell. */
static Status check_symmetry(MPI_Comm comm, Sampler *sampler)
{
    parallel_sum(comm, sampler->sums, 4);
    for (int a = 0; a < 3; a++)
        if (sampler->sums[a] > ASYMMETRY_ALLOWED * ASYMMETRY_ALLOWED * sampler->sums[3]) {
            const bool electric = sampler->frame->mirror[a].sign[a] > 0;
            return BAD_INPUT(
                "symmetry.%c: the source does not have the symmetry of %s wall across %c", 'x' + a,
                electric ? "an electric" : "a magnetic", 'x' + a);
        }
    return STATUS_OK;
}

Status system_sample(const System *system, SiteFunction function, void *context, Vec vector)
{
    const Medium *medium = system->medium;
    const int along = medium->frame.axis[ROLE_LINE];
    Sampler sampler = {&medium->frame, function, context, 0, {0}};
    for (unsigned a = 0; a < 3; a++)
        sampler.walls |= (unsigned)medium->frame.mirror[a].active << a;
    Complex *values = NULL;
    TRY_PETSC(VecGetArrayWrite(vector, &values));
    Complex *value = values;
    for (const Run *run = medium->runs; run < medium->runs + medium->run_count; run++) {
        Site site = {{run->index[0], run->index[1], run->index[2]}, run->component};
        for (int i = 0; i < run->length; i++, site.index[along]++)
            *value++ = sampler.walls ? sample_images(&sampler, &site) : function(context, &site);
    }
    TRY_PETSC(VecRestoreArrayWrite(vector, &values));
    return sampler.walls ? check_symmetry(medium->comm, &sampler) : STATUS_OK;
}

static Status add_entries(const Medium *medium, const PetscInt *ghosts, Mat k)
{
    for (const Stretch *s = medium->stretches; s < medium->stretches + medium->stretch_count; s++)
        for (PetscInt i = (PetscInt)medium->first + s->first; i < medium->first + s[1].first; i++)
            TRY_PETSC(MatSetValue(k, i, i, s->k, ADD_VALUES));
    for (const Node *node = medium->nodes; node < medium->nodes + medium->node_count; node++) {
        PetscInt index[6];
        Complex block[6][6];
        for (int i = 0; i < 6; i++) {
            const int site = node->site[i / 2][i % 2];
            const double weight = node->weight[i / 2][i % 2];
            index[i] = weight == 0            ? -1
                       : site < medium->count ? (PetscInt)medium->first + site
                                              : ghosts[site - medium->count];
            for (int j = 0; j < 6; j++)
                block[i][j] = i / 2 == j / 2 ? 0
                                             : weight * node->weight[j / 2][j % 2] *
                                                   node->cross[3 - i / 2 - j / 2];
        }
        TRY_PETSC(MatSetValues(k, 6, index, 6, index, &block[0][0], ADD_VALUES));
    }
    TRY_PETSC(MatAssemblyBegin(k, MAT_FINAL_ASSEMBLY));
    return petsc_status(MatAssemblyEnd(k, MAT_FINAL_ASSEMBLY));
}

static Status number_ghosts(const Medium *medium, PetscInt *ghosts)
{
    int64_t *firsts = NEW(int64_t, parallel_size(medium->comm));
    MPI_Allgather(&medium->first, 1, MPI_INT64_T, firsts, 1, MPI_INT64_T, medium->comm);
    const PetscSFNode *remote = NULL;
    const PetscErrorCode code =
        medium->ghosts ? PetscSFGetGraph(medium->ghosts, NULL, NULL, NULL, &remote) : 0;
    for (int g = 0; g < medium->ghost_count && remote; g++)
        ghosts[g] = (PetscInt)firsts[remote[g].rank] + remote[g].index;
    free(firsts);
    return petsc_status(code);
}

static Status assemble(const Medium *medium, PetscInt *ghosts, Mat *k)
{
    const PetscInt row = 9; /* an edge, and four others at each of its two nodes */
    const PetscInt total = (PetscInt)medium->total;
    TRY(number_ghosts(medium, ghosts));
    TRY_PETSC(MatCreateAIJ(medium->comm, medium->count, medium->count, total, total, row, NULL, row,
                           NULL, k));
    TRY_PETSC(MatSetOption(*k, MAT_IGNORE_ZERO_ENTRIES, PETSC_TRUE));
    return add_entries(medium, ghosts, *k);
}

Status system_k_matrix(const System *system, Mat *k)
{
    PetscInt *ghosts = NEW(PetscInt, system->medium->ghost_count);
    const Status status = assemble(system->medium, ghosts, k);
    free(ghosts);
    return status;
}
