/* The field and the bodies at the centres of the voxels, for pictures. */
#ifndef VMOM_FIELDS_CENTRES_H
#define VMOM_FIELDS_CENTRES_H

#include "fields/media.h"
#include "fields/solution.h"

/* Collective. Both cover the grid, and are the caller's. `body` is -1 in the background. */
void centres_field(const Solution *solution, const Media *media, Volume *field);
void centres_body(const Solution *solution, const Media *media, Volume *body);

#endif
