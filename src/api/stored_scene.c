#include "api/stored_scene.h"

#include "base/alloc.h"
#include "base/parallel.h"
#include "base/shared_files.h"
#include "base/text.h"
#include "scene/grid_file.h"
#include "scene/tree.h"

#include <limits.h>
#include <string.h>

static const char *text_at(const Record *run, const char *path)
{
    const Entry *entry = record_find(run, path);
    return entry && entry->kind == ENTRY_TEXT ? entry->data : NULL;
}

static bool recall_facts(const Record *run, SceneFacts *facts)
{
    const Entry *background = record_find(run, "scene/background_eps");
    if (!grid_recall(run, &facts->grid, &facts->scheme) || !background ||
        background->kind != ENTRY_ARRAY || background->type != VALUE_COMPLEX ||
        entry_count(background) > INT_MAX)
        return false;
    facts->frequency_count = (int)entry_count(background);
    facts->background = background->data;
    return true;
}

static Status refuse_changes(const Node *stored, const Node *asked, bool whole)
{
    if (asked->kind != NODE_MAP)
        return REFUSE(asked, "must be a scene, or a map with `outputs`");
    for (int i = 0; i < asked->count; i++) {
        const Node *section = asked->items[i];
        const int match = node_find(stored, section->key);
        if (!text_equal(section->key, "outputs") &&
            (match < 0 || tree_hash(stored->items[match]) != tree_hash(section)))
            return REFUSE(section, "differs from the scene that was solved; post can change only "
                                   "`outputs`, so repeat the run's --set options or run again");
    }
    for (int i = 0; whole && i < stored->count; i++)
        if (!text_equal(stored->items[i]->key, "outputs") &&
            node_find(asked, stored->items[i]->key) < 0)
            return BAD_INPUT("post can change only `outputs`, and cannot remove `%s`",
                             stored->items[i]->key);
    return STATUS_OK;
}

typedef struct {
    const char *stored_text, *text, *path; /* the last two are what the user asks for */
    SceneFacts facts;
    Tree *stored, *asked;
} Request;

static bool is_complete(const Request *request)
{
    const Node *stored = request->stored->root;
    for (int i = 0; i < stored->count; i++)
        if (!text_equal(stored->items[i]->key, "outputs") &&
            node_find(request->asked->root, stored->items[i]->key) < 0)
            return false;
    return true;
}

static Status parse(Vmom *vmom, Request *request, Scene **scene)
{
    const char *const *overrides = (const char *const *)vmom->overrides.items;
    TRY(tree_parse(request->path, request->stored_text, strlen(request->stored_text),
                   &request->stored));
    TRY(tree_parse(request->path, request->text, strlen(request->text), &request->asked));
    for (int i = 0; i < vmom->overrides.count; i++)
        TRY(tree_override(request->asked, overrides[i]));
    Node *asked = request->asked->root;
    TRY(refuse_changes(request->stored->root, asked, request->text == request->stored_text));
    if (is_complete(request))
        return scene_parse_stored(request->text, request->path, &request->facts,
                                  vmom->overrides.count, overrides, vmom->report, scene);
    /* A file with `outputs` alone lends them to the stored scene. */
    const int outputs = node_find(asked, "outputs");
    if (outputs < 0)
        return BAD_INPUT("%s: has no `outputs` to derive", request->path);
    Tree section = *request->asked;
    section.root = asked->items[outputs];
    char *text = tree_text(&section), *assignment = alloc_printf("outputs=%s", text);
    const Status status =
        scene_parse_stored(request->stored_text, request->path, &request->facts, 1,
                           (const char *const *)&assignment, vmom->report, scene);
    free(assignment);
    free(text);
    return status;
}

static Status read_text_of(Vmom *vmom, Bytes *text)
{
    const FileSource files = files_shared(&vmom->comm);
    Bytes bytes = {0};
    TRY(files.read(files.context, vmom->path, TREE_MAX_FILE, &bytes));
    const Status status = text_decode(bytes.data, bytes.size, text);
    if (status != STATUS_OK)
        error_prefix("%s", vmom->path);
    free(bytes.data);
    return status;
}

Status stored_scene_read(Vmom *vmom, const char *folder, const Record *run)
{
    Request request = {.stored_text = text_at(run, "scene/text")};
    const char *stored_path = text_at(run, "scene/path");
    if (!request.stored_text || !stored_path || !recall_facts(run, &request.facts))
        return BAD_INPUT("%s/result.h5: is damaged: cannot read its scene", folder);
    Bytes file = {0};
    if (vmom->path && !vmom->text)
        TRY(read_text_of(vmom, &file));
    request.text = vmom->text ? vmom->text : file.data ? file.data : request.stored_text;
    request.path = vmom->path ? vmom->path : stored_path;
    Scene *scene = NULL;
    const Status status = parallel_agree(vmom->comm, parse(vmom, &request, &scene));
    tree_destroy(request.stored);
    tree_destroy(request.asked);
    free(file.data);
    if (status != STATUS_OK || !scene) {
        scene_destroy(scene);
        return status;
    }
    free(scene->path);
    scene->path = alloc_printf("%s", stored_path);
    scene_destroy(vmom->scene);
    vmom->scene = scene;
    return STATUS_OK;
}
