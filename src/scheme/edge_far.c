#include "scheme/edge_far.h"

#include "base/alloc.h"
#include "scheme/schemes.h"

enum {
    ORDERS = 5,               /* n < ORDERS; the next term is 2e-9 at ten cells a wavelength */
    DEGREES = 2 * ORDERS - 1, /* l / 2 < DEGREES */
    E2_POWERS = 5,
    E3_POWERS = 3,
    MOST_SHELLS = 1 << 17
};

/* A function on the unit sphere with the cube's symmetry: the sum of c[i][j] e2^i e3^j, where
 * e2 = x^2 y^2 + y^2 z^2 + z^2 x^2 and e3 = x^2 y^2 z^2. Only terms with 2i + 3j < DEGREES occur.
 */
typedef struct {
    double c[E2_POWERS][E3_POWERS];
} Cubic;

/* NOLINTBEGIN(bugprone-macro-parentheses) */
#define FOR_TERMS(i, j)                                                                            \
    for (int j = 0; (j) < E3_POWERS; (j)++)                                                        \
        for (int i = 0; 2 * (i) + 3 * (j) < DEGREES; (i)++)
/* NOLINTEND(bugprone-macro-parentheses) */

/* All that depends on the distance alone. */
typedef struct {
    int64_t squared;
    Complex g, c[E2_POWERS][E3_POWERS];
} Shell;

struct EdgeFar {
    Complex k;
    Cubic harmonics[ORDERS][DEGREES];
    Shell *shells; /* by the squared distance, modulo the count */
    int64_t shell_count;
};

static void add_product(Cubic *sum, double scale, const Cubic *first, const Cubic *second)
{
    FOR_TERMS (i, j)
        FOR_TERMS (m, n)
            if (2 * (i + m) + 3 * (j + n) < DEGREES)
                sum->c[i + m][j + n] += scale * first->c[i][j] * second->c[m][n];
}

/* (The sphere's Laplacian + shift) f / divisor. */
static Cubic shifted_laplacian(const Cubic *f, double shift, double divisor)
{
    Cubic out = {0};
    FOR_TERMS (i, j) {
        const double c = f->c[i][j] / divisor, degree = 4 * i + 6 * j;
        out.c[i][j] += c * (shift - degree * (degree + 1));
        if (i > 0)
            out.c[i - 1][j] += c * i * (4 * i + 16 * j);
        if (i > 1)
            out.c[i - 2][j + 1] += c * 12 * i * (i - 1);
        if (j > 0)
            out.c[i + 1][j - 1] += c * j * (4 * j - 2);
    }
    return out;
}

/* The part of f of degree 2 * wanted: the Laplacian's other eigenvalues are removed one by one. */
static Cubic harmonic_part(Cubic f, int wanted, int highest)
{
    for (int other = 0; other <= highest; other++) {
        const double eigenvalue = 2 * other * (2 * other + 1);
        if (other != wanted)
            f = shifted_laplacian(&f, eigenvalue, eigenvalue - 2 * wanted * (2 * wanted + 1));
    }
    return f;
}

/* 1 / w is the sum over m of 2 (-kappa^2)^m p[m + 1] / (2m + 2)!, where p[m] = x^2m + y^2m + z^2m.
 */
static void expand_w(Cubic harmonics[ORDERS][DEGREES])
{
    const Cubic e2 = {.c[1][0] = 1}, e3 = {.c[0][1] = 1};
    Cubic p[ORDERS + 1] = {{.c[0][0] = 3}, {.c[0][0] = 1}, {.c[0][0] = 1, .c[1][0] = -2}};
    for (int m = 3; m <= ORDERS; m++) {
        p[m] = p[m - 1];
        add_product(&p[m], -1, &e2, &p[m - 2]);
        add_product(&p[m], 1, &e3, &p[m - 3]);
    }
    Cubic w[ORDERS] = {{.c[0][0] = 1}};
    for (int n = 0; n < ORDERS; n++) {
        double factor = 1;
        for (int m = 1; m <= n; m++) {
            factor /= -(2 * m + 1) * (2 * m + 2);
            add_product(&w[n], -factor, &p[m + 1], &w[n - m]);
        }
        for (int half = 0; half <= 2 * n; half++)
            harmonics[n][half] = harmonic_part(w[n], half, 2 * n);
    }
}

