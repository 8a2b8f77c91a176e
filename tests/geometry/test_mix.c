/* Fractions and normals against closed forms, sampling and finite differences. */
#include "geometry/quadric.h"
#include "support/bodies.h"
#include "support/check.h"

#include <math.h>

static const double ORIGIN[3] = {0}, VOXELS[3] = {0.5, 0.5, 0.5}, EDGES[3] = {0.5, 0, 0};
static const double ASKEW[3] = {0.137, -0.291, 0.402}, TILTED[3] = {23, -41, 67};

static double cap_volume(double a, double b, double c, double floor)
{
    return PI * a * b * c * (1 - floor) * (1 - floor) * (2 + floor) / 3;
}

static Shape *sample_shape(int which, double s, double *volume)
{
    const double e = 0.6, angle = 63 * DEGREE, to_rim = s / sin(angle);
    const double a = to_rim * (1 - e * cos(angle)) / (1 - e * e), b = 0.8 * a;
    switch (which) {
    case 0:
        *volume = cap_volume(s, s, s, -1);
        return shape_sphere(s, PI);
    case 1:
        *volume = cap_volume(s, s, s, 0);
        return shape_sphere(s, PI / 2);
    case 2:
        *volume = cap_volume(s, s, s, -0.5);
        return shape_sphere(s, 120 * DEGREE);
    case 3:
        *volume = 0.75 * s * s * s;
        return shape_cuboid(AT(s, 1.5 * s, 0.5 * s));
    case 4:
        *volume = PI * s * s * s;
        return shape_cylinder(s, s);
    case 5:
        *volume = cap_volume(s, 0.02 * s, 0.6 * s, -1);
        return shape_ellipsoid(AT(s, 0.02 * s, 0.6 * s));
    case 6:
        *volume = PI * 2e-4 * s * s * s;
        return shape_cylinder(0.01 * s, 2 * s);
    default:
        *volume = cap_volume(b, b, a, (s / tan(angle) - a * e) / a);
        return shape_lens(2 * s, angle, e);
    }
}

enum { SAMPLE_SHAPES = 8 };

UNIT_TEST(every_shape_keeps_its_volume_at_any_size_and_place)
{
    const double sizes[] = {0.05, 0.5, 1, 2.5, 5, 7.3};
    const double *const turns[] = {NULL, AT(90, 0, 90), AT(45, 0, 0), AT(1e-7, 0, 0), TILTED};
    const Box cases = {.n = {SAMPLE_SHAPES, COUNT_OF(sizes), 2 * COUNT_OF(turns)}};
    FOR_BOX (at, cases) {
        double volume;
        Bodies bodies = {.reach = 2 + (int)(1.6 * sizes[at[1]])};
        bodies_add(&bodies, sample_shape(at[0], sizes[at[1]], &volume), at[2] % 2 ? ASKEW : ORIGIN,
                   turns[at[2] / 2]);
        bodies_rasterise(&bodies);
        const double *const offsets[] = {VOXELS, EDGES, ORIGIN};
        for (int o = 0; o < COUNT_OF(offsets); o++)
            assert_near(bodies_volume(&bodies, 0, offsets[o]), volume, 1e-8 * volume + 1e-10);
        bodies_release(&bodies);
    }
}

UNIT_TEST(a_huge_sphere_is_nearly_a_plane)
{
    const double radius = 1e4;
    Bodies bodies = {.reach = 2};
    bodies_add(&bodies, shape_sphere(radius, PI), AT(0, 0, 0.2 - radius), NULL);
    bodies_rasterise(&bodies);
    for (int x = 0; x < 40; x += 3)
        assert_near(bodies_fraction(&bodies, 0, AT(x, 0, 0), NULL),
                    0.7 - (x * x + 1.0 / 6) / (2 * radius) - pow(x, 4) / (8 * pow(radius, 3)),
                    2e-9);
    bodies_release(&bodies);
}

