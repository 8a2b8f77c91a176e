#include "toeplitz/frame.h"

#include <math.h>
#include <string.h>

/* Planes are dealt out across the slab axis and spectral planes across the line axis, so those two
 * should be the longest. That also makes a spectral plane small enough for the cache. */
static void assign_roles(Frame *frame)
{
    const int *n = frame->kept.n;
    int slab = 0;
    for (int a = 1; a < 3; a++)
        if (n[a] > n[slab])
            slab = a;
    const int first = slab == 0 ? 1 : 0, second = slab == 2 ? 1 : 2;
    frame->axis[ROLE_SLAB] = slab;
    frame->axis[ROLE_ROW] = n[first] > n[second] ? second : first;
    frame->axis[ROLE_LINE] = n[first] > n[second] ? first : second;
}

Frame frame_create(Box whole, const Mirror mirrors[3])
{
    Frame frame = {.whole = whole, .kept = whole};
    for (int a = 0; a < 3; a++) {
        if (!mirrors || !mirrors[a].active)
            continue;
        const int *sum = mirrors[a].sum;
        frame.mirror[a] = mirrors[a];
        frame.kept.n[a] = (max_int(sum[0], max_int(sum[1], sum[2])) - 2 * whole.lo[a]) / 2 + 1;
    }
    assign_roles(&frame);
    return frame;
}

bool frame_equal(const Frame *first, const Frame *second)
{
    for (int a = 0; a < 3; a++) {
        const Mirror *one = &first->mirror[a], *other = &second->mirror[a];
        if (one->active != other->active || memcmp(one->sum, other->sum, sizeof one->sum) != 0 ||
            memcmp(one->sign, other->sign, sizeof one->sign) != 0)
            return false;
    }
    return box_equal(first->whole, second->whole);
}

double frame_fold(const Frame *frame, int component, int index[3])
{
    double weight = 1;
    for (int a = 0; a < 3; a++) {
        const Mirror *mirror = &frame->mirror[a];
        if (!mirror->active)
            continue;
        const int image = mirror->sum[component] - index[a], sign = mirror->sign[component];
        if (image < index[a]) {
            weight *= sign * M_SQRT1_2;
            index[a] = image;
        } else if (image > index[a]) {
            weight *= M_SQRT1_2;
        } else if (sign < 0) {
            weight = 0;
        }
    }
    return weight;
}

Box frame_planes(const Frame *frame, int first, int count)
{
    Box planes = frame->kept;
    planes.lo[frame->axis[ROLE_SLAB]] += first;
    planes.n[frame->axis[ROLE_SLAB]] = count;
    return planes;
}
