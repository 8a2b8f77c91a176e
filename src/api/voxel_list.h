/* A scene as the list of its voxels, which `{type: voxels}` reads back. Not collective. */
#ifndef VMOM_API_VOXEL_LIST_H
#define VMOM_API_VOXEL_LIST_H

#include "scene/scene.h"

#include <stdio.h>

/* Materials are numbered from 1 in the order of their first use. */
Status voxel_list_print(const Scene *scene, Report *report, FILE *file);

#endif
