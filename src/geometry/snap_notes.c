/* What the user is told about shapes that the grid cannot take as they are. */
#include "geometry/cuts.h"

/* Shapes with notes of their own, and likewise pairs with warnings. */
enum { MAX_TOLD = 50 };

static void explain_axis(const Raster *raster, const Layer *layer, int a, const char *name,
                         Report *report)
{
    const Bounds *given = &layer->solid->bounds, *snapped = &layer->snapped;
    const double width = bounds_width(given, a), step = raster->grid.step;
    const double lower = snapped->lo[a] - given->lo[a], upper = snapped->hi[a] - given->hi[a];
    const double shift = fabs(lower + upper) > 2 * ON_SURFACE ? (lower + upper) / 2 : 0;
    const char axis = (char)('x' + a);
    if (layer->snap[a] == SNAP_COLLAPSE)
        report_note(report,
                    "%s: this conductor is thinner than a voxel along %c (%.3g steps), so it snaps "
                    "to the nearest %s: its middle moves by %.3g steps (%.3g m)",
                    name, axis, width, raster->on_edges ? "grid plane" : "layer of voxels", shift,
                    shift * step);
    else if (layer->snap[a] == SNAP_STRETCH)
        report_note(report,
                    "%s: this %s is %.3g steps across along %c, and its faces snap to grid planes "
                    "%.0f apart: its middle moves by %.3g steps (%.3g m)",
                    name, layer->conductor ? "conductor" : "cut in a conductor", width, axis,
                    bounds_width(snapped, a), shift, shift * step);
    else
        report_note(report,
                    "%s: along %c, this conductor's faces snap by %.3g and %.3g steps to stay in "
                    "touch with a neighbour that has snapped",
                    name, axis, lower, upper);
}

/* Returns whether there was anything to say. */
static bool explain(const Raster *raster, const Layer *layer, const char *name, Report *report)
{
    int moved = 0, collapsed = 0;
    for (int a = 0; a < 3; a++) {
        collapsed += layer->snap[a] == SNAP_COLLAPSE;
        if (snap_has_moved(layer, a)) {
            explain_axis(raster, layer, a, name, report);
            moved++;
        }
    }
    const bool staircase = layer->core.count > 0 && collapsed < 2;
    if (staircase)
        report_note(report,
                    "%s: where this conductor is too thin to hold together on the grid, it becomes "
                    "a connected staircase of the nearest %s",
                    name, raster->on_edges ? "edges" : "voxels");
    return moved > 0 || staircase;
}

static bool is_conducting_box(const Layer *layer)
{
    const bool *prism = layer->solid->is_prism;
    return layer->conductor && prism[0] && prism[1] && prism[2];
}

/* The nodes at which a box's metal edges or voxels end. */
static Bounds nodes_of(const Layer *layer)
{
    Bounds nodes;
    for (int a = 0; a < 3; a++) {
        nodes.lo[a] = ceil(layer->snapped.lo[a] - 0.5 - ON_SURFACE);
        nodes.hi[a] = floor(layer->snapped.hi[a] + 0.5 + ON_SURFACE);
    }
    return nodes;
}

/* An earlier conducting box that this one touches on the grid alone, or NULL. */
static const Layer *false_contact(const Raster *raster, const Layer *layer)
{
    const Bounds near = bounds_grown(&layer->solid->bounds, SNAP_REACH), nodes = nodes_of(layer);
    BvhSearch search;
    bvh_search(raster->index, &near, &search);
    for (int32_t i; bvh_next(&search, &i);) {
        const Layer *other = &raster->layers[i];
        const Bounds other_nodes = nodes_of(other);
        if (other < layer && is_conducting_box(other) && bounds_meet(&nodes, &other_nodes, 0) &&
            !bounds_meet(&layer->solid->bounds, &other->solid->bounds, NEARLY) &&
            cuts_effect(raster, other, &nodes) == CUT_NONE)
            return other;
    }
    return NULL;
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

void snap_explain(const Raster *raster, const char *const *names, Report *report)
{
    int told = 0, shorts = 0;
    for (const Layer *layer = raster->layers; layer < raster->layers + raster->layer_count;
         layer++) {
        const char *name = names[layer->shape];
        told += explain(raster, layer, name, told < MAX_TOLD ? report : NULL);
        const Layer *other = is_conducting_box(layer) ? false_contact(raster, layer) : NULL;
        if (other && shorts++ < MAX_TOLD)
            report_warning(report,
                           "%s: the gap to %s is too narrow for the grid, which may join the two "
                           "conductors; use a smaller step",
                           name, names[other->shape]);
        if (!layer->conductor && layer->solid->flat_count > 0 && !cuts_metal(raster, layer))
            report_warning(report,
                           "%s: has no effect: it has no thickness, is no conductor, and cuts no "
                           "earlier sheet or wire",
                           name);
    }
    if (told > MAX_TOLD)
        report_note(report, "%d more shapes snap to the grid in these ways", told - MAX_TOLD);
    if (shorts > MAX_TOLD)
        report_warning(report, "%d more gaps between conductors are too narrow", shorts - MAX_TOLD);
}
