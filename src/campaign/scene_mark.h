/* How checkpoints and results remember which scene they are of. Nothing here is collective. */
#ifndef VMOM_CAMPAIGN_SCENE_MARK_H
#define VMOM_CAMPAIGN_SCENE_MARK_H

#include "base/record.h"
#include "scene/scene.h"

typedef struct {
    uint64_t solution, outputs; /* the scene's two fingerprints */
    double max_iterations;      /* which may change without making it another scene */
} SceneMark;

SceneMark scene_mark(const Scene *scene);
bool scene_mark_equal(SceneMark first, SceneMark second);

void scene_mark_write(Record *record, SceneMark mark);
/* A record without a mark gives one that fits no scene. */
SceneMark scene_mark_read(const Record *record);

#endif
