/* Placement, bounds, and the labels of dielectrics. */
#include "support/bodies.h"
#include "support/check.h"

#include <math.h>

static const double ORIGIN[3] = {0}, VOXELS[3] = {0.5, 0.5, 0.5}, EDGES[3] = {0, 0.5, 0};
static const double TILTED[3] = {23, -41, 67};

UNIT_TEST(turns_are_counter_clockwise_about_fixed_axes_and_exact)
{
    Placement placement = placement_identity();
    placement_rotate(&placement, 2, 30 * DEGREE);
    placement_rotate(&placement, 2, 60 * DEGREE);
    placement_rotate(&placement, 0, 450 * DEGREE);
    /* x goes to y and on to z, y to -x, and z to -y. */
    const double expected[3][3] = {{0, -1, 0}, {0, 0, -1}, {1, 0, 0}};
    for (int a = 0; a < 3; a++)
        for (int i = 0; i < 3; i++)
            assert_true(placement.rotation[a][i] == expected[a][i]);
}

static Shape *sample_shape(int which)
{
    switch (which) {
    case 0:
        return shape_sphere(4, 50 * DEGREE);
    case 1:
        return shape_lens(6, 100 * DEGREE, 0.5);
    case 2:
        return shape_cylinder(2, 5);
    case 3:
        return shape_ellipsoid(AT(1, 4, 2));
    default:
        return shape_cuboid(AT(1, 4, 6));
    }
}

UNIT_TEST(bounds_are_tight)
{
    for (int which = 0; which < 5; which++) {
        Bodies bodies = {.reach = 7};
        bodies_add(&bodies, sample_shape(which), AT(0.3, 0, -0.2), TILTED);
        bodies_rasterise(&bodies);
        double limits[2][3];
        shape_bounds(bodies.shapes[0], limits[0], limits[1]);
        for (int face = 0; face < 6; face++) {
            const int a = face / 2;
            const double out = face % 2 ? 1 : -1;
            double within = 0, beyond = 0;
            Box layer = box_grow((Box){.n = {1, 1, 1}}, 7);
            layer.n[a] = 1;
            FOR_BOX (at, layer) {
                double place[3] = {at[0], at[1], at[2]};
                place[a] = limits[face % 2][a] + 0.49 * out;
                within += bodies_fraction(&bodies, 0, place, NULL);
                place[a] += 0.01 * out;
                beyond += bodies_fraction(&bodies, 0, place, NULL);
            }
            assert_true(within > 0 && beyond == 0);
        }
        bodies_release(&bodies);
    }
}

UNIT_TEST(a_lens_has_its_diameter_at_the_rim)
{
    Shape *lens = shape_lens(2, 63 * DEGREE, 0.7);
    double lo[3], hi[3];
    shape_bounds(lens, lo, hi);
    const double a = hi[2], to_rim = 1 / sin(63 * DEGREE);
    assert_near(a * (1 - 0.49) / (1 - 0.7 * cos(63 * DEGREE)), to_rim, 1e-14);
    assert_near(lo[2] + 0.7 * a, 1 / tan(63 * DEGREE), 1e-14);
    assert_near(1 / (a * a * (1 - 0.49)) + lo[2] * lo[2] / (a * a), 1, 1e-14);
    shape_destroy(lens);
}

UNIT_TEST(areas_match_closed_forms)
{
    const double e = sqrt(0.75);
    Shape *shapes[] = {shape_sphere(2, PI / 2), shape_cuboid(AT(2, 3, 0)), shape_cylinder(1, 3),
                       shape_ellipsoid(AT(2, 1, 1))};
    const double areas[] = {12 * PI, 12, 8 * PI, 2 * PI * (1 + 2 * asin(e) / e)};
    for (int s = 0; s < COUNT_OF(shapes); s++) {
        assert_near(shape_convex_area(shapes[s]), areas[s], 1e-7);
        shape_destroy(shapes[s]);
    }
}

static void add_jumble(Bodies *bodies)
{
    for (int which = 0; which < 5; which++)
        bodies_add(bodies, sample_shape(which), AT(which - 2, 0.3 * which, 1 - which), TILTED);
    bodies_add_metal(bodies, shape_cylinder(0.1, 9), ORIGIN, TILTED);
    bodies_add_metal(bodies, shape_sphere(3, PI), AT(2, 2, 2), NULL);
    bodies_add_metal(bodies, shape_cuboid(AT(9, 3.3, 0.1)), AT(0, -3, 0.3), NULL);
    bodies_add(bodies, shape_sphere(2.7, PI), AT(2, 2, 2), NULL);
    bodies_add(bodies, shape_cuboid(AT(0.4, 2, 1)), AT(0.2, -3, 0), NULL);
    bodies_rasterise(bodies);
}

