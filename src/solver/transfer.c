#include "solver/transfer.h"

#include "base/alloc.h"
#include "base/parallel.h"
#include "base/petsc.h"

#include <string.h>

/* Where the mean of X is below this share of its largest, the flux fades instead of being divided
 * by next to nothing. */
static const double FAINT = 0.02;

/* A fine site lies `share` of the way from one coarse site to the next, along one axis. */
typedef struct {
    int below; /* counted from the window's start */
    double share;
} Between;

struct Transfer {
    const Medium *fine;
    int coarse_count;
    double mean; /* a fine cell's share of a coarse one */

    /* The coarse sites around this rank's fine ones, as [component][plane][row][line]. They may be
     * mirror images, and `weights` gives their field for a unit value of the unknown. */
    Box window;
    int64_t window_count;
    Complex *values;
    double *weights;
    PetscSF links;

    Between *between[3][3]; /* for each component and role, by a fine site's kept position */
    float complex *scales;  /* for each fine unknown */
    int *run_starts;
};

static void place_window(Transfer *transfer, const Grid *fine, const Filling *filling)
{
    const Grid *coarse = &filling->scene->grid;
    const Frame *frame = &transfer->fine->frame;
    const Box part = transfer->fine->labels.part;
    const double ratio = fine->step / coarse->step;
    transfer->mean = ratio * ratio * ratio;
    for (Role role = ROLE_SLAB; role <= ROLE_LINE; role++) {
        const int a = frame->axis[role];
        const double start = (part.lo[a] - fine->cells[a] / 2.0) * ratio + coarse->cells[a] / 2.0;
        transfer->window.lo[a] = (int)floor(start - 0.5);
        transfer->window.n[a] = box_count(part) > 0 ? (int)(part.n[a] * ratio) + 4 : 0;
        for (int c = 0; c < 3; c++) {
            const double offset = filling->scheme->offset[c][a];
            Between *between = transfer->between[c][role] = NEW(Between, part.n[a]);
            for (int i = 0; i < part.n[a]; i++) {
                const double at = start + (i + offset) * ratio - offset - transfer->window.lo[a];
                between[i] = (Between){(int)at, at - (int)at};
            }
        }
    }
    transfer->window_count = 3 * box_count(transfer->window);
}

static int64_t window_place(const Transfer *transfer, int component, const int at[3])
{
    int64_t place = component;
    for (Role role = ROLE_SLAB; role <= ROLE_LINE; role++) {
        const int a = transfer->fine->frame.axis[role];
        place = place * transfer->window.n[a] + at[a] - transfer->window.lo[a];
    }
    return place;
}

/* For each site one more than its unknown's number, with the rank in the upper half; else zero. */
static Volume number_sites(const Medium *medium, Box part)
{
    Volume own = volume_create(medium->frame.kept, medium->labels.part, 3, VALUE_INT64);
    const int64_t step = 3 * box_stride(own.part, medium->frame.axis[ROLE_LINE]);
    int64_t number = (int64_t)parallel_rank(medium->comm) << 32;
    for (const Run *run = medium->runs; run < medium->runs + medium->run_count; run++)
        for (int i = 0; i < run->length; i++)
            ((int64_t *)
                 own.data)[3 * box_offset(own.part, run->index) + run->component + i * step] =
                ++number;
    Volume numbers = volume_redistribute(medium->comm, &own, box_intersect(part, own.whole));
    volume_destroy(&own);
    return numbers;
}

static Status link_window(Transfer *transfer, const Medium *coarse)
{
    const int reach = 4; /* of the window beyond a mirror */
    Volume numbers = number_sites(coarse, box_grow(transfer->window, reach));
    PetscInt *leaves = NEW(PetscInt, transfer->window_count), count = 0;
    PetscSFNode *roots = NEW(PetscSFNode, transfer->window_count);
    FOR_BOX (at, transfer->window)
        for (int c = 0; c < 3; c++) {
            int kept[3] = {at[0], at[1], at[2]};
            const double weight = frame_fold(&coarse->frame, c, kept);
            const int64_t number =
                box_contains(numbers.part, kept)
                    ? ((const int64_t *)numbers.data)[3 * box_offset(numbers.part, kept) + c] - 1
                    : -1;
            if (number < 0)
                continue;
            leaves[count] = (PetscInt)window_place(transfer, c, at);
            transfer->weights[leaves[count]] = weight;
            roots[count++] =
                (PetscSFNode){(PetscInt)(number >> 32), (PetscInt)(number & INT32_MAX)};
        }
    PetscErrorCode code = PetscSFCreate(coarse->comm, &transfer->links);
    if (!code)
        code = PetscSFSetGraph(transfer->links, coarse->count, count, leaves, PETSC_COPY_VALUES,
                               roots, PETSC_COPY_VALUES);
    free(roots);
    free(leaves);
    volume_destroy(&numbers);
    return petsc_status(code);
}

