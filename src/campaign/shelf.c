#include "campaign/shelf.h"

#include "base/alloc.h"

/* Marks an item that has given its volumes up to a sum. */
static const char SHRUNK[] = "volumes_are_summed";

SavedKey shelf_key(const Workload *workload, SavedKind kind, int frequency, int64_t item)
{
    return (SavedKey){kind, frequency, item, workload_item_size(workload, frequency, item)};
}

static SavedKey item_key(const Shelf *shelf, int64_t item)
{
    return shelf_key(shelf->workload, SAVED_ITEM, shelf->frequency, item);
}

/* Its index is the number of items that have given their volumes up to it, or -1. */
static SavedKey sum_key(const Shelf *shelf)
{
    return (SavedKey){SAVED_SUM, shelf->frequency,
                      checkpoint_last(shelf->checkpoint, SAVED_SUM, shelf->frequency), 0};
}

void shelf_clear(Shelf *shelf)
{
    for (int64_t i = 0; i < shelf->held_count; i++)
        record_destroy(shelf->held[i]);
    free(shelf->held);
    shelf->held = NULL;
    shelf->held_count = shelf->capacity = shelf->examined = 0;
    shelf->offered_bytes = 0;
}

static Record **slot_of(Shelf *shelf, int64_t item)
{
    shelf->held = alloc_reserve(shelf->held, &shelf->capacity, item + 1, sizeof(Record *));
    while (shelf->held_count <= item)
        shelf->held[shelf->held_count++] = NULL;
    return &shelf->held[item];
}

static double bytes_of(const Record *record)
{
    double bytes = 0;
    for (int i = 0; i < record_count(record); i++) {
        const Entry *entry = record_at(record, i);
        const Volume *volume = &entry->volume;
        bytes +=
            sizeof *entry + (double)entry_bytes(entry) +
            (double)box_count(volume->whole) * volume->components * (double)value_size(entry->type);
    }
    return bytes;
}

Status shelf_put(Shelf *shelf, int64_t item, Record *record)
{
    const Status status =
        checkpoint_store(shelf->comm, shelf->checkpoint, item_key(shelf, item), record);
    const double small_bytes = 2e6; /* which are quicker to keep than to read again */
    shelf->offered_bytes += bytes_of(record);
    const bool whole = !shelf->checkpoint || shelf->offered_bytes < small_bytes;
    if (!whole)
        record_drop_volumes(record);
    if (whole || workload_may_end_early(shelf->workload))
        *slot_of(shelf, item) = record;
    else
        record_destroy(record);
    return status;
}

/* The first item stands in for all that are summed. */
static Status restore_volumes(const Shelf *shelf, int64_t item, Record *record)
{
    const SavedKey sum = sum_key(shelf);
    if (item >= sum.index && record_find(record, SHRUNK))
        return BAD_INPUT(
            "the checkpoint has lost its file sum-%d-*.h5; give --force to start afresh",
            shelf->frequency);
    if (item > 0 || sum.index < 0)
        return STATUS_OK;
    Record *volumes = NULL;
    TRY(checkpoint_load(shelf->comm, shelf->checkpoint, sum, true, &volumes));
    record_absorb(record, volumes);
    record_destroy(volumes);
    return STATUS_OK;
}

static Status load_item(void *context, int64_t item, bool with_volumes, Record **record)
{
    Shelf *shelf = context;
    const Record *held = shelf->held && item < shelf->held_count ? shelf->held[item] : NULL;
    const bool summed = item < sum_key(shelf).index;
    if (held && (!with_volumes || !shelf->checkpoint || (record_has_volumes(held) && !summed))) {
        *record = record_create();
        for (int i = 0; i < record_count(held); i++)
            if (with_volumes || record_at(held, i)->kind != ENTRY_VOLUME)
                record_put(*record, NULL, record_at(held, i));
        return STATUS_OK;
    }
    TRY(checkpoint_load(shelf->comm, shelf->checkpoint, item_key(shelf, item),
                        with_volumes && !summed, record));
    const Status status = with_volumes ? restore_volumes(shelf, item, *record) : STATUS_OK;
    if (status != STATUS_OK) {
        record_destroy(*record);
        *record = NULL;
    }
    return status;
}

