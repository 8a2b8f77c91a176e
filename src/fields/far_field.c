/* F = k^2 step / (4 pi) map^T S, where S = sum of p exp(+j k r.x) over the sites. About the
 * lattice's centre S has no harmonics above kR and a margin, so it is summed for that many
 * directions only. */
#include "fields/far_field.h"

#include "base/alloc.h"
#include "base/parallel.h"
#include "fields/cloud.h"
#include "fields/space.h"
#include "fields/sphere_series.h"
#include "fields/weights.h"

#include <cblas.h>
#include <string.h>

/* Well below the 1e-9 that is wanted, because the terms of a small loop's sum nearly cancel. */
static const double TOLERANCE = 1e-13;

struct FarField {
    SystemInfo info;
    double centre[3]; /* in cells */
    SphereSeries sum;
};

static FarField *create_empty(const SystemInfo *info)
{
    FarField *far = NEW(FarField, 1);
    far->info = *info;
    for (int a = 0; a < 3; a++)
        far->centre[a] = info->lattice.lo[a] + info->lattice.n[a] / 2.0;
    return far;
}

/* exp(j k slope (x - centre)) at the cloud's nodes along an axis. */
static void fill_phases(const FarField *far, const Cloud *cloud, int axis, double slope,
                        Complex *phases)
{
    for (int i = 0; i < cloud->n[axis]; i++)
        phases[i] = cexp(I * far->info.k * slope * (cloud->at[axis][i] - far->centre[axis]));
}

/* Adds to every third sample. A ring of one theta shares the sum along z. */
static void add_cloud(const FarField *far, const Cloud *cloud, Complex *samples)
{
    const int n = far->sum.n, nx = cloud->n[0], ny = cloud->n[1], nz = cloud->n[2];
    const Complex one = 1, zero = 0;
    Complex *phases = NEW(Complex, max_int(nx, nz)), *y_phases = NEW(Complex, (int64_t)n * ny);
    Complex *sheet = NEW(Complex, (int64_t)nx * ny), *rows = NEW(Complex, (int64_t)n * nx);
    for (int i = 0; i < n / 2; i++) {
        const double theta = sphere_series_theta(&far->sum, i);
        fill_phases(far, cloud, 2, cos(theta), phases);
        cblas_zgemm(CblasRowMajor, CblasNoTrans, CblasTrans, 1, nx * ny, nz, &one, phases, nz,
                    cloud->values, nz, &zero, sheet, nx * ny);
        for (int j = 0; j < n; j++)
            fill_phases(far, cloud, 1, sin(theta) * sin(sphere_series_phi(&far->sum, j)),
                        y_phases + (int64_t)j * ny);
        cblas_zgemm(CblasRowMajor, CblasNoTrans, CblasTrans, n, nx, ny, &one, y_phases, ny, sheet,
                    ny, &zero, rows, nx);
        /* phi and -phi share their phases along x. */
        for (int64_t j = 0; j <= n / 2; j++) {
            fill_phases(far, cloud, 0, sin(theta) * cos(sphere_series_phi(&far->sum, (int)j)),
                        phases);
            const int64_t pair[2] = {j, (n - j) % n};
            for (int side = 0; side < (pair[0] == pair[1] ? 1 : 2); side++)
                for (int x = 0; x < nx; x++)
                    samples[((int64_t)i * n + pair[side]) * 3] +=
                        phases[x] * rows[pair[side] * nx + x];
        }
    }
    free(phases);
    free(y_phases);
    free(sheet);
    free(rows);
}

static void add_volume(const FarField *far, const Volume *p, Complex *samples)
{
    int nodes[3];
    for (int a = 0; a < 3; a++)
        nodes[a] = band_limit(cabs(far->info.k) * p->part.n[a] / 2, TOLERANCE);
    for (int c = 0; c < 3; c++) {
        Cloud cloud = cloud_gather(p, c, far->info.scheme->offset[c], p->part, nodes);
        if (cloud.values)
            add_cloud(far, &cloud, samples + c);
        cloud_destroy(&cloud);
    }
}

