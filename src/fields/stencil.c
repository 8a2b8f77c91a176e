#include "fields/stencil.h"

#include "fields/weights.h"

#include <string.h>

enum { WINDOW = 8, WINDOW_SITES = WINDOW * WINDOW * WINDOW };

static const double ON_SITE = 1e-6, NEAREST_SITE = 2, FIT_RADIUS = 3.99;

/* The sites beside an interface have errors of their own, which a fit should not extrapolate. These
 * gave the least error at the surfaces of spheres of permittivity 2.5 to 12. */
static const double TRUST_BESIDE_INTERFACE = 0.05, MAX_AMPLIFICATION = 20;

typedef struct {
    const StencilRequest *request;
    int component;
    double place[3]; /* the point, in the component's own indices */
    Box window;
    bool usable[WINDOW_SITES];
} Search;

static MediumId medium_at(const Search *search, const int at[3])
{
    return volume_int16(search->request->around, at)[search->component];
}

static double distance_to(const Search *search, const int at[3])
{
    double square = 0;
    for (int a = 0; a < 3; a++)
        square += (at[a] - search->place[a]) * (at[a] - search->place[a]);
    return sqrt(square);
}

/* The `count` sites along each axis that lie nearest to the point. */
static Box surrounding(const Search *search, int count)
{
    return box_grow(search->window, (count - WINDOW) / 2);
}

/* Two edges in line share a node, where the field jumps if a conductor passes through it. */
static bool node_is_metal(const Search *search, const int node[3])
{
    const Volume *around = search->request->around;
    const MediumId *here = volume_int16(around, node);
    for (int a = 0; a < 3; a++)
        if (medium_conducts(here[a]) || medium_conducts(here[a - 3 * box_stride(around->part, a)]))
            return true;
    return false;
}

/* Marks the sites of the point's medium that connect with the seed. */
static void flood(Search *search, const int seed[3])
{
    const StencilRequest *request = search->request;
    const bool sheets = request->scheme->on_edges && !medium_conducts(request->medium);
    int queue[WINDOW_SITES][3], count = 1;
    memcpy(queue[0], seed, sizeof queue[0]);
    search->usable[box_offset(search->window, seed)] = true;
    for (int next = 0; next < count; next++)
        for (int move = 0; move < 6; move++) {
            const int *from = queue[next], axis = move / 2, forward = move % 2;
            int to[3] = {from[0], from[1], from[2]};
            to[axis] += forward ? 1 : -1;
            if (!box_contains(search->window, to) ||
                search->usable[box_offset(search->window, to)] ||
                medium_at(search, to) != request->medium ||
                (sheets && axis == search->component && node_is_metal(search, forward ? to : from)))
                continue;
            search->usable[box_offset(search->window, to)] = true;
            memcpy(queue[count++], to, sizeof to);
        }
}

/* A layer too thin to own a site has to make do with the mixed ones, and its neighbours'. */
static void mark_usable(Search *search)
{
    const MediumId medium = search->request->medium;
    const Box near = surrounding(search, 4);
    int seed[3] = {0};
    double least = NEAREST_SITE;
    FOR_BOX (at, near)
        if (medium_at(search, at) == medium && distance_to(search, at) < least) {
            least = distance_to(search, at);
            memcpy(seed, at, sizeof seed);
        }
    if (least < NEAREST_SITE)
        flood(search, seed);
    else
        FOR_BOX (at, search->window)
            search->usable[box_offset(search->window, at)] =
                medium_conducts(medium_at(search, at)) == medium_conducts(medium);
}

static void add_site(Stencil *stencil, const int at[3], double weight)
{
    memcpy(stencil->at[stencil->count], at, sizeof stencil->at[0]);
    stencil->weights[stencil->count++] = weight;
}

static bool try_lagrange(const Search *search, int order, Stencil *stencil)
{
    static const double nodes[6] = {0, 1, 2, 3, 4, 5};
    Box box = surrounding(search, order);
    double weights[3][6];
    for (int a = 0; a < 3; a++) {
        if (fabs(search->place[a] - round(search->place[a])) < ON_SITE) {
            box.lo[a] = (int)round(search->place[a]);
            box.n[a] = 1;
        }
        weights_lagrange(box.n[a], nodes, search->place[a] - box.lo[a], weights[a]);
    }
    /* Where the components share a site, its value is the field there whatever it is made of. */
    const bool is_sample = box_count(box) == 1 && !search->request->scheme->on_edges;
    stencil->count = 0;
    FOR_BOX (at, box) {
        if (!search->usable[box_offset(search->window, at)] && !is_sample)
            return false;
        add_site(stencil, at,
                 weights[0][at[0] - box.lo[0]] * weights[1][at[1] - box.lo[1]] *
                     weights[2][at[2] - box.lo[2]]);
    }
    return true;
}

static bool is_beside_interface(const Search *search, const int at[3])
{
    const Volume *around = search->request->around;
    const MediumId *here = volume_int16(around, at) + search->component;
    for (int a = 0; a < 3; a++) {
        const int64_t step = 3 * box_stride(around->part, a);
        if (here[step] != *here || here[-step] != *here)
            return true;
    }
    return false;
}

static void fit(const Search *search, Stencil *stencil)
{
    double offsets[STENCIL_CAPACITY][3], trust[STENCIL_CAPACITY];
    stencil->count = 0;
    FOR_BOX (at, search->window)
        if (search->usable[box_offset(search->window, at)] &&
            distance_to(search, at) < FIT_RADIUS) {
            for (int a = 0; a < 3; a++)
                offsets[stencil->count][a] = at[a] - search->place[a];
            trust[stencil->count] = is_beside_interface(search, at) ? TRUST_BESIDE_INTERFACE : 1;
            add_site(stencil, at, 0);
        }
    weights_fit((Scatter){stencil->count, (const double(*)[3])offsets, trust}, 3, MAX_AMPLIFICATION,
                stencil->weights);
}

void stencil_find(const StencilRequest *request, int component, Stencil *stencil)
{
    Search search = {.request = request, .component = component};
    for (int a = 0; a < 3; a++) {
        search.place[a] = request->point[a] - request->scheme->offset[component][a];
        search.window.lo[a] = (int)floor(search.place[a]) - (WINDOW / 2 - 1);
        search.window.n[a] = WINDOW;
    }
    const Box near = surrounding(&search, 6);
    stencil->in_the_open = true;
    FOR_BOX (at, near)
        if (medium_at(&search, at) != request->medium)
            stencil->in_the_open = false;

    mark_usable(&search);
    for (int order = request->order; order >= 4; order -= 2)
        if (try_lagrange(&search, order, stencil))
            return;
    fit(&search, stencil);
}
