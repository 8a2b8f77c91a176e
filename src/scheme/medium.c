/* Packs planes of K into a Medium: numbers the unknowns, and links the nodes to them. */
#include "scheme/medium.h"

#include "base/alloc.h"
#include "base/parallel.h"
#include "base/petsc.h"
#include "scheme/definite.h"
#include "scheme/plane.h"

#include <limits.h>

enum { TAG_BORDER = 7003 };

typedef struct {
    Medium *medium;
    const Filling *filling;
    int slab;
    int64_t count, run_capacity, stretch_capacity, node_capacity;
    bool counting;    /* and storing nothing */
    bool first_plane; /* the edges below it are another rank's */
} Builder;

Frame medium_frame(const Scene *scene)
{
    const Scheme *scheme = scheme_of(scene->scheme);
    Mirror mirrors[3] = {{0}};
    for (int a = 0; a < 3; a++) {
        mirrors[a].active = scene->walls[a] != WALL_NONE;
        for (int c = 0; c < 3; c++) {
            mirrors[a].sum[c] = scene->grid.cells[a] - (scheme->offset[c][a] > 0);
            /* An electric wall has no tangential E, and a magnetic one no normal E. */
            mirrors[a].sign[c] = (c == a) == (scene->walls[a] == WALL_ELECTRIC) ? 1 : -1;
        }
    }
    return frame_create(scheme_lattice(scene), mirrors);
}

/* The indices at which a component is its own kept image and may be nonzero. */
static Box free_sites(const Frame *frame, int component)
{
    Box box = frame->kept;
    for (int a = 0; a < 3; a++) {
        const Mirror *mirror = &frame->mirror[a];
        if (mirror->active)
            box.n[a] =
                (mirror->sum[component] - 2 * box.lo[a] + 1 + (mirror->sign[component] > 0)) / 2;
    }
    return box;
}

static void add_unknown(Builder *builder, const Run *site, bool continues, Complex k, bool metal)
{
    Medium *medium = builder->medium;
    const int first = (int)builder->count++;
    if (builder->counting)
        return;
    if (!continues) {
        medium->runs =
            alloc_reserve(medium->runs, &builder->run_capacity, medium->run_count + 1, sizeof(Run));
        medium->runs[medium->run_count++] = *site;
    }
    medium->runs[medium->run_count - 1].length++;
    if (!continues || medium->stretches[medium->stretch_count - 1].k != k) {
        medium->stretches = alloc_reserve(medium->stretches, &builder->stretch_capacity,
                                          medium->stretch_count + 1, sizeof(Stretch));
        medium->stretches[medium->stretch_count++] = (Stretch){first, metal, k};
    }
}

/* An edge ends on its own node and on the next along it, which is NULL if there is none. */
static void number_row(Builder *builder, Plane *plane, const uint8_t *next_nodes, Run site,
                       int length)
{
    const int along = builder->medium->frame.axis[ROLE_LINE], c = site.component;
    const int64_t step = box_stride(plane->box, along);
    const int last = plane->box.lo[c] + plane->box.n[c] - 1;
    bool continues = false;
    for (int64_t at = box_offset(plane->box, site.index); length > 0; length--, at += step) {
        const int64_t i = c * plane->sites + at;
        const bool has_next = next_nodes && (c == builder->slab || site.index[c] < last);
        const unsigned coupled = plane->coupled[at] | (has_next ? next_nodes[at] : 0);
        const bool unknown = (coupled >> c & 1) || abs2(plane->diagonal[i] - 1) > 1e-26;
        if (unknown) {
            plane->unknowns[i] = (int)builder->count;
            add_unknown(builder, &site, continues, plane->diagonal[i],
                        region_is_metal(builder->filling, plane->regions[i]));
        }
        continues = unknown;
        site.index[along]++;
    }
}

static void number_plane(Builder *builder, Plane *plane, const Plane *above)
{
    const Frame *frame = &builder->medium->frame;
    const int across = frame->axis[ROLE_ROW];
    for (int64_t i = 0; i < 3 * plane->sites; i++)
        plane->unknowns[i] = -1;
    for (int c = 0; c < 3; c++) {
        const uint8_t *next_nodes = NULL;
        if (builder->filling->scheme->on_edges && c != builder->slab)
            next_nodes = plane->coupled + box_stride(plane->box, c);
        else if (builder->filling->scheme->on_edges && above)
            next_nodes = above->coupled;
        const Box sites = box_intersect(plane->box, free_sites(frame, c));
        for (int row = 0; row < sites.n[across] && box_count(sites) > 0; row++) {
            Run site = {{sites.lo[0], sites.lo[1], sites.lo[2]}, c, 0};
            site.index[across] += row;
            number_row(builder, plane, next_nodes, site, sites.n[frame->axis[ROLE_LINE]]);
        }
    }
}

