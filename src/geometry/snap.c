/* Brings thin conductors, small bars and narrow slots onto the grid, one axis at a time. A shape
 * whose face lies in one that has already snapped follows it, so that what touched still does. */
#include "geometry/cuts.h"

/* In cells. Below these widths, a face between grid planes changes the section too much: for any
 * prism, and for one that is at least four times as long. */
#define SMALL 4.5
#define SLENDER 10.5

typedef struct {
    const Raster *raster;
    Layer *layer;
    int axis;
    double lo, hi; /* as given */
} Span;

static bool on_plane(double x)
{
    return fabs(x - round(x)) <= NEARLY;
}

double snap_undo(const Layer *layer, int axis, double snapped)
{
    const double lo = layer->solid->bounds.lo[axis], hi = layer->solid->bounds.hi[axis];
    const double to_lo = layer->snapped.lo[axis], to_hi = layer->snapped.hi[axis];
    if (layer->snap[axis] == SNAP_NONE)
        return snapped;
    if (layer->snap[axis] == SNAP_COLLAPSE)
        return (lo + hi) / 2;
    if (snapped <= to_lo)
        return lo + (snapped - to_lo);
    if (snapped >= to_hi)
        return hi + (snapped - to_hi);
    if (layer->snap[axis] == SNAP_EXTEND)
        return clamped(snapped, lo + 1000 * ON_SURFACE, hi - 1000 * ON_SURFACE);
    return lo + (hi - lo) * (snapped - to_lo) / (to_hi - to_lo);
}

Bounds snap_undo_box(const Layer *layer, const Bounds *snapped)
{
    Bounds given;
    for (int a = 0; a < 3; a++) {
        given.lo[a] = snap_undo(layer, a, snapped->lo[a]);
        given.hi[a] = snap_undo(layer, a, snapped->hi[a]);
    }
    return given;
}

double snap_apply(const Layer *layer, int axis, double given)
{
    const double lo = layer->solid->bounds.lo[axis], hi = layer->solid->bounds.hi[axis];
    const double to_lo = layer->snapped.lo[axis], to_hi = layer->snapped.hi[axis];
    switch (layer->snap[axis]) {
    case SNAP_COLLAPSE:
        return (to_lo + to_hi) / 2;
    case SNAP_STRETCH:
        return to_lo + (to_hi - to_lo) * (given - lo) / (hi - lo);
    case SNAP_EXTEND:
        return given < lo + ON_SURFACE ? to_lo : given > hi - ON_SURFACE ? to_hi : given;
    default:
        return given;
    }
}

/* The lower plane of `width` whole cells around a middle. A tie goes towards the grid's centre,
 * which keeps mirror images alike, and from the centre itself it goes up. */
static double lower_plane(const Span *span, double middle, double width)
{
    const bool high = middle > span->raster->grid.cells[span->axis] / 2.0 + ON_SURFACE;
    return floor(middle - width / 2 + 0.5 + (high ? -ON_SURFACE : ON_SURFACE));
}

static void set(const Span *span, SnapKind kind, double lo, double hi)
{
    const bool same = fabs(lo - span->lo) <= ON_SURFACE && fabs(hi - span->hi) <= ON_SURFACE;
    span->layer->snap[span->axis] = same && kind != SNAP_COLLAPSE ? SNAP_NONE : kind;
    span->layer->snapped.lo[span->axis] = lo;
    span->layer->snapped.hi[span->axis] = hi;
}

bool snap_has_moved(const Layer *layer, int axis)
{
    const double least = layer->snap[axis] == SNAP_COLLAPSE ? 1e-6 : NEARLY;
    return fabs(layer->snapped.lo[axis] - layer->solid->bounds.lo[axis]) > least ||
           fabs(layer->snapped.hi[axis] - layer->solid->bounds.hi[axis]) > least;
}

/* The first layer that touches the span's, has snapped along its axis, and reaches from `lo` to
 * `hi` or further. */
static const Layer *leader(const Span *span, double lo, double hi)
{
    const Bounds near = bounds_grown(&span->layer->solid->bounds, ON_SURFACE);
    const int a = span->axis;
    const Layer *first = NULL;
    BvhSearch search;
    bvh_search(span->raster->index, &near, &search);
    for (int32_t i; bvh_next(&search, &i);) {
        const Layer *other = &span->raster->layers[i];
        const Bounds *bounds = &other->solid->bounds;
        if (other != span->layer && (!first || other < first) && other->snap[a] != SNAP_EXTEND &&
            snap_has_moved(other, a) && bounds_meet(&near, bounds, 0) &&
            bounds->lo[a] <= lo + ON_SURFACE && bounds->hi[a] >= hi - ON_SURFACE)
            first = other;
    }
    return first;
}

/* The grid plane to which a leader takes a face, or else that it lies in, or NaN. */
static double anchor(const Span *span, double face)
{
    const Layer *other = span->layer->conductor ? leader(span, face, face) : NULL;
    if (!other)
        return on_plane(face) ? round(face) : NAN;
    const int a = span->axis;
    const double place = other->snap[a] == SNAP_COLLAPSE ? face : snap_apply(other, a, face);
    return clamped(lower_plane(span, place, 0), other->snapped.lo[a], other->snapped.hi[a]);
}

