/* The edge scheme: unknowns on the voxels' edges, and T = k^2 A I - d d^H B, where in the spectrum
 *
 *     A = 1 / (kappa^2 - k^2) + b        B = (1 + k^2 A) / |d|^2
 *     b = (1 - exp(-(kappa / 1.5)^4)) (1 / |d|^2 - 1 / kappa^2)
 *
 * This file has the tables near the source, and edge_far.c the rest. */
#include "base/alloc.h"
#include "scheme/edge_far.h"
#include "scheme/schemes.h"

enum {
    NEAR = EDGE_FAR_FROM,
    /* The Green's function is cut off smoothly, over 14 cells either side of CUT_OFF, which lies
     * that far beyond the near cube's corner. Its periodic images then stay out of the cube. */
    CUT_OFF = 40,
    PERIOD = 70,
    SAMPLES = PERIOD / 2 + 1
};

typedef struct {
    Complex k;
    EdgeFar *far;
    Complex a[NEAR][NEAR][NEAR], b[NEAR][NEAR][NEAR];
} Tables;

/* Applies a real matrix of NEAR rows along each axis of a cube. Each pass contracts the slowest
 * axis and makes it the fastest. Real and imaginary parts never mix, which keeps the small
 * imaginary parts of a low frequency exact. */
static void transform_cube(const double *matrix, int size, const Complex *in, Complex *out)
{
    Complex *passes[3] = {NEW(Complex, (int64_t)size * size * NEAR),
                          NEW(Complex, (int64_t)size * NEAR * NEAR), out};
    int rest = size * size;
    for (int pass = 0; pass < 3; pass++) {
        for (int r = 0; r < rest; r++) {
            Complex sums[NEAR] = {0};
            for (int from = 0; from < size; from++)
                for (int to = 0; to < NEAR; to++)
                    sums[to] += matrix[from * NEAR + to] * in[from * rest + r];
            for (int to = 0; to < NEAR; to++)
                passes[pass][r * NEAR + to] = sums[to];
        }
        in = passes[pass];
        rest = rest / size * NEAR;
    }
    free(passes[0]);
    free(passes[1]);
}

static Complex cut_off_green(Complex k, double kappa)
{
    const Complex gap = kappa * kappa - k * k;
    const double shift = 1e-5;
    /* The pole cancels, but rounding does not. */
    if (cabs(kappa - k) < shift / 2)
        return (cut_off_green(k, kappa + shift) + cut_off_green(k, fabs(kappa - shift))) / 2;
    const Complex edge = cos(kappa * CUT_OFF) + I * k * CUT_OFF * sinc(kappa * CUT_OFF);
    return (1 - cexp(-gap / 0.49 - I * k * CUT_OFF) * edge) / gap;
}

static Complex spectrum_of_a(Complex k, int x, int y, int z)
{
    const double unit = 2 * PI / PERIOD, squared = unit * unit * (x * x + y * y + z * z);
    const double lattice = 6 - 2 * (cos(unit * x) + cos(unit * y) + cos(unit * z));
    const double onset = -expm1(-squared * squared / (1.5 * 1.5 * 1.5 * 1.5));
    return cut_off_green(k, sqrt(squared)) +
           (squared > 0 ? onset * (1 / lattice - 1 / squared) : 0);
}

static void fill_a(Tables *tables)
{
    Complex(*spectrum)[SAMPLES][SAMPLES] = alloc_zeroed(SAMPLES, sizeof *spectrum);
    for (int x = 0; x < SAMPLES; x++)
        for (int y = 0; y <= x; y++)
            for (int z = 0; z <= y; z++)
                spectrum[x][y][z] = spectrum[x][z][y] = spectrum[y][x][z] = spectrum[y][z][x] =
                    spectrum[z][x][y] = spectrum[z][y][x] = spectrum_of_a(tables->k, x, y, z);
    double cosines[SAMPLES][NEAR];
    for (int s = 0; s < SAMPLES; s++)
        for (int n = 0; n < NEAR; n++)
            cosines[s][n] = (s % (SAMPLES - 1) ? 2.0 : 1.0) / PERIOD * cos(2 * PI * s * n / PERIOD);
    transform_cube(&cosines[0][0], SAMPLES, &spectrum[0][0][0], &tables->a[0][0][0]);
    free(spectrum);
    if (cimag(tables->k) != 0)
        return;
    /* Without loss the imaginary part is the Green's function's own. Radiation rests on it, and at
     * a low frequency on its variation alone, so it is set exactly. */
    const double k = creal(tables->k);
    FOR_BOX (n, ((Box){.n = {NEAR, NEAR, NEAR}})) {
        const double distance = sqrt(n[0] * n[0] + n[1] * n[1] + n[2] * n[2]);
        Complex *a = &tables->a[n[0]][n[1]][n[2]];
        *a = CMPLX(creal(*a), -(distance > 0 ? sin(k * distance) / distance : k) / (4 * PI));
    }
}

