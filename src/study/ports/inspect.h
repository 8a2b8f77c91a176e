/* Refusals and warnings that only the rasterised ports can show. No MPI. */
#ifndef VMOM_STUDY_PORTS_INSPECT_H
#define VMOM_STUDY_PORTS_INSPECT_H

#include "study/ports/gap.h"

Status inspect_ports(const Scene *scene, double frequency, Report *report);

#endif
