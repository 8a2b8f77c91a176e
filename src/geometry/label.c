/* Paints the layers over a box of sites, one after another. A block of sites that a layer treats
 * alike is filled at once and any other is halved, so the work follows the layer's surface. */
#include "geometry/layer.h"

typedef struct {
    const Raster *raster;
    const Layer *layer;
    Box box;
    const double *offset;
    int32_t *regions;
} Canvas;

static void fill(const Canvas *canvas, Box block, int32_t region)
{
    /* Rows follow the fastest axis along which the canvas has any length. */
    const int along = canvas->box.n[2] > 1 ? 2 : 1, length = block.n[along];
    block.n[along] = 1;
    FOR_BOX (at, block) {
        int32_t *row = canvas->regions + box_offset(canvas->box, at);
#pragma omp simd
        for (int k = 0; k < length; k++)
            row[k] = region;
    }
}

static int32_t classify(const Canvas *canvas, Box block)
{
    Bounds sites;
    for (int a = 0; a < 3; a++) {
        sites.lo[a] = block.lo[a] + canvas->offset[a];
        sites.hi[a] = block.lo[a] + block.n[a] - 1 + canvas->offset[a];
    }
    if (canvas->layer->conductor)
        return metal_classify(canvas->raster, canvas->layer, &sites, canvas->offset, true);
    if (!canvas->raster->smoothing)
        return layer_classify(canvas->layer, &sites, ON_SURFACE);
    const Bounds cubes = bounds_grown(&sites, 0.5 - ON_SURFACE);
    return layer_classify(canvas->layer, &cubes, 0);
}

static void paint(const Canvas *canvas, Box block)
{
    const int32_t region = classify(canvas, block);
    if (region == REGION_BACKGROUND)
        return;
    if (region != REGION_CUT || box_count(block) == 1) {
        fill(canvas, block, region);
        return;
    }
    int axis = 0;
    for (int a = 1; a < 3; a++)
        if (block.n[a] > block.n[axis])
            axis = a;
    Box rest = block;
    block.n[axis] /= 2;
    rest.lo[axis] += block.n[axis];
    rest.n[axis] -= block.n[axis];
    paint(canvas, block);
    paint(canvas, rest);
}

/* The sites of the canvas that the layer can reach. */
static Box sites_near(const Canvas *canvas)
{
    const Layer *layer = canvas->layer;
    const Bounds *bounds = layer->conductor ? &layer->snapped : &layer->solid->bounds;
    Box near;
    for (int a = 0; a < 3; a++) {
        const double first = canvas->box.lo[a], end = first + canvas->box.n[a];
        const double lo = ceil(bounds->lo[a] - canvas->offset[a] - 0.75);
        const double hi = floor(bounds->hi[a] - canvas->offset[a] + 0.75);
        near.lo[a] = (int)clamped(lo, first, end);
        near.n[a] = max_int((int)clamped(hi + 1, first, end) - near.lo[a], 0);
    }
    return near;
}

static void paint_layer(Canvas *canvas, const Layer *layer)
{
    canvas->layer = layer;
    const Box near = sites_near(canvas);
    if (box_count(near) > 0)
        paint(canvas, near);
}

void raster_label(const Raster *raster, Box box, const double offset[3], bool metal,
                  int32_t *regions)
{
    Canvas canvas = {raster, NULL, box, offset, regions};
    if (box_count(box) == 0)
        return;
    fill(&canvas, box, REGION_BACKGROUND);
    for (int i = 0; i < raster->layer_count; i++)
        if (layer_fills(&raster->layers[i]))
            paint_layer(&canvas, &raster->layers[i]);
    for (int i = 0; metal && i < raster->layer_count; i++)
        if (raster->layers[i].conductor)
            paint_layer(&canvas, &raster->layers[i]);
}
