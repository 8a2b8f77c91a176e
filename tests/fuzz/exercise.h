/* What the fuzzers share. A reader may refuse its input, but only as bad input and with a message,
 * and what it accepts must be fit for use. */
#ifndef VMOM_TESTS_FUZZ_EXERCISE_H
#define VMOM_TESTS_FUZZ_EXERCISE_H

#include "base/alloc.h"
#include "scene/scene.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Aborts unless the condition holds. */
void require(bool condition, const char *what);
/* Whether a reader accepted its input. */
bool accepted(Status status);

/* Reads a scene in which every named file holds `file`, and checks what comes of it. */
void exercise_scene(const char *text, int override_count, const char *const *overrides,
                    const void *file, size_t size);

#define SCENE_HEAD                                                                                 \
    "units: {length: mm, frequency: GHz}\nfrequencies: [300, 3e5]\ngrid: {step: 0.5}\n"

#endif
