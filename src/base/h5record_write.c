#include "base/h5record.h"

#include "base/alloc.h"
#include "base/h5box.h"
#include "base/h5value.h"
#include "base/parallel.h"

#include <string.h>

/* A volume up to this size is read whole in a moment, and is fastest to write in one piece. */
enum { CONTIGUOUS_BYTES = 64 << 20, LEAST_EDGE = 12, MOST_EDGE = 16 };

static bool describe(hid_t dataset, const Entry *entry, int order)
{
    return h5_set_integers(dataset, "show", 1, &(int){(int)entry->show}) &&
           h5_set_integers(dataset, "order", 1, &order);
}

static int padding(int n, int edge)
{
    return (edge - n % edge) % edge;
}

/* The last chunk takes its full room, so the edge is the one that wastes least. */
static int chunk_edge(int n)
{
    int best = min_int(max_int(n, 1), MOST_EDGE);
    for (int edge = best - 1; edge >= LEAST_EDGE; edge--)
        if (padding(n, edge) < padding(n, best))
            best = edge;
    return best;
}

static Status declare_volume(H5File *file, const char *path, const Entry *entry, int order)
{
    const Volume *volume = &entry->volume;
    hsize_t shape[4] = {[3] = volume->components}, chunk[4] = {[3] = volume->components};
    int64_t bytes = volume->components * (int64_t)value_size(volume->type), padded = bytes;
    for (int a = 0; a < 3; a++) {
        const int n = volume->whole.n[a], edge = chunk_edge(n);
        shape[a] = (hsize_t)n;
        chunk[a] = (hsize_t)edge;
        bytes *= n;
        padded *= n + padding(n, edge);
    }
    const bool chunked = bytes > CONTIGUOUS_BYTES || bytes > parallel_message_limit();
    TRY(h5_reserve(file, chunked ? padded : bytes));
    const hid_t type = h5_value_type(volume->type);
    const hid_t dataset =
        h5_new_dataset(file->id, path, entry->unit, type, 4, shape, chunked ? chunk : NULL);
    const bool ok = dataset >= 0 && describe(dataset, entry, order) &&
                    h5_set_integers(dataset, "first_index", 3, volume->whole.lo);
    H5Tclose(type);
    return h5_check(file, H5Dclose(dataset) >= 0 && ok, path);
}

static Status write_small(H5File *file, const char *path, const Entry *entry, int order)
{
    TRY(h5_reserve(file, entry_bytes(entry)));
    const int8_t flag = (int8_t)(entry->kind == ENTRY_BOOL && entry_value(entry, 0) != 0);
    const hid_t type = entry->kind == ENTRY_TEXT   ? h5_text_type()
                       : entry->kind == ENTRY_BOOL ? h5_bool_type()
                                                   : h5_value_type(entry->type);
    const void *data = entry->kind == ENTRY_TEXT   ? (const void *)&entry->data
                       : entry->kind == ENTRY_BOOL ? (const void *)&flag
                                                   : entry->data;
    hsize_t shape[ENTRY_MAX_RANK];
    for (int a = 0; a < entry->rank; a++)
        shape[a] = (hsize_t)entry->shape[a];
    const hid_t dataset =
        h5_new_dataset(file->id, path, entry->unit, type, entry->rank, shape, NULL);
    const bool ok = dataset >= 0 && describe(dataset, entry, order) &&
                    H5Dwrite(dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, data) >= 0;
    H5Tclose(type);
    return h5_check(file, H5Dclose(dataset) >= 0 && ok, path);
}

Status h5_entry_write(H5File *file, const char *group, const Record *record, int index)
{
    const Entry *entry = record_at(record, index);
    char *path = alloc_printf("%s/%s", group, entry->path);
    Status status = STATUS_OK;
    if (!h5_exists(file->id, path))
        status = entry->kind == ENTRY_VOLUME ? declare_volume(file, path, entry, index)
                                             : write_small(file, path, entry, index);
    free(path);
    return status;
}

Status h5_record_write(H5File *file, const char *group, const Record *record, bool with_volumes)
{
    for (int i = 0; i < record_count(record); i++)
        if (with_volumes || record_at(record, i)->kind != ENTRY_VOLUME)
            TRY(h5_entry_write(file, group, record, i));
    return STATUS_OK;
}

Status h5_record_fill_shared(MPI_Comm comm, const H5File *shared, const char *group,
                             const Record *record)
{
    for (int i = 0; i < record_count(record); i++) {
        const Entry *entry = record_at(record, i);
        if (entry->kind != ENTRY_VOLUME)
            continue;
        const Volume *volume = &entry->volume;
        const H5Box box = {volume->whole, volume->part, h5_value_type(volume->type),
                           volume->components, volume->data};
        char *path = alloc_printf("%s/%s", group, entry->path);
        const Status status = h5_box_write(comm, shared, path, &box);
        free(path);
        H5Tclose(box.type);
        TRY(status);
    }
    return STATUS_OK;
}

Status h5_record_fill(MPI_Comm comm, const H5Draft *draft, const char *group, const Record *record)
{
    if (!record_has_volumes(record))
        return STATUS_OK;
    H5File file;
    Status status = h5_share(comm, draft, &file);
    if (status == STATUS_OK)
        status = h5_record_fill_shared(comm, &file, group, record);
    return parallel_agree(comm, h5_close(&file, status));
}

Status h5_separate_group(H5File *file, const char *group)
{
    TRY(h5_reserve(file, 0));
    const hid_t id = H5Gcreate2(file->id, group, H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT);
    const bool ok = id >= 0 && h5_set_integers(id, "separate", 1, &(int){1});
    return h5_check(file, H5Gclose(id) >= 0 && ok, group);
}

Status h5_texts_write(H5File *file, const char *path, int count, const char *const *texts)
{
    const int64_t overhead = 64; /* of each text, in the dataset and in the file's heap */
    int64_t bytes = 0;
    for (int i = 0; i < count; i++)
        bytes += (int64_t)strlen(texts[i]) + overhead;
    TRY(h5_reserve(file, bytes));
    const hid_t type = h5_text_type();
    const hid_t dataset = h5_new_dataset(file->id, path, "", type, 1, &(hsize_t){count}, NULL);
    const bool ok =
        count == 0 || H5Dwrite(dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, texts) >= 0;
    H5Tclose(type);
    return h5_check(file, H5Dclose(dataset) >= 0 && ok, path);
}
