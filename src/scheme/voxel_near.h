/* The voxel scheme's reaction integrals between neighbours, to 12 digits. */
#ifndef VMOM_SCHEME_VOXEL_NEAR_H
#define VMOM_SCHEME_VOXEL_NEAR_H

#include "base/constants.h"

enum { VOXEL_NEAR = 6 };

/* The other entries follow by exchanging axes. */
typedef struct {
    Complex xx[VOXEL_NEAR][VOXEL_NEAR][VOXEL_NEAR], yz[VOXEL_NEAR][VOXEL_NEAR][VOXEL_NEAR];
} VoxelNear;

void voxel_near_fill(Complex k, VoxelNear *near);

#endif
