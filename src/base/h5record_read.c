#include "base/h5record.h"

#include "base/alloc.h"
#include "base/checksum.h"
#include "base/h5box.h"
#include "base/h5value.h"
#include "base/parallel.h"

#include <limits.h>
#include <string.h>

/* A damaged file may hold a group within itself. */
enum { MAX_GROUPS_DEEP = 16 };
/* Of a volume's lengths and first indices, so that sums of a few do not overflow. */
enum { MAX_INDEX = INT_MAX / 8 };

typedef struct {
    char *path;
    int order;
} Found;

typedef struct {
    Found *items;
    int64_t count, capacity;
    const char *prefix;
    int depth;
} Listing;

static herr_t list_member(hid_t group, const char *name, const H5L_info_t *link, void *context)
{
    if (link->type != H5L_TYPE_HARD)
        return 0;
    Listing *listing = context;
    const hid_t object = H5Oopen(group, name, H5P_DEFAULT);
    herr_t verdict = object < 0 || listing->depth > MAX_GROUPS_DEEP ? -1 : 0;
    int order = 0;
    if (verdict == 0 && H5Iget_type(object) == H5I_GROUP && H5Aexists(object, "separate") <= 0) {
        const char *outer = listing->prefix;
        char *inner = alloc_printf("%s%s/", outer, name);
        listing->prefix = inner;
        listing->depth++;
        verdict = H5Literate(object, H5_INDEX_NAME, H5_ITER_NATIVE, NULL, list_member, listing);
        listing->depth--;
        listing->prefix = outer;
        free(inner);
    } else if (verdict == 0 && h5_get_integers(object, "order", 1, &order)) {
        listing->items =
            alloc_reserve(listing->items, &listing->capacity, listing->count + 1, sizeof(Found));
        listing->items[listing->count++] =
            (Found){alloc_printf("%s%s", listing->prefix, name), order};
    }
    H5Oclose(object);
    return verdict;
}

static int by_order(const void *first, const void *second)
{
    const Found *a = first, *b = second;
    return a->order != b->order ? (a->order > b->order) - (a->order < b->order)
                                : strcmp(a->path, b->path);
}

/* Finds an entry's kind, type and shape. No dataset of ours is larger than its file. */
static bool inspect(const H5File *file, hid_t dataset, Entry *entry)
{
    const hid_t type = H5Dget_type(dataset);
    const H5T_class_t class = H5Tget_class(type);
    const size_t size = H5Tget_size(type);
    H5Tclose(type);
    entry->kind = class == H5T_STRING                     ? ENTRY_TEXT
                  : class == H5T_ENUM                     ? ENTRY_BOOL
                  : H5Aexists(dataset, "first_index") > 0 ? ENTRY_VOLUME
                                                          : ENTRY_ARRAY;
    entry->type = class == H5T_COMPOUND     ? VALUE_COMPLEX
                  : class == H5T_FLOAT      ? VALUE_REAL
                  : size == sizeof(int16_t) ? VALUE_INT16
                                            : VALUE_INT64;
    hsize_t shape[ENTRY_MAX_RANK];
    entry->rank = h5_shape(dataset, ENTRY_MAX_RANK, shape);
    double bytes = (double)size;
    for (int a = 0; a < entry->rank; a++) {
        entry->shape[a] = (int64_t)shape[a];
        bytes *= shape[a] > MAX_INDEX && entry->kind == ENTRY_VOLUME ? 1e30 : (double)shape[a];
    }
    const int expected = entry->kind == ENTRY_ARRAY    ? max_int(entry->rank, 0)
                         : entry->kind == ENTRY_VOLUME ? 4
                                                       : 0;
    return entry->rank == expected && bytes <= (double)file->size;
}

static bool read_whole(hid_t dataset, hid_t type, void *data)
{
    const bool ok = H5Dread(dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, data) >= 0;
    H5Tclose(type);
    return ok;
}

static bool add_entry(hid_t dataset, const Entry *entry, Record *record)
{
    bool ok = false;
    if (entry->kind == ENTRY_TEXT) {
        char *text = NULL;
        ok = read_whole(dataset, h5_text_type(), &text);
        record_text(record, entry->path, entry->show, text ? text : "");
        H5free_memory(text);
    } else if (entry->kind == ENTRY_BOOL) {
        int8_t flag = 0;
        ok = read_whole(dataset, h5_bool_type(), &flag);
        record_bool(record, entry->path, entry->show, flag != 0);
    } else if (entry->kind == ENTRY_VOLUME) {
        Volume volume = {.components = (int)entry->shape[3], .type = entry->type};
        for (int a = 0; a < 3; a++)
            volume.whole.n[a] = (int)entry->shape[a];
        ok = volume.components > 0 && h5_get_integers(dataset, "first_index", 3, volume.whole.lo);
        for (int a = 0; a < 3; a++)
            ok = ok && volume.whole.lo[a] >= -MAX_INDEX && volume.whole.lo[a] <= MAX_INDEX;
        record_volume(record, entry->path, entry->unit, entry->show, &volume);
    } else {
        void *data = record_array(record, entry->path, entry->unit, entry->show, entry->type,
                                  entry->rank, entry->shape, NULL);
        ok = read_whole(dataset, h5_value_type(entry->type), data);
    }
    return ok;
}

