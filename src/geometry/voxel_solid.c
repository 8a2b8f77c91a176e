/* A voxel list on the grid, at any size and angle. */
#include "geometry/voxel_runs.h"

#include "base/alloc.h"

typedef struct {
    Solid base;
    const Runs *runs;
    bool *left_out;    /* for each region, or NULL */
    double axes[3][3]; /* voxel n along axis i lies where axes[i] . (x - origin) / size is in [n, n
                          + 1] */
    double origin[3], size;
} VoxelSolid;

/* The first run that ends after a voxel, in the order of the list. */
static const Run *first_run_after(const Runs *runs, const Run *run, int x, int y, int z)
{
    int64_t count = runs->runs + runs->count - run;
    while (count > 0) {
        const Run *middle = run + count / 2;
        const bool before = middle->at[0] != x   ? middle->at[0] < x
                            : middle->at[1] != y ? middle->at[1] < y
                                                 : middle->at[2] + middle->length <= z;
        run = before ? middle + 1 : run;
        count = before ? count - count / 2 - 1 : count / 2;
    }
    return run;
}

typedef struct {
    int32_t least, most; /* of the regions met, or REGION_BACKGROUND if there are none */
    bool full;
} Contents;

/* With `quick`, the search ends once it has met two regions. */
static Contents look_into(const VoxelSolid *solid, Box box, bool quick)
{
    const Runs *runs = solid->runs;
    const Run *const end = runs->runs + runs->count;
    Contents contents = {REGION_BACKGROUND, REGION_BACKGROUND, false};
    double filled = 0;
    const Run *run = first_run_after(runs, runs->runs, box.lo[0], box.lo[1], box.lo[2]);
    while (run < end && run->at[0] < box.lo[0] + box.n[0] &&
           !(quick && contents.least != contents.most)) {
        const int x = run->at[0], y = run->at[1];
        const int length = min_int(run->at[2] + run->length, box.lo[2] + box.n[2]) -
                           max_int(run->at[2], box.lo[2]);
        if (y >= box.lo[1] + box.n[1]) {
            run = first_run_after(runs, run, x + 1, box.lo[1], box.lo[2]);
        } else if (y < box.lo[1] || length <= 0) {
            const int next = max_int(y + (run->at[2] >= box.lo[2]), box.lo[1]);
            run = first_run_after(runs, run, x, next, box.lo[2]);
        } else {
            if (!solid->left_out || !solid->left_out[run->region]) {
                contents.least = filled > 0 ? min_int(contents.least, run->region) : run->region;
                contents.most = max_int(contents.most, run->region);
                filled += length;
            }
            run++;
        }
    }
    contents.full = filled == (double)box.n[0] * box.n[1] * box.n[2];
    return contents;
}

/* Sets the voxels along an axis that a range of axes[axis] . (x - origin) reaches. */
static void set_range(const VoxelSolid *solid, int axis, double lo, double hi, Box *box)
{
    const double limit = 1e9;
    box->lo[axis] = (int)floor(clamped(lo / solid->size, -limit, limit));
    box->n[axis] =
        max_int((int)floor(clamped(hi / solid->size, -limit, limit)) + 1 - box->lo[axis], 1);
}

static int32_t sole_region(Contents contents)
{
    if (contents.most == REGION_BACKGROUND)
        return REGION_BACKGROUND;
    return contents.full && contents.least == contents.most ? contents.most : REGION_CUT;
}

/* On a face between two regions, a point belongs to the later. */
static int32_t classify(const Solid *base, const Bounds *box, double slack)
{
    const VoxelSolid *solid = (const VoxelSolid *)base;
    double middle[3], half[3];
    bounds_middle(box, middle, half);
    vector_minus(middle, solid->origin, middle);
    Box voxels;
    for (int i = 0; i < 3; i++) {
        const double *axis = solid->axes[i], place = vector_dot(axis, middle);
        const double reach = fabs(axis[0]) * half[0] + fabs(axis[1]) * half[1] +
                             fabs(axis[2]) * half[2] + fabs(slack);
        set_range(solid, i, place - reach, place + reach, &voxels);
    }
    if (!bounds_is_point(box))
        return sole_region(look_into(solid, voxels, true));
    const Contents contents = look_into(solid, voxels, false);
    return slack >= 0 || contents.full ? contents.most : REGION_BACKGROUND;
}

static void split(const Solid *base, const Polyhedron *piece, const double origin[3],
                  const PieceSink *sink)
{
    const VoxelSolid *solid = (const VoxelSolid *)base;
    double shift[3], arm[3];
    vector_minus(origin, solid->origin, arm);
    Box voxels;
    int longest = 0;
    for (int i = 0; i < 3; i++) {
        double range[2];
        polyhedron_range(piece, solid->axes[i], range);
        shift[i] = vector_dot(solid->axes[i], arm);
        set_range(solid, i, shift[i] + range[0] + ON_SURFACE, shift[i] + range[1] - ON_SURFACE,
                  &voxels);
        longest = voxels.n[i] > voxels.n[longest] ? i : longest;
    }
    const Contents contents = look_into(solid, voxels, true);
    const int32_t region = sole_region(contents);
    const double *axis = solid->axes[longest];
    const int middle = voxels.lo[longest] + voxels.n[longest] / 2;
    const Plane plane = {{axis[0], axis[1], axis[2]}, middle * solid->size - shift[longest]};
    if (region != REGION_CUT || polyhedron_side(piece, &plane) != SIDE_BOTH) {
        sink->take(sink->context, piece, contents.most, NULL);
        return;
    }
    Polyhedron parts[2];
    polyhedron_cut(piece, &plane, &parts[0], &parts[1]);
    split(base, &parts[0], origin, sink);
    split(base, &parts[1], origin, sink);
}

static void destroy(Solid *solid)
{
    free(((VoxelSolid *)solid)->left_out);
    free(solid);
}

static const SolidKind VOXEL_SOLID = {.classify = classify, .split = split, .destroy = destroy};

Solid *runs_solid(const Runs *runs, const Frame *frame, const Bounds *bounds, const bool *flags,
                  bool wanted)
{
    VoxelSolid *solid = NEW(VoxelSolid, 1);
    solid->base = (Solid){.kind = &VOXEL_SOLID, .bounds = *bounds};
    solid->runs = runs;
    solid->size = 1 / frame->step;
    for (int i = 0; i < 3; i++) {
        frame_axis(frame, i, solid->axes[i]);
        solid->origin[i] = frame->origin[i];
    }
    if (flags) {
        int32_t count = 0;
        for (int64_t r = 0; r < runs->count; r++)
            count = max_int(count, runs->runs[r].region + 1);
        solid->left_out = NEW(bool, count);
        for (int32_t r = 0; r < count; r++)
            solid->left_out[r] = flags[r] != wanted;
    }
    return &solid->base;
}