/* The four lines of the window around a run, and where along them its sites lie. */
typedef struct {
    Complex *lines[4];
    double shares[4];
    const Between *along;
    int first, end; /* of the stretch of the lines that the run needs */
} Surround;

static Surround surround(const Transfer *transfer, const Run *run)
{
    const int *axis = transfer->fine->frame.axis, *n = transfer->window.n;
    const Between *at[3];
    for (Role role = ROLE_SLAB; role <= ROLE_LINE; role++)
        at[role] = transfer->between[run->component][role] + run->index[axis[role]] -
                   transfer->fine->labels.part.lo[axis[role]];
    Surround around = {.along = at[ROLE_LINE],
                       .first = at[ROLE_LINE]->below,
                       .end = at[ROLE_LINE][run->length - 1].below + 2};
    for (int l = 0; l < 4; l++) {
        const int64_t plane = run->component * n[axis[ROLE_SLAB]] + at[ROLE_SLAB]->below + l / 2;
        const int64_t row = plane * n[axis[ROLE_ROW]] + at[ROLE_ROW]->below + l % 2;
        around.lines[l] = transfer->values + row * n[axis[ROLE_LINE]];
        around.shares[l] = (l / 2 ? at[ROLE_SLAB]->share : 1 - at[ROLE_SLAB]->share) *
                           (l % 2 ? at[ROLE_ROW]->share : 1 - at[ROLE_ROW]->share);
    }
    return around;
}

static void blend(const Surround *around, Complex *restrict line)
{
    for (int i = around->first; i < around->end; i++)
        line[i] = around->shares[0] * around->lines[0][i] +
                  around->shares[1] * around->lines[1][i] +
                  around->shares[2] * around->lines[2][i] + around->shares[3] * around->lines[3][i];
}

static inline Complex interpolate(const Complex *line, Between at)
{
    return line[at.below] + at.share * (line[at.below + 1] - line[at.below]);
}

static Complex *new_line(const Transfer *transfer)
{
    return NEW(Complex, transfer->window.n[transfer->fine->frame.axis[ROLE_LINE]]);
}

/* Fills the window with the mean of X around each site, and returns the largest on any rank. */
static double average_x(Transfer *transfer, const Filling *filling)
{
    const Box box = box_intersect(transfer->window, scheme_lattice(filling->scene));
    int32_t *regions = NEW(int32_t, box_count(box));
    double largest = 0;
    for (int c = 0; c < 3 && box_count(box) > 0; c++) {
        const double *offset = filling->scheme->offset[c];
        raster_label(filling->raster, box, offset, true, regions);
        const int32_t *region = regions;
        FOR_BOX (at, box) {
            const double centre[3] = {at[0] + offset[0], at[1] + offset[1], at[2] + offset[2]};
            const Complex x = 1 - (*region == REGION_CUT ? filling_mean_inverse(filling, centre)
                                                         : filling->inverse[*region]);
            transfer->values[window_place(transfer, c, at)] = x;
            largest = fmax(largest, abs2(x));
            region++;
        }
    }
    free(regions);
    MPI_Allreduce(MPI_IN_PLACE, &largest, 1, MPI_DOUBLE, MPI_MAX, transfer->fine->comm);
    return sqrt(largest);
}

static void find_scales(Transfer *transfer, const Filling *filling)
{
    const Medium *fine = transfer->fine;
    const int along = fine->frame.axis[ROLE_LINE];
    const double faint = FAINT * average_x(transfer, filling) + 1e-15;
    Complex *line = new_line(transfer);
    for (int64_t r = 0, unknown = 0; r < fine->run_count; r++) {
        const Run *run = &fine->runs[r];
        const Surround around = surround(transfer, run);
        blend(&around, line);
        transfer->run_starts[r] = (int)unknown;
        double weight = 1;
        for (int i = 0; i < run->length; i++) {
            int at[3] = {run->index[0], run->index[1], run->index[2]};
            at[along] += i;
            if (i == 0 || i == run->length - 1) /* only the last can lie on this axis's mirror */
                weight = frame_fold(&fine->frame, run->component, at);
            const Complex x = interpolate(line, around.along[i]);
            transfer->scales[unknown++] =
                (float complex)(conj(x) * (1 / ((abs2(x) + faint * faint) * weight)));
        }
    }
    free(line);
}

