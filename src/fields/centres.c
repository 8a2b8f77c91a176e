/* An edge lies level with the centres along its own axis, so each component is interpolated from
 * the edges around the centre in the plane across that axis: by a cubic rule on twelve of them, or
 * near a surface by a quadratic fit to those of the six by six that are of the centre's medium. */
#include "fields/centres.h"

#include "base/alloc.h"
#include "base/parallel.h"
#include "fields/weights.h"
#include "scheme/labels.h"

enum { SIDE = 6, SAMPLES = SIDE * SIDE, HALO = SIDE / 2, ROUNDS = 8, FIT_BITS = 12 };

/* One bit for each sample of the plane, row by row. */
typedef uint64_t SampleSet;

static const SampleSet INNER = (SampleSet)(3 | 3 << SIDE) << (HALO - 1) * (SIDE + 1);

typedef struct {
    SampleSet samples;
    double weights[SAMPLES];
} Fit;

typedef struct {
    const Media *media;
    Volume field, sites; /* over one box, which holds the voxels at hand and their halo */
    Fit *fits;           /* a surface brings up the same few sets of samples again and again */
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

/* Adds each sample's four neighbours. */
static SampleSet widened(SampleSet set)
{
    const SampleSet all = ((SampleSet)1 << SAMPLES) - 1, first_column = all / ((1 << SIDE) - 1);
    return (set | set << SIDE | set >> SIDE | (set << 1 & ~first_column) |
            (set & ~first_column) >> 1) &
           all;
}

/* The samples of the medium, within `reach` rows and columns, that no other medium cuts off. */
static SampleSet samples_within(const Sweep *sweep, const int at[3], int c, MediumId medium,
                                int reach)
{
    const Box box = sweep->sites.part;
    int lo[2], hi[2];
    for (int side = 0; side < 2; side++) {
        const int a = (c + 1 + side) % 3;
        lo[side] = max_int(1 - reach, box.lo[a] - at[a]);
        hi[side] = min_int(reach, box.lo[a] + box.n[a] - 1 - at[a]);
    }
    const int64_t u = stride_of(&sweep->sites, c + 1), v = stride_of(&sweep->sites, c + 2);
    const MediumId *first = volume_int16(&sweep->sites, at) + c;
    SampleSet same = 0, mixed = 0;
    for (int i = lo[0]; i <= hi[0]; i++)
        for (int j = lo[1]; j <= hi[1]; j++) {
            const int bit = (i + HALO - 1) * SIDE + j + HALO - 1;
            same |= (SampleSet)(first[i * u + j * v] == medium) << bit;
            mixed |= (SampleSet)(first[i * u + j * v] == MEDIUM_MIXED) << bit;
        }
    SampleSet reached = INNER & (same | mixed);
    for (int step = 0; step < 2 * (reach - 1); step++)
        reached = widened(reached) & (same | mixed);
    return reached & same;
}

/* A centre that its own medium surrounds needs no distant samples. */
static SampleSet usable_samples(const Sweep *sweep, const int at[3], int c, MediumId medium)
{
    if (!box_contains(sweep->sites.part, at))
        return 0;
    const SampleSet near = samples_within(sweep, at, c, medium, HALO - 1);
    return (near & INNER) == INNER ? near : samples_within(sweep, at, c, medium, HALO);
}

static const double *weights_for(Sweep *sweep, SampleSet samples)
{
    Fit *fit = &sweep->fits[samples * 0x9E3779B97F4A7C15U >> (64 - FIT_BITS)];
    if (fit->samples != samples) {
        double offsets[SAMPLES][3] = {{0}};
        int count = 0;
        for (SampleSet left = samples; left; left &= left - 1) {
            const int row = __builtin_ctzll(left) / SIDE, column = __builtin_ctzll(left) % SIDE;
            offsets[count][0] = row + 0.5 - HALO;
            offsets[count++][1] = column + 0.5 - HALO;
        }
        fit->samples = samples;
        weights_fit((Scatter){count, (const double(*)[3])offsets, NULL}, 2, 8, fit->weights);
    }
    return fit->weights;
}

static Complex fitted(Sweep *sweep, const int at[3], int c, SampleSet samples)
{
    const double *weight = weights_for(sweep, samples);
    const int64_t u = stride_of(&sweep->field, c + 1), v = stride_of(&sweep->field, c + 2);
    const Complex *first = volume_complex(&sweep->field, at) + c;
    Complex sum = 0;
    for (SampleSet left = samples; left; left &= left - 1) {
        const int row = __builtin_ctzll(left) / SIDE, column = __builtin_ctzll(left) % SIDE;
        sum += *weight++ * first[(row + 1 - HALO) * u + (column + 1 - HALO) * v];
    }
    return sum;
}

static bool has_metal_face(const Sweep *sweep, const int at[3], int axis, bool upper)
{
    const MediumId *edges =
        volume_int16(&sweep->sites, at) + upper * stride_of(&sweep->sites, axis);
    return medium_conducts(edges[(axis + 1) % 3]) || medium_conducts(edges[(axis + 2) % 3]);
}

/* Extrapolates along the component's own axis, from up to three planes on one side. */
static bool from_one_side(Sweep *sweep, const int at[3], int c, MediumId medium, int side,
                          Complex *value)
{
    static const double weights[HALO + 1][HALO] = {{0}, {1}, {2, -1}, {3, -3, 1}};
    Complex values[HALO];
    int count = 0, next[3] = {at[0], at[1], at[2]};
    for (; count < HALO; count++) {
        next[c] += side;
        const SampleSet usable = usable_samples(sweep, next, c, medium);
        if (!(usable & INNER) || has_metal_face(sweep, next, c, side < 0))
            break;
        values[count] = fitted(sweep, next, c, usable);
    }
    *value = 0;
    for (int i = 0; i < count; i++)
        *value += weights[count][i] * values[i];
    return count > 0;
}

static Complex near_surface(Sweep *sweep, const int at[3], int c, MediumId medium)
{
    const SampleSet usable = usable_samples(sweep, at, c, medium);
    const bool along_surface = !(usable & INNER) && __builtin_popcountll(usable) < SAMPLES / 3;
    Complex value = 0;
    if (along_surface && !medium_conducts(medium) &&
        (from_one_side(sweep, at, c, medium, -1, &value) ||
         from_one_side(sweep, at, c, medium, 1, &value)))
        return value;
    return fitted(sweep, at, c, usable ? usable : INNER);
}

/* False if a sample is of another medium. */
static inline bool in_bulk(const MediumId *sites, const Complex *e, int64_t u, int64_t v,
                           MediumId medium, Complex *value)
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
        const MediumId *sites = volume_int16(&sweep->sites, at);
        const Complex *samples = volume_complex(&sweep->field, at);
        MediumId medium = *sites;
        if (!edges_agree(&sweep->sites, at)) {
            const int32_t region = region_at_centre(sweep->media, at);
            medium = (MediumId)(region < 0 ? MEDIUM_BACKGROUND : sweep->media->of_region[region]);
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
    Sweep sweep = {media, solution->field, media->sites, NEW(Fit, 1 << FIT_BITS)};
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
    free(sweep.fits);
}

void centres_body(const Solution *solution, const Media *media, Volume *body)
{
    const Box grid = grid_box(&solution->info.grid);
    *body = volume_create(grid, box_intersect(solution->labels.part, grid), 1, VALUE_INT16);
    FOR_BOX (at, body->part) {
        /* The centre is a corner of the cells of its voxel's first three edges. */
        const int16_t *labels = volume_int16(&solution->labels, at);
        const MediumId medium = *volume_int16(&media->sites, at);
        int found = medium == MEDIUM_BACKGROUND ? LABEL_BACKGROUND : labels[0];
        if (label_is_mixture(labels[0]) || labels[0] != labels[1] || labels[0] != labels[2] ||
            medium_conducts(medium)) {
            const int32_t region = region_at_centre(media, at);
            const bool empty = region < 0 || media->of_region[region] == MEDIUM_BACKGROUND;
            found = empty ? LABEL_BACKGROUND : media->filling->body[region];
        }
        *volume_int16(body, at) = (int16_t)found;
    }
}
