/* The regions in one cube. The layers that cut it divide it along their flat surfaces, from the
 * last to the first, until only curved surfaces cross each piece. One of those is measured exactly.
 * Where several cross a piece, each gives way to the plane that keeps its volume and its mean
 * normal. So a surface enters a cube smoothly, and surfaces that coincide leave nothing between
 * them. */
#include "geometry/layer.h"

#include <string.h>

enum {
    MAX_CUTTERS = 24, /* in one box; with more it is divided in eight */
    MAX_DEPTH = 5
};

/* A smaller volume is rounding error. */
#define NOTHING 1e-11
/* Several curved surfaces are replaced by planes in boxes this many times smaller than a radius. */
#define GENTLE 2.7

typedef struct {
    const Quadric *quadric;
    int32_t region;
    double volume, curved[3];
} Cover;

typedef struct {
    const double *centre;
    Mix *mix;
    int cutter_count;
    const Layer *cutters[MAX_CUTTERS]; /* the last first */
    int32_t floor;                     /* what lies beneath them all */
    int current;                       /* the cutter at work */
    int cover_count;
    Cover covers[MAX_CUTTERS]; /* the curved surfaces over the current piece */
} Mixer;

/* In a full mix, a region joins the one with the nearest number. */
static void add(Mix *mix, int32_t region, const Measure *measure, double sign)
{
    int slot = 0;
    while (slot < mix->count && mix->parts[slot].region != region)
        slot++;
    if (slot == MIX_CAPACITY) {
        slot = 0;
        for (int p = 1; p < MIX_CAPACITY; p++)
            if (fabs((double)mix->parts[p].region - region) <
                fabs((double)mix->parts[slot].region - region))
                slot = p;
    } else if (slot == mix->count) {
        memset(&mix->parts[mix->count++], 0, sizeof mix->parts[0]);
        mix->parts[slot].region = region;
    }
    mix->parts[slot].fraction += sign * measure->volume;
    for (int a = 0; a < 3; a++)
        mix->parts[slot].gradient[a] += sign * measure->gradient[a];
}

static void add_piece(Mix *mix, int32_t region, const Polyhedron *piece)
{
    const Measure measure = polyhedron_measure(piece, NULL);
    add(mix, region, &measure, 1);
}

/* Newton's rule within a bracket: the volume below a plane grows at the rate of its section. */
static Plane plane_for(const Cover *cover, const Polyhedron *piece, double whole, double *section)
{
    Plane plane = {.normal = {-cover->curved[0], -cover->curved[1], -cover->curved[2]}};
    if (vector_normalise(plane.normal) < NOTHING)
        plane = (Plane){.normal = {0, 0, 1}};
    double range[2], areas[POLYHEDRON_FACES];
    polyhedron_range(piece, plane.normal, range);
    plane.offset = range[0] + (range[1] - range[0]) * cover->volume / whole;
    for (int step = 0; step < 60 && piece->face_count < POLYHEDRON_FACES; step++) {
        Polyhedron below;
        polyhedron_cut(piece, &plane, &below, NULL);
        const double excess = polyhedron_measure(&below, areas).volume - cover->volume;
        *section = areas[piece->face_count];
        if (fabs(excess) < 1e-15)
            break;
        range[excess > 0] = plane.offset;
        const double next = plane.offset - excess / greater(*section, 1e-300);
        plane.offset = next > range[0] && next < range[1] ? next : (range[0] + range[1]) / 2;
    }
    return plane;
}

static void share_by_planes(Mix *mix, const Polyhedron *piece, double whole, const Cover *covers,
                            int count, int32_t floor)
{
    Polyhedron left[2], taken;
    const Polyhedron *rest = piece;
    for (const Cover *cover = covers; cover < covers + count; cover++) {
        double section = 0;
        const Plane plane = plane_for(cover, piece, whole, &section);
        const Side side = polyhedron_side(rest, &plane);
        if (side == SIDE_BELOW) {
            floor = cover->region;
            break;
        }
        if (side == SIDE_ABOVE)
            continue;
        Polyhedron *next = rest == &left[0] ? &left[1] : &left[0];
        polyhedron_cut(rest, &plane, &taken, next);
        /* The plane counts in the gradient for as much as the surface that it stands for. */
        const double area = sqrt(vector_dot(cover->curved, cover->curved));
        const double weight = section > 0 ? 1 - area / section : 0;
        taken.faces[rest->face_count].weight = next->faces[rest->face_count].weight = weight;
        add_piece(mix, cover->region, &taken);
        rest = next;
    }
    add_piece(mix, floor, rest);
}

/* Shares out a piece that no flat surface crosses. */
static void settle(const Mixer *mixer, const Polyhedron *piece, int32_t floor)
{
    const Measure whole = polyhedron_measure(piece, NULL);
    Cover crossing[MAX_CUTTERS];
    Measure inside = {0};
    int count = 0;
    for (int c = 0; c < mixer->cover_count && whole.volume > 0; c++) {
        Cover cover = mixer->covers[c];
        const Measure measure = quadric_measure(cover.quadric, piece, mixer->centre, cover.curved);
        cover.volume = measure.volume;
        if (cover.volume < NOTHING)
            continue;
        if (cover.volume > whole.volume - NOTHING) {
            floor = cover.region;
            break;
        }
        inside = measure;
        crossing[count++] = cover;
    }
    if (count > 1) {
        share_by_planes(mixer->mix, piece, whole.volume, crossing, count, floor);
        return;
    }
    add(mixer->mix, floor, &whole, 1);
    if (count == 1) {
        add(mixer->mix, floor, &inside, -1);
        add(mixer->mix, crossing[0].region, &inside, 1);
    }
}

