/* STL meshes, read and then rasterised. */
#include "fuzz/exercise.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    exercise_scene(SCENE_HEAD "shapes: {type: stl, file: f, material: {eps: 4}}", 0, NULL, data,
                   size);
    return 0;
}