static void random_place(uint64_t key, double reach, double place[3])
{
    for (int a = 0; a < 3; a++)
        place[a] = reach * (2 * check_random(3 * key + a) - 1);
}

UNIT_TEST(the_gradient_is_the_slope_of_the_fraction)
{
    for (int which = 0; which < SAMPLE_SHAPES; which++) {
        double volume;
        Bodies bodies = {.reach = 8};
        bodies_add(&bodies, sample_shape(which, 3.1, &volume), ASKEW, TILTED);
        bodies_rasterise(&bodies);
        for (int trial = 0; trial < 300; trial++) {
            double place[3], gradient[3];
            random_place(trial, 3, place);
            bodies_fraction(&bodies, 0, place, gradient);
            const int a = trial % 3;
            place[a] += 1e-5;
            const double after = bodies_fraction(&bodies, 0, place, NULL);
            place[a] -= 2e-5;
            assert_near(gradient[a], (after - bodies_fraction(&bodies, 0, place, NULL)) / 2e-5,
                        1e-5);
        }
        bodies_release(&bodies);
    }
}

static double sampled_fraction(const Bodies *bodies, int32_t region, const double place[3])
{
    enum { SAMPLES = 40000 };
    const double strides[3] = {0.8191725133961645, 0.6710436067037893, 0.5497004779019703};
    int hits = 0;
    for (int s = 0; s < SAMPLES; s++) {
        double point[3];
        for (int a = 0; a < 3; a++)
            point[a] = place[a] + fmod(0.5 + s * strides[a], 1) - 0.5;
        hits += bodies_region_at(bodies, point) == region;
    }
    return (double)hits / SAMPLES;
}

UNIT_TEST(overlapping_shapes_agree_with_sampling)
{
    Bodies bodies = {.reach = 8};
    bodies_add(&bodies, shape_sphere(4, PI), ASKEW, NULL);
    bodies_add(&bodies, shape_cylinder(2, 9), AT(2, 0, 0), TILTED);
    bodies_add(&bodies, shape_cuboid(AT(3, 4, 5)), AT(-1, 2, 0), TILTED);
    bodies_add(&bodies, shape_ellipsoid(AT(1, 2, 3)), AT(0, 0, 2), TILTED);
    bodies_rasterise(&bodies);
    int crowded = 0;
    for (int trial = 0; crowded < 25; trial++) {
        double place[3];
        random_place(trial, 4, place);
        Mix mix;
        raster_mix(bodies.raster, AT(place[0] + 8, place[1] + 8, place[2] + 8), &mix);
        crowded += mix.count > 2;
        for (int p = 0; mix.count > 2 && p < mix.count; p++)
            assert_near(mix.parts[p].fraction,
                        sampled_fraction(&bodies, mix.parts[p].region, place), 6e-3);
    }
    bodies_release(&bodies);
}

UNIT_TEST(two_spheres_share_the_lens_between_them)
{
    const double radii[] = {0.3, 2, 10};
    for (int i = 0; i < COUNT_OF(radii); i++) {
        const double r = radii[i], whole = cap_volume(r, r, r, -1);
        Bodies bodies = {.reach = 2 + (int)(2 * r)};
        bodies_add(&bodies, shape_sphere(r, PI), ASKEW, NULL);
        bodies_add(&bodies, shape_sphere(r, PI),
                   AT(ASKEW[0] + 0.6 * r, ASKEW[1] + 0.8 * r, ASKEW[2]), NULL);
        bodies_rasterise(&bodies);
        assert_near(bodies_volume(&bodies, 1, VOXELS) / whole, 1, 1e-9);
        assert_near((whole - bodies_volume(&bodies, 0, VOXELS)) / cap_volume(r, r, r, 0.5), 2,
                    1e-3);
        bodies_release(&bodies);
    }
}

