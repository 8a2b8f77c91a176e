#include "study/thermal/dense.h"

#include "base/alloc.h"
#include "base/petsc.h"

#include <cblas.h>
#include <lapacke.h>

/* Columns between two looks at the stop flag. */
enum { BLOCK = 384 };

struct Dense {
    int n;
    const Site *sites;
    const Report *report;
    Coupling *coupling;
    Complex *matrix;
    lapack_int *pivots;
};

Dense *dense_create(const SystemInfo *info, const Site *sites, const Report *report)
{
    const Dense dense = {.n = (int)info->unknowns,
                         .sites = sites,
                         .report = report,
                         .coupling = coupling_create(info->scheme, info->k)};
    return alloc_copy(&dense, 1, sizeof dense);
}

void dense_destroy(Dense *dense)
{
    if (!dense)
        return;
    coupling_destroy(dense->coupling);
    free(dense->pivots);
    free(dense->matrix);
    free(dense);
}

static Status go_on(const Dense *dense)
{
    return report_stop_asked(dense->report) ? STATUS_STOPPED : STATUS_OK;
}

static Complex *entry(const Dense *dense, int row, int column)
{
    return dense->matrix + (int64_t)column * dense->n + row;
}

static Complex coupling_between(Dense *dense, int row, int column)
{
    const Site *to = &dense->sites[row], *from = &dense->sites[column];
    const int offset[3] = {to->index[0] - from->index[0], to->index[1] - from->index[1],
                           to->index[2] - from->index[2]};
    return coupling_entry(dense->coupling, to->component, from->component, offset);
}

void dense_coupling_column(Dense *dense, int column, Complex *values)
{
    for (int row = 0; row < dense->n; row++)
        values[row] = coupling_between(dense, row, column);
}

/* A = K - T + T K, to which column i of T contributes through row i of K. */
static Status add_source(Dense *dense, Mat k, int i, Complex *coupling)
{
    PetscInt count;
    const PetscInt *columns;
    const Complex *values, minus_one = -1;
    dense_coupling_column(dense, i, coupling);
    cblas_zaxpy(dense->n, &minus_one, coupling, 1, entry(dense, 0, i), 1);
    TRY_PETSC(MatGetRow(k, i, &count, &columns, &values));
    for (PetscInt j = 0; j < count; j++) {
        cblas_zaxpy(dense->n, &values[j], coupling, 1, entry(dense, 0, (int)columns[j]), 1);
        *entry(dense, i, (int)columns[j]) += values[j];
    }
    TRY_PETSC(MatRestoreRow(k, i, &count, &columns, &values));
    return go_on(dense);
}

/* One step of zgetrf's own block algorithm, spelt out so that a stop need not wait for the end. */
static Status eliminate_panel(Dense *dense, int first, int width)
{
    const int n = dense->n, end = first + width;
    const Complex one = 1, minus_one = -1;
    if (LAPACKE_zgetrf_work(LAPACK_COL_MAJOR, n - first, width, entry(dense, first, first), n,
                            dense->pivots + first) != 0)
        return FAILURE("the dense matrix of `trace` is singular");
    for (int i = first; i < end; i++)
        dense->pivots[i] += first;
    LAPACKE_zlaswp_work(LAPACK_COL_MAJOR, first, dense->matrix, n, first + 1, end, dense->pivots,
                        1);
    for (int column = end; column < n; column += 4 * BLOCK) {
        const int count = min_int(4 * BLOCK, n - column);
        LAPACKE_zlaswp_work(LAPACK_COL_MAJOR, count, entry(dense, 0, column), n, first + 1, end,
                            dense->pivots, 1);
        cblas_ztrsm(CblasColMajor, CblasLeft, CblasLower, CblasNoTrans, CblasUnit, width, count,
                    &one, entry(dense, first, first), n, entry(dense, first, column), n);
        cblas_zgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, n - end, count, width, &minus_one,
                    entry(dense, end, first), n, entry(dense, first, column), n, &one,
                    entry(dense, end, column), n);
        TRY(go_on(dense));
    }
    return STATUS_OK;
}

Status dense_factor(Dense *dense, Mat k)
{
    const int n = dense->n;
    dense->matrix = alloc_aligned((int64_t)n * n, sizeof(Complex));
    dense->pivots = NEW(lapack_int, n);
    Complex *coupling = NEW(Complex, n);
    Status status = STATUS_OK;
    for (int i = 0; i < n && status == STATUS_OK; i++)
        status = add_source(dense, k, i, coupling);
    free(coupling);
    for (int first = 0; first < n && status == STATUS_OK; first += BLOCK)
        status = eliminate_panel(dense, first, min_int(BLOCK, n - first));
    return status;
}

Status dense_solve(const Dense *dense, bool transposed, int count, Complex *columns)
{
    const int n = dense->n, block = BLOCK / 4;
    for (int first = 0; first < count; first += block) {
        LAPACKE_zgetrs_work(LAPACK_COL_MAJOR, transposed ? 'T' : 'N', n,
                            min_int(block, count - first), dense->matrix, n, dense->pivots,
                            columns + (int64_t)first * n, n);
        TRY(go_on(dense));
    }
    return STATUS_OK;
}

/* The largest entry of the diagonal, or -1 once that is below the floor or no larger than the
 * table's own error, which shows as entries below zero. */
static int next_pivot(const double *diagonal, int n, double floor)
{
    int pivot = 0;
    double lowest = 0;
    for (int i = 0; i < n; i++) {
        pivot = diagonal[i] > diagonal[pivot] ? i : pivot;
        lowest = fmin(lowest, diagonal[i]);
    }
    return diagonal[pivot] > fmax(floor, -10 * lowest) ? pivot : -1;
}

Status dense_radiating_columns(Dense *dense, double tolerance, Complex **columns, int *count)
{
    const int n = dense->n;
    double *diagonal = NEW(double, n), *factor = NULL;
    for (int i = 0; i < n; i++)
        diagonal[i] = -cimag(coupling_between(dense, i, i));
    const double floor = tolerance * diagonal[0];
    int64_t capacity = 0;
    int rank = 0, pivot;
    while (go_on(dense) == STATUS_OK && (pivot = next_pivot(diagonal, n, floor)) >= 0) {
        factor = alloc_reserve(factor, &capacity, (int64_t)(rank + 1) * n, sizeof *factor);
        double *column = factor + (int64_t)rank * n;
        for (int i = 0; i < n; i++)
            column[i] = -cimag(coupling_between(dense, i, pivot));
        cblas_dgemv(CblasColMajor, CblasNoTrans, n, rank++, -1, factor, n, factor + pivot, n, 1,
                    column, 1);
        cblas_dscal(n, 1 / sqrt(diagonal[pivot]), column, 1);
        for (int i = 0; i < n; i++)
            diagonal[i] -= column[i] * column[i];
        diagonal[pivot] = 0;
    }
    *count = rank;
    *columns = NEW(Complex, (int64_t)rank * n);
    for (int64_t i = 0; i < (int64_t)rank * n; i++)
        (*columns)[i] = factor[i];
    free(factor);
    free(diagonal);
    return go_on(dense);
}
