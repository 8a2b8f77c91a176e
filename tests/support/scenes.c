#include "support/scenes.h"

#include "base/alloc.h"

#include <string.h>

static Scene *scene;
static Report *report;

static Status read_memory(void *context, const char *path, size_t limit, Bytes *bytes)
{
    const Bytes *content = context;
    if (!content->data || content->size > limit)
        return BAD_INPUT("%s: cannot be opened", path);
    *bytes = (Bytes){.data = NEW(char, (int64_t)content->size + 1), .size = content->size};
    memcpy(bytes->data, content->data, content->size);
    return STATUS_OK;
}

FileSource files_in_memory(const Bytes *content)
{
    return (FileSource){.context = (void *)content, .read = read_memory};
}

Status try_scene(const char *text, const char *file, const char *const *overrides)
{
    Scene *previous = scene; /* which may own the text */
    report_destroy(report);
    report = report_create(NULL);
    int count = 0;
    while (overrides && overrides[count])
        count++;
    const Bytes content = {.data = (char *)file, .size = file ? strlen(file) : 0};
    const FileSource files = files_in_memory(&content);
    const Status status = scene_parse(text, "scene.yaml", &files, count, overrides, report, &scene);
    scene_destroy(previous);
    return status;
}

const Scene *tried_scene(void)
{
    return scene;
}

bool tried_note(const char *words)
{
    ReportLevel level = REPORT_NOTE;
    for (int i = 0; i < report_count(report); i++)
        if (strstr(report_text(report, i, &level), words))
            return true;
    return false;
}
