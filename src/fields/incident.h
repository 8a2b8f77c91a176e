/* An incident field: on the lattice as its scheme tests it, and at any point. Nothing is collective
 * unless it says so. Each kind of source has a file of its own, which fills an IncidentKind. */
#ifndef VMOM_FIELDS_INCIDENT_H
#define VMOM_FIELDS_INCIDENT_H

#include "solver/system.h"

typedef struct Incident Incident;

/* E = (e_theta, e_phi) exp(+j k r.x) in V/m: it comes from the direction r of (theta, phi), along
 * whose unit vectors it is given, and has its phase at the origin. */
Incident *incident_plane_wave(const SystemInfo *info, double theta, double phi, Complex e_theta,
                              Complex e_phi);
void incident_destroy(Incident *incident);

/* Collective. The right-hand side. */
Status incident_sample(Incident *incident, const System *system, Vec e);
/* Adds the value at every site of this rank's part. */
void incident_add(Incident *incident, Volume *field);
/* At a position in cells. False, with zeros, where the field is not known. */
bool incident_at(const Incident *incident, const double point[3], Complex e[3]);

typedef struct {
    /* The values of one component at `count` sites from `first` along z. */
    void (*row)(void *state, const Site *first, int count, Complex *values);
    bool (*at)(void *state, const double point[3], Complex e[3]);
    void (*destroy)(void *state);
    /* Adds to a whole volume, for a kind that does this far faster than row by row; or NULL. */
    void (*add)(void *state, Volume *field);
} IncidentKind;

struct Incident {
    const IncidentKind *kind;
    void *state;
    /* Whether it has singular points in the background, where only the scattered field may then be
     * interpolated. */
    bool singular;
    /* The polarisation that radiates it, if it is no incoming wave. They are the state's. */
    int impressed_count;
    const Volume *impressed;
};

/* The factor by which the scheme's average over a cell weakens a wave, to second order in k. */
Complex site_average(const SystemInfo *info);

/* Takes the state over. */
Incident *incident_create(const IncidentKind *kind, void *state);

#endif
