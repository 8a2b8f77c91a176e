/* The voxel scheme: three constant currents in each voxel, Galerkin tested. Beyond the nearest
 * neighbours, T is the dyadic Green's function under the 3-point Gauss rule of the hat weight. */
#include "base/alloc.h"
#include "scheme/schemes.h"
#include "scheme/voxel_near.h"

/* The rule's 27 points, and idle ones to fill the last vector. */
enum { POINTS = 32, MOST_TERMS = 32 };

typedef struct {
    Complex k;
    VoxelNear near;
    double shift[3][POINTS], weight[POINTS];
    /* The series of exp(-jk x) over the rule's width: one exponential then serves all its points.
     */
    int terms;
    Complex series[MOST_TERMS];
} Tables;

static void *tables_create(Complex k)
{
    Tables *tables = NEW(Tables, 1);
    tables->k = k;
    voxel_near_fill(k, &tables->near);
    const Box rule = {{-1, -1, -1}, {3, 3, 3}};
    FOR_BOX (q, rule) {
        const int64_t point = box_offset(rule, q);
        tables->weight[point] = 1 / (4 * PI);
        for (int a = 0; a < 3; a++) {
            tables->shift[a][point] = q[a] * sqrt(0.4);
            tables->weight[point] *= q[a] ? 5.0 / 24 : 14.0 / 24;
        }
    }
    /* Radiation is of order k^3, so a small k still needs a few terms beyond that. */
    Complex term = 1;
    while (tables->terms < MOST_TERMS && (tables->terms < 7 || cabs(term) > 1e-14)) {
        tables->series[tables->terms++] = term;
        term *= -I * k / tables->terms;
    }
    return tables;
}

/* exp(-jk (distance - centre)) at each point. Parts are kept apart so that the loops vectorise. */
static void phases(const Tables *tables, const double *distance, double centre, double *re,
                   double *im)
{
    for (int q = 0; q < POINTS; q++)
        re[q] = im[q] = 0;
    for (int t = tables->terms - 1; t >= 0; t--) {
        const double term_re = creal(tables->series[t]), term_im = cimag(tables->series[t]);
#pragma omp simd
        for (int q = 0; q < POINTS; q++) {
            re[q] = re[q] * (distance[q] - centre) + term_re;
            im[q] = im[q] * (distance[q] - centre) + term_im;
        }
    }
}

/* G = g ((k^2 - c) I + (3c - k^2) R R / R^2), with c = jk / R + 1 / R^2. */
static void far_values(const Tables *tables, const int n[3], Complex *values)
{
    double r[3][POINTS], distance[POINTS], re[POINTS], im[POINTS];
#pragma omp simd
    for (int q = 0; q < POINTS; q++) {
        r[0][q] = n[0] + tables->shift[0][q];
        r[1][q] = n[1] + tables->shift[1][q];
        r[2][q] = n[2] + tables->shift[2][q];
        distance[q] = sqrt(r[0][q] * r[0][q] + r[1][q] * r[1][q] + r[2][q] * r[2][q]);
    }
    const double centre = distance[13];
    phases(tables, distance, centre, re, im);

    const Complex k = tables->k;
    const double k_re = creal(k), k_im = cimag(k), kk_re = creal(k * k), kk_im = cimag(k * k);
    double unit[2][POINTS], dyad[2][POINTS];
#pragma omp simd
    for (int q = 0; q < POINTS; q++) {
        const double inverse = 1 / distance[q], squared = inverse * inverse;
        const double g_re = tables->weight[q] * inverse * re[q];
        const double g_im = tables->weight[q] * inverse * im[q];
        const double c_re = squared - k_im * inverse, c_im = k_re * inverse;
        unit[0][q] = g_re * (kk_re - c_re) - g_im * (kk_im - c_im);
        unit[1][q] = g_re * (kk_im - c_im) + g_im * (kk_re - c_re);
        dyad[0][q] = squared * (g_re * (3 * c_re - kk_re) - g_im * (3 * c_im - kk_im));
        dyad[1][q] = squared * (g_re * (3 * c_im - kk_im) + g_im * (3 * c_re - kk_re));
    }
    const Complex phase = cexp(-I * k * centre);
    for (int a = 0; a < 3; a++)
        for (int b = a; b < 3; b++) {
            const double diagonal = a == b;
            double sum_re = 0, sum_im = 0;
#pragma omp simd reduction(+ : sum_re, sum_im)
            for (int q = 0; q < POINTS; q++) {
                sum_re += dyad[0][q] * r[a][q] * r[b][q] + diagonal * unit[0][q];
                sum_im += dyad[1][q] * r[a][q] * r[b][q] + diagonal * unit[1][q];
            }
            const bool vanishes = a != b && (n[a] == 0 || n[b] == 0);
            values[kernel_dyadic_table(a, b)] = vanishes ? 0 : phase * CMPLX(sum_re, sum_im);
        }
}

static void tables_at(void *context, const int n[3], Complex *values)
{
    const Tables *tables = context;
    if (n[0] >= VOXEL_NEAR || n[1] >= VOXEL_NEAR || n[2] >= VOXEL_NEAR) {
        far_values(tables, n, values);
        return;
    }
    for (int a = 0; a < 3; a++) {
        const int b = (a + 1) % 3, c = (a + 2) % 3;
        values[a] = tables->near.xx[n[a]][n[b]][n[c]];
        values[kernel_dyadic_table(b, c)] = tables->near.yz[n[a]][n[b]][n[c]];
    }
}

/* A voxel's mean of the wave. */
static void wave_map(Complex k, const double r[3], Complex map[3][3])
{
    const Complex mean = sinc(k * r[0] / 2) * sinc(k * r[1] / 2) * sinc(k * r[2] / 2);
    for (int a = 0; a < 3; a++)
        for (int b = 0; b < 3; b++)
            map[a][b] = a == b ? mean : 0;
}

const Scheme voxel_scheme = {.name = "voxel",
                             .offset = {{0.5, 0.5, 0.5}, {0.5, 0.5, 0.5}, {0.5, 0.5, 0.5}},
                             .on_edges = false,
                             .form = KERNEL_DYADIC,
                             .wave_map = wave_map,
                             .tables_create = tables_create,
                             .tables_at = tables_at,
                             .tables_destroy = free};
