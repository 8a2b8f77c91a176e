#include "study/ports/admittance.h"

#include "base/parallel.h"
#include "study/ports/excite.h"

/* One of an item's volumes, laid out like all the others. */
static Status load_volume(const SystemInfo *info, const ItemSource *items, int item,
                          const char *path, Volume *volume)
{
    Record *record = NULL;
    TRY(items->load(items->context, item, true, &record));
    const Volume *stored = solution_stored_volume(record, path, info->lattice, VALUE_COMPLEX);
    if (stored)
        *volume =
            volume_redistribute(info->comm, stored, volume_slab(info->comm, info->lattice, 0));
    record_destroy(record);
    return stored ? STATUS_OK : FAILURE("the solution of port %d lacks %s", item + 1, path);
}

static Complex local_product(const Volume *first, const Volume *second)
{
    const Complex *a = first->data, *b = second->data;
    const int64_t count = box_count(first->part) * first->components;
    Complex sum = 0;
    for (int64_t i = 0; i < count; i++)
        sum += a[i] * b[i];
    return sum;
}

static Status correct_columns(const SystemInfo *info, const ItemSource *items, int first, int width,
                              Volume *residuals, Complex *y)
{
    const int n = (int)items->count;
    for (int j = 0; j < width; j++)
        TRY(load_volume(info, items, first + j, ITEM_RESIDUAL, &residuals[j]));
    for (int i = 0; i < n; i++) {
        Volume p = {0};
        TRY(load_volume(info, items, i, SOLUTION_POLARISATION, &p));
        Complex products[RESIDUALS_HELD] = {0};
        for (int j = 0; j < width; j++)
            if (first + j != i)
                products[j] = local_product(&p, &residuals[j]);
        volume_destroy(&p);
        parallel_sum(info->comm, (double *)products, 2 * (int64_t)width);
        for (int j = 0; j < width; j++)
            y[i * n + first + j] += admittance_scale(info) * products[j];
    }
    return STATUS_OK;
}

Status admittance_correct(const SystemInfo *info, const ItemSource *items, Complex *y)
{
    const int n = (int)items->count;
    for (int first = 0; n > 1 && first < n; first += RESIDUALS_HELD) {
        Volume residuals[RESIDUALS_HELD] = {0};
        const Status status =
            correct_columns(info, items, first, min_int(n - first, RESIDUALS_HELD), residuals, y);
        for (int j = 0; j < RESIDUALS_HELD; j++)
            volume_destroy(&residuals[j]);
        TRY(status);
    }
    return STATUS_OK;
}
