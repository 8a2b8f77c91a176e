/* The trace from a dense LU factorisation. It takes single entries of T and knows neither the FFT
 * product nor plane waves, so its power is an independent check of the other methods. */
#include "study/thermal/methods.h"

#include "base/alloc.h"
#include "base/parallel.h"
#include "base/petsc.h"
#include "study/thermal/dense.h"
#include "study/thermal/pattern.h"

#include <cblas.h>
#include <lapacke.h>

enum { FIELD_COLUMNS = 96 };
/* Of -Im T: far below the target, since a resonance magnifies what is left out. */
static const double RANK_TOLERANCE = 1e-8;

/* The first rank holds all of this. The others have the counts and `dealt`. */
typedef struct {
    int n, rank;
    Site *sites;
    Mat *k, *covariance; /* one sequential matrix each */
    Vec in, out;         /* sequential, without storage of their own */
    Dense *dense;
    Complex *solutions; /* `rank` columns */
    Complex *squares;   /* of the field, at each unknown */
    int coherent;
    Complex *polarisations; /* `coherent` columns, whose patterns add */
    double *signs;          /* with these */
    Vec dealt;
} Trace;

double trace_memory(const Scene *scene, const Survey *survey, double frequency)
{
    const double n = (double)survey->unknowns;
    const double rank = fmin(n, plan_mode_estimate(scene, frequency, RANK_TOLERANCE));
    return sizeof(Complex) * n * (n + (plan_wants_pattern(scene) ? 4 : 2) * rank + FIELD_COLUMNS);
}

/* Moves one item for each unknown to the first rank, or from it. */
static Status exchange(const Tally *tally, bool to_first, void *all, void *own, int size)
{
    MPI_Comm comm = tally->emitter.task->comm;
    const int ranks = parallel_size(comm), rank = parallel_rank(comm);
    const PetscInt *ranges;
    TRY_PETSC(VecGetOwnershipRanges(tally->scratch, &ranges));
    int *counts = NEW(int, ranks), *starts = NEW(int, ranks);
    for (int r = 0; r < ranks; r++) {
        starts[r] = (int)ranges[r] * size;
        counts[r] = (int)(ranges[r + 1] - ranges[r]) * size;
    }
    if (to_first)
        MPI_Gatherv(own, counts[rank], MPI_BYTE, all, counts, starts, MPI_BYTE, 0, comm);
    else
        MPI_Scatterv(all, counts, starts, MPI_BYTE, own, counts[rank], MPI_BYTE, 0, comm);
    free(starts);
    free(counts);
    return STATUS_OK;
}

/* Deals a column of the first rank's matrix out into a vector. */
static Status deal(const Tally *tally, Complex *columns, int64_t column, Vec vector)
{
    Complex *own, *all = columns ? columns + column * tally->emitter.info->unknowns : NULL;
    TRY_PETSC(VecGetArray(vector, &own));
    TRY(exchange(tally, false, all, own, sizeof(Complex)));
    return petsc_status(VecRestoreArray(vector, &own));
}

static Status gather_matrix(Mat matrix, PetscInt rows, Mat **gathered)
{
    IS all;
    TRY_PETSC(ISCreateStride(PETSC_COMM_SELF, rows, 0, 1, &all));
    const PetscErrorCode code =
        MatCreateSubMatrices(matrix, 1, &all, &all, MAT_INITIAL_MATRIX, gathered);
    ISDestroy(&all);
    return petsc_status(code);
}

static Status gather(Tally *tally, Trace *trace)
{
    Emitter *emitter = &tally->emitter;
    const PetscInt rows = parallel_rank(emitter->task->comm) == 0 ? trace->n : 0;
    trace->sites = NEW(Site, rows);
    TRY(exchange(tally, true, trace->sites, emitter->sites, sizeof(Site)));
    Mat k, covariance;
    TRY(emitter_covariance(emitter, &covariance));
    TRY(gather_matrix(covariance, rows, &trace->covariance));
    TRY(system_k_matrix(emitter->system, &k));
    const Status status = gather_matrix(k, rows, &trace->k);
    MatDestroy(&k);
    return status;
}

static Status apply_covariance(const Trace *trace, const Complex *in, Complex *out)
{
    TRY_PETSC(VecPlaceArray(trace->in, in));
    TRY_PETSC(VecPlaceArray(trace->out, out));
    TRY_PETSC(MatMult(*trace->covariance, trace->in, trace->out));
    TRY_PETSC(VecResetArray(trace->in));
    return petsc_status(VecResetArray(trace->out));
}

/* By reciprocity, the mean square of the field at an unknown is what the bodies absorb from a unit
 * polarisation there. `work` has FIELD_COLUMNS + 1 columns. */
static Status find_field(Trace *trace, Complex *work)
{
    const int64_t n = trace->n;
    Complex *lost = work + FIELD_COLUMNS * n;
    trace->squares = NEW(Complex, n);
    for (int first = 0; first < n; first += FIELD_COLUMNS) {
        const int count = min_int(FIELD_COLUMNS, trace->n - first);
        for (int i = 0; i < count; i++)
            dense_coupling_column(trace->dense, first + i, work + i * n);
        TRY(dense_solve(trace->dense, false, count, work));
        for (int i = 0; i < count; i++) {
            Complex square;
            TRY(apply_covariance(trace, work + i * n, lost));
            cblas_zdotc_sub(trace->n, work + i * n, 1, lost, 1, &square);
            trace->squares[first + i] = creal(square);
        }
    }
    return STATUS_OK;
}

