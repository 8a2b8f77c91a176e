/* Every rank finds the same stencils and applies them to its own sites, so that the field itself is
 * never exchanged: the ranks' shares are added at the end. */
#include "fields/probe.h"

#include "base/alloc.h"
#include "base/parallel.h"
#include "fields/stencil.h"

enum { BATCH_CELLS = 1 << 17 };

/* Consecutive points near the lattice, which share one exchange of media. */
typedef struct {
    const Probe *probe;
    bool nothing_scatters;
    Volume around;
    Volume beyond; /* the scattered field at the sites outside the lattice that have been needed */
} Batch;

static bool is_near(Box lattice, const double point[3])
{
    const Box near = box_grow(lattice, 3);
    for (int a = 0; a < 3; a++)
        if (!(point[a] >= near.lo[a] && point[a] < near.lo[a] + near.n[a]))
            return false;
    return true;
}

static bool leaves_lattice(const Stencil *stencil, Box lattice)
{
    for (int i = 0; i < stencil->count; i++)
        if (!box_contains(lattice, stencil->at[i]))
            return true;
    return false;
}

/* This rank's share of the field at a site, with or without the incident one. */
static Complex share_at(Batch *batch, const Site *site, bool scattered)
{
    const Solution *solution = batch->probe->solution;
    if (!box_contains(solution->info.lattice, site->index)) {
        Complex *value = volume_complex(&batch->beyond, site->index) + site->component;
        if (*value == 0)
            *value = radiator_at_site(batch->probe->radiator, site);
        return *value;
    }
    if (!box_contains(solution->field.part, site->index))
        return 0;
    const Incident *incident = batch->probe->incident;
    Complex wave = 0;
    if (scattered && incident)
        incident->kind->row(incident->state, site, 1, &wave);
    return volume_complex(&solution->field, site->index)[site->component] - wave;
}

/* Adds this rank's share, and tells whether the incident field is still to be added. */
static bool add_near(Batch *batch, const double point[3], Complex e[3])
{
    const Probe *probe = batch->probe;
    const SystemInfo *info = &probe->solution->info;
    const StencilRequest request = {info->scheme, &batch->around, point,
                                    media_at(probe->media, &batch->around, point), 6};
    if (request.medium == MEDIUM_PEC)
        return false;
    Stencil stencils[3];
    bool leaves = false, in_the_open = request.medium == MEDIUM_BACKGROUND;
    for (int c = 0; c < 3; c++) {
        stencil_find(&request, c, &stencils[c]);
        leaves = leaves || leaves_lattice(&stencils[c], info->lattice);
        in_the_open = in_the_open && stencils[c].in_the_open;
    }
    if (leaves && in_the_open) {
        radiator_add(probe->radiator, point, e);
        return true;
    }
    const bool scattered = leaves || (probe->incident && probe->incident->singular &&
                                      request.medium == MEDIUM_BACKGROUND);
    for (int c = 0; c < 3; c++)
        for (int i = 0; i < stencils[c].count; i++) {
            const int *at = stencils[c].at[i];
            e[c] += stencils[c].weights[i] *
                    share_at(batch, &(Site){{at[0], at[1], at[2]}, c}, scattered);
        }
    return scattered;
}

/* How many points make the next batch, and the cells of those that are near the lattice. */
static int64_t batch_extent(const SystemInfo *info, int64_t count, const double *points, Box *cells)
{
    *cells = (Box){0};
    for (int64_t i = 0; i < count; i++) {
        double point[3];
        to_cells(&info->grid, points + 3 * i, point);
        if (!is_near(info->lattice, point))
            continue;
        const Box wider = enclosing(*cells, cell_of(point));
        if (box_count(box_grow(wider, STENCIL_REACH)) > BATCH_CELLS)
            return i;
        *cells = wider;
    }
    return count;
}

static Status add_point(Batch *batch, const double *metres, Complex e[3])
{
    const Probe *probe = batch->probe;
    const SystemInfo *info = &probe->solution->info;
    double point[3];
    to_cells(&info->grid, metres, point);
    bool lacks_incident = true;
    if (is_near(info->lattice, point) && !batch->nothing_scatters)
        lacks_incident = add_near(batch, point, e);
    else
        radiator_add(probe->radiator, point, e);
    if (!lacks_incident || !probe->incident)
        return STATUS_OK;

    Complex wave[3];
    const double unit = probe->solution->scene->length_unit;
    if (!incident_at(probe->incident, point, wave))
        return BAD_INPUT("outputs: the field at [%g, %g, %g] needs the incident field there, which "
                         "is not at hand; a stored result does not keep an `incident_field` file",
                         metres[0] / unit, metres[1] / unit, metres[2] / unit);
    for (int c = 0; c < 3 && parallel_rank(info->comm) == 0; c++)
        e[c] += wave[c];
    return STATUS_OK;
}

static bool is_zero(MPI_Comm comm, const Volume *volume)
{
    const Complex *values = volume->data;
    double found = 0;
    for (int64_t i = 0; i < 3 * box_count(volume->part) && found == 0; i++)
        found = values[i] != 0;
    parallel_sum(comm, &found, 1);
    return found == 0;
}

Status probe_points(const Probe *probe, int64_t count, const double *points, Complex *e)
{
    const SystemInfo *info = &probe->solution->info;
    Batch batch = {.probe = probe, .nothing_scatters = is_zero(info->comm, &probe->solution->p)};
    Status status = STATUS_OK;
    for (int64_t i = 0; i < 3 * count; i++)
        e[i] = 0;
    for (int64_t next = 0; next < count && status == STATUS_OK;) {
        Box cells;
        const int64_t end = next + batch_extent(info, count - next, points + 3 * next, &cells);
        batch.around = media_around(info->comm, probe->media, cells);
        batch.beyond = volume_create(batch.around.part, batch.around.part, 3, VALUE_COMPLEX);
        for (; next < end && status == STATUS_OK; next++)
            status = add_point(&batch, points + 3 * next, e + 3 * next);
        volume_destroy(&batch.around);
        volume_destroy(&batch.beyond);
    }
    parallel_sum(info->comm, (double *)e, 6 * count);
    return status;
}
