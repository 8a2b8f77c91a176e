#include "solver/metal.h"

#include "base/alloc.h"

#include <limits.h>

static int own_metal_count(const Medium *medium)
{
    int count = 0;
    for (const Stretch *s = medium->stretches; s < medium->stretches + medium->stretch_count; s++)
        count += s->metal ? s[1].first - s->first : 0;
    return count;
}

/* Steps through the stretches, each of which lies within one run. */
typedef struct {
    const Run *run;
    int run_first;
} Cursor;

static Site first_site(const Medium *medium, Cursor *cursor, const Stretch *stretch)
{
    if (stretch->first >= cursor->run_first + cursor->run->length)
        cursor->run_first += (cursor->run++)->length;
    const Run *run = cursor->run;
    Site site = {{run->index[0], run->index[1], run->index[2]}, run->component};
    site.index[medium->frame.axis[ROLE_LINE]] += stretch->first - cursor->run_first;
    return site;
}

MetalSite *metal_sites(const Medium *medium, int *count)
{
    MetalSite *sites = NEW(MetalSite, own_metal_count(medium));
    Cursor cursor = {medium->runs, 0};
    *count = 0;
    for (const Stretch *s = medium->stretches; s < medium->stretches + medium->stretch_count; s++) {
        Site site = first_site(medium, &cursor, s);
        for (int i = s->first; i < s[1].first && s->metal; i++) {
            sites[(*count)++] = (MetalSite){site, i, s->k};
            site.index[medium->frame.axis[ROLE_LINE]]++;
        }
    }
    return sites;
}

int64_t metal_count(const Medium *medium)
{
    int64_t count = own_metal_count(medium);
    MPI_Allreduce(MPI_IN_PLACE, &count, 1, MPI_INT64_T, MPI_SUM, medium->comm);
    return count;
}

Box unknowns_box(const Medium *medium, bool metal_only)
{
    /* The lowest indices negated, then the ends, so that one maximum finds both. */
    int reach[6] = {-INT_MAX, -INT_MAX, -INT_MAX, -INT_MAX, -INT_MAX, -INT_MAX};
    Cursor cursor = {medium->runs, 0};
    for (const Stretch *s = medium->stretches; s < medium->stretches + medium->stretch_count; s++) {
        const Site site = first_site(medium, &cursor, s);
        for (int a = 0; a < 3 && (s->metal || !metal_only); a++) {
            const int length = a == medium->frame.axis[ROLE_LINE] ? s[1].first - s->first : 1;
            reach[a] = max_int(reach[a], -site.index[a]);
            reach[3 + a] = max_int(reach[3 + a], site.index[a] + length);
        }
    }
    MPI_Allreduce(MPI_IN_PLACE, reach, 6, MPI_INT, MPI_MAX, medium->comm);
    Box box = {0};
    for (int a = 0; a < 3 && reach[0] > -INT_MAX; a++) {
        box.lo[a] = -reach[a];
        box.n[a] = reach[3 + a] + reach[a];
    }
    return box;
}
