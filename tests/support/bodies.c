#include "support/bodies.h"

#include "support/check.h"

#include <string.h>

void bodies_add(Bodies *bodies, Shape *shape, const double centre[3], const double turns[3])
{
    Placement placement = placement_identity();
    for (int a = 0; a < 3; a++) {
        if (turns)
            placement_rotate(&placement, a, turns[a] * DEGREE);
        placement.center[a] = centre[a];
    }
    shape_place(shape, &placement);
    bodies->shapes[bodies->count++] = shape;
    bodies->region_count += shape_region_count(shape);
}

void bodies_add_metal(Bodies *bodies, Shape *shape, const double centre[3], const double turns[3])
{
    for (int32_t r = 0; r < shape_region_count(shape); r++)
        bodies->conductor[bodies->region_count + r] = true;
    bodies_add(bodies, shape, centre, turns);
}

void bodies_rasterise(Bodies *bodies)
{
    const char *names[BODIES_CAPACITY];
    for (int s = 0; s < bodies->count; s++)
        names[s] = "body";
    const int r = bodies->reach;
    const RasterInput input = {.shape_count = bodies->count,
                               .shapes = (const Shape *const *)bodies->shapes,
                               .names = names,
                               .conductor = bodies->conductor,
                               .grid = {{-r, -r, -r}, 1, {2 * r, 2 * r, 2 * r}},
                               .smoothing = !bodies->unsmoothed,
                               .on_edges = !bodies->on_voxels};
    bodies->report = report_create(NULL);
    assert_ok(raster_create(&input, bodies->report, &bodies->raster));
}

void bodies_release(Bodies *bodies)
{
    raster_destroy(bodies->raster);
    report_destroy(bodies->report);
    for (int s = 0; s < bodies->count; s++)
        shape_destroy(bodies->shapes[s]);
}

Box bodies_lattice(const Bodies *bodies)
{
    const int n = 2 * bodies->reach;
    return box_grow((Box){.n = {n, n, n}}, 1);
}

int32_t *bodies_label(const Bodies *bodies, const double offset[3], bool metal)
{
    int32_t *labels = NEW(int32_t, box_count(bodies_lattice(bodies)));
    raster_label(bodies->raster, bodies_lattice(bodies), offset, metal, labels);
    return labels;
}

static void place_of(const Bodies *bodies, const int at[3], const double offset[3], double place[3])
{
    for (int a = 0; a < 3; a++)
        place[a] = at[a] + offset[a] - bodies->reach;
}

double bodies_volume(const Bodies *bodies, int32_t region, const double offset[3])
{
    const Box lattice = bodies_lattice(bodies);
    int32_t *labels = bodies_label(bodies, offset, false);
    double whole = 0, parts = 0;
    FOR_BOX (at, lattice) {
        const int32_t label = labels[box_offset(lattice, at)];
        double place[3];
        place_of(bodies, at, offset, place);
        whole += label == region;
        parts += label == REGION_CUT ? bodies_fraction(bodies, region, place, NULL) : 0;
    }
    free(labels);
    return whole + parts;
}

double bodies_fraction(const Bodies *bodies, int32_t region, const double place[3],
                       double gradient[3])
{
    const int r = bodies->reach;
    Mix mix;
    raster_mix(bodies->raster, AT(place[0] + r, place[1] + r, place[2] + r), &mix);
    int p = 0;
    while (p < mix.count && mix.parts[p].region != region)
        p++;
    for (int a = 0; gradient && a < 3; a++)
        gradient[a] = p < mix.count ? mix.parts[p].gradient[a] : 0;
    return p < mix.count ? mix.parts[p].fraction : 0;
}

int32_t bodies_region_at(const Bodies *bodies, const double place[3])
{
    const int r = bodies->reach;
    return raster_region_at(bodies->raster, AT(place[0] + r, place[1] + r, place[2] + r));
}

bool bodies_said(const Bodies *bodies, const char *words)
{
    for (int i = 0; i < report_count(bodies->report); i++) {
        ReportLevel level;
        if (strstr(report_text(bodies->report, i, &level), words))
            return true;
    }
    return false;
}

