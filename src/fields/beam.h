/* A Gaussian beam that solves Maxwell's equations exactly, however tight its focus. */
#ifndef VMOM_FIELDS_BEAM_H
#define VMOM_FIELDS_BEAM_H

#include "fields/incident.h"
#include "scene/sources.h"

Incident *incident_beam(const SystemInfo *info, const Beam *beam);
/* The power that it carries through its focus, in W. */
double beam_power(const SystemInfo *info, const Beam *beam);

#endif
