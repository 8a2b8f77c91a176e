/* T times a polarisation that fills a small box, which may lie outside the lattice. Not collective.
 */
#ifndef VMOM_FIELDS_IMPRESSED_H
#define VMOM_FIELDS_IMPRESSED_H

#include "solver/system.h"

Complex impressed_at_site(Coupling *coupling, const Volume *impressed, const Site *site);
/* Adds it at every site of the field's part. */
void impressed_add(Coupling *coupling, const Volume *impressed, Volume *field);

#endif
