/* The scene of a stored result, with the outputs that the handle asks for. */
#ifndef VMOM_API_STORED_SCENE_H
#define VMOM_API_STORED_SCENE_H

#include "api/handle.h"

/* Collective. Sets vmom->scene from the run's record, opening none of the files that the scene
 * named. A change to anything but `outputs` is refused, since the currents would not be its own. */
Status stored_scene_read(Vmom *vmom, const char *folder, const Record *run);

#endif
