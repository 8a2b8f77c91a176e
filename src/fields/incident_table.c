#include "fields/incident_table.h"

#include "base/alloc.h"
#include "fields/solution.h"
#include "fields/space.h"
#include "fields/weights.h"
#include "scene/outputs.h"
#include "scene/sources.h"

#include <locale.h>

enum { ORDER = 6 };

/* Interpolation along one axis. */
typedef struct {
    int first, count;
    double weights[ORDER];
} Span;

typedef struct {
    SystemInfo info;
    const SampledField *field;
    Complex average;
    Span *spans[3][3]; /* [component][axis], at each index of the lattice */
} Lookup;

static Span span_at(const SampledField *field, int axis, double coordinate)
{
    const int below = sampled_field_below(field, axis, coordinate);
    Span span = {.count = min_int(ORDER, field->n[axis])};
    span.first = min_int(max_int(below - (ORDER / 2 - 1), 0), field->n[axis] - span.count);
    weights_lagrange(span.count, field->at[axis] + span.first, coordinate, span.weights);
    return span;
}

static Complex interpolate(const SampledField *field, const Span *x, const Span *y, const Span *z,
                           int component)
{
    Complex sum = 0;
    for (int64_t i = 0; i < x->count; i++)
        for (int64_t j = 0; j < y->count; j++) {
            const Complex *row =
                field->e +
                3 * (((x->first + i) * field->n[1] + y->first + j) * field->n[2] + z->first);
            Complex along = 0;
            for (int k = 0; k < z->count; k++)
                along += z->weights[k] * row[3 * k + component];
            sum += x->weights[i] * y->weights[j] * along;
        }
    return sum;
}

static void lookup_row(void *state, const Site *first, int count, Complex *values)
{
    const Lookup *lookup = state;
    const int *at = first->index, *lo = lookup->info.lattice.lo;
    Span *const *spans = lookup->spans[first->component];
    for (int i = 0; i < count; i++)
        values[i] = lookup->average * interpolate(lookup->field, &spans[0][at[0] - lo[0]],
                                                  &spans[1][at[1] - lo[1]],
                                                  &spans[2][at[2] - lo[2] + i], first->component);
}

static bool covers(const SampledField *field, const Grid *grid, const double metres[3])
{
    const double slack = 1e-3 * grid->step;
    for (int a = 0; a < 3; a++)
        if (!field->e || metres[a] < field->at[a][0] - slack ||
            metres[a] > field->at[a][field->n[a] - 1] + slack)
            return false;
    return true;
}

static bool lookup_at(void *state, const double point[3], Complex e[3])
{
    const Lookup *lookup = state;
    const Grid *grid = &lookup->info.grid;
    double metres[3];
    for (int a = 0; a < 3; a++)
        metres[a] = grid->origin[a] + point[a] * grid->step;
    if (!covers(lookup->field, grid, metres))
        return false;
    Span spans[3];
    for (int a = 0; a < 3; a++)
        spans[a] = span_at(lookup->field, a, metres[a]);
    for (int c = 0; c < 3; c++)
        e[c] = interpolate(lookup->field, &spans[0], &spans[1], &spans[2], c);
    return true;
}

static void lookup_destroy(void *state)
{
    Lookup *lookup = state;
    for (int c = 0; c < 3; c++)
        for (int a = 0; a < 3; a++)
            free(lookup->spans[c][a]);
    free(lookup);
}

Incident *incident_table(const SystemInfo *info, const Scene *scene)
{
    static const IncidentKind kind = {lookup_row, lookup_at, lookup_destroy, NULL};
    Lookup *lookup = NEW(Lookup, 1);
    *lookup = (Lookup){*info, &scene->sources->sampled, site_average(info), {{NULL}}};
    for (int c = 0; c < 3; c++)
        for (int a = 0; a < 3; a++) {
            lookup->spans[c][a] = NEW(Span, info->lattice.n[a]);
            for (int i = 0; i < info->lattice.n[a] && lookup->field->e; i++) {
                const double place = info->lattice.lo[a] + i + info->scheme->offset[c][a];
                lookup->spans[c][a][i] =
                    span_at(lookup->field, a, info->grid.origin[a] + place * info->grid.step);
            }
        }
    return incident_create(&kind, lookup);
}

