/* Elementary dipoles, all radiating together. Each is an impressed polarisation, spread over the
 * sites of its own medium by the weights that would interpolate the field there. Its field on the
 * lattice is T times that, so it is finite everywhere and a body around it screens it exactly. */
#ifndef VMOM_FIELDS_DIPOLES_H
#define VMOM_FIELDS_DIPOLES_H

#include "base/record.h"
#include "fields/incident.h"

/* Not collective. Refuses a dipole inside a conductor or too far away, and warns of one in a loss.
 */
Status dipoles_check(const Scene *scene, Report *report);

/* Collective. Spreads the scene's dipoles, and keeps the outcome in the record. */
Status dipoles_spread(const System *system, const Scene *scene, Record *record);
/* Not collective. From a record that dipoles_spread has filled. */
Status incident_dipoles(const SystemInfo *info, const Scene *scene, const Record *record,
                        Incident **incident);

#endif
