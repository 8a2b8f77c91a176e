#include "geometry/cuts.h"

#include "base/alloc.h"

static Bounds layer_bounds(const void *layers, int32_t index)
{
    return ((const Layer *)layers)[index].solid->bounds;
}

static Frame aligned_frame(const RasterInput *input, int index, Report *report)
{
    const Shape *shape = input->shapes[index];
    const Frame given = shape_frame(shape, &input->grid);
    Frame frame = given;
    if (shape->kind->align)
        shape->kind->align(shape, &frame);
    double shift[3];
    vector_minus(frame.origin, given.origin, shift);
    if (vector_taxicab(shift) > 1e-6)
        report_note(report, "%s: moved by (%.3g, %.3g, %.3g) steps to land on the grid's voxels",
                    input->names[index], shift[0], shift[1], shift[2]);
    return frame;
}

static void add_layers(Raster *raster, const RasterInput *input, int index, int32_t first_region,
                       Report *report)
{
    const Shape *shape = input->shapes[index];
    const bool *flags = input->conductor + first_region;
    const Frame frame = aligned_frame(input, index, report);
    bool has[2] = {false, false};
    for (int32_t r = 0; r < shape->region_count; r++)
        has[flags[r]] = true;
    for (int conductor = 0; conductor < 2; conductor++) {
        if (!has[conductor])
            continue;
        Solid *solid = has[1 - conductor] ? shape->kind->part(shape, &frame, flags, conductor)
                                          : shape->kind->solid(shape, &frame);
        Layer *layer = &raster->layers[raster->layer_count++];
        *layer = (Layer){solid, index, first_region, conductor, .snapped = solid->bounds};
        if (conductor && shape->kind->core)
            shape->kind->core(shape, &frame, &layer->core);
        if (conductor && solid->kind->skin)
            solid->kind->skin(solid, &layer->core);
    }
}

/* A core follows its layer's snapping, which may already have made a straight wire of it. */
static void finish_core(const Raster *raster, Layer *layer, const char *name, Report *report)
{
    Triangles *core = &layer->core;
    int collapsed = 0;
    for (int a = 0; a < 3; a++)
        collapsed += layer->snap[a] == SNAP_COLLAPSE;
    if (core->count == 0)
        return;
    for (int32_t p = 0; p < core->point_count; p++)
        for (int a = 0; a < 3; a++)
            core->points[p][a] = snap_apply(layer, a, core->points[p][a]);
    triangles_index(core);
    if (collapsed >= 2)
        return;
    report_note(report,
                "%s: where this conductor is too thin to hold together on the grid, it becomes a "
                "connected staircase of the nearest %s",
                name, raster->on_edges ? "edges" : "voxels");
}

static bool cuts_metal(const Raster *raster, const Layer *cutter)
{
    const Bounds near = bounds_grown(&cutter->solid->bounds, ON_SURFACE);
    BvhSearch search;
    bvh_search(raster->index, &near, &search);
    for (int32_t i; bvh_next(&search, &i);) {
        const Layer *other = &raster->layers[i];
        if (other->conductor && other->shape < cutter->shape && cuts_bite(other, cutter))
            return true;
    }
    return false;
}

Status raster_create(const RasterInput *input, Report *report, Raster **raster)
{
    Raster *made = NEW(Raster, 1);
    *made = (Raster){.grid = input->grid,
                     .smoothing = input->smoothing,
                     .on_edges = input->on_edges,
                     .layers = NEW(Layer, 2 * (int64_t)input->shape_count),
                     .first_layer = NEW(int, (int64_t)input->shape_count + 1)};
    int32_t first_region = 0;
    for (int s = 0; s < input->shape_count; s++) {
        add_layers(made, input, s, first_region, report);
        made->first_layer[s + 1] = made->layer_count;
        first_region += input->shapes[s]->region_count;
    }
    made->index = bvh_create(made->layer_count, layer_bounds, made->layers);
    snap_layers(made, input->names, report);
    for (Layer *layer = made->layers; layer < made->layers + made->layer_count; layer++) {
        const char *name = input->names[layer->shape];
        finish_core(made, layer, name, report);
        if (!layer->conductor && layer->solid->flat_count > 0 && !cuts_metal(made, layer))
            report_warning(report,
                           "%s: has no effect: it has no thickness, is no conductor, and cuts no "
                           "earlier sheet or wire",
                           name);
    }
    *raster = made;
    return STATUS_OK;
}

void raster_destroy(Raster *raster)
{
    if (!raster)
        return;
    for (Layer *layer = raster->layers; layer < raster->layers + raster->layer_count; layer++) {
        layer->solid->kind->destroy(layer->solid);
        triangles_release(&layer->core);
    }
    bvh_destroy(raster->index);
    free(raster->layers);
    free(raster->first_layer);
    free(raster);
}

bool raster_shape_bounds(const Raster *raster, int shape, double lo[3], double hi[3])
{
    const Layer *layer = &raster->layers[raster->first_layer[shape]];
    bool moved = false;
    for (int a = 0; a < 3; a++) {
        lo[a] = layer->snapped.lo[a];
        hi[a] = layer->snapped.hi[a];
        moved |= fabs(lo[a] - layer->solid->bounds.lo[a]) > ON_SURFACE ||
                 fabs(hi[a] - layer->solid->bounds.hi[a]) > ON_SURFACE;
    }
    return moved;
}

bool raster_shape_holds(const Raster *raster, int shape, const double site[3])
{
    const Bounds point = bounds_around(site, 0);
    for (int i = raster->first_layer[shape]; i < raster->first_layer[shape + 1]; i++) {
        const Layer *layer = &raster->layers[i];
        if ((layer->conductor ? metal_classify(raster, layer, &point, site, false)
                              : layer_classify(layer, &point, ON_SURFACE)) >= 0)
            return true;
    }
    return false;
}

int32_t raster_region_at(const Raster *raster, const double point[3])
{
    const Bounds place = bounds_around(point, 0), near = bounds_around(point, SNAP_REACH);
    int32_t dielectric = REGION_BACKGROUND, conductor = REGION_BACKGROUND;
    BvhSearch search;
    bvh_search(raster->index, &near, &search);
    for (int32_t i; bvh_next(&search, &i);) {
        const Layer *layer = &raster->layers[i];
        if (layer->conductor)
            conductor = max_int(conductor, metal_classify(raster, layer, &place, point, true));
        else if (layer_fills(layer))
            dielectric = max_int(dielectric, layer_classify(layer, &place, ON_SURFACE));
    }
    return conductor >= 0 ? conductor : dielectric;
}