static void store_labels(Medium *medium, const Plane *plane)
{
    int64_t i = 0;
    FOR_BOX (at, plane->box) {
        int16_t *labels = volume_int16(&medium->labels, at);
        for (int c = 0; c < 3; c++)
            labels[c] = plane->labels[c * plane->sites + i];
        i++;
    }
}

/* Returns the site's |K|, or zero if it is metal. A site of the rank below is marked for now by
 * -1 - its place in that rank's last plane. */
static double link_site(const Builder *builder, const Plane *plane, const Plane *below, int a,
                        int index[3], int *site, double *weight)
{
    *weight = frame_fold(&builder->medium->frame, a, index);
    const Plane *home = box_contains(plane->box, index) ? plane : below;
    const int64_t at = box_offset(home->box, index), i = a * home->sites + at;
    const bool ghost = home == below && builder->first_plane;
    const bool metal = region_is_metal(builder->filling, home->regions[i]);
    *site = ghost ? -1 - (int)at : home->unknowns[i];
    if (metal || (!ghost && *site < 0)) {
        *site = 0;
        *weight = 0;
    }
    return metal ? 0 : sqrt(abs2(home->diagonal[i]));
}

static void add_node(Builder *builder, const Plane *plane, const Plane *below, const int at[3])
{
    Medium *medium = builder->medium;
    const bool on_edges = builder->filling->scheme->on_edges;
    const int64_t place = box_offset(plane->box, at);
    Node node = {0};
    double images = 1, any = 0, sizes[3][2] = {{0}}, shares[3][2] = {{1}, {1}, {1}};
    for (int a = 0; a < 3; a++) {
        const Mirror *mirror = &medium->frame.mirror[a];
        images *= mirror->active && 2 * at[a] != mirror->sum[(a + 1) % 3] ? 2 : 1;
        for (int side = 0; side <= on_edges && (plane->coupled[place] >> a & 1); side++) {
            int index[3] = {at[0], at[1], at[2]};
            index[a] -= side;
            sizes[a][side] = link_site(builder, plane, below, a, index, &node.site[a][side],
                                       &node.weight[a][side]);
            any += fabs(node.weight[a][side]);
        }
    }
    if (any == 0)
        return;
    if (on_edges)
        definite_weights((const double(*)[2])sizes, plane->cross[place], shares);
    for (int a = 0; a < 3; a++) {
        node.cross[a] = images * plane->cross[place][a];
        node.weight[a][0] *= shares[a][0];
        node.weight[a][1] *= shares[a][1];
    }
    medium->nodes =
        alloc_reserve(medium->nodes, &builder->node_capacity, medium->node_count + 1, sizeof(Node));
    medium->nodes[medium->node_count++] = node;
}

/* Three planes are open at a time. Returns the last, from `planes`. */
static const Plane *pack_planes(Builder *builder, const Stream *stream, Plane planes[3])
{
    const Frame *frame = &builder->medium->frame;
    const int end = stream->first + stream->count;
    for (int p = stream->lowest; p <= end && stream->count > 0; p++) {
        Plane *above = &planes[p % 3], *plane = &planes[(p + 2) % 3], *below = &planes[(p + 1) % 3];
        const bool held = p < stream->lowest + stream->held;
        if (held)
            plane_load(above, stream, frame, p);
        if (held && p >= stream->first)
            plane_couple(above, plane, builder->filling, frame);
        if (p > stream->lowest)
            plane_fill(plane, builder->filling);
        if (p <= stream->first)
            continue;
        number_plane(builder, plane, held ? above : NULL);
        if (builder->counting)
            continue;
        store_labels(builder->medium, plane);
        builder->first_plane = p - 1 == stream->first;
        const uint8_t *coupled = plane->coupled;
        FOR_BOX (at, plane->box)
            if (*coupled++)
                add_node(builder, plane, below, at);
    }
    return &planes[(end + 2) % 3];
}

/* `border` has the numbers of the edges that come up from the rank below. */
static Status link_ghosts(Medium *medium, const int *border)
{
    PetscSFNode *remote = NULL;
    int64_t capacity = 0;
    const int below = parallel_rank(medium->comm) - 1, slab = medium->frame.axis[ROLE_SLAB];
    for (Node *node = medium->nodes; node < medium->nodes + medium->node_count; node++)
        for (int side = 0; side < 2; side++) {
            int *site = &node->site[slab][side];
            if (*site >= 0)
                continue;
            const int theirs = border[-1 - *site];
            remote = alloc_reserve(remote, &capacity, medium->ghost_count + 1, sizeof *remote);
            *site = theirs < 0 ? 0 : medium->count + medium->ghost_count;
            if (theirs < 0)
                node->weight[slab][side] = 0;
            else
                remote[medium->ghost_count++] = (PetscSFNode){below, theirs};
        }
    PetscErrorCode code = PetscSFCreate(medium->comm, &medium->ghosts);
    if (!code)
        code = PetscSFSetGraph(medium->ghosts, medium->count, medium->ghost_count, NULL,
                               PETSC_COPY_VALUES, remote, PETSC_COPY_VALUES);
    free(remote);
    return petsc_status(code);
}

