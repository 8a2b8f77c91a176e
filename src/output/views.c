#include "output/views.h"

#include "base/alloc.h"
#include "base/h5box.h"
#include "base/h5value.h"
#include "base/parallel.h"

#include <math.h>
#include <string.h>

enum { BATCH_BYTES = 4 << 20 };

typedef enum { PART_REAL, PART_IMAGINARY, PART_MAGNITUDE, PART_COUNT } Part;

static int view_count(const Entry *entry)
{
    if (entry->kind != ENTRY_VOLUME || !(entry->show & SHOW_XDMF) ||
        (entry->volume.components != 1 && entry->volume.components != 3))
        return 0;
    return entry->type == VALUE_COMPLEX ? PART_COUNT : 1;
}

static View view_of(int index, const Entry *entry, Part part)
{
    static const char *const endings[PART_COUNT] = {"_re", "_im", "_abs"};
    const char *ending = entry->type == VALUE_COMPLEX ? endings[part] : "";
    const char *prefix = "fields/", *path = entry->path;
    if (strncmp(path, prefix, strlen(prefix)) == 0)
        path += strlen(prefix);
    char *name = record_unescape(path, strlen(path));
    const View view = {index, alloc_printf("%s%s", name, ending),
                       alloc_printf(VIEWS_GROUP "/%d/%s%s", index, entry->path, ending),
                       part == PART_MAGNITUDE ? 1 : entry->volume.components};
    free(name);
    return view;
}

static Status declare(H5File *file, const View *view, const Entry *entry)
{
    const Box whole = entry->volume.whole;
    TRY(h5_reserve(file, box_count(whole) * view->components * (int64_t)sizeof(float)));
    const hsize_t shape[4] = {whole.n[2], whole.n[1], whole.n[0], view->components};
    const hid_t dataset = h5_new_dataset(file->id, view->path, entry->unit, H5T_NATIVE_FLOAT,
                                         view->components == 1 ? 3 : 4, shape, NULL);
    return h5_check(file, H5Dclose(dataset) >= 0, view->path);
}

Status views_declare(H5File *file, int index, const Record *result, ViewList *list)
{
    for (int i = 0; i < record_count(result); i++) {
        const Entry *entry = record_at(result, i);
        for (int part = 0; part < view_count(entry); part++) {
            list->items =
                alloc_reserve(list->items, &list->capacity, list->count + 1, sizeof(View));
            list->items[list->count++] = view_of(index, entry, (Part)part);
            TRY(declare(file, &list->items[list->count - 1], entry));
        }
    }
    return STATUS_OK;
}

static Box reversed(Box box)
{
    return (Box){{box.lo[2], box.lo[1], box.lo[0]}, {box.n[2], box.n[1], box.n[0]}};
}

static void convert_site(const Volume *volume, int64_t from, float *const out[PART_COUNT],
                         int64_t to)
{
    const int components = volume->components;
    if (volume->type != VALUE_COMPLEX) {
        const Entry values = {.type = volume->type, .data = volume->data};
        for (int c = 0; c < components; c++)
            out[0][to * components + c] = (float)creal(entry_value(&values, from * components + c));
        return;
    }
    const Complex *values = (const Complex *)volume->data + from * components;
    double square = 0;
    for (int c = 0; c < components; c++) {
        out[PART_REAL][to * components + c] = (float)creal(values[c]);
        out[PART_IMAGINARY][to * components + c] = (float)cimag(values[c]);
        square += abs2(values[c]);
    }
    out[PART_MAGNITUDE][to] = (float)sqrt(square);
}

static void transpose(const Volume *volume, Box planes, float *const out[PART_COUNT])
{
    /* With y outermost, the rows that are being written stay in cache from one x to the next. */
    const Box order = {{planes.lo[1], planes.lo[0], planes.lo[2]},
                       {planes.n[1], planes.n[0], planes.n[2]}};
    const Box target = reversed(planes);
    FOR_BOX (at, order)
        convert_site(volume, box_offset(volume->part, (int[]){at[1], at[0], at[2]}), out,
                     box_offset(target, (int[]){at[2], at[0], at[1]}));
}

/* Each rank takes whole planes across z, which lie together in the file. */
static Status fill_batch(MPI_Comm comm, const H5File *file, int index, const Entry *entry,
                         Box batch, float *const out[PART_COUNT])
{
    const Box planes = volume_slab(comm, batch, 2);
    if (parallel_size(comm) == 1) {
        transpose(&entry->volume, planes, out);
    } else {
        Volume gathered = volume_redistribute(comm, &entry->volume, planes);
        transpose(&gathered, planes, out);
        volume_destroy(&gathered);
    }
    Status status = STATUS_OK;
    for (int part = 0; part < view_count(entry) && status == STATUS_OK; part++) {
        const View view = view_of(index, entry, (Part)part);
        const H5Box box = {reversed(entry->volume.whole), reversed(planes), H5T_NATIVE_FLOAT,
                           view.components, out[part]};
        status = h5_box_write(comm, file, view.path, &box);
        free(view.name);
        free(view.path);
    }
    return status;
}

static Status fill(MPI_Comm comm, const H5File *file, int index, const Entry *entry)
{
    const Box whole = entry->volume.whole;
    const int64_t plane = (int64_t)whole.n[0] * whole.n[1] * entry->volume.components;
    const int64_t fit = BATCH_BYTES / (plane * (int64_t)value_size(entry->type) + 1);
    const int each = min_int(max_int((int)fit, 1), whole.n[2]);
    const int64_t for_all = (int64_t)each * parallel_size(comm);
    const int depth = for_all < whole.n[2] ? (int)for_all : whole.n[2];
    float *out[PART_COUNT];
    for (int part = 0; part < PART_COUNT; part++)
        out[part] = alloc_zeroed(plane * each, sizeof(float));
    Status status = STATUS_OK;
    for (int z = 0; z < whole.n[2] && status == STATUS_OK; z += depth) {
        Box batch = whole;
        batch.lo[2] += z;
        batch.n[2] = min_int(depth, whole.n[2] - z);
        status = fill_batch(comm, file, index, entry, batch, out);
    }
    for (int part = 0; part < PART_COUNT; part++)
        free(out[part]);
    return status;
}

Status views_fill(MPI_Comm comm, const H5File *shared, int index, const Record *result)
{
    for (int i = 0; i < record_count(result); i++)
        if (view_count(record_at(result, i)) > 0)
            TRY(fill(comm, shared, index, record_at(result, i)));
    return STATUS_OK;
}

void view_list_release(ViewList *list)
{
    for (int64_t i = 0; i < list->count; i++) {
        free(list->items[i].name);
        free(list->items[i].path);
    }
    free(list->items);
    *list = (ViewList){0};
}
