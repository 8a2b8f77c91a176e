#include "study/ports/gap.h"

#include "base/alloc.h"

#include <float.h>

/* Positions along a gap that differ by less, in cells, are the same. */
#define SAME_PLACE 1e-6

/* The middles and the ends of links are points of a lattice of half cells, on which the metal is
 * connected just where its points are neighbours. These flags say what lies at such a point. */
enum { IN_PORT = 1, IN_METAL = 2, VISITED = 4, AT_LOW_END = 8, AT_HIGH_END = 16 };

typedef struct {
    const Scheme *scheme;
    const Port *port;
    double centre[3]; /* in cells */
    Box points;
    uint8_t *flags;
    double first, last; /* how far the port's own points reach along the direction */
    double low, high;   /* between which the potential rises */
} Layout;

/* A link's middle for a `side` of 0, and its ends for -1 and 1. */
static void link_point(const Layout *layout, const int at[3], int c, int side, int point[3])
{
    for (int a = 0; a < 3; a++)
        point[a] = 2 * at[a] + (int)lround(2 * layout->scheme->offset[c][a]) + (a == c ? side : 0);
}

static uint8_t *flags_at(const Layout *layout, const int point[3])
{
    return layout->flags + box_offset(layout->points, point);
}

static double along(const Layout *layout, const int point[3])
{
    double distance = 0;
    for (int a = 0; a < 3; a++)
        distance += layout->port->direction[a] * (point[a] / 2.0 - layout->centre[a]);
    return distance;
}

static void mark_link(Layout *layout, const int at[3], int c, uint8_t flag)
{
    for (int side = -1; side <= 1; side++) {
        int point[3];
        link_point(layout, at, c, side, point);
        *flags_at(layout, point) |= flag;
        if (flag == IN_PORT) {
            layout->first = fmin(layout->first, along(layout, point));
            layout->last = fmax(layout->last, along(layout, point));
        }
    }
}

/* The port's indices, and those of the links next to it. */
static Box neighbourhood(const Filling *filling, const Port *port)
{
    double lo[3], hi[3];
    raster_shape_bounds(filling->raster, port->body, lo, hi);
    const Box lattice = scheme_lattice(filling->scene);
    const int margin = port->oblique ? 3 : 1;
    Box box;
    for (int a = 0; a < 3; a++) {
        const double least = lattice.lo[a], most = least + lattice.n[a];
        box.lo[a] = (int)fmin(fmax(floor(lo[a] + SAME_PLACE) - margin, least), most);
        box.n[a] = (int)fmin(fmax(ceil(hi[a] - SAME_PLACE) + 1 + margin, least), most) - box.lo[a];
    }
    return box;
}

static bool port_holds(const Filling *filling, const Port *port, const int at[3], int c)
{
    double site[3];
    for (int a = 0; a < 3; a++) {
        site[a] = at[a] + filling->scheme->offset[c][a];
        if (site[a] < 0 || site[a] > filling->scene->grid.cells[a])
            return false;
    }
    return raster_shape_holds(filling->raster, port->body, site);
}

/* The staircase of an oblique conductor need not be its port's, and strays up to a cell from it. */
static bool within_stairs(const Layout *layout, double step, const int at[3], int c)
{
    const Port *port = layout->port;
    for (int own = 0; own < 3; own++) {
        double offset = 0;
        for (int a = 0; a < 3; a++)
            offset += port->placement.rotation[a][own] *
                      (at[a] + layout->scheme->offset[c][a] - layout->centre[a]);
        if (fabs(offset) >
            (own == port->axis ? port->length / 2 : port->size[own] / 2 + step) / step)
            return false;
    }
    return true;
}

/* Sorts the links of one component into the port's and other metal. */
static void mark_links(const Filling *filling, Box box, int c, Layout *layout)
{
    const Scene *scene = filling->scene;
    int32_t *regions = NEW(int32_t, box_count(box));
    raster_label(filling->raster, box, filling->scheme->offset[c], true, regions);
    FOR_BOX (at, box) {
        const int32_t region = regions[box_offset(box, at)];
        if (region != REGION_BACKGROUND && port_holds(filling, layout->port, at, c)) {
            mark_link(layout, at, c, IN_PORT);
        } else if (region >= 0 && filling->conductor[region]) {
            const bool joins = layout->port->oblique &&
                               !scene->bodies[filling->body[region]].is_port &&
                               within_stairs(layout, scene->grid.step, at, c);
            mark_link(layout, at, c, joins ? IN_PORT : IN_METAL);
        }
    }
    free(regions);
}

typedef struct {
    int (*points)[3];
    int64_t count, capacity;
} Conductor;

static void visit(Layout *layout, const int point[3], Conductor *conductor)
{
    if (!box_contains(layout->points, point) ||
        (*flags_at(layout, point) & (IN_METAL | VISITED)) != IN_METAL)
        return;
    *flags_at(layout, point) |= VISITED;
    conductor->points = alloc_reserve(conductor->points, &conductor->capacity, conductor->count + 1,
                                      sizeof(int[3]));
    for (int a = 0; a < 3; a++)
        conductor->points[conductor->count][a] = point[a];
    conductor->count++;
}

/* All the metal that is connected with a point, unless it has been found before. */
static void follow_metal(Layout *layout, const int start[3], Conductor *conductor)
{
    conductor->count = 0;
    visit(layout, start, conductor);
    for (int64_t i = 0; i < conductor->count; i++)
        for (int way = 0; way < 6; way++) {
            const int *from = conductor->points[i];
            int next[3] = {from[0], from[1], from[2]};
            next[way / 2] += way % 2 ? 1 : -1;
            visit(layout, next, conductor);
        }
}

