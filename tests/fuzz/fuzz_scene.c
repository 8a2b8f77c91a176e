/* Scenes. Each "\n--set " in the input begins an override. */
#include "fuzz/exercise.h"

#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char mark[] = "\n--set ", file[] = "f (GHz),eps\n1,2\n1000,3\n";
    char *text = memcpy(NEW(char, (int64_t)size + 1), data, size);
    const char *overrides[8];
    int count = 0;
    for (char *at = text; count < COUNT_OF(overrides) && (at = strstr(at, mark));) {
        *at = '\0';
        at += sizeof mark - 1;
        overrides[count++] = at;
    }
    exercise_scene(text, count, overrides, file, sizeof file - 1);
    free(text);
    return 0;
}
