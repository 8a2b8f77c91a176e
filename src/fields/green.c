#include "fields/green.h"

#include "base/alloc.h"
#include "fields/space.h"

enum { CHUNK = 128 };

Swarm swarm_create(const Cloud *cloud, GreenKind kind, int axis, Complex factor)
{
    const Box nodes = {.n = {cloud->n[0], cloud->n[1], cloud->n[2]}};
    Swarm swarm = {.kind = kind, .axis = axis};
    int64_t count = 0;
    for (int64_t i = 0; i < box_count(nodes); i++)
        count += cloud->values[i] != 0;
    if (count == 0)
        return swarm;
    double half[3], *room = NEW(double, 5 * count);
    for (int a = 0; a < 3; a++) {
        half[a] = (cloud->at[a][cloud->n[a] - 1] - cloud->at[a][0]) / 2;
        swarm.centre[a] = cloud->at[a][0] + half[a];
    }
    swarm.radius = norm_of(half);
    swarm.x = room, swarm.y = room + count, swarm.z = room + 2 * count;
    swarm.re = room + 3 * count, swarm.im = room + 4 * count;
    FOR_BOX (at, nodes) {
        const Complex value = cloud->values[box_offset(nodes, at)];
        if (value == 0)
            continue;
        swarm.x[swarm.count] = cloud->at[0][at[0]] - swarm.centre[0];
        swarm.y[swarm.count] = cloud->at[1][at[1]] - swarm.centre[1];
        swarm.z[swarm.count] = cloud->at[2][at[2]] - swarm.centre[2];
        swarm.re[swarm.count] = creal(factor * value);
        swarm.im[swarm.count++] = cimag(factor * value);
    }
    return swarm;
}

void swarm_destroy(Swarm *swarm)
{
    free(swarm->x);
    *swarm = (Swarm){0};
}

/* Some of a swarm's sources, seen from one point. */
typedef struct {
    int count;
    double d[3][CHUNK], inverse[CHUNK]; /* the offset to the point, and 1 / r */
    double re[CHUNK], im[CHUNK];        /* the source times exp(-j k (r - r0)) / r */
} Chunk;

/* r0 is the distance of the centre, so the phases are small. A short series, squared a few times,
 * gives them to 1e-10 in vector instructions, which the library's sine would not use. */
static void fill_chunk(const Swarm *swarm, int first, Complex k, const double from[3], Chunk *chunk)
{
    const int count = chunk->count = min_int(CHUNK, swarm->count - first);
    const int squarings = ilogb(8 * cabs(k) * swarm->radius + 1);
    const double r0 = norm_of(from), a = ldexp(cimag(k), -squarings),
                 b = -ldexp(creal(k), -squarings);
    double *re = chunk->re, *im = chunk->im;
#pragma omp simd
    for (int i = 0; i < count; i++) {
        const double x = chunk->d[0][i] = from[0] - swarm->x[first + i];
        const double y = chunk->d[1][i] = from[1] - swarm->y[first + i];
        const double z = chunk->d[2][i] = from[2] - swarm->z[first + i];
        const double r = sqrt(x * x + y * y + z * z + 1e-12);
        chunk->inverse[i] = 1 / r;
        double u = 1, v = 0;
#pragma GCC unroll 8
        for (int n = 8; n > 0; n--) {
            const double share = (r - r0) * (1.0 / n), next = 1 + share * (a * u - b * v);
            v = share * (a * v + b * u);
            u = next;
        }
        re[i] = u, im[i] = v;
    }
    for (int n = 0; n < squarings; n++) {
#pragma omp simd
        for (int i = 0; i < count; i++) {
            const double u = re[i], v = im[i];
            re[i] = u * u - v * v, im[i] = 2 * u * v;
        }
    }
#pragma omp simd
    for (int i = 0; i < count; i++) {
        const double u = re[i] * chunk->inverse[i], v = im[i] * chunk->inverse[i];
        re[i] = u * swarm->re[first + i] - v * swarm->im[first + i];
        im[i] = u * swarm->im[first + i] + v * swarm->re[first + i];
    }
}

/* The sum over the chunk of its terms times (c0 + c1 / r + c2 / r^2) and a real weight. */
static Complex weighted_sum(const Chunk *chunk, Complex c0, Complex c1, double c2,
                            const double *weight)
{
    const double c0r = creal(c0), c0i = cimag(c0), c1r = creal(c1), c1i = cimag(c1);
    double re = 0, im = 0;
#pragma omp simd reduction(+ : re, im)
    for (int i = 0; i < chunk->count; i++) {
        const double s = chunk->inverse[i];
        const double u = (c0r + s * (c1r + s * c2)) * weight[i], v = (c0i + s * c1i) * weight[i];
        re += u * chunk->re[i] - v * chunk->im[i];
        im += u * chunk->im[i] + v * chunk->re[i];
    }
    return re + I * im;
}

static void add_chunk(const Chunk *chunk, GreenKind kind, int axis, Complex k, Complex sum[3])
{
    double weight[CHUNK];
    for (int c = 0; c < 3 && kind == GREEN_CHARGE; c++)
        sum[c] += weighted_sum(chunk, 0, I * k, 1, chunk->d[c]);
    for (int c = 0; c < 3 && kind == GREEN_DIPOLE; c++) {
#pragma omp simd
        for (int i = 0; i < chunk->count; i++)
            weight[i] = chunk->d[c][i] * chunk->d[axis][i] * chunk->inverse[i] * chunk->inverse[i];
        sum[c] += weighted_sum(chunk, -k * k, 3 * I * k, 3, weight);
    }
    if (kind == GREEN_CHARGE)
        return;
    for (int i = 0; i < CHUNK; i++)
        weight[i] = 1;
    sum[axis] += kind == GREEN_DIPOLE ? weighted_sum(chunk, k * k, -I * k, -1, weight)
                                      : weighted_sum(chunk, k * k, 0, 0, weight);
}

void swarm_add(const Swarm *swarm, Complex k, const double point[3], Complex e[3])
{
    if (swarm->count == 0)
        return;
    double from[3];
    for (int a = 0; a < 3; a++)
        from[a] = point[a] - swarm->centre[a];
    Chunk chunk;
    Complex sum[3] = {0};
    for (int first = 0; first < swarm->count; first += CHUNK) {
        fill_chunk(swarm, first, k, from, &chunk);
        add_chunk(&chunk, swarm->kind, swarm->axis, k, sum);
    }
    const Complex phase = cexp(-I * k * norm_of(from)) / (4 * PI);
    for (int c = 0; c < 3; c++)
        e[c] += phase * sum[c];
}

void dipole_field_add(Complex k, const double offset[3], int axis, Complex moment, Complex e[3])
{
    double zero = 0, re = creal(moment), im = cimag(moment);
    swarm_add(&(Swarm){GREEN_DIPOLE, axis, 1, {0}, 0, &zero, &zero, &zero, &re, &im}, k, offset, e);
}
