/* Voxel lists, ADDA and DDSCAT files, read and then rasterised. */
#include "fuzz/exercise.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    exercise_scene(SCENE_HEAD "shapes: {type: voxels, file: f, materials: [{eps: 4}, pec, vacuum]}",
                   0, NULL, data, size);
    return 0;
}
