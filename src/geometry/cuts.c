#include "geometry/cuts.h"

/* How far from a site the points beside it lie, in cells. */
#define BESIDE 1e-5

/* A cut moves with its conductor, unless it has snapped by itself. One without thickness goes
 * through a thin conductor at whatever depth it lies. */
static Bounds seen_by(const Layer *metal, const Layer *cutter, const Bounds *box)
{
    const Bounds *own = &cutter->solid->bounds, *other = &metal->solid->bounds;
    Bounds given = snap_undo_box(metal, box);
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
    return given;
}

static CutEffect effect_of(const Layer *metal, const Layer *cutter, const Bounds *box)
{
    const Bounds given = seen_by(metal, cutter, box);
    if (layer_classify(cutter, &given, ON_SURFACE) == REGION_BACKGROUND)
        return CUT_NONE;
    if (layer_classify(cutter, &given, -ON_SURFACE) < 0)
        return CUT_TOUCHES;
    return cutter->solid->flat_count > 0 ? CUT_SPLITS : CUT_REMOVES;
}

static void search_cutters(const Raster *raster, const Bounds *box, BvhSearch *search)
{
    const Bounds near = bounds_grown(box, SNAP_REACH);
    bvh_search(raster->index, &near, search);
}

static const Layer *next_cutter(const Raster *raster, const Layer *metal, BvhSearch *search)
{
    for (int32_t i; bvh_next(search, &i);)
        if (!raster->layers[i].conductor && raster->layers[i].shape > metal->shape)
            return &raster->layers[i];
    return NULL;
}

CutEffect cuts_effect(const Raster *raster, const Layer *metal, const Bounds *box)
{
    CutEffect most = CUT_NONE;
    BvhSearch search;
    search_cutters(raster, box, &search);
    for (const Layer *cutter;
         most != CUT_REMOVES && (cutter = next_cutter(raster, metal, &search));) {
        const CutEffect effect = effect_of(metal, cutter, box);
        most = effect > most ? effect : most;
    }
    return most;
}

/* The dielectrics that count: all later ones of a raster, or just one. */
typedef struct {
    const Raster *raster;
    const Layer *metal, *only;
} Cuts;

static CutEffect effect_at(const Cuts *cuts, const double point[3])
{
    const Bounds place = bounds_around(point, 0);
    return cuts->only ? effect_of(cuts->metal, cuts->only, &place)
                      : cuts_effect(cuts->raster, cuts->metal, &place);
}

static bool in_conductor(const Layer *metal, const double point[3], double slack)
{
    const Bounds place = bounds_around(point, 0), given = snap_undo_box(metal, &place);
    return layer_classify(metal, &given, slack) >= 0;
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

static bool spared(const Cuts *cuts, const double point[3])
{
    const CutEffect effect = effect_at(cuts, point);
    if (effect == CUT_NONE || effect == CUT_REMOVES)
        return effect == CUT_NONE;
    bool tried = false;
    for (int which = 0; which < 48; which++) {
        double beside[3];
        direction_beside(cuts->metal, which, beside);
        for (int a = 0; a < 3; a++)
            beside[a] = point[a] + BESIDE * beside[a];
        if (!in_conductor(cuts->metal, beside, -10 * ON_SURFACE))
            continue;
        if (effect_at(cuts, beside) < CUT_SPLITS)
            return true;
        tried = true;
    }
    return !tried && effect < CUT_SPLITS;
}

bool cuts_spare(const Raster *raster, const Layer *metal, const double point[3])
{
    return spared(&(Cuts){raster, metal, NULL}, point);
}

bool cuts_bite(const Layer *metal, const Layer *cutter)
{
    enum { TRIALS = 7 };
    const Bounds *first = &metal->solid->bounds, *second = &cutter->solid->bounds;
    if (!bounds_meet(first, second, ON_SURFACE))
        return false;
    const Box trials = {.n = {TRIALS, TRIALS, TRIALS}};
    FOR_BOX (at, trials) {
        double point[3];
        for (int a = 0; a < 3; a++) {
            const double lo = greater(first->lo[a], second->lo[a]);
            const double hi = lesser(first->hi[a], second->hi[a]);
            const Layer *mover =
                cutter->snap[a] != SNAP_NONE && metal->snap[a] != SNAP_COLLAPSE ? cutter : metal;
            point[a] = snap_apply(mover, a, lo + (hi - lo) * (at[a] + 0.5) / TRIALS);
        }
        if (in_conductor(metal, point, ON_SURFACE) && !spared(&(Cuts){NULL, metal, cutter}, point))
            return true;
    }
    return false;
}

/* Moves a point onto a cut's surface, within the plane of a sheet. */
static bool project(const Layer *metal, const Layer *cutter, double point[3], double normal[3])
{
    bool fixed[3];
    for (int a = 0; a < 3; a++)
        fixed[a] = metal->snap[a] == SNAP_COLLAPSE;
    for (int step = 0; step < 12; step++) {
        const Bounds place = bounds_around(point, 0), given = seen_by(metal, cutter, &place);
        double direction[3];
        const double distance =
            cutter->solid->kind->distance(cutter->solid, given.lo, fixed, direction);
        if (!(fabs(distance) < 2))
            return false;
        const bool there = fabs(distance) < BESIDE / 10;
        for (int a = 0; a < 3 && (step == 0 || !there); a++) {
            normal[a] = direction[a];
            point[a] -= distance * direction[a];
        }
        if (there)
            return true;
    }
    return false;
}

/* A wall holds together if it is as thick as the sum of its normal's components. */
static bool wall_is_thin(const Cuts *cuts, const Layer *cutter, const double site[3])
{
    enum { DEPTHS = 4 };
    double surface[3] = {site[0], site[1], site[2]}, normal[3];
    if (!project(cuts->metal, cutter, surface, normal))
        return false;
    for (int k = 0; k <= DEPTHS; k++) {
        const double depth = BESIDE + (vector_taxicab(normal) - 2 * BESIDE) * k / DEPTHS;
        double point[3];
        for (int a = 0; a < 3; a++)
            point[a] = surface[a] + depth * normal[a];
        if (!in_conductor(cuts->metal, point, ON_SURFACE) || !spared(cuts, point))
            return k > 0;
    }
    return false;
}

bool cuts_leave_wall(const Raster *raster, const Layer *metal, const Bounds *cells,
                     const double *site)
{
    BvhSearch search;
    search_cutters(raster, cells, &search);
    for (const Layer *cutter; (cutter = next_cutter(raster, metal, &search));) {
        const Bounds given = seen_by(metal, cutter, cells);
        /* Grown a little, a cut that ends on a grid plane meets the voxels of its wall. */
        if (cutter->solid->kind->distance &&
            layer_classify(cutter, &given, BESIDE / 10) == REGION_CUT &&
            (!site || wall_is_thin(&(Cuts){raster, metal, NULL}, cutter, site)))
            return true;
    }
    return false;
}