static bool is_metal(const Bodies *bodies, const double site[3])
{
    const int32_t region = raster_region_at(bodies->raster, site);
    return region >= 0 && bodies->conductor[region];
}

/* Whether there is a way from an index to the next along an axis. */
typedef bool Link(const Bodies *bodies, const int at[3], int axis);

static bool voxel_is_metal(const Bodies *bodies, const int at[3], int axis, int shift)
{
    double site[3] = {at[0] + 0.5, at[1] + 0.5, at[2] + 0.5};
    site[axis] += shift;
    return is_metal(bodies, site);
}

static bool conducts(const Bodies *bodies, const int at[3], int axis)
{
    if (bodies->on_voxels)
        return voxel_is_metal(bodies, at, axis, 0) && voxel_is_metal(bodies, at, axis, 1);
    double site[3] = {at[0], at[1], at[2]};
    site[axis] += 0.5;
    return is_metal(bodies, site);
}

static bool leaks(const Bodies *bodies, const int at[3], int axis)
{
    if (bodies->on_voxels)
        return !voxel_is_metal(bodies, at, axis, 0) && !voxel_is_metal(bodies, at, axis, 1);
    for (int edge = 0; edge < 4; edge++) {
        double site[3] = {at[0] + 0.5, at[1] + 0.5, at[2] + 0.5};
        site[axis] += 0.5;
        site[(axis + 1 + edge / 2) % 3] += edge % 2 - 0.5;
        if (!is_metal(bodies, site))
            return true;
    }
    return false;
}

static int64_t root_of(int64_t *parents, int64_t i)
{
    while (parents[i] != i)
        i = parents[i] = parents[parents[i]];
    return i;
}

/* A forest over the lattice, with one tree for each set of linked indices. */
static int64_t *join(const Bodies *bodies, Link *link)
{
    const Box lattice = bodies_lattice(bodies);
    int64_t *parents = NEW(int64_t, box_count(lattice));
    for (int64_t i = 0; i < box_count(lattice); i++)
        parents[i] = i;
    FOR_BOX (at, lattice) {
        const int64_t i = box_offset(lattice, at);
        for (int a = 0; a < 3; a++) {
            if (at[a] < 2 * bodies->reach && link(bodies, at, a)) {
                const int64_t root = root_of(parents, i);
                parents[root_of(parents, i + box_stride(lattice, a))] = root;
            }
        }
    }
    return parents;
}

int bodies_pieces(const Bodies *bodies)
{
    const Box lattice = bodies_lattice(bodies);
    int64_t *parents = join(bodies, conducts);
    bool *seen = NEW(bool, box_count(lattice));
    int pieces = 0;
    FOR_BOX (at, lattice) {
        const int64_t i = box_offset(lattice, at), root = root_of(parents, i);
        if (!seen[root] && (bodies->on_voxels ? voxel_is_metal(bodies, at, 0, 0) : root != i)) {
            seen[root] = true;
            pieces++;
        }
    }
    free(seen);
    free(parents);
    return pieces;
}

bool bodies_is_sealed(const Bodies *bodies)
{
    const int centre[3] = {bodies->reach, bodies->reach, bodies->reach};
    int64_t *parents = join(bodies, leaks);
    const bool sealed =
        root_of(parents, 0) != root_of(parents, box_offset(bodies_lattice(bodies), centre));
    free(parents);
    return sealed && !voxel_is_metal(bodies, centre, 0, 0);
}

void bodies_assert_alike(const Bodies *first, const Bodies *second, int32_t count,
                         const double offset[3], double tolerance)
{
    const Box lattice = bodies_lattice(first);
    FOR_BOX (at, lattice) {
        double place[3], gradients[2][3];
        place_of(first, at, offset, place);
        for (int32_t region = 0; region < count; region++) {
            assert_near(bodies_fraction(first, region, place, gradients[0]),
                        bodies_fraction(second, region, place, gradients[1]), tolerance);
            for (int a = 0; a < 3; a++)
                assert_near(gradients[0][a], gradients[1][a], tolerance);
        }
    }
}
