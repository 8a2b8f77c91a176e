/* A voxel radiates as a point dipole. Edges radiate as currents and as the charges that those leave
 * on the nodes, E = k^2 g * p - grad g * rho, so that a closed loop leaves no false charge. */
#include "fields/radiator.h"

#include "base/alloc.h"
#include "fields/green.h"
#include "fields/incident.h"
#include "fields/space.h"
#include "fields/weights.h"

enum { CHARGE = 3, EVERY_COMPONENT = -1, LEAST_NODES = 7, EXACT_REACH = 3 };

/* A block is halved along its longest side once a point comes within twice its radius. */
typedef struct Block {
    Box box;
    int nodes[3];
    struct Block *halves[2], *older;
    bool gathered;
    Swarm swarms[CHARGE + 1];
} Block;

struct Radiator {
    SystemInfo info;
    const Volume *p;
    Volume charge; /* on edges, once it is needed */
    Coupling *coupling;
    Complex average;
    Block *root, *newest;
};

static Block *block_create(Radiator *radiator, Box box)
{
    Block *block = NEW(Block, 1);
    block->box = box;
    for (int a = 0; a < 3; a++)
        block->nodes[a] =
            max_int(band_limit(cabs(radiator->info.k) * box.n[a] / 2, 1e-6), LEAST_NODES);
    block->older = radiator->newest;
    return radiator->newest = block;
}

static Box with_end_nodes(Box box)
{
    for (int a = 0; a < 3 && box_count(box) > 0; a++)
        box.n[a]++;
    return box;
}

/* rho = -div p */
static Volume charge_of(const Volume *p)
{
    Volume charge =
        volume_create(with_end_nodes(p->whole), with_end_nodes(p->part), 1, VALUE_COMPLEX);
    FOR_BOX (at, p->part) {
        const Complex *edges = volume_complex(p, at);
        Complex *node = volume_complex(&charge, at);
        for (int c = 0; c < 3; c++) {
            node[0] -= edges[c];
            node[box_stride(charge.part, c)] += edges[c];
        }
    }
    return charge;
}

Radiator *radiator_create(const SystemInfo *info, const Volume *p)
{
    Radiator *radiator = NEW(Radiator, 1);
    *radiator = (Radiator){.info = *info, .p = p, .average = site_average(info)};
    radiator->root = block_create(radiator, with_end_nodes(p->whole));
    return radiator;
}

void radiator_destroy(Radiator *radiator)
{
    if (!radiator)
        return;
    for (Block *block = radiator->newest, *older; block; block = older) {
        older = block->older;
        for (int c = 0; c <= CHARGE; c++)
            swarm_destroy(&block->swarms[c]);
        free(block);
    }
    volume_destroy(&radiator->charge);
    coupling_destroy(radiator->coupling);
    free(radiator);
}

static bool needs_halving(const Block *block, const double point[3])
{
    double offset[3], half[3];
    bool exact = true;
    for (int a = 0; a < 3; a++) {
        half[a] = block->box.n[a] / 2.0;
        offset[a] = point[a] - block->box.lo[a] - half[a];
        exact = exact && block->box.n[a] <= block->nodes[a];
    }
    return !exact && norm_of(offset) < 2 * norm_of(half);
}

static void halve(Radiator *radiator, Block *block)
{
    Box low = block->box, high = block->box;
    int axis = 0;
    for (int a = 1; a < 3; a++)
        if (low.n[a] > low.n[axis])
            axis = a;
    low.n[axis] /= 2;
    high.lo[axis] += low.n[axis];
    high.n[axis] -= low.n[axis];
    block->halves[0] = block_create(radiator, low);
    block->halves[1] = block_create(radiator, high);
}

static void gather(Radiator *radiator, Block *block)
{
    const Scheme *scheme = radiator->info.scheme;
    if (scheme->on_edges && radiator->charge.components == 0)
        radiator->charge = charge_of(radiator->p);
    for (int c = 0; c < 3; c++) {
        Cloud cloud = cloud_gather(radiator->p, c, scheme->offset[c], block->box, block->nodes);
        block->swarms[c] = swarm_create(&cloud, scheme->on_edges ? GREEN_CURRENT : GREEN_DIPOLE, c,
                                        radiator->average);
        cloud_destroy(&cloud);
    }
    Cloud cloud = cloud_gather(&radiator->charge, 0, (double[3]){0}, block->box, block->nodes);
    block->swarms[CHARGE] = swarm_create(&cloud, GREEN_CHARGE, 0, 1);
    cloud_destroy(&cloud);
    block->gathered = true;
}

/* Only the wanted component of `e` is sure to be complete. */
static void add_block(Radiator *radiator, Block *block, const double point[3], int wanted,
                      Complex e[3])
{
    if (box_count(box_intersect(block->box, with_end_nodes(radiator->p->part))) == 0)
        return;
    if (needs_halving(block, point)) {
        if (!block->halves[0])
            halve(radiator, block);
        for (int side = 0; side < 2; side++)
            add_block(radiator, block->halves[side], point, wanted, e);
        return;
    }
    if (!block->gathered)
        gather(radiator, block);
    const bool all = wanted == EVERY_COMPONENT || !radiator->info.scheme->on_edges;
    for (int kind = 0; kind <= CHARGE; kind++)
        if (all || kind == wanted || kind == CHARGE)
            swarm_add(&block->swarms[kind], radiator->info.k, point, e);
}

void radiator_add(Radiator *radiator, const double point[3], Complex e[3])
{
    add_block(radiator, radiator->root, point, EVERY_COMPONENT, e);
}

/* What the nearest voxels give beyond their point dipoles. */
static Complex near_correction(Radiator *radiator, const Site *site)
{
    if (!radiator->coupling)
        radiator->coupling = coupling_create(radiator->info.scheme, radiator->info.k);
    const int *to = site->index;
    const Box around = box_grow((Box){{to[0], to[1], to[2]}, {1, 1, 1}}, EXACT_REACH);
    const Box near = box_intersect(around, radiator->p->part);
    Complex exact = 0, dipoles[3] = {0};
    FOR_BOX (at, near) {
        const int offset[3] = {to[0] - at[0], to[1] - at[1], to[2] - at[2]};
        const Complex *p = volume_complex(radiator->p, at);
        for (int c = 0; c < 3; c++) {
            exact += p[c] * coupling_entry(radiator->coupling, site->component, c, offset);
            dipole_field_add(radiator->info.k, (double[3]){offset[0], offset[1], offset[2]}, c,
                             p[c], dipoles);
        }
    }
    return exact - radiator->average * radiator->average * dipoles[site->component];
}

Complex radiator_at_site(Radiator *radiator, const Site *site)
{
    const Scheme *scheme = radiator->info.scheme;
    double point[3];
    site_position(scheme, site, point);
    Complex e[3] = {0};
    add_block(radiator, radiator->root, point, site->component, e);
    return radiator->average * e[site->component] +
           (scheme->on_edges ? 0 : near_correction(radiator, site));
}
