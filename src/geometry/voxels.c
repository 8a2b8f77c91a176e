#include "geometry/voxel_runs.h"

#include "base/alloc.h"

typedef struct {
    Shape base;
    Runs runs;
    int32_t *numbers;
    double size, corner[3];
    bool follows_grid;
} Voxels;

void runs_append(Runs *runs, const int at[3], int32_t region)
{
    Run *last = runs->count > 0 ? &runs->runs[runs->count - 1] : NULL;
    if (last && last->at[0] == at[0] && last->at[1] == at[1] &&
        last->at[2] + last->length == at[2] && last->region == region) {
        last->length++;
        return;
    }
    runs->runs = alloc_reserve(runs->runs, &runs->capacity, runs->count + 1, sizeof(Run));
    runs->runs[runs->count++] = (Run){{at[0], at[1], at[2]}, 1, region};
}

static double reach(const Shape *shape, const double direction[3])
{
    const Voxels *voxels = (const Voxels *)shape;
    double most = voxels->runs.count > 0 ? -INFINITY : 0;
    for (const Run *run = voxels->runs.runs; run < voxels->runs.runs + voxels->runs.count; run++) {
        double corner[3];
        for (int a = 0; a < 3; a++)
            corner[a] =
                voxels->corner[a] + run->at[a] + (direction[a] > 0) * (a == 2 ? run->length : 1);
        most = greater(most, vector_dot(direction, corner));
    }
    return most * voxels->size;
}

static Frame frame_of_voxels(const Voxels *voxels, const Frame *frame)
{
    Frame own = *frame;
    own.step = frame->step / voxels->size;
    frame_point(&own, voxels->corner, own.origin);
    return own;
}

static Solid *part(const Shape *shape, const Frame *frame, const bool *flags, bool wanted)
{
    const Voxels *voxels = (const Voxels *)shape;
    const Frame own = frame_of_voxels(voxels, frame);
    const Bounds bounds = shape_bounds_in_cells(shape, frame);
    return runs_solid(&voxels->runs, &own, &bounds, flags, wanted);
}

static Solid *solid(const Shape *shape, const Frame *frame)
{
    return part(shape, frame, NULL, true);
}

static void align(const Shape *shape, Frame *frame)
{
    const Voxels *voxels = (const Voxels *)shape;
    if (!voxels->follows_grid || !frame_is_aligned(frame, 0) || !frame_is_aligned(frame, 1))
        return;
    const Frame own = frame_of_voxels(voxels, frame);
    for (int a = 0; a < 3; a++)
        frame->origin[a] += floor(own.origin[a] + 0.5 + ON_SURFACE) - own.origin[a];
}

static void release(Shape *shape)
{
    free(((Voxels *)shape)->runs.runs);
    free(((Voxels *)shape)->numbers);
}

static const ShapeKind VOXELS = {
    .reach = reach, .solid = solid, .part = part, .align = align, .release = release};

Shape *runs_shape(Runs *runs, int32_t region_count, int32_t *numbers, const double corner[3],
                  VoxelSize size)
{
    Voxels *voxels = shape_allocate(&VOXELS, sizeof *voxels);
    voxels->base.region_count = region_count;
    voxels->runs = *runs;
    voxels->numbers = numbers;
    voxels->follows_grid = size.size == 0;
    voxels->size = voxels->follows_grid ? size.grid_step : size.size;
    for (int a = 0; a < 3; a++)
        voxels->corner[a] = corner[a];
    *runs = (Runs){0};
    return &voxels->base;
}

int32_t voxels_material_number(const Shape *shape, int32_t region)
{
    const int32_t *numbers = ((const Voxels *)shape)->numbers;
    return numbers ? numbers[region] : region + 1;
}

Shape *voxels_from_array(const int counts[3], const int32_t *regions, int32_t region_count,
                         VoxelSize size)
{
    const Box box = {.n = {counts[0], counts[1], counts[2]}};
    Runs runs = {0};
    FOR_BOX (at, box)
        if (regions[box_offset(box, at)] >= 0)
            runs_append(&runs, at, regions[box_offset(box, at)]);
    const double corner[3] = {-counts[0] / 2.0, -counts[1] / 2.0, -counts[2] / 2.0};
    return runs_shape(&runs, region_count, NULL, corner, size);
}
