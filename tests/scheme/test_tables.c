/* The tables against an independent prototype's values, and against the laws that they must obey.
 */
#include "support/check.h"

#include "scheme/scheme.h"

#include <petscdt.h>

typedef struct {
    int a, b, offset[3];
    Complex value;
} Known;

static void compare(SchemeKind kind, const Known *known, int count, double tolerance)
{
    Coupling *coupling = coupling_create(scheme_of(kind), 0.5);
    for (int i = 0; i < count; i++)
        assert_near(coupling_entry(coupling, known[i].a, known[i].b, known[i].offset),
                    known[i].value, tolerance);
    coupling_destroy(coupling);
}

UNIT_TEST(voxel_values)
{
    const Known known[] = {{0, 0, {0, 0, 0}, -0.30945121 - 0.00649456 * I},
                           {0, 0, {1, 0, 0}, 0.14992075 - 0.00633364 * I},
                           {1, 1, {1, 0, 0}, -0.05824396 - 0.00617415 * I},
                           {0, 1, {1, 1, 0}, 0.04856073 - 0.00015665 * I},
                           {0, 1, {1, 1, 1}, 0.01793819 - 0.00015385 * I},
                           {2, 1, {1, -1, 1}, -0.01793819 + 0.00015385 * I},
                           {0, 0, {5, 0, 0}, 0.00086535 - 0.00324373 * I}};
    compare(SCHEME_VOXEL, known, COUNT_OF(known), 2e-8);
    Coupling *coupling = coupling_create(scheme_of(SCHEME_VOXEL), 1e-7);
    assert_near(coupling_entry(coupling, 2, 2, (int[3]){0}), -1.0 / 3, 1e-12);
    coupling_destroy(coupling);
}

UNIT_TEST(edge_values)
{
    const Known known[] = {{0, 0, {0, 0, 0}, -0.2922333 - 0.0066315 * I},
                           {0, 0, {1, 0, 0}, 0.1428861 - 0.0064668 * I},
                           {0, 0, {0, 1, 0}, -0.0528632 - 0.0063045 * I},
                           {0, 1, {0, 0, 0}, -0.1412202 + 0.0000412 * I},
                           {0, 1, {2, 1, 0}, 0.0061644 - 0.0001846 * I},
                           {0, 0, {5, 0, 0}, 0.0011071 - 0.0033072 * I}};
    compare(SCHEME_EDGE, known, COUNT_OF(known), 1e-6);
}

static const int offsets[][3] = {{0, 0, 0},  {1, -2, 3}, {5, 5, 4},    {6, 0, 1}, {15, 2, -1},
                                 {16, 0, 0}, {9, 17, 5}, {-30, 8, 21}, {2, 1, 50}};

/* -Im T is (k^3 / 16 pi^2) times the integral over directions of the waves that the scheme
 * radiates. Energy balances only as well as this holds. */
static double radiated(const Scheme *scheme, double k, int a, int b, const int offset[3])
{
    enum { RINGS = 40 };
    PetscReal cosines[RINGS], weights[RINGS];
    assert_int_equal(PetscDTGaussQuadrature(RINGS, -1, 1, cosines, weights), 0);
    double sum = 0;
    for (int ring = 0; ring < RINGS; ring++)
        for (int turn = 0; turn < 2 * RINGS; turn++) {
            const double sine = sqrt(1 - cosines[ring] * cosines[ring]), phi = PI * turn / RINGS;
            const double r[3] = {sine * cos(phi), sine * sin(phi), cosines[ring]};
            Complex map[3][3];
            scheme->wave_map(k, r, map);
            double phase = 0, product = 0;
            for (int i = 0; i < 3; i++) {
                phase += k * r[i] * (offset[i] + scheme->offset[a][i] - scheme->offset[b][i]);
                for (int j = 0; j < 3; j++)
                    product += creal(map[a][i] * map[b][j]) * ((i == j) - r[i] * r[j]);
            }
            sum += weights[ring] * PI / RINGS * product * cos(phase);
        }
    return k * k * k / (16 * PI * PI) * sum;
}

