/* Which sites a conductor makes metal. What is left of it after later dielectrics is closed again:
 * a site stays if points of the conductor right beside it do. So a cut leaves its rim, but no skin
 * where it is flush with the conductor and no seam where it abuts another cut. */
#include "geometry/layer.h"

/* How far from a site those points lie, in cells. */
#define BESIDE 1e-5

static Bounds as_given(const Layer *metal, const Bounds *box)
{
    Bounds given;
    for (int a = 0; a < 3; a++) {
        given.lo[a] = snap_undo(metal, a, box->lo[a]);
        given.hi[a] = snap_undo(metal, a, box->hi[a]);
    }
    return given;
}

/* A cut moves with its conductor, unless it has snapped by itself. One without thickness goes
 * through a thin conductor at whatever depth it lies. */
static int32_t classify_cut(const Layer *metal, const Layer *cutter, const Bounds *box,
                            double slack)
{
    const Bounds *own = &cutter->solid->bounds, *other = &metal->solid->bounds;
    Bounds given = as_given(metal, box);
    for (int a = 0; a < 3; a++) {
        if (metal->snap[a] == SNAP_COLLAPSE) {
            if (bounds_width(own, a) < 2 * ON_SURFACE && own->lo[a] > other->lo[a] - ON_SURFACE &&
                own->lo[a] < other->hi[a] + ON_SURFACE)
                given.lo[a] = given.hi[a] = own->lo[a];
        } else if (cutter->snap[a] != SNAP_NONE) {
            given.lo[a] = snap_undo(cutter, a, box->lo[a]);
            given.hi[a] = snap_undo(cutter, a, box->hi[a]);
        }
    }
    return layer_classify(cutter, &given, slack);
}

/* The dielectrics that may cut a conductor near a box: all later ones, or just one. */
typedef struct {
    const Raster *raster;
    const Layer *metal, *only;
} Cuts;

typedef enum { CUT_NONE, CUT_TOUCHES, CUT_SPLITS, CUT_REMOVES } CutEffect;

/* CUT_SPLITS is the inside of a cut without thickness, which may or may not remove anything. */
static CutEffect effect_of(const Layer *metal, const Layer *cutter, const Bounds *box)
{
    if (classify_cut(metal, cutter, box, -ON_SURFACE) >= 0)
        return cutter->solid->flat_count > 0 ? CUT_SPLITS : CUT_REMOVES;
    return classify_cut(metal, cutter, box, ON_SURFACE) == REGION_BACKGROUND ? CUT_NONE
                                                                             : CUT_TOUCHES;
}

static CutEffect effect_on(const Cuts *cuts, const Bounds *box)
{
    if (cuts->only)
        return effect_of(cuts->metal, cuts->only, box);
    const Bounds near = bounds_grown(box, SNAP_REACH);
    CutEffect most = CUT_NONE;
    BvhSearch search;
    bvh_search(cuts->raster->index, &near, &search);
    for (int32_t i; most != CUT_REMOVES && bvh_next(&search, &i);) {
        const Layer *cutter = &cuts->raster->layers[i];
        if (cutter->conductor || cutter->shape <= cuts->metal->shape)
            continue;
        const CutEffect effect = effect_of(cuts->metal, cutter, box);
        most = effect > most ? effect : most;
    }
    return most;
}

/* One of 48 directions, which keep the symmetries of the grid and lie in no plane that a user would
 * choose, brought into the conductor's own plane or line. */
static void direction_beside(const Layer *metal, int which, double direction[3])
{
    static const double sizes[3] = {1, 0.618, 0.271};
    const int first = which / 16, turn = which & 8 ? 1 : 2;
    for (int a = 0; a < 3; a++) {
        const double size = metal->snap[a] == SNAP_COLLAPSE ? 0 : sizes[(first + turn * a) % 3];
        direction[a] = which >> a & 1 ? size : -size;
    }
    for (int f = 0; f < metal->solid->flat_count; f++) {
        const double across = vector_dot(direction, metal->solid->flat[f]);
        for (int a = 0; a < 3; a++)
            direction[a] -= across * metal->solid->flat[f][a];
    }
}

static bool survives(const Cuts *cuts, const double point[3])
{
    const Bounds place = bounds_around(point, 0);
    const CutEffect effect = effect_on(cuts, &place);
    if (effect == CUT_NONE || effect == CUT_REMOVES)
        return effect == CUT_NONE;
    bool tried = false;
    for (int which = 0; which < 48; which++) {
        double beside[3];
        direction_beside(cuts->metal, which, beside);
        for (int a = 0; a < 3; a++)
            beside[a] = point[a] + BESIDE * beside[a];
        const Bounds probe = bounds_around(beside, 0), given = as_given(cuts->metal, &probe);
        if (layer_classify(cuts->metal, &given, -10 * ON_SURFACE) < 0)
            continue;
        if (effect_on(cuts, &probe) < CUT_SPLITS)
            return true;
        tried = true;
    }
    return !tried && effect < CUT_SPLITS;
}