Status transfer_create(const Medium *fine, const Grid *fine_grid, const Medium *coarse,
                       const Filling *filling, Transfer **made)
{
    Transfer *transfer = *made = NEW(Transfer, 1);
    *transfer = (Transfer){.fine = fine,
                           .coarse_count = coarse->count,
                           .scales = alloc_aligned(fine->count, sizeof(float complex)),
                           .run_starts = NEW(int, fine->run_count)};
    place_window(transfer, fine_grid, filling);
    transfer->values = NEW(Complex, transfer->window_count);
    transfer->weights = NEW(double, transfer->window_count);
    find_scales(transfer, filling);
    return link_window(transfer, coarse);
}

void transfer_destroy(Transfer *transfer)
{
    if (!transfer)
        return;
    (void)PetscSFDestroy(&transfer->links);
    for (int i = 0; i < 9; i++)
        free(transfer->between[i / 3][i % 3]);
    free(transfer->values);
    free(transfer->weights);
    free(transfer->scales);
    free(transfer->run_starts);
    free(transfer);
}

static void weigh_window(Transfer *transfer, double factor)
{
    for (int64_t i = 0; i < transfer->window_count; i++)
        transfer->values[i] *= factor * transfer->weights[i];
}

Status transfer_prolong(Transfer *transfer, const Complex *polarisation, double keep,
                        const Complex *base, Complex *fine)
{
    PetscSF links = transfer->links;
    TRY_PETSC(PetscSFBcastBegin(links, MPIU_SCALAR, polarisation, transfer->values, MPI_REPLACE));
    TRY_PETSC(PetscSFBcastEnd(links, MPIU_SCALAR, polarisation, transfer->values, MPI_REPLACE));
    weigh_window(transfer, 1);
#pragma omp parallel num_threads(parallel_threads())
    {
        Complex *line = new_line(transfer);
#pragma omp for schedule(static)
        for (int64_t r = 0; r < transfer->fine->run_count; r++) {
            const Run *run = &transfer->fine->runs[r];
            const Surround around = surround(transfer, run);
            blend(&around, line);
            for (int i = 0, u = transfer->run_starts[r]; i < run->length; i++, u++)
                fine[u] = keep * base[u] + transfer->scales[u] * interpolate(line, around.along[i]);
        }
        free(line);
    }
    return STATUS_OK;
}

Status transfer_restrict(Transfer *transfer, const Complex *fine, Complex *coarse)
{
    Complex *line = new_line(transfer);
    memset(transfer->values, 0, (size_t)transfer->window_count * sizeof(Complex));
    for (int64_t r = 0; r < transfer->fine->run_count; r++) {
        const Run *run = &transfer->fine->runs[r];
        const Surround around = surround(transfer, run);
        Complex carried = 0;
        for (int at = around.first, i = 0, u = transfer->run_starts[r]; at < around.end; at++) {
            Complex all = 0, onward = 0;
            for (; i < run->length && around.along[i].below == at; i++, u++) {
                const Complex value = transfer->scales[u] * fine[u];
                all += value;
                onward += around.along[i].share * value;
            }
            line[at] = carried + all - onward;
            carried = onward;
        }
        for (int l = 0; l < 4; l++)
            for (int at = around.first; at < around.end; at++)
                around.lines[l][at] += around.shares[l] * line[at];
    }
    free(line);
    weigh_window(transfer, transfer->mean);
    if (transfer->coarse_count > 0) /* else PETSc has no array */
        memset(coarse, 0, (size_t)transfer->coarse_count * sizeof(Complex));
    PetscSF links = transfer->links;
    TRY_PETSC(PetscSFReduceBegin(links, MPIU_SCALAR, transfer->values, coarse, MPIU_SUM));
    return petsc_status(PetscSFReduceEnd(links, MPIU_SCALAR, transfer->values, coarse, MPIU_SUM));
}
