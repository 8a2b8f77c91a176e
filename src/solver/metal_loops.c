/* On metal, A acts on currents that carry charge as about 1, and on loops as K - k^2 / C, with C
 * the curl-curl. So z = (I + C / (c K - k^2)) r / X brings the two to one scale, where C counts
 * only the faces whose four edges are metal and c is a typical eigenvalue of it. */
#include "base/alloc.h"
#include "base/petsc.h"
#include "solver/metal.h"
#include "solver/preconditioner.h"
#include "solver/yee.h"

static const double TYPICAL_CURL = 4;

/* Two values for each component: the unknown's number among all ranks' plus one, and its K. */
static Volume mark_metal(const Medium *medium, const MetalSite *sites, int count)
{
    const Box metal = unknowns_box(medium, true), part = box_intersect(metal, medium->labels.part);
    Volume own = volume_create(metal, part, 6, VALUE_COMPLEX);
    for (const MetalSite *s = sites; s < sites + count; s++) {
        Complex *marks = volume_complex(&own, s->site.index) + 2L * s->site.component;
        marks[0] = (double)(medium->first + s->unknown + 1);
        marks[1] = s->k;
    }
    Volume around = volume_redistribute(medium->comm, &own, box_grow(part, 1));
    volume_destroy(&own);
    return around;
}

/* An edge that the symmetry keeps free of current is as good as metal: in an electric wall it is.
 */
static Status add_face(const System *system, const Volume *marks, const MetalSite *row, Face face,
                       Mat matrix)
{
    PetscInt columns[4];
    Complex values[4], mean_k = 0;
    for (int e = 0; e < 4; e++) {
        Site *edge = &face.edges[e];
        values[e] =
            face.signs[e] * frame_fold(&system->medium->frame, edge->component, edge->index);
        columns[e] = -1;
        if (values[e] == 0)
            continue;
        const Complex *mark = volume_complex(marks, edge->index) + 2L * edge->component;
        if (mark[0] == 0)
            return STATUS_OK;
        columns[e] = (PetscInt)creal(mark[0]) - 1;
        mean_k += mark[1] / 4;
    }
    const Complex k = system->info.k;
    const Complex scale = 1 / (values[0] * (1 - row->k) * (TYPICAL_CURL * mean_k - k * k));
    for (int e = 0; e < 4; e++)
        values[e] *= scale;
    return petsc_status(MatSetValues(matrix, 1, columns, 4, columns, values, ADD_VALUES));
}

static Status assemble(const System *system, const MetalSite *sites, int count, const Volume *marks,
                       PetscInt *lengths, Mat *matrix)
{
    const Medium *medium = system->medium;
    const PetscInt total = (PetscInt)medium->total, most = 13;
    PetscInt *inside = lengths, *outside = lengths + medium->count;
    for (int s = 0; s < count; s++) {
        inside[sites[s].unknown] = PetscMin(most, medium->count);
        outside[sites[s].unknown] = PetscMin(most, total - medium->count);
    }
    TRY_PETSC(MatCreateAIJ(medium->comm, medium->count, medium->count, total, total, 0, inside, 0,
                           outside, matrix));
    for (int s = 0; s < count; s++)
        for (int which = 0; which < 4; which++)
            TRY(add_face(system, marks, &sites[s], yee_face(&sites[s].site, which), *matrix));
    TRY_PETSC(MatAssemblyBegin(*matrix, MAT_FINAL_ASSEMBLY));
    return petsc_status(MatAssemblyEnd(*matrix, MAT_FINAL_ASSEMBLY));
}

static Status apply(void *state, Vec r, Vec z)
{
    return petsc_status(MatMultAdd(*(Mat *)state, r, r, z));
}

static void destroy(void *state)
{
    (void)MatDestroy(state);
    free(state);
}

Status metal_loops_create(System *system, Preconditioner *made)
{
    *made = (Preconditioner){NEW(Mat, 1), apply, destroy, true};
    int count = 0;
    MetalSite *sites = metal_sites(system->medium, &count);
    Volume marks = mark_metal(system->medium, sites, count);
    PetscInt *lengths = NEW(PetscInt, 2 * (int64_t)system->medium->count);
    const Status status = assemble(system, sites, count, &marks, lengths, made->state);
    free(lengths);
    volume_destroy(&marks);
    free(sites);
    return status;
}