EdgeFar *edge_far_create(Complex k)
{
    EdgeFar *far = NEW(EdgeFar, 1);
    far->k = k;
    expand_w(far->harmonics);
    return far;
}

void edge_far_destroy(EdgeFar *far)
{
    if (far)
        free(far->shells);
    free(far);
}

/* The sum of a spherical Bessel series from the term `t` on: of j_l for order l, and of -y_l for
 * order -l - 1. */
static Complex series_tail(Complex term, int t, int order, Complex x)
{
    Complex sum = 0;
    for (; abs2(term) > 1e-36 * abs2(sum); t++) {
        sum += term;
        term *= x * x * (-0.5 / ((t + 1) * (2 * order + 2 * t + 3)));
    }
    return sum;
}

/* radial[l / 2][n] is -j h_l(x) without its powers of x below -2n - 1. */
static void radial_functions(Complex x, Complex radial[DEGREES][ORDERS])
{
    const bool small = abs2(x) < 9; /* where subtracting those powers would leave only rounding */
    const Complex inverse = 1 / x;
    Complex whole = cexp(-I * x) * inverse, before = -I * whole;
    Complex first_y = inverse, first_j = 1;
    for (int l = 0; l < 2 * DEGREES - 1; l++) {
        if (l % 2 == 0) {
            Complex terms[DEGREES], term = first_y, sum = whole;
            for (int t = 0; t < l / 2; t++) {
                terms[t] = term;
                sum -= term;
                term *= x * x * (-0.5 / ((t + 1) * (2 * t + 1 - 2 * l)));
            }
            if (small)
                sum = series_tail(term, l / 2, -l - 1, x) - I * series_tail(first_j, 0, l, x);
            for (int n = 0; n < ORDERS; n++) {
                radial[l / 2][n] = sum;
                sum += n < l / 2 ? terms[l / 2 - n - 1] : 0;
            }
        }
        const Complex next = (2 * l + 1) * inverse * whole - before;
        before = whole;
        whole = next;
        first_y *= (2 * l + 1) * inverse;
        first_j *= x / (2 * l + 3);
    }
}

static void fill_shell(const EdgeFar *far, int64_t squared, Shell *shell)
{
    const double distance = sqrt((double)squared);
    *shell = (Shell){.squared = squared, .g = green(far->k, distance)};
    Complex radial[DEGREES][ORDERS], scale = far->k / (4 * PI);
    radial_functions(far->k * distance, radial);
    for (int n = 0; n < ORDERS; n++) {
        for (int half = 0; half <= 2 * n; half++) {
            const Complex factor = (half % 2 ? -scale : scale) * radial[half][n];
            FOR_TERMS (i, j)
                shell->c[i][j] += factor * far->harmonics[n][half].c[i][j];
        }
        scale *= far->k * far->k;
    }
}

static const Shell *shell_at(EdgeFar *far, int64_t squared)
{
    if (squared >= far->shell_count && far->shell_count < MOST_SHELLS) {
        free(far->shells);
        for (far->shell_count = 2048;
             far->shell_count <= squared && far->shell_count < MOST_SHELLS;)
            far->shell_count *= 4;
        far->shells = NEW(Shell, far->shell_count);
    }
    Shell *shell = &far->shells[squared & (far->shell_count - 1)];
    if (shell->squared != squared)
        fill_shell(far, squared, shell);
    return shell;
}

void edge_far_at(EdgeFar *far, const int offset[3], Complex *a, Complex *b)
{
    const double x = (double)offset[0] * offset[0], y = (double)offset[1] * offset[1],
                 z = (double)offset[2] * offset[2], inverse = 1 / (x + y + z);
    const double e2 = (x * y + y * z + z * x) * inverse * inverse;
    const double e3 = x * y * z * inverse * inverse * inverse;
    const Shell *shell = shell_at(far, (int64_t)(x + y + z));
    Complex sum = 0;
    for (int j = E3_POWERS - 1; j >= 0; j--) {
        Complex row = 0;
        for (int i = (DEGREES - 1 - 3 * j) / 2; i >= 0; i--)
            row = row * e2 + shell->c[i][j];
        sum = sum * e3 + row;
    }
    *a = shell->g;
    *b = sum;
}
