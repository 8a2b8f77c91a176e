#include "scheme/census.h"

#include "base/alloc.h"
#include "base/parallel.h"

/* One family of sites, taken a plane and its mirror image across x at a time. */
typedef struct {
    const Filling *filling;
    const double *offset;
    bool voxels; /* the voxels' centres, whose cubes tile the grid */
    Box box;
    int32_t *regions;
    Complex *values[2]; /* the mean of 1 / eps; NaN in a cut cell that was not looked into */
    Tally *tallies;
} Family;

static Box plane_of(const Family *family, int x)
{
    return (Box){{x, 0, 0}, {1, family->box.n[1], family->box.n[2]}};
}

static Complex tally_cut(const Family *family, const int at[3])
{
    const Filling *filling = family->filling;
    Mix mix;
    raster_mix(filling->raster, (double[3]){at[0] + 0.5, at[1] + 0.5, at[2] + 0.5}, &mix);
    Complex mean = 0;
    for (int p = 0; p < mix.count; p++) {
        const int32_t region = mix.parts[p].region;
        mean += mix.parts[p].fraction * filling->inverse[region];
        if (region != REGION_BACKGROUND)
            family->tallies[filling->body[region]].cells += mix.parts[p].fraction;
    }
    return mean;
}

static void tally_plane(const Family *family, int x, Complex *values)
{
    const Filling *filling = family->filling;
    const Box plane = plane_of(family, x);
    const int32_t *region = family->regions;
    raster_label(filling->raster, plane, family->offset, true, family->regions);
    FOR_BOX (at, plane) {
        if (*region == REGION_CUT) {
            *values = family->voxels ? tally_cut(family, at) : NAN;
        } else {
            const double film = filling->film[*region];
            *values = filling->inverse[*region] / (film > 0 ? film : 1);
            if (*region != REGION_BACKGROUND) {
                Tally *tally = &family->tallies[filling->body[*region]];
                tally->cells += family->voxels;
                tally->sites += filling->conductor[*region];
            }
        }
        region++;
        values++;
    }
}

static Status refuse_wall(const Family *family, int axis, const int at[3])
{
    const Scene *scene = family->filling->scene;
    const Grid *grid = &scene->grid;
    double place[3];
    for (int a = 0; a < 3; a++)
        place[a] =
            (grid->origin[a] + grid->step * (at[a] + family->offset[a])) / scene->length_unit;
    const double wall =
        (grid->origin[axis] + grid->step * grid->cells[axis] / 2) / scene->length_unit;
    return BAD_INPUT(
        "%s: symmetry.%c: the shapes are not symmetric about %c = %.6g: the material at "
        "(%.6g, %.6g, %.6g) differs from that at its mirror image",
        scene->path, 'x' + axis, 'x' + axis, fabs(wall) < 1e-12 ? 0 : wall, place[0], place[1],
        place[2]);
}

static bool differ(Complex one, Complex other)
{
    /* Meshes are stored in single precision, so their symmetry is no better than this. */
    const double tolerance = 1e-4;
    return abs2(one - other) > tolerance * tolerance * fmax(abs2(one), abs2(other));
}

static Status check_plane(const Family *family, int x, const Complex *values,
                          const Complex *opposite)
{
    const Box plane = plane_of(family, x);
    for (int a = 0; a < 3; a++) {
        if (family->filling->scene->walls[a] == WALL_NONE)
            continue;
        FOR_BOX (at, plane) {
            int image[3] = {x, at[1], at[2]};
            if (a > 0)
                image[a] = plane.n[a] - 1 - at[a];
            if (differ(values[box_offset(plane, at)],
                       (a == 0 ? opposite : values)[box_offset(plane, image)]))
                return refuse_wall(family, a, at);
        }
    }
    return STATUS_OK;
}

static Status walk_planes(MPI_Comm comm, const Family *family)
{
    const int planes = family->box.n[0];
    for (int x = parallel_rank(comm); 2 * x < planes; x += parallel_size(comm)) {
        const int image = planes - 1 - x;
        Complex *own = family->values[0], *opposite = family->values[image != x];
        tally_plane(family, x, own);
        if (image != x)
            tally_plane(family, image, opposite);
        TRY(check_plane(family, x, own, opposite));
        TRY(check_plane(family, image, opposite, own));
    }
    return STATUS_OK;
}

static Status take_family(MPI_Comm comm, const Filling *filling, const double offset[3],
                          bool voxels, Tally *tallies)
{
    Family family = {filling, offset, voxels, grid_box(&filling->scene->grid), .tallies = tallies};
    for (int a = 0; a < 3; a++)
        family.box.n[a] += offset[a] == 0;
    const int64_t sites = box_count(plane_of(&family, 0));
    family.regions = NEW(int32_t, sites);
    family.values[0] = NEW(Complex, 2 * sites);
    family.values[1] = family.values[0] + sites;
    const Status status = walk_planes(comm, &family);
    free(family.regions);
    free(family.values[0]);
    return parallel_agree(comm, status);
}

Status census_take(MPI_Comm comm, const Filling *filling, Tally *tallies)
{
    const Scene *scene = filling->scene;
    /* The voxels tell all there is to know of smoothed dielectrics. */
    bool by_site = !scene->smoothing;
    for (int32_t r = 0; r < scene->region_count; r++)
        by_site = by_site || filling->conductor[r];
    TRY(take_family(comm, filling, (double[3]){0.5, 0.5, 0.5}, true, tallies));
    for (int c = 0; c < 3 && by_site && filling->scheme->on_edges; c++)
        TRY(take_family(comm, filling, filling->scheme->offset[c], false, tallies));
    parallel_sum(comm, &tallies->cells, 2 * (int64_t)scene->body_count);
    return STATUS_OK;
}
