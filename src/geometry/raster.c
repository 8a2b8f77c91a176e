#include "geometry/layer.h"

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
    snap_layers(made);
    snap_explain(made, input->names, report);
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
        moved |= snap_has_moved(layer, a);
    }
    return moved;
}

double raster_film_thickness(const Raster *raster, int shape)
{
    const Layer *layer = &raster->layers[raster->first_layer[shape]];
    double thickness = 0;
    int collapsed = 0;
    for (int a = 0; a < 3 && layer->conductor; a++)
        if (layer->snap[a] == SNAP_COLLAPSE) {
            collapsed++;
            thickness = bounds_width(&layer->solid->bounds, a);
        }
    return collapsed == 1 && thickness > ON_SURFACE ? thickness : 0;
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
