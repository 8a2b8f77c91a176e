#include "study/thermal/occupancy.h"

#include "base/alloc.h"

Status occupancy_create(const Scene *scene, const Grid *grid, double frequency,
                        Occupancy *occupancy)
{
    *occupancy = (Occupancy){.scene = *scene};
    occupancy->scene.grid = *grid;
    occupancy->scene.scheme = SCHEME_VOXEL;
    occupancy->scene.smoothing = false;
    return filling_create(&occupancy->scene, frequency, NULL, &occupancy->filling);
}

void occupancy_destroy(Occupancy *occupancy)
{
    filling_destroy(occupancy->filling);
}

/* A shape that cuts a hole is no body. */
static int16_t body_of(const Filling *filling, int32_t region)
{
    return filling->body[filling->eps[region] == 1 ? REGION_BACKGROUND : region];
}

int occupancy_body_at(const Occupancy *occupancy, const double point[3])
{
    return body_of(occupancy->filling, raster_region_at(occupancy->filling->raster, point));
}

Volume occupancy_bodies(const Occupancy *occupancy, Box part)
{
    const Filling *filling = occupancy->filling;
    const Volume bodies = volume_create(grid_box(&occupancy->scene.grid), part, 1, VALUE_INT16);
    Box plane = part;
    plane.n[0] = 1;
    int32_t *regions = NEW(int32_t, box_count(plane));
    for (int x = 0; x < part.n[0] && box_count(plane) > 0; x++, plane.lo[0]++) {
        raster_label(filling->raster, plane, filling->scheme->offset[0], true, regions);
        FOR_BOX (at, plane)
            *volume_int16(&bodies, at) = body_of(filling, regions[box_offset(plane, at)]);
    }
    free(regions);
    return bodies;
}
