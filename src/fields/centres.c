/* An edge lies level with the centres along its own axis, so each component is interpolated from
 * the four by four edges around the centre in the plane across that axis. */
#include "fields/centres.h"

#include "base/alloc.h"
#include "base/parallel.h"
#include "fields/weights.h"
#include "scheme/labels.h"

enum { SIDE = 4, SAMPLES = SIDE * SIDE, INNER = 0x0660, HALO = 2, ROUNDS = 8 };

typedef struct {
    const Media *media;
    Volume field, sites; /* over one box, which holds the voxels at hand and their halo */
    double **fits;       /* the weights for each set of usable samples that has come up */
} Sweep;

static int64_t stride_of(const Volume *volume, int axis)
{
    return 3 * box_stride(volume->part, axis % 3);
}

/* Whether a voxel's twelve edges are all of one medium. */
static bool edges_agree(const Volume *sites, const int at[3])
{
    const int16_t *first = volume_int16(sites, at);
    for (int c = 0; c < 3; c++) {
        const int64_t u = stride_of(sites, c + 1), v = stride_of(sites, c + 2);
        if (first[c] != *first || first[c + u] != *first || first[c + v] != *first ||
            first[c + u + v] != *first)
            return false;
    }
    return *first != MEDIUM_MIXED;
}

static int32_t region_at_centre(const Media *media, const int at[3])
{
    return raster_region_at(media->raster, (double[3]){at[0] + 0.5, at[1] + 0.5, at[2] + 0.5});
}

static void sample_index(const int at[3], int c, int sample, int index[3])
{
    index[c] = at[c];
    index[(c + 1) % 3] = at[(c + 1) % 3] + sample / SIDE - 1;
    index[(c + 2) % 3] = at[(c + 2) % 3] + sample % SIDE - 1;
}

/* One bit for each sample of the medium that no other medium hides from the centre. */
static unsigned usable_samples(const Sweep *sweep, const int at[3], int c, Medium medium)
{
    static const int inward[SAMPLES] = {5, 5, 6, 6, 5, 5, 6, 6, 9, 9, 10, 10, 9, 9, 10, 10};
    Medium found[SAMPLES];
    for (int sample = 0; sample < SAMPLES; sample++) {
        int index[3];
        sample_index(at, c, sample, index);
        found[sample] =
            (Medium)(box_contains(sweep->sites.part, index) ? volume_int16(&sweep->sites, index)[c]
                                                            : MEDIUM_MIXED);
    }
    unsigned usable = 0;
    for (int sample = 0; sample < SAMPLES; sample++)
        if (found[sample] == medium &&
            (found[inward[sample]] == medium || found[inward[sample]] == MEDIUM_MIXED))
            usable |= 1U << sample;
    return usable;
}

static Complex fitted(Sweep *sweep, const int at[3], int c, unsigned usable)
{
    if (!sweep->fits[usable]) {
        double offsets[SAMPLES][3] = {{0}};
        int count = 0;
        for (int sample = 0; sample < SAMPLES; sample++)
            if (usable >> sample & 1) {
                const int row = sample / SIDE, column = sample % SIDE;
                offsets[count][0] = row - 1.5;
                offsets[count++][1] = column - 1.5;
            }
        sweep->fits[usable] = NEW(double, count);
        weights_fit(count, (const double(*)[3])offsets, 2, sweep->fits[usable]);
    }
    const double *weight = sweep->fits[usable];
    const int64_t u = stride_of(&sweep->field, c + 1), v = stride_of(&sweep->field, c + 2);
    const Complex *first = volume_complex(&sweep->field, at) + c;
    Complex sum = 0;
    for (int sample = 0; sample < SAMPLES; sample++)
        if (usable >> sample & 1)
            sum += *weight++ * first[(sample / SIDE - 1) * u + (sample % SIDE - 1) * v];
    return sum;
}

static Complex near_surface(Sweep *sweep, const int at[3], int c, Medium medium)
{
    const unsigned usable = usable_samples(sweep, at, c, medium);
    if (usable & INNER || __builtin_popcount(usable) > 3)
        return fitted(sweep, at, c, usable);
    /* The plane runs along the surface, so extrapolate from the next two on the centre's side. */
    for (int side = -1; side <= 1 && !medium_conducts(medium); side += 2) {
        int next[3] = {at[0], at[1], at[2]}, last[3] = {at[0], at[1], at[2]};
        next[c] += side;
        last[c] += 2 * side;
        const unsigned at_next = usable_samples(sweep, next, c, medium);
        const unsigned at_last = usable_samples(sweep, last, c, medium);
        if (at_next & INNER) {
            const Complex nearer = fitted(sweep, next, c, at_next);
            return at_last & INNER ? 2 * nearer - fitted(sweep, last, c, at_last) : nearer;
        }
    }
    return fitted(sweep, at, c, usable ? usable : INNER);
}

