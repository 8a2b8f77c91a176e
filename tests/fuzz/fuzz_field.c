/* Sampled incident fields. */
#include "fuzz/exercise.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    exercise_scene("units: {length: mm, frequency: GHz}\nfrequencies: 300\n"
                   "grid: {step: 1, size: [1, 1, 1]}\nincident_field: {file: f}",
                   0, NULL, data, size);
    return 0;
}