ItemSource shelf_source(Shelf *shelf, int64_t count)
{
    return (ItemSource){shelf, count, load_item};
}

/* The shortest prefix that is enough decides, whichever group looks and whenever it does. Items
 * that are already summed cannot be left out again. */
Status shelf_needed(Shelf *shelf, int64_t finished, int64_t *needed)
{
    const Workload *workload = shelf->workload;
    const int64_t summed = sum_key(shelf).index;
    *needed = finished == workload->counts[shelf->frequency] ? finished : -1;
    for (; workload_may_end_early(workload) && shelf->examined < finished; shelf->examined++) {
        const int64_t item = shelf->examined;
        Record **slot = slot_of(shelf, item);
        if (!*slot)
            TRY(load_item(shelf, item, false, slot));
        if (item >= summed && workload->study->enough(
                                  workload->scene, (const Record *const *)shelf->held, item + 1)) {
            *needed = item + 1;
            break;
        }
    }
    return STATUS_OK;
}

/* Loaded volumes all have the same distribution. */
static void add_volumes(Record *sum, const Record *item)
{
    for (int i = 0; i < record_count(item); i++) {
        const Entry *term = record_at(item, i), *total = record_find(sum, term->path);
        if (term->kind != ENTRY_VOLUME)
            continue;
        if (!total) {
            record_put(sum, NULL, term);
            continue;
        }
        const double *from = term->volume.data;
        double *to = total->volume.data;
        for (int64_t n = box_count(term->volume.part) * term->volume.components; n > 0; n--)
            to[n - 1] += from[n - 1];
    }
}

static Status store_sum(Shelf *shelf, int64_t count, Record *sum)
{
    const int64_t summed = sum_key(shelf).index;
    for (int64_t item = 0; item < count; item = item < summed ? summed : item + 1) {
        Record *record = NULL;
        TRY(load_item(shelf, item, true, &record));
        add_volumes(sum, record);
        record_destroy(record);
    }
    const SavedKey key = {SAVED_SUM, shelf->frequency, count, 0};
    return checkpoint_store(shelf->comm, shelf->checkpoint, key, sum);
}

/* The sum is saved first and overrules the items' own volumes, so a kill may come at any point. */
static Status shrink_items(Shelf *shelf, int64_t count)
{
    const SavedKey former = sum_key(shelf);
    const int64_t first = former.index < 0 ? 0 : former.index;
    const double worthwhile_cells = 1e5;
    const double cells = (double)box_count(grid_box(&shelf->workload->scene->grid));
    if (count <= first || cells * (double)(count - first) < worthwhile_cells)
        return STATUS_OK;
    shelf_clear(shelf); /* so that all come from their files */
    Record *sum = record_create();
    Status status = store_sum(shelf, count, sum);
    record_destroy(sum);
    for (int64_t item = first; item < count && status == STATUS_OK; item++) {
        Record *small = NULL;
        TRY(load_item(shelf, item, false, &small));
        record_bool(small, SHRUNK, 0, true);
        status = checkpoint_store(shelf->comm, shelf->checkpoint, item_key(shelf, item), small);
        record_destroy(small);
    }
    if (status == STATUS_OK && former.index >= 0)
        checkpoint_drop(shelf->comm, shelf->checkpoint, former);
    return status;
}

Status shelf_retire(Shelf *shelf, int64_t count)
{
    if (!checkpoint_keeps(shelf->checkpoint) || count == 0)
        return STATUS_OK;
    /* The last item may be a short batch, which an extension works afresh. */
    if (item_key(shelf, 0).size > 0)
        return shrink_items(shelf, count - 1);
    for (int64_t item = 0; item < count; item++)
        checkpoint_drop(shelf->comm, shelf->checkpoint, item_key(shelf, item));
    return STATUS_OK;
}
