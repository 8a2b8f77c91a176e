/* A scene's network and sources, and their entries in a result. No MPI. */
#ifndef VMOM_STUDY_PORTS_CIRCUIT_H
#define VMOM_STUDY_PORTS_CIRCUIT_H

#include "base/record.h"
#include "scene/ports.h"
#include "study/ports/network.h"

/* A network with the ports' references and source impedances, and no matrices yet. */
Network circuit_create(const Ports *ports);

/* Drives a complete network with the ports' voltages. */
Status circuit_drive(const Ports *ports, const Network *network, Drive *drive);

/* Does that, and records the matrices, the currents and
 * voltages, and the powers that they decide. The drive must be destroyed even after a refusal. */
Status circuit_record(const Ports *ports, const Network *network, Drive *drive, Record *result);

/* Where the accepted power goes, in watts. */
void circuit_record_outflow(double radiated, double lost, Record *result);

/* Warns if a network is less reciprocal or passive than an error of `tolerance` explains. */
void circuit_warn(const Network *network, double frequency, double tolerance, Report *report);

#endif
