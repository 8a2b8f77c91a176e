#include "campaign/checkpoint.h"

#include "base/alloc.h"
#include "base/parallel.h"
#include "base/system_error.h"
#include "campaign/bundle.h"

#include <dirent.h>
#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static const struct {
    const char *stem, *ending;
} NAMES[] = {[SAVED_ITEM] = {"item", ".h5"}, [SAVED_PARTIAL] = {"partial", ".h5"},
             [SAVED_SUM] = {"sum", ".h5"},   [SAVED_RESULT] = {"result", ".h5"},
             [SAVED_TALLY] = {"tally", ""},  [SAVED_NOTES] = {"notes", ""}};

typedef struct {
    SavedKey key;
    int64_t folder;
} Saved;

struct Checkpoint {
    bool keeps;
    int folder_count;
    char **folders;
    Saved *listed; /* in the order of their keys */
    int64_t count, capacity;
};

Checkpoint *checkpoint_join(int count, const char *const *folders)
{
    Checkpoint *checkpoint = NEW(Checkpoint, 1);
    checkpoint->folder_count = count;
    checkpoint->folders = NEW(char *, count);
    for (int i = 0; i < count; i++)
        checkpoint->folders[i] = alloc_printf("%s/checkpoint", folders[i]);
    return checkpoint;
}

Checkpoint *checkpoint_create(const char *folder)
{
    Checkpoint *checkpoint = checkpoint_join(1, &folder);
    checkpoint->keeps = true;
    return checkpoint;
}

void checkpoint_destroy(Checkpoint *checkpoint)
{
    if (!checkpoint)
        return;
    for (int i = 0; i < checkpoint->folder_count; i++)
        free(checkpoint->folders[i]);
    free(checkpoint->folders);
    free(checkpoint->listed);
    free(checkpoint);
}

bool checkpoint_keeps(const Checkpoint *checkpoint)
{
    return checkpoint && checkpoint->keeps;
}

char *checkpoint_path(const Checkpoint *checkpoint, const char *name)
{
    return alloc_printf("%s/%s", checkpoint->folders[0], name);
}

static char *path_of(const Checkpoint *checkpoint, Saved saved)
{
    const SavedKey key = saved.key;
    return alloc_printf("%s/%s-%d-%" PRId64 "-%" PRId64 "%s", checkpoint->folders[saved.folder],
                        NAMES[key.kind].stem, key.frequency, key.index, key.size,
                        NAMES[key.kind].ending);
}

static bool parse_name(const char *name, SavedKey *key)
{
    for (int kind = 0; kind < COUNT_OF(NAMES); kind++) {
        const size_t length = strlen(NAMES[kind].stem);
        if (strncmp(name, NAMES[kind].stem, length) != 0)
            continue;
        char *rest = (char *)name + length;
        int64_t numbers[3];
        for (int i = 0; i < COUNT_OF(numbers); i++) {
            if (rest[0] != '-' || rest[1] < '0' || rest[1] > '9')
                return false;
            numbers[i] = strtoll(rest + 1, &rest, 10);
        }
        *key = (SavedKey){(SavedKind)kind, (int)numbers[0], numbers[1], numbers[2]};
        return strcmp(rest, NAMES[kind].ending) == 0;
    }
    return false;
}

static int compare_keys(const void *first, const void *second)
{
    const SavedKey *a = first, *b = second;
    const int64_t gaps[] = {(int64_t)a->kind - b->kind, (int64_t)a->frequency - b->frequency,
                            a->index - b->index, a->size - b->size};
    for (int i = 0; i < COUNT_OF(gaps); i++)
        if (gaps[i] != 0)
            return gaps[i] < 0 ? -1 : 1;
    return 0;
}

