/* From text to a scene: the sections in their order, and the fingerprint. */
#include "base/alloc.h"
#include "base/shared_files.h"
#include "base/text.h"
#include "scene/outputs.h"
#include "scene/ports.h"
#include "scene/sections.h"
#include "scene/sources.h"
#include "scene/thermal.h"
#include "scene/waveguide.h"

#include <string.h>

typedef Status (*SectionReader)(Reader *reader, Node *root);

static const struct {
    const char *const *keys;
    SectionReader read;
} studies[] = {
    [STUDY_SCATTERING] = {sources_keys, sources_read},
    [STUDY_PORTS] = {ports_keys, ports_read},
    [STUDY_THERMAL] = {thermal_keys, thermal_read},
    [STUDY_WAVEGUIDE] = {waveguide_keys, waveguide_read},
};

/* Asks for every top-level key first, so that a misspelt one is named before its absence hurts. */
static Status choose_study(Reader *reader, Node *root)
{
    static const char *const common[] = {"units",      "frequencies", "materials",
                                         "background", "grid",        "symmetry",
                                         "shapes",     "solver",      "outputs"};
    if (root->kind != NODE_MAP)
        return REFUSE(root, "%s; a scene is a map with keys such as units, frequencies and grid",
                      node_given(root) ? "is not a scene" : "is empty");
    for (int i = 0; i < COUNT_OF(common); i++)
        node_at(root, common[i]);
    const Node *chosen = NULL;
    for (int kind = STUDY_NONE + 1; kind < COUNT_OF(studies); kind++)
        for (const char *const *key = studies[kind].keys; *key; key++) {
            const Node *node = node_at(root, *key);
            if (!node_given(node))
                continue;
            if (chosen && reader->scene->study != (StudyKind)kind)
                return REFUSE(node, "a scene holds one study, and `%s` has chosen another",
                              chosen->key);
            chosen = node;
            reader->scene->study = (StudyKind)kind;
        }
    return refuse_unknown_keys(root, false);
}

static Status read_study(Reader *reader, Node *root)
{
    const StudyKind kind = reader->scene->study;
    if (kind == STUDY_NONE)
        return STATUS_OK;
    TRY(studies[kind].read(reader, root));
    for (const char *const *key = studies[kind].keys; *key; key++)
        TRY(refuse_unknown_keys(node_at(root, *key), true));
    return STATUS_OK;
}

static Status take_fingerprint(Reader *reader, Node *root)
{
    Scene *scene = reader->scene;
    Node *outputs = node_at(root, "outputs");
    scene->outputs_fingerprint = tree_hash(outputs);
    outputs->incidental = true;
    /* The grid counts by itself, since it may have come from a file. */
    const Grid *grid = &scene->grid;
    const int64_t facts[] = {scene->study, scene->scheme, grid->cells[0], grid->cells[1],
                             grid->cells[2]};
    uint64_t hash = hash_bytes(tree_hash(root), facts, sizeof facts);
    hash = hash_bytes(hash, &grid->step, sizeof grid->step);
    if (scene->grid_file)
        hash = hash_bytes(hash, reader->grid_center, sizeof reader->grid_center);
    scene->fingerprint = reader->stored ? 0 : hash_bytes(hash, &reader->files_hash, sizeof hash);
    return STATUS_OK;
}

static Status read_outputs(Reader *reader, Node *root)
{
    const uint64_t files_hash = reader->files_hash;
    TRY(outputs_read(reader, root));
    reader->files_hash = files_hash;
    return refuse_unknown_keys(root, true);
}

static Status read_tree(Reader *reader, Tree *tree, int override_count,
                        const char *const *overrides)
{
    static const SectionReader sections[] = {choose_study,   units_read,      frequencies_read,
                                             materials_read, grid_read,       shapes_read,
                                             read_study,     grid_settle,     solver_settings_read,
                                             read_outputs,   take_fingerprint};
    for (int i = 0; i < override_count; i++)
        TRY(tree_override(tree, overrides[i]));
    for (int i = 0; i < COUNT_OF(sections); i++)
        TRY(sections[i](reader, tree->root));
    return STATUS_OK;
}

static Status parse(Reader reader, const char *data, size_t size, const char *path,
                    int override_count, const char *const *overrides, Scene **scene)
{
    *scene = NULL;
    Tree *tree = NULL;
    TRY(tree_parse(path, data, size, &tree));
    reader.scene = NEW(Scene, 1);
    reader.scene->path = alloc_printf("%s", path);
    Status status = read_tree(&reader, tree, override_count, overrides);
    if (status == STATUS_OK) {
        /* With nothing overridden, the text keeps its comments and its line numbers. */
        Bytes text = {0};
        if (override_count == 0)
            status = text_decode(data, size, &text);
        reader.scene->text = override_count == 0 ? text.data : tree_text(tree);
    }
    tree_destroy(tree);
    if (status == STATUS_OK)
        *scene = reader.scene;
    else
        scene_destroy(reader.scene);
    return status;
}

Status scene_load(MPI_Comm comm, const char *path, int override_count, const char *const *overrides,
                  Report *report, Scene **scene)
{
    *scene = NULL;
    const Reader reader = {.report = report, .files = files_shared(&comm)};
    Bytes bytes;
    TRY(reader.files.read(reader.files.context, path, TREE_MAX_FILE, &bytes));
    const Status status =
        parse(reader, bytes.data, bytes.size, path, override_count, overrides, scene);
    free(bytes.data);
    return status;
}

Status scene_parse(const char *text, const char *path, const FileSource *files, int override_count,
                   const char *const *overrides, Report *report, Scene **scene)
{
    const Reader reader = {.report = report, .files = files ? *files : files_local()};
    return parse(reader, text, strlen(text), path, override_count, overrides, scene);
}

Status scene_parse_stored(const char *text, const char *path, const SceneFacts *facts,
                          int override_count, const char *const *overrides, Report *report,
                          Scene **scene)
{
    const Reader reader = {.report = report, .stored = facts};
    return parse(reader, text, strlen(text), path, override_count, overrides, scene);
}