static Status join_ranks(Medium *medium, const Plane *last)
{
    const int rank = parallel_rank(medium->comm), ranks = parallel_size(medium->comm);
    const int slab = medium->frame.axis[ROLE_SLAB];
    const int owners = min_int(ranks, medium->frame.kept.n[slab]), sites = (int)last->sites;
    int *border = NEW(int, sites);
    MPI_Sendrecv(last->unknowns + slab * last->sites, sites, MPI_INT,
                 rank + 1 < owners ? rank + 1 : MPI_PROC_NULL, TAG_BORDER, border, sites, MPI_INT,
                 rank > 0 && rank < owners ? rank - 1 : MPI_PROC_NULL, TAG_BORDER, medium->comm,
                 MPI_STATUS_IGNORE);
    const Status status = link_ghosts(medium, border);
    free(border);
    return status;
}

static Status count_unknowns(Medium *medium, int64_t count)
{
    MPI_Allreduce(&count, &medium->total, 1, MPI_INT64_T, MPI_SUM, medium->comm);
    MPI_Scan(&count, &medium->first, 1, MPI_INT64_T, MPI_SUM, medium->comm);
    medium->first -= count;
    medium->count = (int)count;
    Status status = STATUS_OK;
    if (count > INT_MAX / 2)
        status = BAD_INPUT("one rank would hold %lld unknowns, and the limit is %d; use more ranks",
                           (long long)count, INT_MAX / 2);
    return parallel_agree(medium->comm, status);
}

Status medium_create(MPI_Comm comm, const Filling *filling, Medium **made)
{
    Medium *medium = NEW(Medium, 1);
    *medium = (Medium){.comm = comm,
                       .frame = medium_frame(filling->scene),
                       .runs = NEW(Run, 0),
                       .nodes = NEW(Node, 0)};
    const Frame *frame = &medium->frame;
    Stream stream = stream_create(comm, filling, frame);
    medium->labels =
        volume_create(frame->kept, frame_planes(frame, stream.first, stream.count), 3, VALUE_INT16);
    Builder builder = {.medium = medium, .filling = filling, .slab = frame->axis[ROLE_SLAB]};
    Plane planes[3] = {plane_create(frame), plane_create(frame), plane_create(frame)};
    const Plane *last = pack_planes(&builder, &stream, planes);
    medium->stretches = alloc_reserve(medium->stretches, &builder.stretch_capacity,
                                      medium->stretch_count + 1, sizeof(Stretch));
    medium->stretches[medium->stretch_count] = (Stretch){.first = (int)builder.count};

    Status status = count_unknowns(medium, builder.count);
    if (status == STATUS_OK && parallel_size(comm) > 1 && filling->scheme->on_edges)
        status = parallel_agree(comm, join_ranks(medium, last));
    medium->ghost_values = NEW(Complex, MEDIUM_MOST_VECTORS * (int64_t)medium->ghost_count);
    for (int p = 0; p < 3; p++)
        plane_destroy(&planes[p]);
    stream_destroy(&stream);
    if (status != STATUS_OK)
        medium_destroy(medium);
    *made = status == STATUS_OK ? medium : NULL;
    return status;
}

int64_t medium_count(MPI_Comm comm, const Filling *filling)
{
    Medium medium = {.comm = comm, .frame = medium_frame(filling->scene)};
    const Frame *frame = &medium.frame;
    Stream stream = stream_create(comm, filling, frame);
    Builder builder = {&medium, filling, frame->axis[ROLE_SLAB], .counting = true};
    Plane planes[3] = {plane_create(frame), plane_create(frame), plane_create(frame)};
    pack_planes(&builder, &stream, planes);
    for (int p = 0; p < 3; p++)
        plane_destroy(&planes[p]);
    stream_destroy(&stream);
    MPI_Allreduce(MPI_IN_PLACE, &builder.count, 1, MPI_INT64_T, MPI_SUM, comm);
    return builder.count;
}

void medium_destroy(Medium *medium)
{
    if (!medium)
        return;
    (void)PetscSFDestroy(&medium->ghosts);
    volume_destroy(&medium->labels);
    free(medium->runs);
    free(medium->stretches);
    free(medium->nodes);
    free(medium->ghost_values);
    free(medium);
}
