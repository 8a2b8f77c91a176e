#include "fields/incident.h"

#include "base/alloc.h"
#include "base/parallel.h"

Incident *incident_create(const IncidentKind *kind, void *state)
{
    Incident *incident = NEW(Incident, 1);
    *incident = (Incident){.kind = kind, .state = state};
    return incident;
}

void incident_destroy(Incident *incident)
{
    if (!incident)
        return;
    incident->kind->destroy(incident->state);
    free(incident);
}

static Complex value_at_site(void *context, const Site *site)
{
    const Incident *incident = context;
    Complex value;
    incident->kind->row(incident->state, site, 1, &value);
    return value;
}

/* A field that lacks the scene's symmetry does not come back from its half as it was. */
static Status check_symmetry(const System *system, Vec e, const Volume *field)
{
    const MPI_Comm comm = system_info(system)->comm;
    Volume expanded;
    TRY(system_expand(system, e, &expanded));
    Volume moved = volume_redistribute(comm, &expanded, field->part);
    volume_destroy(&expanded);
    const Complex *given = field->data, *kept = moved.data;
    double sums[2] = {0, 0};
    for (int64_t i = 0; i < 3 * box_count(field->part); i++)
        if (kept[i] != 0) {
            sums[0] += abs2(kept[i] - given[i]);
            sums[1] += abs2(kept[i]);
        }
    volume_destroy(&moved);
    parallel_sum(comm, sums, 2);
    if (sums[0] > 1e-12 * sums[1])
        return BAD_INPUT("symmetry: the source does not have it, and differs from its mirror image "
                         "by %.2g %%",
                         100 * sqrt(sums[0] / sums[1]));
    return STATUS_OK;
}

Status incident_sample(Incident *incident, const System *system, Vec e)
{
    if (!incident->kind->add)
        return system_sample(system, value_at_site, incident, e);
    const SystemInfo *info = system_info(system);
    const int *n = info->lattice.n;
    const Box part = volume_slab(info->comm, info->lattice, n[0] >= n[1] ? 0 : 1);
    Volume field = volume_create(info->lattice, part, 3, VALUE_COMPLEX);
    incident_add(incident, &field);
    Status status = system_restrict(system, &field, e);
    if (status == STATUS_OK)
        status = check_symmetry(system, e, &field);
    volume_destroy(&field);
    return status;
}

void incident_add(Incident *incident, Volume *field)
{
    if (incident->kind->add) {
        incident->kind->add(incident->state, field);
        return;
    }
    const int depth = field->part.n[2];
    Complex *values = NEW(Complex, depth);
    Box face = field->part;
    face.n[2] = min_int(depth, 1);
    FOR_BOX (at, face) {
        Complex *row = volume_complex(field, at);
        for (int c = 0; c < 3; c++) {
            incident->kind->row(incident->state, &(Site){{at[0], at[1], at[2]}, c}, depth, values);
            for (int64_t z = 0; z < depth; z++)
                row[3 * z + c] += values[z];
        }
    }
    free(values);
}

bool incident_at(const Incident *incident, const double point[3], Complex e[3])
{
    e[0] = e[1] = e[2] = 0;
    return incident->kind->at(incident->state, point, e);
}

Complex site_average(const SystemInfo *info)
{
    Complex map[3][3];
    info->scheme->wave_map(info->k, (double[3]){0, 0, 1}, map);
    return map[0][0];
}