static Status read_entry(const H5File *file, hid_t group, char *path, bool with_volumes,
                         Record *record)
{
    const hid_t dataset = H5Dopen2(group, path, H5P_DEFAULT);
    Entry entry = {.path = path, .unit = h5_get_text(dataset, "units")};
    int show = 0;
    bool ok =
        entry.unit && h5_get_integers(dataset, "show", 1, &show) && inspect(file, dataset, &entry);
    entry.show = (unsigned)show;
    if (ok && (with_volumes || entry.kind != ENTRY_VOLUME))
        ok = add_entry(dataset, &entry, record);
    free(entry.unit);
    H5Dclose(dataset);
    return h5_check(file, ok, path);
}

Status h5_record_read(const H5File *file, const char *group, bool with_volumes, Record *record)
{
    const hid_t id = H5Gopen2(file->id, *group ? group : "/", H5P_DEFAULT);
    Listing listing = {.prefix = ""};
    const bool listed =
        H5Literate(id, H5_INDEX_NAME, H5_ITER_NATIVE, NULL, list_member, &listing) >= 0;
    Status status = h5_check(file, listed, *group ? group : "its contents");
    if (listing.count > 0)
        qsort(listing.items, (size_t)listing.count, sizeof(Found), by_order);
    for (int64_t i = 0; i < listing.count; i++) {
        if (status == STATUS_OK)
            status = read_entry(file, id, listing.items[i].path, with_volumes, record);
        free(listing.items[i].path);
    }
    free(listing.items);
    H5Gclose(id);
    return status;
}

static Status read_slabs(MPI_Comm comm, const H5File *file, const char *group, Record *record)
{
    for (int i = 0; i < record_count(record); i++) {
        const Entry *entry = record_at(record, i);
        if (entry->kind != ENTRY_VOLUME)
            continue;
        const Box whole = entry->volume.whole;
        Volume slab = volume_create(whole, volume_slab(comm, whole, 0), entry->volume.components,
                                    entry->type);
        const H5Box box = {whole, slab.part, h5_value_type(slab.type), slab.components, slab.data};
        char *path = alloc_printf("%s/%s", group, entry->path);
        const Status status = h5_box_read(file, path, &box);
        free(path);
        H5Tclose(box.type);
        record_volume(record, entry->path, entry->unit, entry->show, &slab);
        TRY(status);
    }
    return STATUS_OK;
}

static Status load(MPI_Comm comm, const char *path, H5Format format, const char *group,
                   bool with_volumes, Record *record)
{
    H5File file;
    Status status = STATUS_OK;
    if (parallel_rank(comm) == 0) {
        status = h5_open(path, format, &file);
        if (status == STATUS_OK)
            status = h5_record_read(&file, group, with_volumes, record);
        status = h5_close(&file, status);
    }
    TRY(parallel_agree(comm, status));
    record_broadcast(comm, 0, record);
    if (!record_has_volumes(record))
        return STATUS_OK;
    status = h5_open(path, format, &file);
    if (status == STATUS_OK)
        status = read_slabs(comm, &file, group, record);
    return parallel_agree(comm, h5_close(&file, status));
}

Status h5_record_load(MPI_Comm comm, const char *path, H5Format format, const char *group,
                      bool with_volumes, bool summed, Record **record)
{
    *record = record_create();
    Status status = load(comm, path, format, group, with_volumes, *record);
    if (status == STATUS_OK)
        status = checksum_verify(comm, path, *record, with_volumes && summed);
    if (status != STATUS_OK) {
        record_destroy(*record);
        *record = NULL;
    }
    return status;
}

Status h5_texts_read(const H5File *file, const char *path, H5Texts *texts)
{
    *texts = (H5Texts){0};
    const hid_t dataset = H5Dopen2(file->id, path, H5P_DEFAULT);
    hsize_t count = 0;
    bool ok = h5_shape(dataset, 1, &count) == 1 && count <= INT_MAX &&
              count * sizeof(char *) <= (hsize_t)file->size;
    if (ok && count > 0) {
        *texts = (H5Texts){(int)count, NEW(char *, (int64_t)count)};
        ok = read_whole(dataset, h5_text_type(), texts->items);
        for (int i = 0; i < texts->count; i++) {
            char *stored = ok ? texts->items[i] : NULL;
            texts->items[i] = alloc_printf("%s", stored ? stored : "");
            H5free_memory(stored);
        }
    }
    H5Dclose(dataset);
    return h5_check(file, ok, path);
}

void h5_texts_release(H5Texts *texts)
{
    for (int i = 0; i < texts->count; i++)
        free(texts->items[i]);
    free(texts->items);
    *texts = (H5Texts){0};
}
