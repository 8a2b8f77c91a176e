#include "campaign/bundle.h"

#include "base/alloc.h"
#include "output/record_file.h"

#include <string.h>

/* The array holds 64-bit words: for each entry a head, and then its path, its unit and its data,
 * each padded to whole words. A volume has no data there, and is a dataset of its own. */
static const char ARRAY[] = "bundled_entries";

enum { PATH, UNIT, DATA, PIECES };

typedef struct {
    int64_t kind, show, type, rank, shape[ENTRY_MAX_RANK], bytes[PIECES];
} Head;

static int64_t words_in(int64_t bytes)
{
    return (bytes + 7) / 8;
}

/* Returns the words that the entry takes, and writes them unless `words` is NULL. */
static int64_t pack(const Entry *entry, int64_t *words)
{
    const void *pieces[PIECES] = {entry->path, entry->unit, entry->data};
    Head head = {entry->kind, entry->show, entry->type, entry->rank,
                 .bytes = {(int64_t)strlen(entry->path) + 1, (int64_t)strlen(entry->unit) + 1,
                           entry->kind == ENTRY_VOLUME ? 0 : entry_bytes(entry)}};
    memcpy(head.shape, entry->shape, sizeof head.shape);
    if (words)
        memcpy(words, &head, sizeof head);
    int64_t used = words_in(sizeof head);
    for (int p = 0; p < PIECES; used += words_in(head.bytes[p++]))
        if (words && head.bytes[p] > 0)
            memcpy(words + used, pieces[p], (size_t)head.bytes[p]);
    return used;
}

static void move_volume(Record *to, const Entry *entry)
{
    if (entry && entry->kind == ENTRY_VOLUME)
        record_volume(to, entry->path, entry->unit, entry->show, (Volume *)&entry->volume);
}

Status bundle_store(MPI_Comm comm, const char *path, Record *record)
{
    int64_t count = 0;
    for (int i = 0; i < record_count(record); i++)
        count += pack(record_at(record, i), NULL);
    Record *bundle = record_create();
    int64_t *words = record_array(bundle, ARRAY, "", 0, VALUE_INT64, 1, &count, NULL);
    for (int i = 0; i < record_count(record); i++) {
        words += pack(record_at(record, i), words);
        move_volume(bundle, record_at(record, i));
    }
    const Status status = record_file_store(comm, path, bundle, true);
    for (int i = 0; i < record_count(bundle); i++)
        move_volume(record, record_at(bundle, i));
    record_destroy(bundle);
    return status;
}

static bool is_text(const char *piece, int64_t bytes)
{
    return bytes > 0 && piece[bytes - 1] == '\0';
}

static bool is_array(const Head *head)
{
    if (head->type < 0 || head->type > VALUE_INT64 || head->rank < 0 || head->rank > ENTRY_MAX_RANK)
        return false;
    int64_t bytes = (int64_t)value_size((ValueType)head->type);
    for (int a = 0; a < head->rank; a++)
        if (head->shape[a] < 0 || __builtin_mul_overflow(bytes, head->shape[a], &bytes))
            return false;
    return bytes == head->bytes[DATA];
}

static bool add_entry(const Head *head, const char *const pieces[PIECES], Record *bundle,
                      Record *record)
{
    const char *path = pieces[PATH], *data = pieces[DATA];
    const unsigned show = (unsigned)head->show;
    if (!is_text(path, head->bytes[PATH]) || !is_text(pieces[UNIT], head->bytes[UNIT]))
        return false;
    if (head->kind == ENTRY_VOLUME)
        move_volume(record, record_find(bundle, path));
    else if (head->kind == ENTRY_TEXT && is_text(data, head->bytes[DATA]))
        record_text(record, path, show, data);
    else if (head->kind == ENTRY_BOOL && head->bytes[DATA] == sizeof(int64_t))
        record_bool(record, path, show, *(const int64_t *)data != 0);
    else if (head->kind == ENTRY_ARRAY && is_array(head))
        record_array(record, path, pieces[UNIT], show, (ValueType)head->type, (int)head->rank,
                     head->shape, data);
    else
        return false;
    return true;
}

static bool unpack(Record *bundle, Record *record)
{
    const Entry *array = record_find(bundle, ARRAY);
    if (!array || array->kind != ENTRY_ARRAY || array->type != VALUE_INT64)
        return false;
    for (const int64_t *at = array->data, *end = at + entry_count(array); at < end;) {
        Head head;
        if (end - at < words_in(sizeof head))
            return false;
        memcpy(&head, at, sizeof head);
        at += words_in(sizeof head);
        const char *pieces[PIECES];
        for (int p = 0; p < PIECES; at += words_in(head.bytes[p++])) {
            if (head.bytes[p] < 0 || head.bytes[p] > 8 * (end - at))
                return false;
            pieces[p] = (const char *)at;
        }
        if (!add_entry(&head, pieces, bundle, record))
            return false;
    }
    return true;
}

Status bundle_load(MPI_Comm comm, const char *path, bool with_volumes, Record **record)
{
    Record *bundle = NULL;
    *record = NULL;
    TRY(record_file_load(comm, path, with_volumes, &bundle));
    Record *unpacked = record_create();
    const bool whole = unpack(bundle, unpacked);
    record_destroy(bundle);
    if (!whole) {
        record_destroy(unpacked);
        return BAD_INPUT("%s: is damaged: cannot read %s", path, ARRAY);
    }
    *record = unpacked;
    return STATUS_OK;
}
