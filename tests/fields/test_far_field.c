/* Far fields and fields beyond the lattice, against plain sums over random sources.
 * ranks: 1 3 */
#include "support/check.h"

#include "base/parallel.h"
#include "fields/far_field.h"
#include "fields/radiator.h"
#include "fields/space.h"

typedef struct {
    SchemeKind scheme;
    int n[3];
    Complex k;
} Case;

static const Case CASES[] = {{SCHEME_EDGE, {31, 24, 27}, 0.2},
                             {SCHEME_VOXEL, {19, 5, 40}, 0.6 - 0.05 * I},
                             {SCHEME_EDGE, {2, 45, 1}, 0.5},
                             {SCHEME_VOXEL, {1, 1, 1}, 1e-4}};

static SystemInfo info_of(const Case *c)
{
    return (SystemInfo){.comm = MPI_COMM_WORLD,
                        .scheme = scheme_of(c->scheme),
                        .grid = {{0.004, -0.01, 0.002}, 1e-3, {c->n[0], c->n[1], c->n[2]}},
                        .lattice = {{-1, 0, -1}, {c->n[0], c->n[1], c->n[2]}},
                        .background = 2.25,
                        .k = c->k};
}

static Volume random_sources(Box whole, Box part)
{
    Volume p = volume_create(whole, part, 3, VALUE_COMPLEX);
    FOR_BOX (at, part)
        for (int c = 0; c < 3; c++) {
            const uint64_t key = 6 * box_offset(whole, at) + 2 * (int64_t)c;
            volume_complex(&p, at)[c] = check_random(key) - 0.4 + I * (check_random(key + 1) - 0.5);
        }
    return p;
}

static void plain_far_field(const SystemInfo *info, const Volume *p, double theta, double phi,
                            Complex f[2])
{
    const Direction direction = direction_at(theta, phi);
    Complex map[3][3];
    info->scheme->wave_map(info->k, direction.r, map);
    f[0] = f[1] = 0;
    FOR_BOX (at, p->part)
        for (int c = 0; c < 3; c++) {
            double ahead = 0;
            for (int a = 0; a < 3; a++)
                ahead += direction.r[a] * (at[a] + info->scheme->offset[c][a] +
                                           info->grid.origin[a] / info->grid.step);
            const Complex term = volume_complex(p, at)[c] * cexp(I * info->k * ahead) * info->k *
                                 info->k * info->grid.step / (4 * PI);
            f[0] += term * component_along(map[c], direction.theta);
            f[1] += term * component_along(map[c], direction.phi);
        }
}

UNIT_TEST(the_series_equals_the_plain_sum)
{
    const double theta[3] = {0, 1.234, -2.9}, phi[2] = {0.3, 4.4};
    for (int i = 0; i < COUNT_OF(CASES); i++) {
        const SystemInfo info = info_of(&CASES[i]);
        Volume all = random_sources(info.lattice, info.lattice);
        Volume own = random_sources(info.lattice, volume_slab(info.comm, info.lattice, i % 3));
        FarField *far = far_field_create(&info, &own);
        const double size = sqrt(far_field_integral(far) / (4 * PI));
        Complex f_theta[6], f_phi[6], expected[2];
        far_field_grid(far, (Angles){3, 2, theta, phi}, f_theta, f_phi);
        for (int j = 0; j < 6; j++) {
            plain_far_field(&info, &all, theta[j / 2], phi[j % 2], expected);
            assert_near(f_theta[j], expected[0], 1e-10 * size);
            assert_near(f_phi[j], expected[1], 1e-10 * size);
        }
        far_field_destroy(far);
        volume_destroy(&all);
        volume_destroy(&own);
    }
}

/* The integral of |F|^2 is -k step^2 Im(p^H T p). */
UNIT_TEST(the_integral_is_the_power_that_the_sources_give)
{
    for (SchemeKind scheme = SCHEME_EDGE; scheme <= SCHEME_VOXEL; scheme++) {
        const SystemInfo info = info_of(&(Case){scheme, {4, 3, 5}, 0.7});
        Volume p = random_sources(info.lattice, info.lattice);
        Coupling *coupling = coupling_create(info.scheme, info.k);
        Complex reaction = 0;
        FOR_BOX (to, p.part)
            FOR_BOX (from, p.part)
                for (int c = 0; c < 9; c++)
                    reaction +=
                        conj(volume_complex(&p, to)[c / 3]) * volume_complex(&p, from)[c % 3] *
                        coupling_entry(coupling, c / 3, c % 3,
                                       (int[3]){to[0] - from[0], to[1] - from[1], to[2] - from[2]});
        SystemInfo alone = info;
        alone.comm = MPI_COMM_SELF;
        FarField *far = far_field_create(&alone, &p);
        assert_near(far_field_integral(far) / (-0.7 * 1e-6 * cimag(reaction)), 1, 1e-6);
        assert_near(far_field_power(far) / far_field_integral(far), 0.75 / ETA_0, 1e-15);
        far_field_destroy(far);
        coupling_destroy(coupling);
        volume_destroy(&p);
    }
}

