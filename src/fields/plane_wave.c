#include "fields/incident.h"

#include "base/alloc.h"
#include "fields/direction.h"

typedef struct {
    Complex slope[3];   /* the exponent's change along each axis, for one cell */
    Complex e[3];       /* at the grid's lowest corner */
    Complex at_zero[3]; /* at the sites of index zero */
    Box lattice;
    Complex *phases[3]; /* exp(slope index), over the lattice */
} Wave;

static void wave_row(void *state, const Site *first, int count, Complex *values)
{
    const Wave *wave = state;
    const int *at = first->index, *lo = wave->lattice.lo;
    const Complex across = wave->at_zero[first->component] * wave->phases[0][at[0] - lo[0]] *
                           wave->phases[1][at[1] - lo[1]];
    for (int i = 0; i < count; i++)
        values[i] = across * wave->phases[2][at[2] - lo[2] + i];
}

static bool wave_at(void *state, const double point[3], Complex e[3])
{
    const Wave *wave = state;
    const Complex phase = cexp(component_along(wave->slope, point));
    for (int c = 0; c < 3; c++)
        e[c] = wave->e[c] * phase;
    return true;
}

static void wave_destroy(void *state)
{
    Wave *wave = state;
    for (int a = 0; a < 3; a++)
        free(wave->phases[a]);
    free(wave);
}

Incident *incident_plane_wave(const SystemInfo *info, double theta, double phi, Complex e_theta,
                              Complex e_phi)
{
    static const IncidentKind kind = {wave_row, wave_at, wave_destroy, NULL};
    const Direction from = direction_at(theta, phi);
    Wave *wave = NEW(Wave, 1);
    wave->lattice = info->lattice;
    double travel[3];
    for (int a = 0; a < 3; a++) {
        travel[a] = -from.r[a];
        wave->slope[a] = I * info->k * from.r[a];
        wave->phases[a] = NEW(Complex, info->lattice.n[a]);
        for (int i = 0; i < info->lattice.n[a]; i++)
            wave->phases[a][i] = cexp(wave->slope[a] * (info->lattice.lo[a] + i));
    }
    const Complex corner = cexp(component_along(wave->slope, info->grid.origin) / info->grid.step);
    for (int c = 0; c < 3; c++)
        wave->e[c] = corner * (e_theta * from.theta[c] + e_phi * from.phi[c]);

    Complex map[3][3];
    info->scheme->wave_map(info->k, travel, map);
    for (int c = 0; c < 3; c++)
        wave->at_zero[c] =
            (map[c][0] * wave->e[0] + map[c][1] * wave->e[1] + map[c][2] * wave->e[2]) *
            cexp(component_along(wave->slope, info->scheme->offset[c]));
    return incident_create(&kind, wave);
}
