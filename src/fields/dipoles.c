#include "fields/dipoles.h"

#include "base/alloc.h"
#include "fields/green.h"
#include "fields/impressed.h"
#include "fields/radiator.h"
#include "fields/solution.h"
#include "fields/stencil.h"
#include "scene/sources.h"

#include <string.h>

enum { SPREAD = STENCIL_REACH - 1, SIDE = 2 * SPREAD + 1, SPREAD_VALUES = 3 * SIDE * SIDE * SIDE };

static const char IMPRESSED[] = "currents/impressed", EMBEDDED[] = "currents/embedded";

/* The far field's series grows with the square of a dipole's distance. */
static const double MAX_WAVELENGTHS = 50, MAX_CELLS = 1e8;

static Status check_dipole(const SystemInfo *info, const Filling *filling, const Dipole *dipole,
                           Report *report)
{
    const Scene *scene = filling->scene;
    double point[3], from_centre[3];
    to_cells(&info->grid, dipole->position, point);
    for (int a = 0; a < 3; a++)
        from_centre[a] = point[a] - info->grid.cells[a] / 2.0;
    const double limit = fmin(MAX_WAVELENGTHS * 2 * PI / cabs(info->k), MAX_CELLS) +
                         reach_of(info->lattice, (double[3]){0}) / 2;
    const double unit = info->grid.step / scene->length_unit;
    if (!(norm_of(from_centre) <= limit))
        return BAD_INPUT("%s: lies %.4g from the grid's centre, beyond the limit of %.4g; from so "
                         "far away it is a plane wave",
                         dipole->place, norm_of(from_centre) * unit, limit * unit);
    const int32_t region = raster_region_at(filling->raster, point);
    if (region < 0)
        return STATUS_OK;
    const char *body = scene->bodies[filling->body[region]].name;
    if (filling->conductor[region])
        return BAD_INPUT("%s: lies in or on the conductor '%s'; move it off, or use a port",
                         dipole->place, body);
    const Complex eps = filling->eps[region] * info->background;
    if (filling->eps[region] != 1 && -cimag(eps) > 1e-12 * cabs(eps))
        report_warning(report,
                       "%s: lies in the lossy '%s', where a point source loses power without "
                       "bound, so the lost power depends on the step",
                       dipole->place, body);
    return STATUS_OK;
}

Status dipoles_check(const Scene *scene, Report *report)
{
    const Sources *sources = scene->sources;
    for (int f = 0; f < scene->frequency_count && sources->dipole_count > 0; f++) {
        const SystemInfo info = system_info_of(MPI_COMM_SELF, scene, scene->frequencies[f]);
        Filling *filling = NULL;
        Status status = filling_create(scene, info.frequency, NULL, &filling);
        for (int i = 0; i < sources->dipole_count && status == STATUS_OK; i++)
            status = check_dipole(&info, filling, &sources->dipoles[i], report);
        filling_destroy(filling);
        TRY(status);
    }
    return STATUS_OK;
}

/* A current moment I l is the polarisation I l / (j omega eps step^3) of one cell. */
static Complex polarisation_of(const SystemInfo *info, Complex moment)
{
    return moment /
           (I * 2 * PI * info->frequency * EPSILON_0 * info->background * pow(info->grid.step, 3));
}

/* Fills the dipole's box of sites, and tells whether it lies in a body. */
static bool spread_one(const SystemInfo *info, const Media *media, const Dipole *dipole,
                       Complex *impressed)
{
    double point[3];
    to_cells(&info->grid, dipole->position, point);
    const Box box = box_grow(cell_of(point), SPREAD);
    Volume around = media_around(info->comm, media, cell_of(point));
    const StencilRequest request = {info->scheme, &around, point, media_at(media, &around, point),
                                    4};
    for (int c = 0; c < 3; c++) {
        Stencil stencil;
        stencil_find(&request, c, &stencil);
        const Complex p = polarisation_of(info, dipole->moment[c]) / site_average(info);
        for (int i = 0; i < stencil.count; i++)
            impressed[3 * box_offset(box, stencil.at[i]) + c] = stencil.weights[i] * p;
    }
    volume_destroy(&around);
    return request.medium != MEDIUM_BACKGROUND;
}

static void spread_all(const SystemInfo *info, const Filling *filling, const Volume *labels,
                       Record *record)
{
    const Scene *scene = filling->scene;
    Complex *body_eps = media_body_eps(filling);
    Media media = media_create(filling, body_eps, labels);
    const int64_t shape[5] = {scene->sources->dipole_count, SIDE, SIDE, SIDE, 3};
    Complex *impressed = record_array(record, IMPRESSED, "V/m", 0, VALUE_COMPLEX, 5, shape, NULL);
    int16_t *embedded = record_array(record, EMBEDDED, "", 0, VALUE_INT16, 1, shape, NULL);
    for (int64_t i = 0; i < shape[0]; i++)
        embedded[i] =
            spread_one(info, &media, &scene->sources->dipoles[i], impressed + i * SPREAD_VALUES);
    media_destroy(&media);
    free(body_eps);
}