/* Sites that lie in the closed conductor. */
static int32_t classify_body(const Cuts *cuts, const Bounds *sites)
{
    const Layer *metal = cuts->metal;
    if (!bounds_meet(&metal->snapped, sites, ON_SURFACE))
        return REGION_BACKGROUND;
    Bounds within = *sites;
    bool clipped = false;
    for (int a = 0; a < 3; a++) {
        if (metal->snap[a] == SNAP_NONE)
            continue;
        within.lo[a] = clamped(sites->lo[a], metal->snapped.lo[a], metal->snapped.hi[a]);
        within.hi[a] = clamped(sites->hi[a], metal->snapped.lo[a], metal->snapped.hi[a]);
        clipped |= bounds_width(&within, a) < bounds_width(sites, a) - ON_SURFACE;
    }
    const Bounds given = as_given(metal, &within);
    const int32_t region = layer_classify(metal, &given, ON_SURFACE);
    if (region == REGION_BACKGROUND)
        return region;
    if (region == REGION_CUT || clipped)
        return REGION_CUT;
    if (!cuts->raster)
        return region;
    if (bounds_is_point(sites))
        return survives(cuts, within.lo) ? region : REGION_BACKGROUND;
    const CutEffect effect = effect_on(cuts, &within);
    return effect == CUT_NONE ? region : effect == CUT_REMOVES ? REGION_BACKGROUND : REGION_CUT;
}

/* A core takes the voxels that it meets, or the edges whose dual faces it meets: the unit squares
 * across their middles. A line then becomes an unbroken chain, and a surface leaves no loop of
 * edges open. */
static Bounds dual_cells(const Raster *raster, const Bounds *sites, const double offset[3])
{
    Bounds cells = *sites;
    int middles = 0, nodes = 0;
    for (int a = 0; a < 3; a++) {
        const double fraction = offset[a] - floor(offset[a]);
        middles += fraction == 0.5;
        nodes += fraction == 0;
        if (!raster->on_edges) {
            cells.lo[a] = floor(sites->lo[a]);
            cells.hi[a] = floor(sites->hi[a]) + 1;
        } else if (fraction == 0) {
            cells.lo[a] -= 0.5;
            cells.hi[a] += 0.5;
        }
    }
    const bool is_site = !raster->on_edges || (middles <= 1 && middles + nodes == 3);
    return bounds_grown(is_site ? &cells : sites, ON_SURFACE);
}

int32_t metal_classify(const Raster *raster, const Layer *metal, const Bounds *sites,
                       const double offset[3], bool cuts)
{
    const Cuts later = {cuts ? raster : NULL, metal, NULL};
    const int32_t region = classify_body(&later, sites);
    if (region != REGION_BACKGROUND || metal->core.count == 0)
        return region;
    const Bounds cells = dual_cells(raster, sites, offset);
    /* A voxel that a wire ends on does not make it longer. */
    if (!raster->on_edges && !bounds_meet(&cells, &metal->snapped, -3 * ON_SURFACE))
        return REGION_BACKGROUND;
    if (!bounds_is_point(sites))
        return triangles_meet(&metal->core, &cells, NULL) ? REGION_CUT : REGION_BACKGROUND;
    Bounds contact;
    if (!triangles_meet(&metal->core, &cells, &contact))
        return REGION_BACKGROUND;
    double middle[3], half[3];
    bounds_middle(&contact, middle, half);
    return !cuts || survives(&later, middle) ? metal->first_region : REGION_BACKGROUND;
}

bool metal_is_cut_by(const Layer *metal, const Layer *cutter)
{
    const Bounds *first = &metal->solid->bounds, *second = &cutter->solid->bounds;
    if (!bounds_meet(first, second, ON_SURFACE))
        return false;
    Bounds common;
    for (int a = 0; a < 3; a++) {
        common.lo[a] = greater(first->lo[a], second->lo[a]);
        common.hi[a] = lesser(first->hi[a], second->hi[a]);
    }
    const Cuts cuts = {NULL, metal, cutter};
    const Box trials = {.n = {5, 5, 5}};
    FOR_BOX (at, trials) {
        double point[3];
        for (int a = 0; a < 3; a++)
            point[a] =
                snap_apply(metal, a, common.lo[a] + bounds_width(&common, a) * (at[a] + 0.5) / 5);
        const Bounds place = bounds_around(point, 0), given = as_given(metal, &place);
        if (layer_classify(metal, &given, ON_SURFACE) >= 0 && !survives(&cuts, point))
            return true;
    }
    return false;
}
