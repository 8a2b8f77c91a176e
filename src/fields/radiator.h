/* The field of a polarisation at points away from it, by summing over its sites. Distant blocks are
 * replaced by clouds of a few hundred sources, to about 1e-5. Nothing is collective: each rank gets
 * the field of its own part, and their sum does not depend on the distribution. */
#ifndef VMOM_FIELDS_RADIATOR_H
#define VMOM_FIELDS_RADIATOR_H

#include "solver/system.h"

typedef struct Radiator Radiator;

/* Borrows `p`. */
Radiator *radiator_create(const SystemInfo *info, const Volume *p);
void radiator_destroy(Radiator *radiator);

/* Adds the field at a position in cells, which should be two cells or more from any source. */
void radiator_add(Radiator *radiator, const double point[3], Complex e[3]);
/* What the scheme would hold at a site beyond the lattice, however near. */
Complex radiator_at_site(Radiator *radiator, const Site *site);

#endif
