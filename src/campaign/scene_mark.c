#include "campaign/scene_mark.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

static const char SOLUTION[] = "scene/fingerprint", OUTPUTS[] = "scene/outputs_fingerprint",
                  MAX_ITERATIONS[] = "scene/max_iterations";

SceneMark scene_mark(const Scene *scene)
{
    return (SceneMark){scene->fingerprint, scene->outputs_fingerprint,
                       scene->solver.max_iterations};
}

bool scene_mark_equal(SceneMark first, SceneMark second)
{
    return first.solution == second.solution && first.outputs == second.outputs;
}

static void write_hash(Record *record, const char *path, uint64_t hash)
{
    char digits[17];
    snprintf(digits, sizeof digits, "%016" PRIx64, hash);
    record_text(record, path, 0, digits);
}

static uint64_t read_hash(const Record *record, const char *path)
{
    const Entry *entry = record_find(record, path);
    return entry && entry->kind == ENTRY_TEXT ? strtoull(entry->data, NULL, 16) : 0;
}

void scene_mark_write(Record *record, SceneMark mark)
{
    write_hash(record, SOLUTION, mark.solution);
    write_hash(record, OUTPUTS, mark.outputs);
    record_integer(record, MAX_ITERATIONS, 0, (int64_t)mark.max_iterations);
}

SceneMark scene_mark_read(const Record *record)
{
    return (SceneMark){read_hash(record, SOLUTION), read_hash(record, OUTPUTS),
                       record_number(record, MAX_ITERATIONS)};
}