/* With U the solutions, C the covariance and (lambda, v) the eigenpairs of U^H C U, the sources
 * conj(C U v)/sqrt|lambda| are uncorrelated and make all the radiation. `work` has `rank` columns
 * of n + rank values. */
static Status find_coherent_sources(Trace *trace, Complex *work)
{
    const int n = trace->n, rank = trace->rank;
    const Complex one = 1, zero = 0;
    Complex *lost = work, *vectors = work + (int64_t)rank * n;
    for (int64_t i = 0; i < rank; i++)
        TRY(apply_covariance(trace, trace->solutions + i * n, lost + i * n));
    cblas_zgemm(CblasColMajor, CblasConjTrans, CblasNoTrans, rank, rank, n, &one, trace->solutions,
                n, lost, n, &zero, vectors, rank);
    double *values = trace->signs = NEW(double, rank);
    if (LAPACKE_zheev(LAPACK_COL_MAJOR, 'V', 'U', rank, vectors, rank, values) != 0)
        return FAILURE("LAPACK found no eigenvectors for the emission pattern");
    const double least = RANK_TOLERANCE * values[rank - 1];
    trace->polarisations = NEW(Complex, (int64_t)rank * n);
    for (int64_t i = 0; i < rank; i++) {
        if (fabs(values[i]) <= least)
            continue;
        Complex *source = trace->polarisations + (int64_t)trace->coherent * n;
        const Complex scale = 1 / sqrt(fabs(values[i]));
        cblas_zgemv(CblasColMajor, CblasNoTrans, n, rank, &scale, lost, n, vectors + i * rank, 1,
                    &zero, source, 1);
        LAPACKE_zlacgv_work(n, source, 1);
        trace->signs[trace->coherent++] = copysign(1, values[i]);
    }
    return dense_solve(trace->dense, true, trace->coherent, trace->polarisations);
}

static Status with_work_space(Trace *trace, int64_t size, Status (*find)(Trace *, Complex *))
{
    Complex *work = NEW(Complex, size);
    const Status status = find(trace, work);
    free(work);
    return status;
}

static Status solve_alone(const Tally *tally, Trace *trace)
{
    const Emitter *emitter = &tally->emitter;
    const int64_t n = trace->n;
    TRY_PETSC(VecCreateSeqWithArray(PETSC_COMM_SELF, 1, trace->n, NULL, &trace->in));
    TRY_PETSC(VecCreateSeqWithArray(PETSC_COMM_SELF, 1, trace->n, NULL, &trace->out));
    trace->dense = dense_create(emitter->info, trace->sites, emitter->task->report);
    TRY(dense_radiating_columns(trace->dense, RANK_TOLERANCE * emitter_smallness(emitter),
                                &trace->solutions, &trace->rank));
    TRY(dense_factor(trace->dense, *trace->k));
    TRY(dense_solve(trace->dense, false, trace->rank, trace->solutions));
    if (tally->field)
        TRY(with_work_space(trace, (FIELD_COLUMNS + 1) * n, find_field));
    if (tally->pattern)
        TRY(with_work_space(trace, trace->rank * (n + trace->rank), find_coherent_sources));
    return STATUS_OK;
}

static Status add_up(Tally *tally, Trace *trace)
{
    MPI_Comm comm = tally->emitter.task->comm;
    MPI_Bcast(&trace->rank, 1, MPI_INT, 0, comm);
    MPI_Bcast(&trace->coherent, 1, MPI_INT, 0, comm);
    TRY(system_vector(tally->emitter.system, &trace->dealt));
    for (int i = 0; i < trace->rank; i++) {
        TRY(deal(tally, trace->solutions, i, trace->dealt));
        TRY(tally_absorb(tally, trace->dealt, tally->emission));
    }
    for (int i = 0; i < trace->coherent; i++) {
        double sign = trace->signs ? trace->signs[i] : 0;
        MPI_Bcast(&sign, 1, MPI_DOUBLE, 0, comm);
        TRY(deal(tally, trace->polarisations, i, trace->dealt));
        TRY(pattern_add_pair(&tally->emitter, trace->dealt, trace->dealt, sign, tally->pattern));
    }
    tally->source_samples = 1;
    return tally->field ? deal(tally, trace->squares, 0, tally->field) : STATUS_OK;
}

static Status run(Tally *tally, Trace *trace)
{
    MPI_Comm comm = tally->emitter.task->comm;
    TRY(gather(tally, trace));
    TRY(parallel_agree(comm, parallel_rank(comm) == 0 ? solve_alone(tally, trace) : STATUS_OK));
    return add_up(tally, trace);
}

Status trace_work(Tally *tally)
{
    Trace trace = {.n = (int)tally->emitter.info->unknowns};
    const Status status = run(tally, &trace);
    if (trace.k)
        MatDestroySubMatrices(1, &trace.k);
    if (trace.covariance)
        MatDestroySubMatrices(1, &trace.covariance);
    VecDestroy(&trace.dealt);
    VecDestroy(&trace.in);
    VecDestroy(&trace.out);
    dense_destroy(trace.dense);
    free(trace.signs);
    free(trace.polarisations);
    free(trace.squares);
    free(trace.solutions);
    free(trace.sites);
    return status;
}
