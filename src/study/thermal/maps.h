/* Real values at the unknowns as maps over the grid's voxels, in slabs across x. Collective. */
#ifndef VMOM_STUDY_THERMAL_MAPS_H
#define VMOM_STUDY_THERMAL_MAPS_H

#include "study/thermal/emitter.h"

/* Filled with zeros. */
Volume map_create(const Task *task);
/* Adds a map in any distribution; NULL adds nothing. */
void map_add(const Task *task, const Entry *from, Volume *map);

/* Each adds `scale` times the values, and spoils the vector. Shares keep their sum. The components
 * of a squared field are each averaged over a voxel's sites, and then summed. */
Status map_add_shares(const Emitter *emitter, Vec shares, double scale, Volume *map);
Status map_add_squares(const Emitter *emitter, Vec squares, double scale, Volume *map);

#endif