UNIT_TEST(radiation_matches_the_far_field)
{
    const double wavenumbers[] = {1e-4, 0.05, 0.6};
    for (SchemeKind kind = SCHEME_EDGE; kind <= SCHEME_VOXEL; kind++)
        for (int w = 0; w < COUNT_OF(wavenumbers); w++) {
            const double k = wavenumbers[w];
            Coupling *coupling = coupling_create(scheme_of(kind), k);
            for (int o = 0; o < COUNT_OF(offsets); o++) {
                const int a = o % 3, b = o / 2 % 3;
                assert_near(-cimag(coupling_entry(coupling, a, b, offsets[o])),
                            radiated(scheme_of(kind), k, a, b, offsets[o]),
                            2e-6 * k * k * k / (6 * PI));
            }
            coupling_destroy(coupling);
        }
}

/* The flux T p + p has no divergence at any node, in the near tables, the far ones and the seam.
 * What is left is a ripple of order k^4 along the axes, from the kink of A at the zone's boundary,
 * which the far form leaves out. */
UNIT_TEST(edge_conserves_charge)
{
    const Complex wavenumbers[] = {1e-4, 0.01, 0.2, 0.5, 0.4 - 0.3 * I, 2 * PI / 70};
    for (int w = 0; w < COUNT_OF(wavenumbers); w++) {
        Coupling *coupling = coupling_create(scheme_of(SCHEME_EDGE), wavenumbers[w]);
        FOR_BOX (n, ((Box){{-1, 0, 0}, {40, 20, 3}})) {
            Complex divergence = n[1] || n[2] ? 0 : (n[0] == 0) - (n[0] == 1);
            for (int a = 0; a < 3; a++) {
                int behind[3] = {n[0], n[1], n[2]};
                behind[a]--;
                divergence +=
                    coupling_entry(coupling, a, 0, n) - coupling_entry(coupling, a, 0, behind);
            }
            assert_near(divergence, 0, 1e-10 + 2e-5 * pow(cabs(wavenumbers[w]), 4));
        }
        coupling_destroy(coupling);
    }
}

/* With enough loss the defining spectrum is smooth, and a plain sum over it is the table. */
UNIT_TEST(edge_equals_its_spectrum_in_a_lossy_background)
{
    enum { PERIOD = 96 };
    const Complex k = 0.5 - 0.25 * I;
    const int n[3] = {18, 3, 2};
    Complex near = 0, far = 0;
    FOR_BOX (m, ((Box){.n = {PERIOD / 2, PERIOD / 2, PERIOD / 2}})) {
        double squared = 0, lattice[3], phase = 1;
        for (int a = 0; a < 3; a++) {
            const double kappa = 2 * PI * (m[a] + 0.5) / PERIOD;
            squared += kappa * kappa;
            lattice[a] = 2 - 2 * cos(kappa);
            phase *= cos(kappa * n[a]);
        }
        const double all = lattice[0] + lattice[1] + lattice[2];
        const double b = (1 - exp(-pow(squared / 2.25, 2))) * (1 / all - 1 / squared);
        const Complex g = 1 / (squared - k * k);
        const Complex yy = k * k * (g + b) - lattice[1] * (squared * g + k * k * b) / all;
        near += yy * 8 / pow(PERIOD, 3);
        far += phase * yy * 8 / pow(PERIOD, 3);
    }
    Coupling *coupling = coupling_create(scheme_of(SCHEME_EDGE), k);
    assert_near(coupling_entry(coupling, 1, 1, (int[3]){0}), near, 1e-6);
    assert_near(coupling_entry(coupling, 1, 1, n), far, 2e-8);
    coupling_destroy(coupling);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(voxel_values), cmocka_unit_test(edge_values),
        cmocka_unit_test(radiation_matches_the_far_field), cmocka_unit_test(edge_conserves_charge),
        cmocka_unit_test(edge_equals_its_spectrum_in_a_lossy_background)};
    return RUN_TESTS(tests);
}
