/* What an antenna engineer reads from a far field. No MPI. */
#ifndef VMOM_STUDY_PORTS_RADIATION_H
#define VMOM_STUDY_PORTS_RADIATION_H

#include "fields/far_field.h"
#include "scene/ports.h"

/* A far field with the powers, in watts, that gave it. */
typedef struct {
    const FarField *far;
    double available, accepted;
    double radiated;  /* NaN if unknown, which leaves out the gains and the efficiencies */
    const Port *port; /* whose direction, seen along z, is the co-polar one */
} Radiation;

/* The peak directivity and gains, the efficiencies, the beam, and the table "far_field" at the
 * angles that the scene asks for, if it does. */
void radiation_record(const Radiation *radiation, const Scene *scene, Record *record);

#endif
