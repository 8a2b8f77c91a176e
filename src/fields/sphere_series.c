#include "fields/sphere_series.h"

#include "base/alloc.h"

#include <cblas.h>
#include <fftw3.h>

enum { BLOCK = 128 }; /* angles along each side of the tile that is evaluated at once */

SphereSeries sphere_series_create(int degree)
{
    SphereSeries series = {.n = 2 * degree + 2};
    series.coefficients = NEW(Complex, sphere_series_size(&series));
    return series;
}

void sphere_series_destroy(SphereSeries *series)
{
    free(series->coefficients);
    *series = (SphereSeries){0};
}

void sphere_series_fit(SphereSeries *series, const Complex *samples)
{
    const int64_t n = series->n;
    const double scale = 1 / (double)(n * n);
    fftw_complex *data = (fftw_complex *)series->coefficients;
    fftw_plan plan =
        fftw_plan_many_dft(2, (int[2]){series->n, series->n}, 3, data, NULL, 1, (int)(n * n), data,
                           NULL, 1, (int)(n * n), FFTW_FORWARD, FFTW_ESTIMATE);
    for (int c = 0; c < 3; c++) {
        Complex *torus = series->coefficients + c * n * n;
        for (int64_t i = 0; i < n / 2; i++)
            for (int64_t j = 0; j < n; j++)
                torus[i * n + j] = torus[(n - 1 - i) * n + (j + n / 2) % n] =
                    scale * samples[(i * n + j) * 3 + c];
    }
    fftw_execute(plan);
    fftw_destroy_plan(plan);
}

void sphere_series_add(SphereSeries *sum, Complex weight, const SphereSeries *term)
{
    const int64_t n = term->n, wide = sum->n;
    const Complex *from = term->coefficients;
    /* Each series counts theta from its own first sample. */
    const double lag = sphere_series_theta(sum, 0) - sphere_series_theta(term, 0);
    for (int64_t row = 0; row < 3 * n; row++) {
        const int64_t m = row % n < n / 2 ? row % n : row % n - n;
        const Complex factor = weight * cexp(I * (double)m * lag);
        Complex *to = sum->coefficients + (row / n * wide + (m + wide) % wide) * wide;
        for (int64_t j = 0; j < n; j++)
            to[j < n / 2 ? j : j - n + wide] += factor * *from++;
    }
}

/* A run of angles with exp(j m (angle - start)) for every harmonic m. */
typedef struct {
    int count;
    double cos[BLOCK], sin[BLOCK];
    Complex *harmonics; /* [angle][m] */
} Run;

static void fill_run(Run *run, int n, const double *angles, int remaining, double start)
{
    run->count = min_int(remaining, BLOCK);
    for (int i = 0; i < run->count; i++) {
        run->cos[i] = cos(angles[i]);
        run->sin[i] = sin(angles[i]);
        const Complex turn = cexp(I * (angles[i] - start));
        Complex *row = run->harmonics + (int64_t)i * n, power = 1;
        row[0] = 1;
        for (int m = 1; m < n / 2; m++) {
            row[m] = power *= turn;
            row[n - m] = conj(power);
        }
        row[n / 2] = 0;
    }
}

/* `rings` is [theta][component][phi's harmonic]. */
static void sum_over_theta(const SphereSeries *series, const Run *theta, Complex *rings)
{
    const int n = series->n;
    const Complex one = 1, zero = 0;
    for (int64_t c = 0; c < 3; c++) {
        const Complex *torus = series->coefficients + c * n * n;
        if (theta->count == 1) /* zgemm would spend half its time on packing */
            cblas_zgemv(CblasRowMajor, CblasTrans, n, n, &one, torus, n, theta->harmonics, 1, &zero,
                        rings + c * n, 1);
        else
            cblas_zgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, theta->count, n, n, &one,
                        theta->harmonics, n, torus, n, &zero, rings + c * n, 3 * n);
    }
}

void sphere_series_visit(const SphereSeries *series, Angles angles, DirectionVisitor visitor,
                         void *context)
{
    const int n = series->n;
    const Complex one = 1, zero = 0;
    const int64_t rows = min_int(angles.theta_count, BLOCK),
                  columns = min_int(angles.phi_count, BLOCK);
    Run theta = {.harmonics = NEW(Complex, rows * n)},
        phi = {.harmonics = NEW(Complex, columns * n)};
    Complex *rings = NEW(Complex, rows * 3 * n), *tile = NEW(Complex, rows * columns * 3);
    for (int t = 0; t < angles.theta_count; t += BLOCK) {
        fill_run(&theta, n, angles.theta + t, angles.theta_count - t,
                 sphere_series_theta(series, 0));
        sum_over_theta(series, &theta, rings);
        for (int p = 0; p < angles.phi_count; p += BLOCK) {
            fill_run(&phi, n, angles.phi + p, angles.phi_count - p, 0);
            cblas_zgemm(CblasRowMajor, CblasNoTrans, CblasTrans, phi.count, 3 * theta.count, n,
                        &one, phi.harmonics, n, rings, n, &zero, tile, 3 * theta.count);
            for (int64_t i = 0; i < theta.count; i++)
                for (int64_t j = 0; j < phi.count; j++) {
                    const Direction direction =
                        direction_of(theta.cos[i], theta.sin[i], phi.cos[j], phi.sin[j]);
                    visitor(context, (t + i) * angles.phi_count + p + j, &direction,
                            tile + (j * theta.count + i) * 3);
                }
        }
    }
    free(theta.harmonics);
    free(phi.harmonics);
    free(rings);
    free(tile);
}
