#include "base/record.h"

#include "base/alloc.h"
#include "base/parallel.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

/* Entries are allocated one by one, so a pointer to one outlives the adding of others. */
struct Record {
    Entry **entries;
    int count;
    int64_t capacity;
};

Record *record_create(void)
{
    return NEW(Record, 1);
}

static void entry_destroy(Entry *entry)
{
    free(entry->path);
    free(entry->unit);
    free(entry->data);
    volume_destroy(&entry->volume);
    free(entry);
}

void record_destroy(Record *record)
{
    if (!record)
        return;
    for (int i = 0; i < record->count; i++)
        entry_destroy(record->entries[i]);
    free(record->entries);
    free(record);
}

static int index_of(const Record *record, const char *path)
{
    for (int i = 0; i < record->count; i++)
        if (strcmp(record->entries[i]->path, path) == 0)
            return i;
    return -1;
}

static Entry *entry_create(const char *path, const char *unit, unsigned show, EntryKind kind)
{
    Entry *entry = NEW(Entry, 1);
    entry->path = alloc_printf("%s", path);
    entry->unit = alloc_printf("%s", unit ? unit : "");
    entry->show = show;
    entry->kind = kind;
    return entry;
}

/* Comes last in every function that adds, since its arguments may belong to the entry replaced. */
static void insert(Record *record, Entry *entry)
{
    const int index = index_of(record, entry->path);
    if (index >= 0) {
        entry_destroy(record->entries[index]);
        record->entries[index] = entry;
        return;
    }
    record->entries =
        alloc_reserve(record->entries, &record->capacity, record->count + 1, sizeof(Entry *));
    record->entries[record->count++] = entry;
}

void record_real(Record *record, const char *path, const char *unit, unsigned show, double value)
{
    record_array(record, path, unit, show, VALUE_REAL, 0, NULL, &value);
}

void record_integer(Record *record, const char *path, unsigned show, int64_t value)
{
    record_array(record, path, "", show, VALUE_INT64, 0, NULL, &value);
}

void record_bool(Record *record, const char *path, unsigned show, bool value)
{
    Entry *entry = entry_create(path, "", show, ENTRY_BOOL);
    entry->type = VALUE_INT64;
    entry->data = alloc_copy(&(int64_t){value}, 1, sizeof(int64_t));
    insert(record, entry);
}

void record_text(Record *record, const char *path, unsigned show, const char *text)
{
    Entry *entry = entry_create(path, "", show, ENTRY_TEXT);
    entry->data = alloc_printf("%s", text);
    insert(record, entry);
}

void *record_array(Record *record, const char *path, const char *unit, unsigned show,
                   ValueType type, int rank, const int64_t *shape, const void *values)
{
    Entry *entry = entry_create(path, unit, show, ENTRY_ARRAY);
    entry->type = type;
    entry->rank = rank;
    for (int a = 0; a < rank; a++)
        entry->shape[a] = shape[a];
    entry->data = values ? alloc_copy(values, entry_count(entry), value_size(type))
                         : alloc_zeroed(entry_count(entry), value_size(type));
    insert(record, entry);
    return entry->data;
}

void record_volume(Record *record, const char *path, const char *unit, unsigned show,
                   Volume *volume)
{
    Entry *entry = entry_create(path, unit, show, ENTRY_VOLUME);
    entry->type = volume->type;
    entry->volume = *volume;
    *volume = (Volume){0};
    insert(record, entry);
}

int record_count(const Record *record)
{
    return record->count;
}

const Entry *record_at(const Record *record, int index)
{
    return record->entries[index];
}

const Entry *record_find(const Record *record, const char *path)
{
    const int index = index_of(record, path);
    return index < 0 ? NULL : record->entries[index];
}

double record_number(const Record *record, const char *path)
{
    const Entry *entry = record_find(record, path);
    if (!entry || entry->rank != 0 || entry_count(entry) != 1 || entry->type == VALUE_COMPLEX)
        return NAN;
    return creal(entry_value(entry, 0));
}

void record_put(Record *record, const char *path, const Entry *entry)
{
    Entry *copy = entry_create(path ? path : entry->path, entry->unit, entry->show, entry->kind);
    copy->type = entry->type;
    copy->rank = entry->rank;
    memcpy(copy->shape, entry->shape, sizeof copy->shape);
    if (entry->kind == ENTRY_VOLUME) {
        const Volume *volume = &entry->volume;
        copy->volume = *volume;
        copy->volume.data = alloc_copy(volume->data, box_count(volume->part) * volume->components,
                                       value_size(volume->type));
    } else {
        copy->data = alloc_copy(entry->data, entry_bytes(entry), 1);
    }
    insert(record, copy);
}

Record *record_copy_small(const Record *record)
{
    Record *copy = record_create();
    for (int i = 0; i < record->count; i++)
        if (record->entries[i]->kind != ENTRY_VOLUME)
            record_put(copy, NULL, record->entries[i]);
    return copy;
}

