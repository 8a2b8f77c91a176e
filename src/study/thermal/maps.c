/* An edge borders four voxels. Its value goes to those that lie in the body, which are those whose
 * four parallel edges all do, or to all four for a sheet or a wire. */
#include "study/thermal/maps.h"

#include "base/petsc.h"

Volume map_create(const Task *task)
{
    const Box grid = grid_box(&task->scene->grid);
    return volume_create(grid, volume_slab(task->comm, grid, 0), 1, VALUE_REAL);
}

void map_add(const Task *task, const Entry *from, Volume *map)
{
    if (!from)
        return;
    Volume term = volume_redistribute(task->comm, &from->volume, map->part);
    FOR_BOX (at, map->part)
        *volume_real(map, at) += *volume_real(&term, at);
    volume_destroy(&term);
}

/* The sites of one component: real parts are values, and imaginary parts mark the body. */
typedef struct {
    const Volume *sites;
    Box grid;
    int component;
} Layer;

/* The indices from `at` to one step further, or one step back, across the component. */
static Box square_at(const Layer *layer, const int at[3], int back)
{
    Box box;
    for (int a = 0; a < 3; a++) {
        box.lo[a] = at[a] - (a == layer->component ? 0 : back);
        box.n[a] = a == layer->component ? 1 : 2;
    }
    return box;
}

static bool voxel_in_body(const Layer *layer, const int voxel[3])
{
    const Box edges = square_at(layer, voxel, 0);
    FOR_BOX (edge, edges)
        if (cimag(volume_complex(layer->sites, edge)[layer->component]) == 0)
            return false;
    return true;
}

/* The part of an edge that goes to one of its voxels. */
static double portion(const Layer *layer, const int edge[3], bool in_body)
{
    const Box voxels = box_intersect(square_at(layer, edge, 1), layer->grid);
    int inside = 0;
    FOR_BOX (voxel, voxels)
        inside += voxel_in_body(layer, voxel);
    if (inside == 0)
        return 1.0 / (double)box_count(voxels);
    return in_body ? 1.0 / inside : 0;
}

static double gather_edges(const Layer *layer, const int voxel[3], bool mean)
{
    const Box edges = square_at(layer, voxel, 0);
    const bool in_body = voxel_in_body(layer, voxel);
    double sum = 0, count = 0;
    FOR_BOX (edge, edges) {
        const Complex site = volume_complex(layer->sites, edge)[layer->component];
        const double weight = site == 0 ? 0 : portion(layer, edge, in_body);
        sum += creal(site) * (mean ? weight > 0 : weight);
        count += weight > 0;
    }
    return mean && count > 0 ? sum / count : sum;
}

/* Sites in the lattice's margin belong to the nearest voxel. */
static void fold_margin(Volume *sites, Box lattice, Box grid, bool on_edges)
{
    const Box margin = box_intersect(lattice, sites->part);
    FOR_BOX (at, margin)
        for (int c = 0; c < 3; c++) {
            int nearest[3];
            bool outside = false;
            for (int a = 0; a < 3; a++) {
                nearest[a] = max_int(0, min_int(at[a], grid.n[a] - (on_edges && a != c ? 0 : 1)));
                outside |= nearest[a] != at[a];
            }
            if (outside && box_contains(sites->part, nearest))
                volume_complex(sites, nearest)[c] += creal(volume_complex(sites, at)[c]);
        }
}

static Status add_sites(const Emitter *emitter, Vec values, bool mean, double scale, Volume *map)
{
    const bool on_edges = emitter->info->scheme->on_edges;
    Volume lattice = {0};
    TRY(system_expand(emitter->system, values, &lattice));
    Volume sites = volume_redistribute(emitter->task->comm, &lattice, box_grow(map->part, 3));
    volume_destroy(&lattice);
    if (!mean)
        fold_margin(&sites, emitter->info->lattice, map->whole, on_edges);
    FOR_BOX (at, map->part)
        for (int c = 0; c < 3; c++) {
            const Layer layer = {&sites, map->whole, c};
            *volume_real(map, at) += scale * (on_edges ? gather_edges(&layer, at, mean)
                                                       : creal(volume_complex(&sites, at)[c]));
        }
    volume_destroy(&sites);
    return STATUS_OK;
}

Status map_add_shares(const Emitter *emitter, Vec shares, double scale, Volume *map)
{
    Complex *values;
    TRY_PETSC(VecGetArray(shares, &values));
    for (PetscInt i = 0; i < emitter->count; i++)
        values[i] = creal(values[i]) + (emitter->warmth[i] > 0 ? I : 0);
    TRY_PETSC(VecRestoreArray(shares, &values));
    return add_sites(emitter, shares, false, scale, map);
}

Status map_add_squares(const Emitter *emitter, Vec squares, double scale, Volume *map)
{
    TRY_PETSC(VecShift(squares, I));
    return add_sites(emitter, squares, true, scale, map);
}
