/* A few random sums of a solution, whose inner products are nearly those of the whole. From them an
 * adaptive sweep learns the antenna's poles, at the cost of one pass over the currents. */
#ifndef VMOM_STUDY_PORTS_SKETCH_H
#define VMOM_STUDY_PORTS_SKETCH_H

#include "base/record.h"
#include "study/ports/network.h"

enum { SKETCH_LENGTH = 128 };

/* In an item, its own; in a result, one for a unit wave into each port with the others matched. */
#define SKETCH_PATH "sweep_sketch"

/* Collective. The sums do not depend on how the polarisation is distributed. */
void sketch_record(MPI_Comm comm, const Volume *p, Record *item);

/* Not collective. Adds a port's item to a result whose network is complete. */
void sketch_add_item(const Network *network, int port, const Complex *sketch, Record *result);

#endif