static void take(void *context, const Polyhedron *piece, int32_t region, const Quadric *within);

static void descend(Mixer *mixer, const Polyhedron *piece)
{
    if (mixer->current + 1 == mixer->cutter_count) {
        settle(mixer, piece, mixer->floor);
        return;
    }
    const Solid *solid = mixer->cutters[++mixer->current]->solid;
    solid->kind->split(solid, piece, mixer->centre, &(PieceSink){mixer, take});
    mixer->current--;
}

static void take(void *context, const Polyhedron *piece, int32_t region, const Quadric *within)
{
    Mixer *mixer = context;
    const int32_t first = mixer->cutters[mixer->current]->first_region;
    if (region < 0) {
        descend(mixer, piece);
    } else if (within) {
        mixer->covers[mixer->cover_count++] = (Cover){.quadric = within, .region = first + region};
        descend(mixer, piece);
        mixer->cover_count--;
    } else {
        settle(mixer, piece, first + region);
    }
}

/* Keeps the last layers if there are too many. */
static void insert_cutter(Mixer *mixer, const Layer *layer)
{
    int slot = mixer->cutter_count;
    if (slot < MAX_CUTTERS)
        mixer->cutter_count++;
    for (; slot > 0 && mixer->cutters[slot - 1] < layer; slot--)
        if (slot < MAX_CUTTERS)
            mixer->cutters[slot] = mixer->cutters[slot - 1];
    if (slot < MAX_CUTTERS)
        mixer->cutters[slot] = layer;
}

/* Finds the last layer that fills a box, and the later ones that cut it. */
static void gather(const Raster *raster, const Bounds *box, Mixer *mixer)
{
    Bounds place;
    for (int a = 0; a < 3; a++) {
        place.lo[a] = mixer->centre[a] + box->lo[a] + ON_SURFACE;
        place.hi[a] = mixer->centre[a] + box->hi[a] - ON_SURFACE;
    }
    int32_t lowest = 0;
    mixer->floor = REGION_BACKGROUND;
    mixer->cutter_count = 0;
    BvhSearch search;
    bvh_search(raster->index, &place, &search);
    for (int32_t i; bvh_next(&search, &i);) {
        if (i < lowest || !layer_fills(&raster->layers[i]))
            continue;
        const int32_t region = layer_classify(&raster->layers[i], &place, 0);
        if (region == REGION_CUT) {
            insert_cutter(mixer, &raster->layers[i]);
        } else if (region >= 0) {
            lowest = i;
            mixer->floor = region;
        }
    }
    while (mixer->cutter_count > 0 &&
           mixer->cutters[mixer->cutter_count - 1] < raster->layers + lowest)
        mixer->cutter_count--;
}

static bool is_crowded(const Mixer *mixer, double size)
{
    int curved = 0;
    double least = INFINITY;
    for (int c = 0; c < mixer->cutter_count; c++) {
        const double radius = mixer->cutters[c]->solid->least_radius;
        if (radius > 0) {
            curved++;
            least = lesser(least, radius);
        }
    }
    return mixer->cutter_count == MAX_CUTTERS || (curved > 1 && least < GENTLE * size - ON_SURFACE);
}

static bool try_short_cut(const Mixer *mixer)
{
    const Layer *layer = mixer->cutters[0];
    Measure inside;
    if (!layer->solid->kind->measure ||
        !layer->solid->kind->measure(layer->solid, mixer->centre, &inside))
        return false;
    add(mixer->mix, mixer->floor, &(Measure){.volume = 1}, 1);
    add(mixer->mix, mixer->floor, &inside, -1);
    add(mixer->mix, layer->first_region, &inside, 1);
    return true;
}

static void mix_box(const Raster *raster, const Bounds *box, int depth, Mixer *mixer)
{
    gather(raster, box, mixer);
    if (depth == 0 && mixer->cutter_count == 1 && try_short_cut(mixer))
        return;
    if (depth == MAX_DEPTH || !is_crowded(mixer, bounds_width(box, 0))) {
        Polyhedron piece;
        polyhedron_box(box, &piece);
        descend(mixer, &piece);
        return;
    }
    for (int octant = 0; octant < 8; octant++) {
        Bounds part = *box;
        for (int a = 0; a < 3; a++)
            (octant >> a & 1 ? part.lo : part.hi)[a] = (box->lo[a] + box->hi[a]) / 2;
        mix_box(raster, &part, depth + 1, mixer);
    }
}

/* Drops what is only rounding error. */
static void finish(Mix *mix)
{
    int kept = 0;
    double total = 0;
    for (int p = 0; p < mix->count; p++) {
        if (mix->parts[p].fraction >= NOTHING) {
            total += mix->parts[p].fraction;
            mix->parts[kept++] = mix->parts[p];
        }
    }
    mix->count = kept;
    for (int p = 0; p < kept; p++)
        mix->parts[p].fraction /= total;
    if (kept == 1)
        memset(mix->parts[0].gradient, 0, sizeof mix->parts[0].gradient);
}

void raster_mix(const Raster *raster, const double centre[3], Mix *mix)
{
    Mixer mixer;
    mixer.centre = centre;
    mixer.mix = mix;
    mixer.current = -1;
    mixer.cover_count = 0;
    mix->count = 0;
    const Bounds cube = bounds_around((double[3]){0}, 0.5);
    mix_box(raster, &cube, 0, &mixer);
    finish(mix);
}