/* A conductor that touches the port takes the potential of the nearer end, which it returns. If it
 * buries that end, the gap begins where the port leaves it. */
static uint8_t attach(Layout *layout, const Conductor *conductor, Gap *gap)
{
    double first = DBL_MAX, last = -DBL_MAX;
    for (int64_t i = 0; i < conductor->count; i++)
        if (*flags_at(layout, conductor->points[i]) & IN_PORT) {
            first = fmin(first, along(layout, conductor->points[i]));
            last = fmax(last, along(layout, conductor->points[i]));
        }
    const bool spans = layout->port->oblique
                           ? first < -SAME_PLACE && last > SAME_PLACE
                           : first < layout->first + SAME_PLACE && last > layout->last - SAME_PLACE;
    gap->bypassed = gap->bypassed || spans;
    const double lean = first + last - (layout->port->oblique ? 0 : layout->first + layout->last);
    if (spans || fabs(lean) < SAME_PLACE)
        return 0;
    const uint8_t end = lean < 0 ? AT_LOW_END : AT_HIGH_END;
    for (int64_t i = 0; i < conductor->count; i++)
        *flags_at(layout, conductor->points[i]) |= end;
    if (!layout->port->oblique && lean < 0)
        layout->low = fmax(layout->low, last);
    else if (!layout->port->oblique)
        layout->high = fmin(layout->high, first);
    return end;
}

/* A staircase has no flat ends, so an oblique gap keeps the length that it was given. */
static void find_ends(Layout *layout, double length, Gap *gap)
{
    layout->low = layout->port->oblique ? fmax(layout->first, -length / 2) : layout->first;
    layout->high = layout->port->oblique ? fmin(layout->last, length / 2) : layout->last;
    Conductor conductor = {0};
    unsigned ends = 0;
    FOR_BOX (point, layout->points) {
        if (*flags_at(layout, point) != (IN_PORT | IN_METAL))
            continue;
        follow_metal(layout, point, &conductor);
        ends |= attach(layout, &conductor, gap);
    }
    free(conductor.points);
    gap->joined_ends = gap->bypassed ? 2 : !!(ends & AT_LOW_END) + !!(ends & AT_HIGH_END);
}

static double potential(const Layout *layout, const int at[3], int c, int side)
{
    int point[3];
    link_point(layout, at, c, side, point);
    const uint8_t flags = *flags_at(layout, point);
    if (flags & (AT_LOW_END | AT_HIGH_END))
        return flags & AT_LOW_END ? 0 : 1;
    const double rise = (along(layout, point) - (layout->low + layout->high) / 2) /
                        fmax(layout->high - layout->low, SAME_PLACE);
    return fmin(fmax(0.5 + rise, 0), 1);
}

static void count_link(const Filling *filling, int port, const int at[3], int c, Gap *gap)
{
    const Scene *scene = filling->scene;
    const double weight = volume_real(&gap->weights, at)[c];
    gap->norm = hypot(gap->norm, weight);
    gap->links++;
    for (int a = 0; a < 3; a++) {
        const double middle = at[a] + filling->scheme->offset[c][a];
        const double half = a == c || !filling->scheme->on_edges ? 0.5 : 0;
        gap->lo[a] = fmin(gap->lo[a], scene->grid.origin[a] + (middle - half) * scene->grid.step);
        gap->hi[a] = fmax(gap->hi[a], scene->grid.origin[a] + (middle + half) * scene->grid.step);
    }
    for (int other = 0; other < scene->ports->count; other++)
        if (other != port && port_holds(filling, &scene->ports->ports[other], at, c))
            gap->shared_with = other;
}

static void weigh_links(const Filling *filling, int port, const Layout *layout, Gap *gap)
{
    FOR_BOX (at, gap->weights.whole)
        for (int c = 0; c < 3; c++) {
            int middle[3];
            link_point(layout, at, c, 0, middle);
            if (!(*flags_at(layout, middle) & IN_PORT))
                continue;
            const double weight = potential(layout, at, c, 1) - potential(layout, at, c, -1);
            if (fabs(weight) < 1e-12)
                continue;
            volume_real(&gap->weights, at)[c] = weight;
            count_link(filling, port, at, c, gap);
        }
}

Gap gap_create(const Filling *filling, int port)
{
    const Grid *grid = &filling->scene->grid;
    const Port *given = &filling->scene->ports->ports[port];
    const Box box = neighbourhood(filling, given);
    Gap gap = {.weights = volume_create(box, box, 3, VALUE_REAL),
               .lo = {DBL_MAX, DBL_MAX, DBL_MAX},
               .hi = {-DBL_MAX, -DBL_MAX, -DBL_MAX},
               .shared_with = -1};
    Layout layout = {.scheme = filling->scheme, .port = given, .first = DBL_MAX, .last = -DBL_MAX};
    for (int a = 0; a < 3; a++) {
        layout.centre[a] = (given->placement.center[a] - grid->origin[a]) / grid->step;
        layout.points.lo[a] = 2 * box.lo[a];
        layout.points.n[a] = 2 * box.n[a] + 1;
    }
    layout.flags = NEW(uint8_t, box_count(layout.points));
    for (int c = 0; c < 3; c++)
        mark_links(filling, box, c, &layout);
    find_ends(&layout, given->length / grid->step, &gap);
    weigh_links(filling, port, &layout, &gap);
    free(layout.flags);
    return gap;
}

void gap_destroy(Gap *gap)
{
    volume_destroy(&gap->weights);
}

double gap_weight(const Gap *gap, const Site *site)
{
    return box_contains(gap->weights.part, site->index)
               ? volume_real(&gap->weights, site->index)[site->component]
               : 0;
}
