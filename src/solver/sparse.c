/* With C the Yee grid's curl-curl, T is nearly k^2 (C - k^2)^-1. Then A z = r becomes
 *
 *     (C - k^2 eps) y = k^2 (eps - 1) r        z = eps (r + y)
 *
 * for the scattered field y. Only the diagonal of K is used, which keeps the matrix symmetric. */
#include "base/alloc.h"
#include "base/memory_limit.h"
#include "base/parallel.h"
#include "base/petsc.h"
#include "solver/maxwell.h"
#include "solver/metal.h"
#include "solver/preconditioner.h"

/* Waves on the Yee grid are slow by 0.05 k^2 eps in eps, on the mean over directions. */
static const double DISPERSION = 0.05;
/* A better conductor stands in as one with this k^2 eps. Its flux is eps times the small sum r + y,
 * so at a low frequency a larger one would leave nothing but rounding. */
static const double CONDUCTOR = 1e4;

typedef struct {
    Complex k;
    Vec eps, field;       /* over the unknowns */
    Vec source, solution; /* over the Yee grid */
    VecScatter scatter;
    Mat matrix, factor;
} Sparse;

/* Nested dissection halves the box along its longest axis again and again. A cut holds two edges
 * for each node, and is dense within itself and with the cuts around its box. */
FactorCost sparse_cost(const Frame *frame, Box unknowns)
{
    const Box box = maxwell_box(frame, unknowns);
    double size[3] = {box.n[0], box.n[1], box.n[2]}, pieces[3] = {1, 1, 1};
    FactorCost cost = {0};
    for (double boxes = 1; size[0] * size[1] * size[2] > 2; boxes *= 2) {
        const double volume = size[0] * size[1] * size[2];
        double around = 0;
        int longest = 0;
        for (int a = 0; a < 3; a++) {
            around += 4 * (1 - 1 / pieces[a]) * volume / size[a];
            longest = size[a] > size[longest] ? a : longest;
        }
        const double cut = 2 * volume / size[longest];
        cost.entries += boxes * cut * (cut / 2 + around);
        cost.flops += 4 * boxes * cut * (cut * cut / 3 + cut * around + around * around);
        size[longest] /= 2;
        pieces[longest] *= 2;
    }
    cost.bytes = 1.4 * sizeof(Complex) * cost.entries + 3000 * (double)box_count(box);
    return cost;
}

static Status scatter(Sparse *sparse, Vec from, Vec to, ScatterMode way)
{
    TRY_PETSC(VecScatterBegin(sparse->scatter, from, to, INSERT_VALUES, way));
    return petsc_status(VecScatterEnd(sparse->scatter, from, to, INSERT_VALUES, way));
}

static Status apply(void *state, Vec r, Vec z)
{
    Sparse *sparse = state;
    const Complex squared = sparse->k * sparse->k;
    TRY_PETSC(VecPointwiseMult(sparse->field, sparse->eps, r));
    TRY_PETSC(VecAXPBY(sparse->field, -squared, squared, r));
    TRY_PETSC(VecZeroEntries(sparse->source));
    TRY(scatter(sparse, sparse->field, sparse->source, SCATTER_FORWARD));
    TRY_PETSC(MatSolve(sparse->factor, sparse->source, sparse->solution));
    TRY(scatter(sparse, sparse->solution, sparse->field, SCATTER_REVERSE));
    TRY_PETSC(VecAXPY(sparse->field, 1, r));
    return petsc_status(VecPointwiseMult(z, sparse->eps, sparse->field));
}

static void destroy(void *state)
{
    Sparse *sparse = state;
    (void)MatDestroy(&sparse->factor);
    (void)MatDestroy(&sparse->matrix);
    (void)VecScatterDestroy(&sparse->scatter);
    (void)VecDestroy(&sparse->eps);
    (void)VecDestroy(&sparse->field);
    (void)VecDestroy(&sparse->source);
    (void)VecDestroy(&sparse->solution);
    free(sparse);
}

static Status link_unknowns(Sparse *sparse, const System *system, Box box)
{
    const int count = system->medium->count;
    Site *sites = NEW(Site, count);
    PetscInt *rows = NEW(PetscInt, count);
    system_sites(system, sites);
    for (int i = 0; i < count; i++)
        rows[i] = maxwell_row(box, &sites[i]);
    IS places = NULL;
    PetscErrorCode code =
        ISCreateGeneral(system->info.comm, count, rows, PETSC_COPY_VALUES, &places);
    if (!code)
        code = VecScatterCreate(sparse->field, NULL, sparse->source, places, &sparse->scatter);
    (void)ISDestroy(&places);
    free(rows);
    free(sites);
    return petsc_status(code);
}

