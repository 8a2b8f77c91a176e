#include "geometry/bvh.h"

#include "base/alloc.h"

enum { LEAF_SIZE = 8 };

typedef struct {
    BvhBox box;
    int32_t item;
} Entry;

/* Node n has the children 2n + 1 and 2n + 2, each with half of its entries. */
struct Bvh {
    int32_t count;
    Entry *entries;
    BvhBox *nodes;
};

/* Rounding keeps order, so boxes that meet in double precision still meet in single. */
static BvhBox rounded(const Bounds *bounds)
{
    const double limit = 1e30;
    BvhBox box;
    for (int a = 0; a < 3; a++) {
        box.lo[a] = (float)clamped(bounds->lo[a], -limit, limit);
        box.hi[a] = (float)clamped(bounds->hi[a], -limit, limit);
    }
    return box;
}

static bool boxes_meet(const BvhBox *first, const BvhBox *second)
{
    bool apart = false;
    for (int a = 0; a < 3; a++)
        apart |= (first->lo[a] > second->hi[a]) | (second->lo[a] > first->hi[a]);
    return !apart;
}

static float key(const Entry *entry, int axis)
{
    return entry->box.lo[axis] + entry->box.hi[axis];
}

/* Hoare's selection: no entry before `middle` then lies further along the axis than one after. */
static void partition(Entry *entries, int32_t first, int32_t last, int32_t middle, int axis)
{
    uint64_t state = 1;
    while (first < last) {
        state = state * 6364136223846793005ULL + 1;
        const int32_t pick = first + (int32_t)((state >> 33) % (uint64_t)(last - first + 1));
        const float pivot = key(&entries[pick], axis);
        int32_t i = first, j = last;
        while (i <= j) {
            while (key(&entries[i], axis) < pivot)
                i++;
            while (key(&entries[j], axis) > pivot)
                j--;
            if (i <= j) {
                const Entry held = entries[i];
                entries[i++] = entries[j];
                entries[j--] = held;
            }
        }
        if (j < middle)
            first = i;
        if (middle < i)
            last = j;
    }
}

static void build(Bvh *bvh, int32_t node, int32_t first, int32_t end)
{
    Bounds all = bounds_empty(), middles = bounds_empty();
    for (const Entry *entry = bvh->entries + first; entry < bvh->entries + end; entry++) {
        for (int a = 0; a < 3; a++) {
            all.lo[a] = lesser(all.lo[a], entry->box.lo[a]);
            all.hi[a] = greater(all.hi[a], entry->box.hi[a]);
        }
        bounds_include(&middles, (double[3]){key(entry, 0), key(entry, 1), key(entry, 2)});
    }
    bvh->nodes[node] = rounded(&all);
    if (end - first <= LEAF_SIZE)
        return;
    const int32_t middle = first + (end - first) / 2;
    partition(bvh->entries, first, end - 1, middle, bounds_longest_axis(&middles));
    build(bvh, 2 * node + 1, first, middle);
    build(bvh, 2 * node + 2, middle, end);
}

Bvh *bvh_create(int32_t count, Bounds (*bounds_of)(const void *context, int32_t item),
                const void *context)
{
    int64_t leaves = 1;
    while (leaves * LEAF_SIZE < count)
        leaves *= 2;
    Bvh *bvh = NEW(Bvh, 1);
    *bvh = (Bvh){count, NEW(Entry, count), NEW(BvhBox, 2 * leaves)};
    for (int32_t item = 0; item < count; item++) {
        const Bounds bounds = bounds_of(context, item);
        bvh->entries[item] = (Entry){rounded(&bounds), item};
    }
    build(bvh, 0, 0, count);
    return bvh;
}

void bvh_destroy(Bvh *bvh)
{
    if (!bvh)
        return;
    free(bvh->entries);
    free(bvh->nodes);
    free(bvh);
}

void bvh_search(const Bvh *bvh, const Bounds *box, BvhSearch *search)
{
    search->bvh = bvh;
    search->box = rounded(box);
    search->next = search->end = 0;
    search->depth = 1;
    search->pending[0] = (BvhBranch){0, 0, bvh->count};
}

static bool next_leaf(BvhSearch *search)
{
    while (search->depth > 0) {
        BvhBranch branch = search->pending[--search->depth];
        while (boxes_meet(&search->bvh->nodes[branch.node], &search->box)) {
            if (branch.end - branch.first <= LEAF_SIZE) {
                search->next = branch.first;
                search->end = branch.end;
                return true;
            }
            const int32_t middle = branch.first + (branch.end - branch.first) / 2;
            search->pending[search->depth++] = (BvhBranch){2 * branch.node + 2, middle, branch.end};
            branch = (BvhBranch){2 * branch.node + 1, branch.first, middle};
        }
    }
    return false;
}

bool bvh_next(BvhSearch *search, int32_t *item)
{
    do {
        while (search->next < search->end) {
            const Entry *entry = &search->bvh->entries[search->next++];
            if (boxes_meet(&entry->box, &search->box)) {
                *item = entry->item;
                return true;
            }
        }
    } while (next_leaf(search));
    return false;
}
