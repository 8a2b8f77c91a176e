/* An antenna at one frequency, as its ports and its far fields show it. That is small, decides the
 * network and the patterns for any sources, and is the same on every rank. No MPI. */
#ifndef VMOM_STUDY_PORTS_ANTENNA_H
#define VMOM_STUDY_PORTS_ANTENNA_H

#include "fields/far_field.h"
#include "scene/ports.h"
#include "study/ports/network.h"

typedef struct {
    const Scene *scene; /* borrowed */
    SystemInfo info;
    Network network;
    FarField **shorted; /* for 1 V across each gap, and none across the others */
} Antenna;

/* With no matrices and no far fields yet. */
Antenna antenna_create(MPI_Comm comm, const Scene *scene, double frequency);
void antenna_destroy(Antenna *antenna);

/* Keeps the far fields in a result, which holds the matrices already. */
void antenna_store(const Antenna *antenna, Record *result);
/* The matrices and the far fields that a result keeps, the latter at the antenna's own frequency.
 */
Status antenna_load(Antenna *antenna, const Record *result);

/* For these voltages across the gaps. The caller destroys it. */
FarField *antenna_far_field(const Antenna *antenna, const Complex *voltages);
/* The power of a far field, or NaN in a lossy background, where it depends on the origin. */
double antenna_radiated_power(const Antenna *antenna, const FarField *far);

/* Records the pattern of the scene's excitation, whose powers `powers` holds, and with several
 * ports that of each. */
Status antenna_record_patterns(const Antenna *antenna, const FarField *far, const Record *powers,
                               Record *result);

#endif