UNIT_TEST(the_peak_is_above_every_direction_and_survives_a_record)
{
    enum { COUNT = 240 };
    const SystemInfo info = info_of(&CASES[0]);
    Volume p = random_sources(info.lattice, volume_slab(info.comm, info.lattice, 0));
    FarField *far = far_field_create(&info, &p);
    Record *record = record_create();
    far_field_store(far, record, "far");
    FarField *loaded = far_field_load(&info, record, "far");
    FarField *twice =
        far_field_combine(2, (const FarField *[2]){far, loaded}, (Complex[2]){3 * I, -I});
    const FarPeak peak = far_field_peak(twice);

    double angles[COUNT], highest = 0;
    for (int i = 0; i < COUNT; i++)
        angles[i] = 2 * PI * i / COUNT;
    const int64_t count = (int64_t)COUNT * COUNT / 2;
    Complex *f = NEW(Complex, 2 * count);
    far_field_grid(far, (Angles){COUNT / 2, COUNT, angles, angles}, f, f + count);
    for (int64_t i = 0; i < count; i++)
        highest = fmax(highest, 4 * (abs2(f[i]) + abs2(f[count + i])));
    assert_below(highest, peak.f_squared);
    assert_below(peak.f_squared, 1.01 * highest);
    far_field_at(twice, peak.theta, peak.phi, f);
    assert_near((abs2(f[0]) + abs2(f[1])) / peak.f_squared, 1, 1e-12);
    assert_null(far_field_load(&info, record, "other"));

    free(f);
    far_field_destroy(far);
    far_field_destroy(loaded);
    far_field_destroy(twice);
    record_destroy(record);
    volume_destroy(&p);
}

UNIT_TEST(series_of_different_degrees_add_up)
{
    SystemInfo info = info_of(&CASES[0]);
    Volume p = random_sources(info.lattice, volume_slab(info.comm, info.lattice, 0));
    FarField *low = far_field_create(&info, &p);
    info.k *= 2;
    FarField *high = far_field_create(&info, &p);
    FarField *sum = far_field_combine(2, (const FarField *[2]){low, high}, (Complex[2]){I, 0});
    Complex got[2], expected[2];
    far_field_at(sum, 1, 2, got);
    far_field_at(low, 1, 2, expected);
    assert_near(got[0] / expected[0], I, 1e-9);
    far_field_destroy(low);
    far_field_destroy(high);
    far_field_destroy(sum);
    volume_destroy(&p);
}

UNIT_TEST(the_tree_agrees_with_the_scheme_beyond_the_lattice)
{
    static const double limits[] = {[SCHEME_EDGE] = 1e-2, [SCHEME_VOXEL] = 2e-4};
    for (int i = 0; i < 2; i++) {
        const SystemInfo info = info_of(&(Case){CASES[i].scheme, {20, 9, 17}, CASES[i].k / 2});
        Volume p = random_sources(info.lattice, volume_slab(info.comm, info.lattice, 2));
        Radiator *radiator = radiator_create(&info, &p);
        Coupling *coupling = coupling_create(info.scheme, info.k);
        const Site sites[2] = {{{i ? 19 : 27, 4, 7}, 0}, {{-30, 25, 9}, 2}};
        for (int j = 0; j < 2; j++) {
            const int *to = sites[j].index;
            Complex sums[2] = {radiator_at_site(radiator, &sites[j]), 0};
            FOR_BOX (at, p.part)
                for (int c = 0; c < 3; c++)
                    sums[1] +=
                        volume_complex(&p, at)[c] *
                        coupling_entry(coupling, sites[j].component, c,
                                       (int[3]){to[0] - at[0], to[1] - at[1], to[2] - at[2]});
            parallel_sum(info.comm, (double *)sums, 4);
            assert_near(sums[0] / sums[1], 1, limits[CASES[i].scheme]);
        }
        coupling_destroy(coupling);
        radiator_destroy(radiator);
        volume_destroy(&p);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_series_equals_the_plain_sum),
        cmocka_unit_test(the_integral_is_the_power_that_the_sources_give),
        cmocka_unit_test(the_peak_is_above_every_direction_and_survives_a_record),
        cmocka_unit_test(series_of_different_degrees_add_up),
        cmocka_unit_test(the_tree_agrees_with_the_scheme_beyond_the_lattice)};
    return RUN_TESTS(tests);
}