static Status fill_eps(Sparse *sparse, const Medium *medium)
{
    const Complex squared = sparse->k * sparse->k;
    Complex *eps = NULL;
    TRY_PETSC(VecGetArrayWrite(sparse->eps, &eps));
    for (const Stretch *s = medium->stretches; s < medium->stretches + medium->stretch_count; s++) {
        const Complex k = s->metal ? s->k : s->k + DISPERSION * squared * (1 - s->k);
        const Complex value =
            CONDUCTOR * cabs(k) < cabs(squared) ? -I * CONDUCTOR / squared : 1 / k;
        for (int i = s->first; i < s[1].first; i++)
            eps[i] = value;
    }
    return petsc_status(VecRestoreArrayWrite(sparse->eps, &eps));
}

static Status assemble(Sparse *sparse, System *system, Box unknowns)
{
    const Medium *medium = system->medium;
    const Box box = maxwell_box(&medium->frame, unknowns);
    TRY(system_vector(system, &sparse->eps));
    TRY(system_vector(system, &sparse->field));
    TRY_PETSC(
        VecCreateMPI(medium->comm, PETSC_DECIDE, (PetscInt)(3 * box_count(box)), &sparse->source));
    TRY_PETSC(VecDuplicate(sparse->source, &sparse->solution));
    TRY(link_unknowns(sparse, system, box));
    TRY(fill_eps(sparse, medium));
    TRY_PETSC(VecCopy(sparse->eps, sparse->field));
    TRY_PETSC(VecShift(sparse->field, -1));
    TRY(scatter(sparse, sparse->field, sparse->source, SCATTER_FORWARD));
    return maxwell_assemble(&medium->frame, unknowns, sparse->k, sparse->source, &sparse->matrix);
}

static Status check_room(MPI_Comm comm, double bytes)
{
    const double at_hand = memory_at_hand(comm), gib = 1 << 30;
    if (bytes <= at_hand)
        return STATUS_OK;
    return BAD_INPUT(
        "solver.preconditioner: the sparse factor needs %.3g GiB a rank, and %.3g GiB are "
        "at hand; use more nodes, `symmetry`, or another preconditioner",
        bytes / gib, at_hand / gib);
}

#ifdef PETSC_HAVE_MUMPS
enum { ICNTL_MARGIN = 14, INFOG_STATUS = 1, INFOG_MEGABYTES = 16 };

static Status factorise(Sparse *sparse, MPI_Comm comm)
{
    MatFactorInfo info;
    PetscInt answer = 0;
    TRY_PETSC(MatFactorInfoInitialize(&info));
    TRY_PETSC(MatGetFactor(sparse->matrix, MATSOLVERMUMPS, MAT_FACTOR_CHOLESKY, &sparse->factor));
    TRY_PETSC(MatCholeskyFactorSymbolic(sparse->factor, sparse->matrix, NULL, &info));
    TRY_PETSC(MatMumpsGetInfog(sparse->factor, INFOG_MEGABYTES, &answer));
    TRY(check_room(comm, 1e6 * answer));
    TRY_PETSC(MatCholeskyFactorNumeric(sparse->factor, sparse->matrix, &info));
    TRY_PETSC(MatMumpsGetInfog(sparse->factor, INFOG_STATUS, &answer));
    if (answer < 0)
        return FAILURE("MUMPS could not factor the sparse preconditioner: INFOG(1) = %d",
                       (int)answer);
    return petsc_status(MatDestroy(&sparse->matrix));
}
#else
static Status factorise(Sparse *sparse, MPI_Comm comm)
{
    (void)sparse, (void)comm;
    return BAD_INPUT("solver.preconditioner: `sparse` needs a PETSc that was built with MUMPS");
}
#endif

Status sparse_create(System *system, Preconditioner *made)
{
    MPI_Comm comm = system->info.comm;
    Sparse *sparse = NEW(Sparse, 1);
    sparse->k = system->info.k;
    *made = (Preconditioner){sparse, apply, destroy, false};
    const Box unknowns = unknowns_box(system->medium, false);
    /* Far past the limit, even the matrix and its analysis would not fit. */
    TRY(check_room(comm,
                   sparse_cost(&system->medium->frame, unknowns).bytes / parallel_size(comm) / 2));
    TRY(assemble(sparse, system, unknowns));
    return factorise(sparse, comm);
}