UNIT_TEST(labels_do_not_depend_on_the_box)
{
    for (int mode = 0; mode < 4; mode++) {
        Bodies bodies = {.reach = 7, .on_voxels = mode & 1, .unsmoothed = mode & 2};
        add_jumble(&bodies);
        const double *offset = bodies.on_voxels ? VOXELS : EDGES;
        const Box lattice = bodies_lattice(&bodies);
        int32_t *all = bodies_label(&bodies, offset, true), part[16 * 16];
        FOR_BOX (at, lattice) {
            raster_label(bodies.raster, (Box){{at[0], at[1], at[2]}, {1, 1, 1}}, offset, true,
                         part);
            assert_int_equal(part[0], all[box_offset(lattice, at)]);
            const double *site = AT(at[0] + offset[0], at[1] + offset[1], at[2] + offset[2]);
            if (bodies.unsmoothed)
                assert_int_equal(part[0], raster_region_at(bodies.raster, site));
        }
        for (int cut = 0; cut < 3 * 16; cut++) {
            Box plane = lattice;
            plane.lo[cut / 16] += cut % 16;
            plane.n[cut / 16] = 1;
            raster_label(bodies.raster, plane, offset, true, part);
            FOR_BOX (at, plane)
                assert_int_equal(part[box_offset(plane, at)], all[box_offset(lattice, at)]);
        }
        free(all);
        bodies_release(&bodies);
    }
}

UNIT_TEST(labels_are_safe_and_few_are_cut_for_nothing)
{
    Bodies bodies = {.reach = 7};
    add_jumble(&bodies);
    const Box lattice = bodies_lattice(&bodies);
    int32_t *labels = bodies_label(&bodies, VOXELS, false);
    int cut = 0, needless = 0;
    FOR_BOX (at, lattice) {
        const int32_t label = labels[box_offset(lattice, at)];
        Mix mix;
        raster_mix(bodies.raster, AT(at[0] + 0.5, at[1] + 0.5, at[2] + 0.5), &mix);
        cut += label == REGION_CUT;
        needless += label == REGION_CUT && mix.count == 1;
        assert_true(label == REGION_CUT || (mix.count == 1 && mix.parts[0].region == label));
    }
    assert_true(cut > 300);
    assert_below(needless, 0.05 * cut);
    free(labels);
    bodies_release(&bodies);
}

UNIT_TEST(faces_on_grid_planes_cut_nothing_and_hold_their_sites)
{
    for (int unsmoothed = 0; unsmoothed < 2; unsmoothed++) {
        Bodies bodies = {.reach = 4, .unsmoothed = unsmoothed};
        bodies_add(&bodies, shape_cuboid(AT(2, 4 - 1e-10, 6 + 1e-10)), ORIGIN, AT(90, 0, 180));
        bodies_rasterise(&bodies);
        int32_t *labels = bodies_label(&bodies, unsmoothed ? ORIGIN : VOXELS, true);
        int inside = 0;
        for (int64_t i = 0; i < box_count(bodies_lattice(&bodies)); i++) {
            assert_int_not_equal(labels[i], REGION_CUT);
            inside += labels[i] == 0;
        }
        assert_int_equal(inside, unsmoothed ? 3 * 5 * 7 : 2 * 4 * 6);
        free(labels);
        bodies_release(&bodies);
    }
}

UNIT_TEST(thousands_of_shapes_keep_their_volumes)
{
    Bodies bodies = {.reach = 16};
    const Box grains = {.lo = {-7, -7, -7}, .n = {15, 15, 15}};
    FOR_BOX (at, grains)
        bodies_add(&bodies, shape_sphere(0.4, PI), AT(2.1 * at[0], 2 * at[1], 1.9 * at[2]), NULL);
    bodies_rasterise(&bodies);
    assert_near(34 * 34 * 34 - bodies_volume(&bodies, REGION_BACKGROUND, VOXELS),
                3375 * 4 * PI / 3 * 0.064, 1e-6);
    bodies_release(&bodies);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(turns_are_counter_clockwise_about_fixed_axes_and_exact),
        cmocka_unit_test(bounds_are_tight),
        cmocka_unit_test(a_lens_has_its_diameter_at_the_rim),
        cmocka_unit_test(areas_match_closed_forms),
        cmocka_unit_test(labels_do_not_depend_on_the_box),
        cmocka_unit_test(labels_are_safe_and_few_are_cut_for_nothing),
        cmocka_unit_test(faces_on_grid_planes_cut_nothing_and_hold_their_sites),
        cmocka_unit_test(thousands_of_shapes_keep_their_volumes),
    };
    return RUN_TESTS(tests);
}