/* B solves the lattice's Poisson equation |d|^2 B = delta + k^2 A, which is what conserves charge.
 * Solving it on the near cube, with the far form on the boundary, leaves no seam. */
static void fill_b(Tables *tables)
{
    const Box cube = {.n = {NEAR, NEAR, NEAR}};
    FOR_BOX (n, cube) {
        Complex source = tables->k * tables->k * tables->a[n[0]][n[1]][n[2]];
        for (int axis = 0; axis < 3; axis++) {
            int beyond[3] = {n[0], n[1], n[2]};
            Complex a, b = 0;
            if (++beyond[axis] == NEAR)
                edge_far_at(tables->far, beyond, &a, &b);
            source += b;
        }
        tables->b[n[0]][n[1]][n[2]] = source;
    }
    tables->b[0][0][0] += 1;

    double to_modes[NEAR][NEAR], from_modes[NEAR][NEAR], eigenvalues[NEAR];
    for (int m = 0; m < NEAR; m++) {
        const double angle = (m + 0.5) * PI / NEAR;
        eigenvalues[m] = 2 - 2 * cos(angle);
        for (int n = 0; n < NEAR; n++) {
            from_modes[m][n] = cos(angle * n);
            to_modes[n][m] = (n > 0 ? 2.0 : 1.0) / NEAR * from_modes[m][n];
        }
    }
    Complex *b = &tables->b[0][0][0];
    transform_cube(&to_modes[0][0], NEAR, b, b);
    FOR_BOX (m, cube)
        tables->b[m[0]][m[1]][m[2]] /= eigenvalues[m[0]] + eigenvalues[m[1]] + eigenvalues[m[2]];
    transform_cube(&from_modes[0][0], NEAR, b, b);
}

static void *tables_create(Complex k)
{
    Tables *tables = NEW(Tables, 1);
    tables->k = k;
    tables->far = edge_far_create(k);
    fill_a(tables);
    fill_b(tables);
    return tables;
}

static void tables_at(void *context, const int n[3], Complex *values)
{
    Tables *tables = context;
    if (n[0] < NEAR && n[1] < NEAR && n[2] < NEAR) {
        values[0] = tables->a[n[0]][n[1]][n[2]];
        values[1] = tables->b[n[0]][n[1]][n[2]];
    } else {
        edge_far_at(tables->far, n, &values[0], &values[1]);
    }
    values[0] *= tables->k * tables->k;
}

static void tables_destroy(void *context)
{
    Tables *tables = context;
    edge_far_destroy(tables->far);
    free(tables);
}

/* On the lattice a wave is transverse to s, with s_c = sin(k r_c / 2), rather than to its direction
 * r. This is the least rotation that takes r to s. */
static void wave_map(Complex k, const double r[3], Complex map[3][3])
{
    Complex s[3], squared = 0, along = 0;
    for (int c = 0; c < 3; c++) {
        s[c] = r[c] * sinc(k * r[c] / 2);
        squared += s[c] * s[c];
    }
    const Complex inverse = 1 / csqrt(squared);
    for (int c = 0; c < 3; c++) {
        s[c] *= inverse;
        along += s[c] * r[c];
    }
    const Complex scale = 1 / (1 + along);
    for (int a = 0; a < 3; a++)
        for (int b = 0; b < 3; b++)
            map[a][b] = (a == b) + 2 * s[a] * r[b] - (r[a] + s[a]) * (r[b] + s[b]) * scale;
}

const Scheme edge_scheme = {.name = "edge",
                            .offset = {{0.5, 0, 0}, {0, 0.5, 0}, {0, 0, 0.5}},
                            .on_edges = true,
                            .form = KERNEL_POTENTIAL,
                            .wave_map = wave_map,
                            .tables_create = tables_create,
                            .tables_at = tables_at,
                            .tables_destroy = tables_destroy};