FarField *far_field_create_with(const SystemInfo *info, const Volume *p, int count,
                                const Volume *impressed)
{
    FarField *far = create_empty(info);
    double radius = reach_of(info->lattice, far->centre);
    for (int i = 0; i < count; i++)
        radius = fmax(radius, reach_of(impressed[i].part, far->centre));
    far->sum = sphere_series_create(band_limit(cabs(info->k) * radius, TOLERANCE));

    const int64_t sample_count = sphere_series_size(&far->sum) / 2;
    Complex *samples = NEW(Complex, sample_count);
    add_volume(far, p, samples);
    for (int i = 0; i < count; i++)
        if (i % parallel_size(info->comm) == parallel_rank(info->comm))
            add_volume(far, &impressed[i], samples);
    parallel_sum(info->comm, (double *)samples, 2 * sample_count);
    sphere_series_fit(&far->sum, samples);
    free(samples);
    return far;
}

FarField *far_field_create(const SystemInfo *info, const Volume *p)
{
    return far_field_create_with(info, p, 0, NULL);
}

void far_field_destroy(FarField *far)
{
    if (!far)
        return;
    sphere_series_destroy(&far->sum);
    free(far);
}

FarField *far_field_combine(int count, const FarField *const *terms, const Complex *weights)
{
    FarField *far = create_empty(&terms[0]->info);
    int most = 0;
    for (int term = 0; term < count; term++)
        most = max_int(most, terms[term]->sum.n);
    far->sum = sphere_series_create(most / 2 - 1);
    for (int term = 0; term < count; term++)
        sphere_series_add(&far->sum, weights[term], &terms[term]->sum);
    return far;
}

void far_field_store(const FarField *far, Record *record, const char *path)
{
    const int64_t shape[3] = {3, far->sum.n, far->sum.n};
    record_array(record, path, "V/m", 0, VALUE_COMPLEX, 3, shape, far->sum.coefficients);
}

FarField *far_field_load(const SystemInfo *info, const Record *record, const char *path)
{
    const Entry *entry = record_find(record, path);
    if (!entry || entry->kind != ENTRY_ARRAY || entry->type != VALUE_COMPLEX || entry->rank != 3 ||
        entry->shape[0] != 3 || entry->shape[1] != entry->shape[2] || entry->shape[1] < 2 ||
        entry->shape[1] % 2)
        return NULL;
    FarField *far = create_empty(info);
    far->sum = sphere_series_create((int)entry->shape[1] / 2 - 1);
    memcpy(far->sum.coefficients, entry->data, entry_bytes(entry));
    return far;
}

typedef struct {
    const SystemInfo *info;
    double centre[3]; /* in cells, from the origin */
    Complex *f_theta, *f_phi;
} Projection;

static Projection projection_of(const FarField *far, Complex *f_theta, Complex *f_phi)
{
    const Grid *grid = &far->info.grid;
    Projection projection = {.info = &far->info, .f_theta = f_theta, .f_phi = f_phi};
    for (int a = 0; a < 3; a++)
        projection.centre[a] = far->centre[a] + grid->origin[a] / grid->step;
    return projection;
}

static void project(void *context, int64_t place, const Direction *direction, const Complex sum[3])
{
    const Projection *projection = context;
    const Complex k = projection->info->k;
    Complex map[3][3], mapped[3];
    projection->info->scheme->wave_map(k, direction->r, map);
    double ahead = 0;
    for (int a = 0; a < 3; a++) {
        mapped[a] = map[0][a] * sum[0] + map[1][a] * sum[1] + map[2][a] * sum[2];
        ahead += direction->r[a] * projection->centre[a];
    }
    const Complex factor = k * k * projection->info->grid.step / (4 * PI) * cexp(I * k * ahead);
    projection->f_theta[place] = factor * component_along(mapped, direction->theta);
    projection->f_phi[place] = factor * component_along(mapped, direction->phi);
}

void far_field_grid(const FarField *far, Angles angles, Complex *f_theta, Complex *f_phi)
{
    Projection projection = projection_of(far, f_theta, f_phi);
    sphere_series_visit(&far->sum, angles, project, &projection);
}

void far_field_at(const FarField *far, double theta, double phi, Complex f[2])
{
    far_field_grid(far, (Angles){1, 1, &theta, &phi}, &f[0], &f[1]);
}

int far_field_degree(const FarField *far)
{
    /* In a lossy background the centre's phase is a gain that depends on the direction. The unit
     * vectors and the scheme's map take a few harmonics more. */
    const Projection projection = projection_of(far, NULL, NULL);
    const double gain = fabs(cimag(far->info.k)) * norm_of(projection.centre);
    return far->sum.n / 2 + band_limit(fmin(gain, 400), TOLERANCE) + 2;
}

double far_field_power(const FarField *far)
{
    return far_field_integral(far) * field_admittance(&far->info) / 2;
}