/* The cubic rule, which needs no corner of the sixteen. False if a sample is of another medium. */
static inline bool in_bulk(const Medium *sites, const Complex *e, int64_t u, int64_t v,
                           Medium medium, Complex *value)
{
    const int64_t inner[4] = {0, u, v, u + v};
    const int64_t outer[8] = {-u, v - u, 2 * u, 2 * u + v, -v, u - v, 2 * v, u + 2 * v};
    Complex sum = 0;
    int other = 0;
    for (int i = 0; i < 4; i++) {
        other |= (sites[inner[i]] ^ medium) | (sites[outer[i]] ^ medium) |
                 (sites[outer[i + 4]] ^ medium);
        sum += 10 * e[inner[i]] - e[outer[i]] - e[outer[i + 4]];
    }
    *value = sum / 32;
    return !other;
}

static void sweep_voxels(Sweep *sweep, Box voxels, Volume *centres)
{
    Box inside = sweep->field.part; /* the voxels whose samples are all at hand */
    for (int a = 0; a < 3; a++) {
        inside.lo[a] += 1;
        inside.n[a] -= 3;
    }
    const int64_t strides[4] = {stride_of(&sweep->field, 1), 3, stride_of(&sweep->field, 0),
                                stride_of(&sweep->field, 1)};
    FOR_BOX (at, voxels) {
        const Medium *sites = volume_int16(&sweep->sites, at);
        const Complex *samples = volume_complex(&sweep->field, at);
        Medium medium = *sites;
        if (!edges_agree(&sweep->sites, at)) {
            const int32_t region = region_at_centre(sweep->media, at);
            medium = (Medium)(region < 0 ? MEDIUM_BACKGROUND : sweep->media->of_region[region]);
        }
        const bool whole = box_contains(inside, at);
        Complex *e = volume_complex(centres, at);
        for (int c = 0; c < 3 && medium != MEDIUM_PEC; c++)
            if (!whole ||
                !in_bulk(sites + c, samples + c, strides[c], strides[c + 1], medium, &e[c]))
                e[c] = near_surface(sweep, at, c, medium);
    }
}

/* One of the rounds in which a rank takes its voxels, so that their halo costs little memory. */
static Box round_of(Box voxels, int round)
{
    int axis = 0;
    while (axis < 2 && voxels.n[axis] < 4 * ROUNDS)
        axis++;
    const int first = (int)parallel_share(voxels.n[axis], ROUNDS, round);
    voxels.lo[axis] += first;
    voxels.n[axis] = (int)parallel_share(voxels.n[axis], ROUNDS, round + 1) - first;
    return voxels;
}

void centres_field(const Solution *solution, const Media *media, Volume *field)
{
    const SystemInfo *info = &solution->info;
    const Box grid = grid_box(&info->grid), own = box_intersect(solution->field.part, grid);
    if (!info->scheme->on_edges) {
        *field = volume_redistribute(info->comm, &solution->field, own);
        field->whole = grid;
        return;
    }
    *field = volume_create(grid, own, 3, VALUE_COMPLEX);
    Sweep sweep = {media, solution->field, media->sites, NEW(double *, 1 << SAMPLES)};
    if (parallel_size(info->comm) == 1)
        sweep_voxels(&sweep, own, field);
    else
        for (int round = 0; round < ROUNDS; round++) {
            const Box voxels = round_of(own, round);
            const Box needed = box_intersect(box_grow(voxels, HALO), info->lattice);
            sweep.field = volume_redistribute(info->comm, &solution->field, needed);
            sweep.sites = volume_redistribute(info->comm, &media->sites, needed);
            sweep_voxels(&sweep, voxels, field);
            volume_destroy(&sweep.field);
            volume_destroy(&sweep.sites);
        }
    for (int usable = 0; usable < 1 << SAMPLES; usable++)
        free(sweep.fits[usable]);
    free(sweep.fits);
}

void centres_body(const Solution *solution, const Media *media, Volume *body)
{
    const Box grid = grid_box(&solution->info.grid);
    *body = volume_create(grid, box_intersect(solution->labels.part, grid), 1, VALUE_INT16);
    FOR_BOX (at, body->part) {
        /* The centre is a corner of the cells of its voxel's first three edges. */
        const int16_t *labels = volume_int16(&solution->labels, at);
        const Medium medium = *volume_int16(&media->sites, at);
        int found = medium == MEDIUM_BACKGROUND ? LABEL_BACKGROUND : labels[0];
        if (label_is_mixture(labels[0]) || labels[0] != labels[1] || labels[0] != labels[2] ||
            medium_conducts(medium)) {
            const int32_t region = region_at_centre(media, at);
            const bool empty = region < 0 || media->of_region[region] == MEDIUM_BACKGROUND;
            found = empty ? LABEL_BACKGROUND : scene_region_body(media->scene, region);
        }
        *volume_int16(body, at) = (int16_t)found;
    }
}
