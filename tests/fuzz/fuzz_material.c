/* Material files: refractiveindex.info entries and tables. */
#include "fuzz/exercise.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    exercise_scene(SCENE_HEAD "shapes: {type: sphere, radius: 9, material: {file: f}}", 0, NULL,
                   data, size);
    return 0;
}
