#include "output/stage.h"

#include "base/alloc.h"
#include "base/system_error.h"
#include "base/text.h"

#include <dirent.h>
#include <fcntl.h>
#include <locale.h>
#include <sys/stat.h>
#include <unistd.h>

enum { STEM_CAPACITY = 80 };

struct Stage {
    char *folder, *path;
    int outer, inner; /* descriptors of those two */
    char *open_name;
    locale_t plain, host;
};

static Status fail(const Stage *stage, int error, const char *name)
{
    char *path = alloc_printf("%s/%s", stage->folder, name);
    const Status status = system_error(error, path, "write");
    free(path);
    return status;
}

H5Texts stage_names(const Stage *stage)
{
    struct dirent **found = NULL;
    const int count = scandir(stage->path, &found, NULL, alphasort);
    H5Texts names = {.items = NEW(char *, max_int(count, 0))};
    for (int i = 0; i < count; i++) {
        if (found[i]->d_name[0] != '.')
            names.items[names.count++] = alloc_printf("%s", found[i]->d_name);
        free(found[i]);
    }
    free(found);
    return names;
}

static void clear(const Stage *stage)
{
    H5Texts names = stage_names(stage);
    for (int i = 0; i < names.count; i++)
        unlinkat(stage->inner, names.items[i], 0);
    h5_texts_release(&names);
}

Status stage_create(const char *folder, Stage **stage)
{
    Stage *made = *stage = NEW(Stage, 1);
    made->folder = alloc_printf("%s", folder);
    made->path = alloc_printf("%s/" STAGE_FOLDER, folder);
    made->plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    made->outer = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    made->inner = -1;
    if (made->outer >= 0 && (mkdir(made->path, 0777) == 0 || errno == EEXIST))
        made->inner = open(made->path, O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);
    if (made->inner < 0) {
        const Status status = system_error(errno, folder, "write to the output folder");
        stage_destroy(made);
        *stage = NULL;
        return status;
    }
    clear(made);
    return STATUS_OK;
}

void stage_destroy(Stage *stage)
{
    if (!stage)
        return;
    if (stage->inner >= 0) {
        clear(stage);
        close(stage->inner);
        rmdir(stage->path);
    }
    if (stage->outer >= 0)
        close(stage->outer);
    if (stage->plain)
        freelocale(stage->plain);
    free(stage->open_name);
    free(stage->path);
    free(stage->folder);
    free(stage);
}

static void reduce(const char *stem, char safe[STEM_CAPACITY])
{
    size_t length = 0;
    for (; stem[length] && length + 1 < STEM_CAPACITY; length++) {
        const char c = stem[length], lower = text_lower(c);
        const bool plain =
            (lower >= 'a' && lower <= 'z') || text_is_digit(c) || (c == '-' && length > 0);
        safe[length] = (char)(plain ? c : '_');
    }
    safe[length] = 0;
}

Status stage_open(Stage *stage, const char *stem, const char *ending, FILE **file)
{
    char safe[STEM_CAPACITY];
    reduce(*stem ? stem : "_", safe);
    int descriptor = -1;
    for (int copy = 1; descriptor < 0; copy++) {
        free(stage->open_name);
        stage->open_name = copy == 1 ? alloc_printf("%s%s", safe, ending)
                                     : alloc_printf("%s-%d%s", safe, copy, ending);
        descriptor =
            openat(stage->inner, stage->open_name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        if (descriptor < 0 && errno != EEXIST)
            return fail(stage, errno, stage->open_name);
    }
    *file = fdopen(descriptor, "w");
    if (!*file) {
        close(descriptor);
        return fail(stage, ENOMEM, stage->open_name);
    }
    stage->host = uselocale(stage->plain);
    errno = 0;
    return STATUS_OK;
}

Status stage_close(Stage *stage, FILE *file)
{
    uselocale(stage->host);
    const bool failed = ferror(file);
    if (fclose(file) != 0 || failed)
        return fail(stage, errno ? errno : EIO, stage->open_name);
    return STATUS_OK;
}

Status stage_change_ending(Stage *stage, const char *from, const char *to)
{
    H5Texts names = stage_names(stage);
    Status status = STATUS_OK;
    for (int i = 0; i < names.count && status == STATUS_OK; i++) {
        const char *name = names.items[i], *ending = strchr(name, '.');
        if (!ending || strcmp(ending, from) != 0)
            continue;
        char *changed = alloc_printf("%.*s%s", (int)(ending - name), name, to);
        if (renameat(stage->inner, name, stage->inner, changed) != 0)
            status = fail(stage, errno, changed);
        free(changed);
    }
    h5_texts_release(&names);
    return status;
}

static Status move_out(const Stage *stage, const char *name)
{
    if (renameat(stage->inner, name, stage->outer, name) != 0)
        return fail(stage, errno, name);
    return STATUS_OK;
}

/* Waiting for the disk is worth its time only where a power cut could cost an earlier result. */
static Status settle_if_replacing(const Stage *stage, const char *name)
{
    if (faccessat(stage->outer, name, F_OK, 0) != 0)
        return STATUS_OK;
    const int descriptor = openat(stage->inner, name, O_RDWR | O_CLOEXEC);
    if (descriptor < 0)
        return fail(stage, errno, name);
    const int error = fsync(descriptor) == 0 || errno == EINVAL ? 0 : errno;
    close(descriptor);
    return error ? fail(stage, error, name) : STATUS_OK;
}

Status stage_commit(Stage *stage, const H5Texts *earlier)
{
    TRY(settle_if_replacing(stage, "result.h5"));
    unlinkat(stage->outer, "summary.json", 0);
    for (int i = 0; i < earlier->count; i++) {
        const char *name = earlier->items[i];
        if (!strchr(name, '/') && name[0] != '.' && strcmp(name, "result.h5") != 0)
            unlinkat(stage->outer, name, 0);
    }
    Status status = move_out(stage, "result.h5");
    H5Texts names = stage_names(stage);
    for (int i = 0; i < names.count && status == STATUS_OK; i++)
        if (strcmp(names.items[i], "summary.json") != 0)
            status = move_out(stage, names.items[i]);
    h5_texts_release(&names);
    return status == STATUS_OK ? move_out(stage, "summary.json") : status;
}