/* Keeps the width to the nearest whole number of cells. */
static void stretch(const Span *span)
{
    const double width = span->hi - span->lo, middle = (span->lo + span->hi) / 2;
    double cells = greater(floor(width + 0.5 + ON_SURFACE), 1);
    /* On the grid's central plane, a width that is not nearly whole yields to the symmetry. */
    const double centre = span->raster->grid.cells[span->axis] / 2.0;
    if (fabs(middle - centre) <= ON_SURFACE && !on_plane(middle - cells / 2) && width > 1 &&
        fabs(width - cells) > 0.25 + ON_SURFACE)
        cells += width > cells ? 1 : -1;

    double lo = anchor(span, span->lo), hi = anchor(span, span->hi);
    if (isnan(lo) && !isnan(hi))
        lo = hi - cells;
    else if (isnan(hi) && !isnan(lo))
        hi = lo + cells;
    else if (!(hi > lo)) {
        lo = lower_plane(span, isnan(lo) ? middle : lo, cells);
        hi = lo + cells;
    }
    set(span, SNAP_STRETCH, lo, hi);
}

static void collapse(const Span *span)
{
    const int a = span->axis;
    const double width = span->raster->on_edges ? 0 : 1;
    double middle = (span->lo + span->hi) / 2;
    const Layer *other = leader(span, span->hi, span->lo);
    if (!other) {
        const double lo = lower_plane(span, middle, width);
        set(span, SNAP_COLLAPSE, lo, lo + width);
        return;
    }
    /* What spans a slot or a short bar, as a port does, goes on spanning it. */
    const Bounds *given = &other->solid->bounds, *snapped = &other->snapped;
    if (other->snap[a] == SNAP_STRETCH && span->lo <= given->lo[a] + ON_SURFACE &&
        span->hi >= given->hi[a] - ON_SURFACE) {
        set(span, SNAP_STRETCH, snapped->lo[a], snapped->hi[a]);
        return;
    }
    middle = snap_apply(other, a, clamped(middle, given->lo[a], given->hi[a]));
    const double lo =
        clamped(lower_plane(span, middle, width), snapped->lo[a], snapped->hi[a] - width);
    set(span, SNAP_COLLAPSE, lo, lo + width);
}

static void extend(const Span *span)
{
    const double lo = anchor(span, span->lo), hi = anchor(span, span->hi);
    set(span, SNAP_EXTEND, isnan(lo) ? span->lo : lo, isnan(hi) ? span->hi : hi);
}

/* Whether a dielectric cuts a conductor that goes on beyond both of its faces. */
static bool is_slot(const Span *span)
{
    const Bounds near = bounds_grown(&span->layer->solid->bounds, ON_SURFACE);
    const int a = span->axis;
    BvhSearch search;
    bvh_search(span->raster->index, &near, &search);
    for (int32_t i; bvh_next(&search, &i);) {
        const Layer *other = &span->raster->layers[i];
        const Bounds *bounds = &other->solid->bounds;
        if (other->conductor && other->shape < span->layer->shape &&
            other->snap[a] != SNAP_COLLAPSE && bounds->lo[a] < span->lo - ON_SURFACE &&
            bounds->hi[a] > span->hi + ON_SURFACE && cuts_bite(other, span->layer))
            return true;
    }
    return false;
}

static Span span_of(const Raster *raster, Layer *layer, int axis)
{
    const Bounds *bounds = &layer->solid->bounds;
    return (Span){raster, layer, axis, bounds->lo[axis], bounds->hi[axis]};
}

static bool is_small(const Solid *solid, int axis)
{
    const double width = bounds_width(&solid->bounds, axis) + ON_SURFACE;
    const double length = bounds_width(&solid->bounds, bounds_longest_axis(&solid->bounds));
    return width < SMALL || (width < SLENDER && 4 * width <= length + 8 * ON_SURFACE);
}

static void snap_small(const Raster *raster, Layer *layer)
{
    int collapsed = 0;
    for (int a = 0; a < 3; a++) {
        const Span span = span_of(raster, layer, a);
        const double width = span.hi - span.lo;
        if (layer->conductor && width < 1 - NEARLY)
            collapse(&span);
        else if (layer->solid->is_prism[a] && is_small(layer->solid, a) && width > 2 * ON_SURFACE &&
                 (layer->conductor || is_slot(&span)))
            stretch(&span);
        collapsed += layer->snap[a] == SNAP_COLLAPSE;
    }
    /* A node alone carries no current. */
    const Span longest = span_of(raster, layer, bounds_longest_axis(&layer->solid->bounds));
    if (collapsed == 3 && raster->on_edges && longest.hi - longest.lo > 2 * ON_SURFACE)
        stretch(&longest);
}

static void move_core(Layer *layer)
{
    Triangles *core = &layer->core;
    for (int32_t p = 0; p < core->point_count; p++)
        for (int a = 0; a < 3; a++)
            core->points[p][a] = snap_apply(layer, a, core->points[p][a]);
    if (core->count > 0)
        triangles_index(core);
}

void snap_layers(Raster *raster)
{
    Layer *const end = raster->layers + raster->layer_count;
    for (Layer *layer = raster->layers; layer < end; layer++)
        snap_small(raster, layer);
    for (Layer *layer = raster->layers; layer < end; layer++) {
        for (int a = 0; a < 3; a++) {
            const Span span = span_of(raster, layer, a);
            const bool done =
                layer->conductor ? is_small(layer->solid, a) : layer->snap[a] != SNAP_NONE;
            if (layer->solid->is_prism[a] && !done && span.hi - span.lo > 0.5)
                extend(&span);
        }
        move_core(layer);
    }
}
