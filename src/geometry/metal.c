/* Which sites a conductor makes metal: those that lie in it, and those nearest to its thin parts.
 */
#include "geometry/cuts.h"

/* The conductor's region in a box as snapped, before any cuts. */
static int32_t classify_whole(const Layer *metal, const Bounds *box)
{
    if (!bounds_meet(&metal->snapped, box, ON_SURFACE))
        return REGION_BACKGROUND;
    Bounds within = *box;
    bool clipped = false;
    for (int a = 0; a < 3; a++) {
        if (metal->snap[a] == SNAP_NONE)
            continue;
        within.lo[a] = clamped(box->lo[a], metal->snapped.lo[a], metal->snapped.hi[a]);
        within.hi[a] = clamped(box->hi[a], metal->snapped.lo[a], metal->snapped.hi[a]);
        clipped |= bounds_width(&within, a) < bounds_width(box, a) - ON_SURFACE;
    }
    const Bounds given = snap_undo_box(metal, &within);
    const int32_t region = layer_classify(metal, &given, ON_SURFACE);
    return clipped && region != REGION_BACKGROUND ? REGION_CUT : region;
}

static int32_t classify_body(const Raster *raster, const Layer *metal, const Bounds *sites,
                             bool cuts)
{
    const int32_t region = classify_whole(metal, sites);
    if (region < 0 || !cuts)
        return region;
    if (bounds_is_point(sites))
        return cuts_spare(raster, metal, sites->lo) ? region : REGION_BACKGROUND;
    const CutEffect effect = cuts_effect(raster, metal, sites);
    return effect == CUT_NONE ? region : effect == CUT_REMOVES ? REGION_BACKGROUND : REGION_CUT;
}

/* A thin part takes the voxels that it meets, or the edges whose dual faces it meets: the unit
 * squares across their middles. A line then becomes an unbroken chain, and a surface leaves no gap
 * wider than a voxel's face. Returns false for points that are no sites. */
static bool dual_cells(const Raster *raster, const Bounds *sites, const double offset[3],
                       Bounds *cells)
{
    *cells = *sites;
    int middles = 0, nodes = 0;
    for (int a = 0; a < 3; a++) {
        const double fraction = offset[a] - floor(offset[a]);
        middles += fraction == 0.5;
        nodes += fraction == 0;
        if (!raster->on_edges) {
            cells->lo[a] = floor(sites->lo[a]);
            cells->hi[a] = floor(sites->hi[a]) + 1;
        } else if (fraction == 0) {
            cells->lo[a] -= 0.5;
            cells->hi[a] += 0.5;
        }
    }
    return !raster->on_edges || (middles <= 1 && middles + nodes == 3);
}

static int32_t classify_core(const Raster *raster, const Layer *metal, const Bounds *cells,
                             bool single, bool cuts)
{
    /* A voxel that a wire ends on does not lengthen it, nor one that a wall touches thicken it. */
    if (!raster->on_edges && !bounds_meet(cells, &metal->snapped, -ON_SURFACE))
        return REGION_BACKGROUND;
    const bool open = !raster->on_edges && metal->solid->kind->skin;
    const Bounds reach = bounds_grown(cells, open ? -ON_SURFACE : ON_SURFACE);
    Bounds contact;
    if (!triangles_meet(&metal->core, &reach, single ? &contact : NULL))
        return REGION_BACKGROUND;
    if (!single)
        return REGION_CUT;
    double middle[3], half[3];
    bounds_middle(&contact, middle, half);
    return !cuts || cuts_spare(raster, metal, middle) ? metal->first_region : REGION_BACKGROUND;
}

/* What convex cuts leave of a convex conductor. */
static int32_t classify_walls(const Raster *raster, const Layer *metal, const Bounds *cells,
                              const double *site)
{
    const Bounds reach = raster->on_edges ? *cells : bounds_grown(cells, -10 * ON_SURFACE);
    if (!metal->solid->kind->distance || classify_whole(metal, &reach) == REGION_BACKGROUND)
        return REGION_BACKGROUND;
    if (!cuts_leave_wall(raster, metal, &reach, site))
        return REGION_BACKGROUND;
    return site ? metal->first_region : REGION_CUT;
}

int32_t metal_classify(const Raster *raster, const Layer *metal, const Bounds *sites,
                       const double offset[3], bool cuts)
{
    const bool single = bounds_is_point(sites);
    const int32_t region = classify_body(raster, metal, sites, cuts);
    Bounds cells;
    if (region != REGION_BACKGROUND || !dual_cells(raster, sites, offset, &cells))
        return region;
    if (metal->core.count > 0)
        return classify_core(raster, metal, &cells, single, cuts);
    return cuts ? classify_walls(raster, metal, &cells, single ? sites->lo : NULL) : region;
}