/* The place of the first listed file whose key is not below this one. */
static int64_t seek(const Checkpoint *checkpoint, SavedKey key)
{
    int64_t low = 0, high = checkpoint ? checkpoint->count : 0;
    while (low < high) {
        const int64_t middle = low + (high - low) / 2;
        if (compare_keys(&checkpoint->listed[middle].key, &key) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static Status list_folders(Checkpoint *checkpoint)
{
    for (int i = 0; i < checkpoint->folder_count; i++) {
        DIR *folder = opendir(checkpoint->folders[i]);
        if (!folder && errno == ENOENT)
            continue;
        if (!folder)
            return system_error(errno, checkpoint->folders[i], "list");
        SavedKey key;
        for (const struct dirent *file; (file = readdir(folder));) {
            if (!parse_name(file->d_name, &key))
                continue;
            checkpoint->listed = alloc_reserve(checkpoint->listed, &checkpoint->capacity,
                                               checkpoint->count + 1, sizeof(Saved));
            checkpoint->listed[checkpoint->count++] = (Saved){key, i};
        }
        closedir(folder);
    }
    if (checkpoint->count > 0)
        qsort(checkpoint->listed, (size_t)checkpoint->count, sizeof(Saved), compare_keys);
    return STATUS_OK;
}

Status checkpoint_list(MPI_Comm comm, Checkpoint *checkpoint)
{
    if (!checkpoint)
        return STATUS_OK;
    checkpoint->count = 0;
    TRY(parallel_agree(comm, parallel_rank(comm) == 0 ? list_folders(checkpoint) : STATUS_OK));
    parallel_broadcast(comm, 0, &checkpoint->count, sizeof checkpoint->count);
    checkpoint->listed = alloc_reserve(checkpoint->listed, &checkpoint->capacity,
                                       checkpoint->count + 1, sizeof(Saved));
    parallel_broadcast(comm, 0, checkpoint->listed, checkpoint->count * (int64_t)sizeof(Saved));
    return STATUS_OK;
}

bool checkpoint_has(const Checkpoint *checkpoint, SavedKey key)
{
    const int64_t place = seek(checkpoint, key);
    return checkpoint && place < checkpoint->count &&
           compare_keys(&checkpoint->listed[place].key, &key) == 0;
}

int64_t checkpoint_last(const Checkpoint *checkpoint, SavedKind kind, int frequency)
{
    const int64_t end = seek(checkpoint, (SavedKey){kind, frequency + 1, 0, 0});
    if (!checkpoint || end == seek(checkpoint, (SavedKey){kind, frequency, 0, 0}))
        return -1;
    return checkpoint->listed[end - 1].key.index;
}

bool checkpoint_has_work(const Checkpoint *checkpoint)
{
    return seek(checkpoint, (SavedKey){.kind = SAVED_NOTES}) > 0;
}

static Status touch(const char *path)
{
    FILE *file = fopen(path, "w");
    return file && fclose(file) == 0 ? STATUS_OK : system_error(errno, path, "create");
}

Status checkpoint_store(MPI_Comm comm, const Checkpoint *checkpoint, SavedKey key, Record *record)
{
    if (!checkpoint_keeps(checkpoint))
        return STATUS_OK;
    char *path = path_of(checkpoint, (Saved){key, 0});
    const Status status =
        record ? bundle_store(comm, path, record)
               : parallel_agree(comm, parallel_rank(comm) == 0 ? touch(path) : STATUS_OK);
    free(path);
    return status;
}

Status checkpoint_load(MPI_Comm comm, const Checkpoint *checkpoint, SavedKey key, bool with_volumes,
                       Record **record)
{
    const bool listed = checkpoint_has(checkpoint, key);
    char *path =
        path_of(checkpoint, listed ? checkpoint->listed[seek(checkpoint, key)] : (Saved){key, 0});
    const Status status = bundle_load(comm, path, with_volumes, record);
    free(path);
    if (status == STATUS_BAD_INPUT && key.kind != SAVED_SUM)
        error_set("%s; delete it, and --resume does that work again", error_message());
    return status;
}

static Status remove_saved(const Checkpoint *checkpoint, Saved saved)
{
    char *path = path_of(checkpoint, saved);
    const Status status =
        unlink(path) == 0 || errno == ENOENT ? STATUS_OK : system_error(errno, path, "remove");
    free(path);
    return status;
}

void checkpoint_drop(MPI_Comm comm, const Checkpoint *checkpoint, SavedKey key)
{
    if (checkpoint_keeps(checkpoint) && parallel_rank(comm) == 0)
        (void)remove_saved(checkpoint, (Saved){key, 0});
}

Status checkpoint_remove(MPI_Comm comm, const Checkpoint *checkpoint, SavedKind kind, int frequency)
{
    if (!checkpoint_keeps(checkpoint))
        return STATUS_OK;
    const int64_t begin = seek(checkpoint, (SavedKey){kind, frequency, 0, 0});
    const int64_t end =
        seek(checkpoint, (SavedKey){kind, frequency < 0 ? INT32_MAX : frequency + 1, 0, 0});
    Status status = STATUS_OK;
    for (int64_t i = begin; parallel_rank(comm) == 0 && i < end && status == STATUS_OK; i++)
        status = remove_saved(checkpoint, checkpoint->listed[i]);
    return parallel_agree(comm, status);
}

static bool is_scratch(const char *name)
{
    const char *ending = strrchr(name, '.');
    return strcmp(name, "board") == 0 || strcmp(name, "board.lock") == 0 ||
           (ending && strcmp(ending, ".tmp") == 0);
}

static Status tidy(const char *path)
{
    if (mkdir(path, 0777) != 0 && errno != EEXIST)
        return system_error(errno, path, "create");
    DIR *folder = opendir(path);
    if (!folder)
        return system_error(errno, path, "list");
    for (const struct dirent *file; (file = readdir(folder));)
        if (is_scratch(file->d_name))
            unlinkat(dirfd(folder), file->d_name, 0);
    closedir(folder);
    return STATUS_OK;
}

Status checkpoint_tidy(MPI_Comm comm, const Checkpoint *checkpoint)
{
    return parallel_agree(comm,
                          parallel_rank(comm) == 0 ? tidy(checkpoint->folders[0]) : STATUS_OK);
}

Status checkpoint_erase(MPI_Comm comm, Checkpoint *checkpoint)
{
    TRY(checkpoint_tidy(comm, checkpoint));
    TRY(checkpoint_list(comm, checkpoint));
    for (int kind = 0; kind < COUNT_OF(NAMES); kind++)
        TRY(checkpoint_remove(comm, checkpoint, (SavedKind)kind, -1));
    checkpoint->count = 0;
    if (parallel_rank(comm) == 0)
        rmdir(checkpoint->folders[0]);
    return STATUS_OK;
}

/* Each message is a letter for its level, its text and a NUL. */
void checkpoint_keep_notes(const Checkpoint *checkpoint, int group, const Report *report, int from)
{
    if (!checkpoint_keeps(checkpoint) || from >= report_count(report))
        return;
    char *path = path_of(checkpoint, (Saved){{.kind = SAVED_NOTES, .index = group}, 0});
    FILE *file = fopen(path, "a");
    free(path);
    if (!file)
        return; /* saving the item, which comes next, will say why */
    for (int i = from; i < report_count(report); i++) {
        ReportLevel level;
        const char *text = report_text(report, i, &level);
        fprintf(file, "%c%s%c", level == REPORT_WARNING ? 'W' : 'N', text, '\0');
        fflush(file);
    }
    fclose(file);
}

void checkpoint_recall_notes(const Checkpoint *checkpoint, Report *report)
{
    char *text = NULL;
    size_t capacity = 0;
    for (int64_t i = seek(checkpoint, (SavedKey){.kind = SAVED_NOTES});
         checkpoint && i < checkpoint->count; i++) {
        char *path = path_of(checkpoint, checkpoint->listed[i]);
        FILE *file = fopen(path, "r");
        free(path);
        if (!file)
            continue;
        for (ssize_t length; (length = getdelim(&text, &capacity, '\0', file)) > 1;)
            if (text[length - 1] == '\0')
                (text[0] == 'W' ? report_warning : report_note)(report, "%s", text + 1);
        fclose(file);
    }
    free(text);
}
