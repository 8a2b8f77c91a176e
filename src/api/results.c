/* Reading back what the last operation found. */
#include "api/handle.h"

#include "base/alloc.h"
#include "base/shared_files.h"
#include "output/summary.h"

#include <math.h>

Status handle_recall_summary(Vmom *vmom, const char *folder)
{
    const FileSource files = files_shared(&vmom->comm);
    char *path = alloc_printf("%s/summary.json", folder);
    Bytes bytes = {0};
    const Status status = files.read(files.context, path, SIZE_MAX / 2, &bytes);
    vmom->summary_text = bytes.data;
    free(path);
    return status;
}

static json_t *harvest_json(const Vmom *vmom)
{
    const Harvest *harvest = &vmom->harvest;
    if (harvest->result_count > 0)
        return summary_json(&(Findings){vmom->scene, &harvest->survey, harvest->run,
                                        (const Record *const *)harvest->results,
                                        harvest->result_count, vmom->report});
    json_t *object = json_object();
    json_add_report(object, vmom->report);
    return object;
}

const char *vmom_summary(Vmom *vmom)
{
    if (vmom->summary_text)
        return vmom->summary_text;
    if (!vmom->summary)
        vmom->summary = harvest_json(vmom);
    size_t size = 0;
    FILE *stream = open_memstream(&vmom->summary_text, &size);
    if (stream) {
        json_print(stream, vmom->summary);
        fclose(stream);
    }
    return vmom->summary_text ? vmom->summary_text : "{}\n";
}

int vmom_result_count(const Vmom *vmom)
{
    return vmom->harvest.result_count;
}

static const Record *record_of(const Vmom *vmom, int result)
{
    if (result == VMOM_WHOLE_RUN)
        return vmom->harvest.run;
    return result >= 0 && result < vmom->harvest.result_count ? vmom->harvest.results[result]
                                                              : NULL;
}

static const Entry *entry_of(const Vmom *vmom, int result, const char *path)
{
    const Record *record = record_of(vmom, result);
    return record ? record_find(record, path) : NULL;
}

double vmom_number(const Vmom *vmom, int result, const char *path)
{
    const Record *record = record_of(vmom, result);
    return record ? record_number(record, path) : NAN;
}

int64_t vmom_array(const Vmom *vmom, int result, const char *path, double *values, int64_t capacity)
{
    const Entry *entry = entry_of(vmom, result, path);
    if (!entry || entry->kind == ENTRY_TEXT || entry->kind == ENTRY_VOLUME)
        return -1;
    const int64_t count = entry_count(entry) * entry_parts(entry);
    for (int64_t i = 0; i < count && i < capacity; i++)
        values[i] = entry_part(entry, i);
    return count;
}

const double *vmom_volume(const Vmom *vmom, int result, const char *path, int first[3],
                          int count[3], int *numbers)
{
    const Entry *entry = entry_of(vmom, result, path);
    if (!entry || entry->kind != ENTRY_VOLUME ||
        (entry->type != VALUE_REAL && entry->type != VALUE_COMPLEX))
        return NULL;
    for (int a = 0; a < 3; a++) {
        first[a] = entry->volume.part.lo[a];
        count[a] = entry->volume.part.n[a];
    }
    *numbers = entry->volume.components * entry_parts(entry);
    return entry->volume.data;
}
