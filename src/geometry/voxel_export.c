#include "geometry/layer.h"
#include "geometry/voxel_runs.h"

#include "base/alloc.h"
#include "base/text.h"

#include <stdio.h>
#include <string.h>

static Status put(const TextSink *sink, const char *text)
{
    return sink->write(sink->context, text, strlen(text));
}

/* With a decimal point under any locale. */
static Status put_lengths(const TextSink *sink, const char *key, const double *values, int count)
{
    TRY(put(sink, key));
    for (int i = 0; i < count; i++) {
        char number[40];
        snprintf(number, sizeof number, " %.17g", values[i]);
        char *comma = strchr(number, ',');
        if (comma)
            *comma = '.';
        TRY(put(sink, number));
    }
    return put(sink, "\n");
}

static Status put_header(const Grid *grid, int name_count, const char *const *names,
                         const TextSink *sink)
{
    char line[256];
    snprintf(line, sizeof line, "# vmom voxels, format %d\n", VOXEL_FORMAT_VERSION);
    TRY(put(sink, line));
    TRY(put_lengths(sink, "# step_m:", &grid->step, 1));
    TRY(put_lengths(sink, "# corner_m:", grid->origin, 3));
    for (int n = 0; n < name_count; n++) {
        snprintf(line, sizeof line, "# material %d: %s", n + 1, names[n]);
        for (char *c = line; *c; c++)
            if (text_is_control(*c))
                *c = ' ';
        TRY(put(sink, line));
        TRY(put(sink, "\n"));
    }
    return put(sink, "# i j k material\n");
}

enum { ROW_CAPACITY = 48 };

static Status put_plane(Box plane, const int32_t *regions, const int32_t *numbers, char *text,
                        const TextSink *sink)
{
    for (int j = 0; j < plane.n[1]; j++) {
        size_t size = 0;
        for (int k = 0; k < plane.n[2]; k++, regions++)
            if (*regions >= 0 && numbers[*regions] > 0)
                size += (size_t)snprintf(text + size, ROW_CAPACITY, "%d %d %d %d\n", plane.lo[0], j,
                                         k, numbers[*regions]);
        if (size > 0)
            TRY(sink->write(sink->context, text, size));
    }
    return STATUS_OK;
}

Status voxels_write(const Raster *raster, const int32_t *numbers, int name_count,
                    const char *const *names, const TextSink *sink)
{
    TRY(put_header(&raster->grid, name_count, names, sink));
    Raster unsmoothed = *raster;
    unsmoothed.smoothing = false;
    Box plane = grid_box(&raster->grid);
    plane.n[0] = 1;
    int32_t *regions = NEW(int32_t, box_count(plane));
    char *text = NEW(char, (int64_t)plane.n[2] * ROW_CAPACITY);
    Status status = STATUS_OK;
    for (; plane.lo[0] < raster->grid.cells[0] && status == STATUS_OK; plane.lo[0]++) {
        raster_label(&unsmoothed, plane, (double[3]){0.5, 0.5, 0.5}, true, regions);
        status = put_plane(plane, regions, numbers, text, sink);
    }
    free(regions);
    free(text);
    return status;
}

bool voxels_can_hold(const Raster *raster, int shape)
{
    const Layer *layer = &raster->layers[raster->first_layer[shape + 1] - 1];
    bool thin = layer->core.count > 0;
    for (int a = 0; a < 3; a++)
        thin |= layer->snap[a] == SNAP_COLLAPSE;
    return !(thin && raster->on_edges);
}
