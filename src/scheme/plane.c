#include "scheme/plane.h"

#include "base/alloc.h"
#include "base/parallel.h"

#include <string.h>

/* A coupling below this is rounding in a normal that lies along an axis. */
static const double NEGLIGIBLE = 1e-11;

Plane plane_create(const Frame *frame)
{
    const int64_t sites = box_count(frame_planes(frame, 0, 1));
    return (Plane){.sites = sites,
                   .regions = NEW(int32_t, 3 * sites),
                   .diagonal = NEW(Complex, 3 * sites),
                   .labels = NEW(int16_t, 3 * sites),
                   .unknowns = NEW(int, 3 * sites),
                   .coupled = NEW(uint8_t, sites),
                   .cross = alloc_zeroed(sites, 3 * sizeof(Complex))};
}

void plane_destroy(Plane *plane)
{
    free(plane->regions);
    free(plane->diagonal);
    free(plane->labels);
    free(plane->unknowns);
    free(plane->coupled);
    free(plane->cross);
}

void plane_load(Plane *plane, const Stream *stream, const Frame *frame, int index)
{
    plane->box = frame_planes(frame, index, 1);
    stream_decode(stream, frame, index, plane->regions);
    memset(plane->coupled, 0, (size_t)plane->sites);
}

static void locate(const Plane *plane, int64_t site, const double offset[3], double centre[3])
{
    for (int a = 2; a >= 0; a--) {
        centre[a] = plane->box.lo[a] + (int)(site % plane->box.n[a]) + offset[a];
        site /= plane->box.n[a];
    }
}

static Cell cell_at(const Plane *plane, const Filling *filling, int64_t site,
                    const double offset[3])
{
    double centre[3];
    locate(plane, site, offset, centre);
    return filling_cell(filling, centre);
}

/* K at a site that one region holds. */
static Complex uncut_k(const Plane *plane, const Filling *filling, int64_t site, int component)
{
    const int32_t region = plane->regions[component * plane->sites + site];
    if (filling->film[region] == 0)
        return filling->inverse[region];
    double centre[3];
    locate(plane, site, filling->scheme->offset[component], centre);
    return filling_film(filling, region, centre, component);
}

/* Bit a of `open` says that the node has an a edge that is not metal. */
static void set_couplings(Plane *plane, int64_t node, const Cell *cell, unsigned open)
{
    for (unsigned third = 0; third < 3; third++) {
        const unsigned pair = 7U ^ 1U << third;
        const bool counts =
            (open & pair) == pair && abs2(cell->cross[third]) > NEGLIGIBLE * NEGLIGIBLE;
        plane->cross[node][third] = counts ? cell->cross[third] : 0;
        plane->coupled[node] |= counts ? pair : 0;
    }
}

static void couple_voxel(Plane *plane, const Filling *filling, int64_t site)
{
    const Cell cell = cell_at(plane, filling, site, filling->scheme->offset[0]);
    set_couplings(plane, site, &cell, 7);
    for (int c = 0; c < 3; c++) {
        plane->diagonal[c * plane->sites + site] = cell.diagonal[c];
        plane->labels[c * plane->sites + site] = cell.label;
    }
}

/* A node's cube lies within the cubes of its two edges along any one axis. So if a pair of them are
 * filled by one dielectric, so is the node's. */
static void couple_node(Plane *plane, const Plane *below, const Filling *filling, int slab,
                        int64_t node)
{
    unsigned open = 0;
    for (int a = 0; a < 3; a++) {
        const int64_t edge = a * plane->sites + node;
        const int32_t ahead = plane->regions[edge];
        const int32_t behind =
            a == slab ? below->regions[edge] : plane->regions[edge - box_stride(plane->box, a)];
        if (region_is_metal(filling, ahead) && region_is_metal(filling, behind))
            continue;
        if (ahead == behind && ahead != REGION_CUT)
            return;
        open |= 1U << a;
    }
    if ((open & (open - 1)) == 0)
        return;
    const Cell cell = cell_at(plane, filling, node, (double[3]){0});
    set_couplings(plane, node, &cell, open);
}

void plane_couple(Plane *plane, const Plane *below, const Filling *filling, const Frame *frame)
{
    const int slab = frame->axis[ROLE_SLAB], first = slab == 0 ? 1 : 0, second = slab == 2 ? 1 : 2;
    const bool on_edges = filling->scheme->on_edges;
    /* The lattice's lowest nodes lie outside the grid. */
    const int skipped = on_edges ? 1 : 0, columns = plane->box.n[second];
    if (!filling->scene->smoothing || plane->box.lo[slab] < frame->whole.lo[slab] + skipped)
        return;
#pragma omp parallel for num_threads(parallel_threads()) schedule(dynamic)
    for (int row = skipped; row < plane->box.n[first]; row++)
        for (int column = skipped; column < columns; column++) {
            const int64_t node = (int64_t)row * columns + column;
            if (on_edges)
                couple_node(plane, below, filling, slab, node);
            else if (plane->regions[node] == REGION_CUT)
                couple_voxel(plane, filling, node);
        }
}

void plane_fill(Plane *plane, const Filling *filling)
{
    for (int c = 0; c < 3; c++) {
#pragma omp parallel for num_threads(parallel_threads()) schedule(dynamic, 256)
        for (int64_t site = 0; site < plane->sites; site++) {
            const int64_t i = c * plane->sites + site;
            if (plane->regions[i] != REGION_CUT) {
                plane->diagonal[i] = uncut_k(plane, filling, site, c);
                plane->labels[i] = filling->body[plane->regions[i]];
            } else if (filling->scheme->on_edges) {
                const Cell cell = cell_at(plane, filling, site, filling->scheme->offset[c]);
                plane->diagonal[i] = cell.diagonal[c];
                plane->labels[i] = cell.label;
            }
        }
    }
}