Status dipoles_spread(const System *system, const Scene *scene, Record *record)
{
    const SystemInfo *info = system_info(system);
    Filling *filling = NULL;
    Volume labels = {0};
    TRY(filling_create(scene, info->frequency, NULL, &filling));
    const Status status = system_labels(system, &labels);
    if (status == STATUS_OK)
        spread_all(info, filling, &labels, record);
    volume_destroy(&labels);
    filling_destroy(filling);
    return status;
}

typedef struct {
    SystemInfo info;
    int count;
    const Dipole *dipoles;
    Volume *impressed;
    Radiator **radiators; /* of those in a body, whose field must cancel that of their screen */
    Coupling *coupling;
} Array;

static void array_row(void *state, const Site *first, int count, Complex *values)
{
    Array *array = state;
    memset(values, 0, count * sizeof(Complex));
    for (int i = 0; i < array->count; i++)
        for (int z = 0; z < count; z++) {
            Site site = *first;
            site.index[2] += z;
            values[z] += impressed_at_site(array->coupling, &array->impressed[i], &site);
        }
}

static void array_add(void *state, Volume *field)
{
    Array *array = state;
    for (int i = 0; i < array->count; i++)
        impressed_add(array->coupling, &array->impressed[i], field);
}

/* Within a ball of one cell's volume the field is taken as that ball's, which is finite. */
static void add_point_dipole(const SystemInfo *info, const Dipole *dipole, const double point[3],
                             Complex e[3])
{
    double offset[3];
    to_cells(&info->grid, dipole->position, offset);
    for (int a = 0; a < 3; a++)
        offset[a] = point[a] - offset[a];
    for (int c = 0; c < 3; c++) {
        const Complex p = polarisation_of(info, dipole->moment[c]);
        if (norm_of(offset) > cbrt(3 / (4 * PI)))
            dipole_field_add(info->k, offset, c, p, e);
        else
            e[c] -= p * (1.0 / 3 + I * info->k * info->k * info->k / (6 * PI));
    }
}

static bool array_at(void *state, const double point[3], Complex e[3])
{
    const Array *array = state;
    for (int i = 0; i < array->count; i++)
        if (array->radiators[i])
            radiator_add(array->radiators[i], point, e);
        else
            add_point_dipole(&array->info, &array->dipoles[i], point, e);
    return true;
}

static void array_destroy(void *state)
{
    Array *array = state;
    for (int i = 0; i < array->count; i++) {
        radiator_destroy(array->radiators[i]);
        volume_destroy(&array->impressed[i]);
    }
    coupling_destroy(array->coupling);
    free(array->radiators);
    free(array->impressed);
    free(array);
}

static void add_dipole(Array *array, int index, const Complex *values, bool embedded)
{
    double point[3];
    to_cells(&array->info.grid, array->dipoles[index].position, point);
    const Box box = box_grow(cell_of(point), SPREAD);
    array->impressed[index] = volume_create(box, box, 3, VALUE_COMPLEX);
    memcpy(array->impressed[index].data, values, SPREAD_VALUES * sizeof(Complex));
    if (embedded)
        array->radiators[index] = radiator_create(&array->info, &array->impressed[index]);
}

static const void *stored_array(const Record *record, const char *path, ValueType type,
                                int64_t count)
{
    const Entry *entry = record_find(record, path);
    const bool fits =
        entry && entry->kind == ENTRY_ARRAY && entry->type == type && entry_count(entry) == count;
    return fits ? entry->data : NULL;
}

Status incident_dipoles(const SystemInfo *info, const Scene *scene, const Record *record,
                        Incident **incident)
{
    static const IncidentKind kind = {array_row, array_at, array_destroy, array_add};
    const int count = scene->sources->dipole_count;
    const Complex *values =
        stored_array(record, IMPRESSED, VALUE_COMPLEX, (int64_t)count * SPREAD_VALUES);
    const int16_t *embedded = stored_array(record, EMBEDDED, VALUE_INT16, count);
    if (!values || !embedded)
        return BAD_INPUT("the stored dipoles do not fit their scene");
    Array *array = NEW(Array, 1);
    *array = (Array){.info = *info,
                     .count = count,
                     .dipoles = scene->sources->dipoles,
                     .impressed = NEW(Volume, count),
                     .radiators = NEW(Radiator *, count),
                     .coupling = coupling_create(info->scheme, info->k)};
    bool any_embedded = false;
    for (int i = 0; i < count; i++) {
        add_dipole(array, i, values + (int64_t)i * SPREAD_VALUES, embedded[i]);
        any_embedded = any_embedded || embedded[i];
    }
    *incident = incident_create(&kind, array);
    (*incident)->singular = !any_embedded;
    (*incident)->impressed_count = count;
    (*incident)->impressed = array->impressed;
    return STATUS_OK;
}
