/* A solved body on the whole lattice. All that follows a solve works on this, so it needs no
 * operator and can be redone from a stored result. Collective unless it says not. */
#ifndef VMOM_FIELDS_SOLUTION_H
#define VMOM_FIELDS_SOLUTION_H

#include "base/record.h"
#include "fields/incident.h"
#include "scheme/filling.h"

/* Where a record keeps p. */
#define SOLUTION_POLARISATION "currents/p"

/* The three volumes have the same part. A zeroed struct may be destroyed. */
typedef struct {
    SystemInfo info;
    const Scene *scene; /* borrowed */
    Filling *filling;
    Volume p;          /* the polarisation, in V/m */
    Volume field;      /* the total E, in V/m */
    Volume labels;     /* see scheme/labels.h */
    Complex *body_eps; /* see media_body_eps; a stored scene may not know them */
} Solution;

/* From the flux `*u`, which is destroyed as early as can be, for the cost of one product. The
 * incident field is NULL if it is zero off the unknowns, as a port's is. */
Status solution_create(System *system, const Scene *scene, Vec *u, Incident *incident,
                       Solution *solution);
void solution_destroy(Solution *solution);

/* Not collective. Moves the volumes into a record, under "currents/". */
void solution_store(Solution *solution, Record *record);
/* Adds `weight` times the solution that a record stores. `sum` begins as {.info, .scene}. A record
 * without one is bad input, with a message for the user of `vmom post`. */
Status solution_add(Solution *sum, const Record *record, Complex weight);

/* Not collective. A record's volume of three components over the lattice, or NULL. */
const Volume *solution_stored_volume(const Record *record, const char *path, Box lattice,
                                     ValueType type);

/* The power that the bodies turn into heat, in W; none of a lossy background's own loss. */
double solution_lost_power(const Solution *solution);

#endif