void record_absorb(Record *record, Record *from)
{
    for (int i = 0; i < from->count; i++)
        insert(record, from->entries[i]);
    from->count = 0;
}

static void remove_at(Record *record, int index)
{
    entry_destroy(record->entries[index]);
    record->count--;
    memmove(record->entries + index, record->entries + index + 1,
            (size_t)(record->count - index) * sizeof(Entry *));
}

void record_remove(Record *record, const char *path)
{
    const int index = index_of(record, path);
    if (index >= 0)
        remove_at(record, index);
}

void record_drop_volumes(Record *record)
{
    for (int i = record->count - 1; i >= 0; i--)
        if (record->entries[i]->kind == ENTRY_VOLUME)
            remove_at(record, i);
}

bool record_has_volumes(const Record *record)
{
    for (int i = 0; i < record->count; i++)
        if (record->entries[i]->kind == ENTRY_VOLUME)
            return true;
    return false;
}

/* The root's bytes: its own on the root, and a new copy elsewhere. */
static void *shared(MPI_Comm comm, int root, void *bytes, int64_t size)
{
    if (parallel_rank(comm) != root)
        bytes = alloc_zeroed(size, 1);
    parallel_broadcast(comm, root, bytes, size);
    return bytes;
}

void record_broadcast(MPI_Comm comm, int root, Record *record)
{
    const bool sends = parallel_rank(comm) == root;
    int count = record->count;
    MPI_Bcast(&count, 1, MPI_INT, root, comm);
    for (int i = 0; i < count; i++) {
        struct {
            Entry entry;
            int64_t path, unit, data; /* their sizes */
        } head = {0};
        Entry *entry = &head.entry;
        if (sends) {
            *entry = *record->entries[i];
            head.path = (int64_t)strlen(entry->path) + 1;
            head.unit = (int64_t)strlen(entry->unit) + 1;
            head.data = entry_bytes(entry);
        }
        MPI_Bcast(&head, sizeof head, MPI_BYTE, root, comm);
        entry->path = shared(comm, root, entry->path, head.path);
        entry->unit = shared(comm, root, entry->unit, head.unit);
        entry->data = shared(comm, root, entry->data, head.data);
        entry->volume.part = (Box){0};
        entry->volume.data = NULL;
        if (!sends)
            insert(record, alloc_copy(entry, 1, sizeof *entry));
    }
}

int64_t entry_count(const Entry *entry)
{
    int64_t count = entry->kind == ENTRY_ARRAY || entry->kind == ENTRY_BOOL;
    for (int a = 0; a < entry->rank; a++)
        count *= entry->shape[a];
    return count;
}

int64_t entry_bytes(const Entry *entry)
{
    if (entry->kind == ENTRY_TEXT)
        return (int64_t)strlen(entry->data) + 1;
    return entry_count(entry) * (int64_t)value_size(entry->type);
}

Complex entry_value(const Entry *entry, int64_t index)
{
    switch (entry->type) {
    case VALUE_COMPLEX:
        return ((const Complex *)entry->data)[index];
    case VALUE_REAL:
        return ((const double *)entry->data)[index];
    case VALUE_INT16:
        return ((const int16_t *)entry->data)[index];
    default:
        return (double)((const int64_t *)entry->data)[index];
    }
}

int entry_parts(const Entry *entry)
{
    return entry->type == VALUE_COMPLEX ? 2 : 1;
}

double entry_part(const Entry *entry, int64_t index)
{
    const Complex value = entry_value(entry, index / entry_parts(entry));
    return index % entry_parts(entry) == 0 ? creal(value) : cimag(value);
}

/* The empty name becomes a lone "%". A leading dot is escaped since HDF5 takes "." for the group
 * itself, and a colon since XDMF separates a file from a dataset with one. */
char *record_escape(const char *name)
{
    char *part = NEW(char, 3 * (int64_t)strlen(name) + 2), *end = part;
    for (const char *c = name; *c; c++) {
        const unsigned char byte = (unsigned char)*c;
        if (byte < ' ' || strchr("/%:", byte) || (byte == '.' && c == name))
            end += snprintf(end, 4, "%%%02X", byte);
        else
            *end++ = *c;
    }
    if (end == part)
        *end = '%';
    return part;
}

char *record_unescape(const char *part, size_t length)
{
    char *name = NEW(char, (int64_t)length + 1), *end = name;
    if (length == 1 && part[0] == '%')
        return name;
    for (size_t i = 0; i < length; i++) {
        if (part[i] == '%' && i + 2 < length && isxdigit((unsigned char)part[i + 1]) &&
            isxdigit((unsigned char)part[i + 2])) {
            *end++ = (char)strtol((const char[]){part[i + 1], part[i + 2], 0}, NULL, 16);
            i += 2;
        } else {
            *end++ = part[i];
        }
    }
    return name;
}