UNIT_TEST(a_thin_coat_keeps_its_volume)
{
    Bodies bodies = {.reach = 8};
    bodies_add(&bodies, shape_sphere(6.01, PI), ASKEW, NULL);
    bodies_add(&bodies, shape_sphere(6, PI), ASKEW, NULL);
    bodies_rasterise(&bodies);
    assert_near(bodies_volume(&bodies, 0, EDGES) / (4 * PI / 3 * (pow(6.01, 3) - 216)), 1, 1e-4);
    bodies_release(&bodies);
}

UNIT_TEST(shapes_that_touch_leave_nothing_between_them)
{
    Bodies lens = {.reach = 9};
    bodies_add(&lens, shape_sphere(6, PI / 2), AT(0, 0, 0.3), NULL);
    bodies_add(&lens, shape_cylinder(6, 3), AT(0, 0, -1.2), NULL);
    bodies_rasterise(&lens);
    assert_near(bodies_volume(&lens, 0, EDGES), 144 * PI, 1e-9);
    assert_near(bodies_volume(&lens, 1, EDGES), 108 * PI, 1e-9);
    for (int x = 0; x < 5; x++)
        assert_true(bodies_fraction(&lens, REGION_BACKGROUND, AT(x, 1, 0), NULL) == 0);
    bodies_release(&lens);

    Bodies twice = {.reach = 7};
    bodies_add(&twice, shape_sphere(5, PI), ASKEW, NULL);
    bodies_add(&twice, shape_ellipsoid(AT(5, 5, 5)), ASKEW, TILTED);
    bodies_rasterise(&twice);
    assert_true(bodies_volume(&twice, 0, VOXELS) == 0);
    bodies_release(&twice);
}

UNIT_TEST(fractions_are_continuous_in_a_radius)
{
    double last[2] = {NAN, NAN};
    for (int step = 0; step <= 1500; step++) {
        Bodies bodies = {.reach = 8};
        bodies_add(&bodies, shape_sphere(5, PI), AT(0, 5.1, 0), NULL);
        bodies_add(&bodies, shape_sphere(4.4 + 1e-3 * step, PI), AT(5, 0, 0), NULL);
        bodies_rasterise(&bodies);
        for (int region = 0; region < 2; region++) {
            const double fraction = bodies_fraction(&bodies, region, ORIGIN, NULL);
            if (step > 0)
                assert_near(fraction, last[region], 1.05e-3);
            last[region] = fraction;
        }
        bodies_release(&bodies);
    }
    assert_near(last[1], 1, 0);
}

UNIT_TEST(mirror_images_get_the_same_mix)
{
    Bodies bodies = {.reach = 42};
    bodies_add(&bodies, shape_sphere(40, PI), ORIGIN, NULL);
    bodies_add(&bodies, shape_cylinder(25, 70), ORIGIN, NULL);
    bodies_add(&bodies, shape_lens(30, 70 * DEGREE, 0.3), AT(0, 20, 20), AT(30, 0, 0));
    bodies_rasterise(&bodies);
    const Box lattice = bodies_lattice(&bodies);
    int32_t *labels = bodies_label(&bodies, EDGES, false);
    FOR_BOX (at, lattice) {
        const int32_t label = labels[box_offset(lattice, at)];
        assert_true(label == labels[box_offset(lattice, (int[3]){83 - at[0], at[1], at[2]})]);
        if (label != REGION_CUT || at[0] < 42)
            continue;
        Mix mixes[2];
        raster_mix(bodies.raster, AT(at[0] + 0.5, at[1], at[2]), &mixes[0]);
        raster_mix(bodies.raster, AT(83.5 - at[0], at[1], at[2]), &mixes[1]);
        assert_int_equal(mixes[0].count, mixes[1].count);
        for (int p = 0; p < mixes[0].count; p++) {
            int q = 0;
            while (q + 1 < mixes[1].count && mixes[1].parts[q].region != mixes[0].parts[p].region)
                q++;
            assert_near(mixes[0].parts[p].fraction, mixes[1].parts[q].fraction, 1e-12);
            for (int a = 0; a < 3; a++)
                assert_near(mixes[0].parts[p].gradient[a],
                            (a ? 1 : -1) * mixes[1].parts[q].gradient[a], 1e-11);
        }
    }
    free(labels);
    bodies_release(&bodies);
}