static Status check_point(const Scene *scene, const double metres[3], const char *whose)
{
    const double unit = scene->length_unit;
    if (covers(&scene->sources->sampled, &scene->grid, metres))
        return STATUS_OK;
    return BAD_INPUT("%s: does not reach [%g, %g, %g], which is %s; `vmom points` writes points "
                     "that do",
                     scene->sources->sampled_place, metres[0] / unit, metres[1] / unit,
                     metres[2] / unit, whose);
}

static void warn_if_coarse(const Scene *scene, Report *report)
{
    const SampledField *field = &scene->sources->sampled;
    const double wavelength =
        2 * PI * scene->grid.step / cabs(scheme_wavenumber(scene, scene->frequencies[0]));
    double widest = 0;
    for (int a = 0; a < 3; a++)
        for (int i = 1; i < field->n[a]; i++)
            widest = fmax(widest, field->at[a][i] - field->at[a][i - 1]);
    if (wavelength < 6 * widest)
        report_warning(report, "%s: has only %.3g samples a wavelength, and needs 6 or more",
                       scene->sources->sampled_place, wavelength / widest);
}

Status incident_table_check(const Scene *scene, Report *report)
{
    if (!scene->sources->sampled.e)
        return STATUS_OK;
    const Grid *grid = &scene->grid;
    for (int side = 0; side < 2; side++) {
        double corner[3];
        for (int a = 0; a < 3; a++)
            corner[a] = grid->origin[a] + (side ? grid->cells[a] - 0.5 : 0.5) * grid->step;
        TRY(check_point(scene, corner, "a corner voxel of the grid"));
    }
    for (int i = 0; i < scene->outputs->list_count; i++) {
        const PointList *list = &scene->outputs->lists[i];
        for (int64_t j = 0; j < list->count; j++)
            TRY(check_point(scene, list->positions + 3 * j, "among the points of `outputs`"));
    }
    warn_if_coarse(scene, report);
    return STATUS_OK;
}

/* The voxels' centres over the lattice and one more layer, and on to the outputs' points. */
Status incident_points_write(const Scene *scene, FILE *file)
{
    const Grid *grid = &scene->grid;
    const Box lattice = box_grow(scheme_lattice(scene), 1);
    double count = 1;
    Box box;
    for (int a = 0; a < 3; a++) {
        double lo = lattice.lo[a], hi = lo + lattice.n[a] - 1;
        for (int i = 0; i < scene->outputs->list_count; i++)
            for (int64_t j = 0; j < scene->outputs->lists[i].count; j++) {
                double point[3];
                to_cells(grid, scene->outputs->lists[i].positions + 3 * j, point);
                lo = fmin(lo, floor(point[a] - 0.5));
                hi = fmax(hi, ceil(point[a] - 0.5));
            }
        count *= hi - lo + 1;
        if (count > SAMPLED_MAX_POINTS)
            return BAD_INPUT("the grid and the points of `outputs` span more voxels than the limit "
                             "of %d samples; sample the field on a coarser grid of your own",
                             SAMPLED_MAX_POINTS);
        box.lo[a] = (int)lo;
        box.n[a] = (int)(hi - lo + 1);
    }
    fputs("x (m),y (m),z (m)\n", file);
    const locale_t plain = newlocale(LC_NUMERIC_MASK, "C", NULL), before = uselocale(plain);
    FOR_BOX (at, box)
        for (int a = 0; a < 3; a++)
            fprintf(file, "%.12g%c", grid->origin[a] + (at[a] + 0.5) * grid->step,
                    a < 2 ? ',' : '\n');
    uselocale(before);
    freelocale(plain);
    return STATUS_OK;
}
