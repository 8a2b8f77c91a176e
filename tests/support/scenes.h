/* Scenes from text, with the one file that they may name held in memory. */
#ifndef VMOM_TESTS_SCENES_H
#define VMOM_TESTS_SCENES_H

#include "scene/scene.h"

/* Serves a copy of `content`, which is borrowed, under any path. */
FileSource files_in_memory(const Bytes *content);

/* Parses `text` as "scene.yaml". `file` may be NULL, and the overrides end with NULL. The scene
 * lasts until the next call, and so do the notes. */
Status try_scene(const char *text, const char *file, const char *const *overrides);
const Scene *tried_scene(void);
/* Whether the last scene gave a note with these words. */
bool tried_note(const char *words);

#define OVERRIDES(...) ((const char *const[]){__VA_ARGS__, NULL})

#endif
