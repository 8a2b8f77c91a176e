#include "campaign/parts.h"

#include "base/alloc.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

/* Faults that do not fit into one message are counted. */
typedef struct {
    char text[ERROR_CAPACITY - 128];
    int untold;
} Faults;

PRINTF_LIKE(2, 3)
static void add_fault(Faults *faults, const char *format, ...)
{
    char line[ERROR_CAPACITY];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    const size_t used = strlen(faults->text);
    if (used + strlen(line) + 3 >= sizeof faults->text)
        faults->untold++;
    else
        snprintf(faults->text + used, sizeof faults->text - used, "\n  %s", line);
}

static bool is_part(const Manifest *manifest)
{
    return manifest->exists && manifest->parts > 0;
}

static bool belong_together(const Manifest *first, const Manifest *second)
{
    return is_part(first) && is_part(second) && scene_mark_equal(first->mark, second->mark) &&
           first->parts == second->parts && first->realizations == second->realizations;
}

/* NULL if none is a part. */
static const Manifest *majority(int count, const Manifest *manifests)
{
    int chosen = -1;
    for (int i = 0, most = 0; i < count && 2 * most <= count; i++) {
        int votes = 0;
        for (int j = 0; j < count; j++)
            votes += belong_together(&manifests[i], &manifests[j]);
        if (votes > most) {
            most = votes;
            chosen = i;
        }
    }
    return chosen < 0 ? NULL : &manifests[chosen];
}

static void find_missing(int count, const Manifest *manifests, const Manifest *model,
                         Faults *faults)
{
    for (int from = 0; from < model->parts;) {
        int present = model->parts; /* the first part from there on that was given */
        for (int i = 0; i < count; i++)
            if (belong_together(&manifests[i], model) && manifests[i].part >= from)
                present = min_int(present, manifests[i].part);
        if (present == from + 1)
            add_fault(faults, "part %d of %d is missing", present, model->parts);
        else if (present > from)
            add_fault(faults, "parts %d to %d of %d are missing", from + 1, present, model->parts);
        from = min_int(present, model->parts - 1) + 1;
    }
}

static void judge_stranger(const char *folder, const Manifest *part, const char *model_folder,
                           const Manifest *model, Faults *faults)
{
    if (!model || !is_part(part))
        add_fault(faults, "%s holds no part of a job array, which `vmom run --part I/N` makes",
                  folder);
    else if (!scene_mark_equal(part->mark, model->mark))
        add_fault(faults, "%s is from another scene than %s", folder, model_folder);
    else if (part->parts != model->parts)
        add_fault(faults, "%s is one of %d parts, and %s one of %d", folder, part->parts,
                  model_folder, model->parts);
    else
        add_fault(faults, "%s was run for %" PRId64 " realizations, and %s for %" PRId64, folder,
                  part->realizations, model_folder, model->realizations);
}

Status parts_check(int count, const char *const *folders, const Manifest *manifests)
{
    if (count < 1)
        return BAD_INPUT("there is nothing to merge; name the folder of each part");
    Faults faults = {0};
    const Manifest *model = majority(count, manifests);
    if (model)
        find_missing(count, manifests, model, &faults);
    for (int i = 0; i < count; i++) {
        const Manifest *part = &manifests[i];
        if (!model || !belong_together(part, model)) {
            judge_stranger(folders[i], part, model ? folders[model - manifests] : NULL, model,
                           &faults);
            continue;
        }
        int first = 0;
        while (!belong_together(&manifests[first], model) || manifests[first].part != part->part)
            first++;
        if (first < i)
            add_fault(&faults, "part %d of %d is repeated, in %s and %s", part->part + 1,
                      part->parts, folders[first], folders[i]);
        if (!part->finished)
            add_fault(&faults, "part %d of %d, in %s, is unfinished; run it again with --resume",
                      part->part + 1, part->parts, folders[i]);
    }
    if (faults.untold > 0)
        return BAD_INPUT("cannot merge:%s\n  and %d more faults", faults.text, faults.untold);
    return faults.text[0] ? BAD_INPUT("cannot merge:%s", faults.text) : STATUS_OK;
}
