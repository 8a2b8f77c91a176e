#include "fields/incident.h"

#include "base/alloc.h"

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

Status incident_sample(Incident *incident, const System *system, Vec e)
{
    return system_sample(system, value_at_site, incident, e);
}

void incident_add(Incident *incident, Volume *field)
{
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