UNIT_TEST(a_surface_in_a_face_of_the_cube_counts_nothing)
{
    Bodies bodies = {.reach = 4};
    bodies_add(&bodies, shape_cuboid(AT(4, 4 + 1e-10, 4)), AT(0, 0, 0.25), NULL);
    bodies_rasterise(&bodies);
    double gradient[3];
    assert_near(bodies_fraction(&bodies, 0, AT(1.5, 1.5, 2.5), gradient), 0.25, 1e-15);
    for (int a = 0; a < 3; a++)
        assert_near(gradient[a], a == 2 ? -1 : 0, 1e-15);
    bodies_release(&bodies);
}

UNIT_TEST(many_shapes_in_one_cube_keep_their_volumes)
{
    Bodies bodies = {.reach = 2};
    const Box grains = {.n = {4, 4, 4}};
    FOR_BOX (at, grains)
        bodies_add(&bodies, shape_sphere(0.08, PI),
                   AT(0.2 * at[0] - 0.3, 0.2 * at[1] - 0.3, 0.2 * at[2] - 0.3), NULL);
    bodies_rasterise(&bodies);
    assert_near(bodies_fraction(&bodies, REGION_BACKGROUND, ORIGIN, NULL),
                1 - 64 * cap_volume(0.08, 0.08, 0.08, -1), 1e-6);
    bodies_release(&bodies);
}

UNIT_TEST(the_short_cut_for_a_whole_cell_agrees_with_its_polyhedron)
{
    const Quadric quadric = {.centre = {0.137, -0.291, 0.402},
                             .axes = {{0.6, 0.8, 0}, {-0.48, 0.36, 0.8}, {0.64, -0.48, 0.6}},
                             .radii = {19, 14, 23}};
    const CellImage cell = quadric_cell_image(&quadric);
    const Bounds cube = bounds_around(ORIGIN, 0.5);
    Polyhedron piece;
    polyhedron_box(&cube, &piece);
    int cut = 0;
    FOR_BOX (at, ((Box){{-24, -24, -24}, {48, 48, 48}})) {
        const double centre[3] = {at[0], at[1], at[2]};
        double curved[3];
        Measure quick;
        if (fabs(quadric_level(&quadric, centre, curved)) > 0.1 ||
            !quadric_measure_cell(&quadric, &cell, centre, &quick))
            continue;
        const Measure slow = quadric_measure(&quadric, &piece, centre, curved);
        assert_near(quick.volume, slow.volume, 1e-12);
        for (int a = 0; a < 3; a++)
            assert_near(quick.gradient[a], slow.gradient[a], 1e-12);
        cut += slow.volume > 0.01 && slow.volume < 0.99;
    }
    assert_in_range(cut, 3000, 10000);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_shape_keeps_its_volume_at_any_size_and_place),
        cmocka_unit_test(the_short_cut_for_a_whole_cell_agrees_with_its_polyhedron),
        cmocka_unit_test(a_huge_sphere_is_nearly_a_plane),
        cmocka_unit_test(the_gradient_is_the_slope_of_the_fraction),
        cmocka_unit_test(overlapping_shapes_agree_with_sampling),
        cmocka_unit_test(two_spheres_share_the_lens_between_them),
        cmocka_unit_test(a_thin_coat_keeps_its_volume),
        cmocka_unit_test(shapes_that_touch_leave_nothing_between_them),
        cmocka_unit_test(fractions_are_continuous_in_a_radius),
        cmocka_unit_test(mirror_images_get_the_same_mix),
        cmocka_unit_test(a_surface_in_a_face_of_the_cube_counts_nothing),
        cmocka_unit_test(many_shapes_in_one_cube_keep_their_volumes),
    };
    return RUN_TESTS(tests);
}
