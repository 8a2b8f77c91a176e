/* Conductors: which edges and voxels they take, how they snap, and what cuts leave of them. */
#include "support/bodies.h"
#include "support/check.h"

#include <math.h>

static const double ORIGIN[3] = {0}, VOXELS[3] = {0.5, 0.5, 0.5}, TILTED[3] = {23, -41, 67};

static int count_sites(const Bodies *bodies, const double offset[3], int32_t region)
{
    int32_t *labels = bodies_label(bodies, offset, true);
    int count = 0;
    for (int64_t i = 0; i < box_count(bodies_lattice(bodies)); i++)
        count += labels[i] == region;
    free(labels);
    return count;
}

#define assert_edges(bodies, region, x, y, z)                                                      \
    do {                                                                                           \
        assert_int_equal(count_sites(bodies, AT(0.5, 0, 0), region), x);                           \
        assert_int_equal(count_sites(bodies, AT(0, 0.5, 0), region), y);                           \
        assert_int_equal(count_sites(bodies, AT(0, 0, 0.5), region), z);                           \
    } while (0)

static bool is_silent(const Bodies *bodies)
{
    return report_count(bodies->report) == 0;
}

UNIT_TEST(bodies_sheets_and_wires_on_the_grid_stay_as_they_are)
{
    Bodies bodies = {.reach = 8};
    bodies_add_metal(&bodies, shape_cuboid(AT(2, 0.99999996, 6.0001)), AT(-5, 0.5, 0), NULL);
    bodies_add_metal(&bodies, shape_cuboid(AT(4, 5.9999, 0)), ORIGIN, NULL);
    bodies_add_metal(&bodies, shape_cylinder(0, 6), AT(5, 0, 0), AT(90, 0, 0));
    bodies_rasterise(&bodies);
    assert_edges(&bodies, 0, 2 * 2 * 7, 3 * 1 * 7, 3 * 2 * 6);
    assert_edges(&bodies, 1, 4 * 7, 5 * 6, 0);
    assert_edges(&bodies, 2, 0, 6, 0);
    assert_true(is_silent(&bodies));
    assert_near(bodies_volume(&bodies, 0, VOXELS), 0, 0);
    bodies_release(&bodies);
}

UNIT_TEST(a_bar_between_grid_planes_keeps_its_section_and_its_port)
{
    for (int n = 1; n <= 5; n++) {
        for (int on_voxels = 0; on_voxels < 2; on_voxels++) {
            Bodies bodies = {.reach = 26, .on_voxels = on_voxels};
            bodies_add_metal(&bodies, shape_cuboid(AT(10 * n, n, n)), ORIGIN, NULL);
            bodies_add_metal(&bodies, shape_cuboid(AT(2 * n, n, n)), ORIGIN, NULL);
            bodies_rasterise(&bodies);
            const int section = on_voxels ? n * n : (n + 1) * (n + 1);
            const double *offset = on_voxels ? VOXELS : AT(0.5, 0, 0);
            assert_int_equal(count_sites(&bodies, offset, 0), 8 * n * section);
            assert_int_equal(count_sites(&bodies, offset, 1), 2 * n * section);
            double lo[3], hi[3];
            assert_int_equal(raster_shape_bounds(bodies.raster, 1, lo, hi), n % 2);
            assert_true(raster_shape_holds(bodies.raster, 0, AT(26.5, hi[1], hi[2])));
            assert_int_equal(bodies_said(&bodies, "moves by 0.5 steps"), n % 2);
            bodies_release(&bodies);
        }
    }
}

UNIT_TEST(a_thin_sheet_snaps_with_its_slot_and_is_not_swallowed)
{
    const double slots[][2] = {{0, 0.3}, {0, 0.5}, {0.2, 0.4}, {3, 1.8}}; /* height and middle */
    for (int s = 0; s < COUNT_OF(slots); s++) {
        Bodies bodies = {.reach = 6};
        bodies_add_metal(&bodies, shape_cuboid(AT(8, 8, 0.2)), AT(0, 0, 0.4), NULL);
        bodies_add(&bodies, shape_cuboid(AT(10, 10, 4)), AT(0, 0, -1.7), NULL);
        bodies_add(&bodies, shape_cuboid(AT(6, 2, slots[s][0])), AT(0, 0, slots[s][1]), NULL);
        bodies_rasterise(&bodies);
        assert_edges(&bodies, 0, 72 - 6, 72 - 5 * 2, 0);
        assert_int_equal(bodies_region_at(&bodies, AT(0.5, 1, 0)), 0);
        assert_true(bodies_said(&bodies, "along z (0.2 steps), so it snaps to the nearest grid "
                                         "plane: its middle moves by -0.4 steps"));
        assert_int_equal(report_count(bodies.report), 1);
        bodies_release(&bodies);
    }
}

UNIT_TEST(dielectrics_that_touch_a_sheet_leave_it)
{
    Bodies bodies = {.reach = 4};
    bodies_add_metal(&bodies, shape_cuboid(AT(4, 4, 0)), ORIGIN, NULL);
    bodies_add(&bodies, shape_cuboid(AT(6, 6, 2)), AT(0, 0, -1), NULL);
    bodies_add(&bodies, shape_sphere(3, PI / 2), ORIGIN, NULL);
    bodies_rasterise(&bodies);
    assert_edges(&bodies, 0, 20, 20, 0);
    bodies_release(&bodies);
}

UNIT_TEST(a_cut_leaves_no_skin_and_no_seam)
{
    Bodies pipe = {.reach = 5};
    bodies_add_metal(&pipe, shape_cuboid(AT(6, 6, 6)), ORIGIN, NULL);
    bodies_add(&pipe, shape_cuboid(AT(4, 4, 3)), AT(0, 0, 1.5), NULL);
    bodies_add(&pipe, shape_cuboid(AT(4, 4, 3)), AT(0, 0, -1.5), NULL);
    bodies_rasterise(&pipe);
    assert_edges(&pipe, 0, 7 * (42 - 12), 7 * (42 - 12), 6 * (49 - 9));
    bodies_release(&pipe);

    Bodies notch = {.reach = 5};
    bodies_add_metal(&notch, shape_cuboid(AT(6, 6, 0)), ORIGIN, NULL);
    bodies_add(&notch, shape_cuboid(AT(3, 2, 0)), AT(1.5, 0, 0), NULL);
    bodies_rasterise(&notch);
    assert_edges(&notch, 0, 42 - 3, 42 - 6, 0);
    bodies_release(&notch);
}

UNIT_TEST(a_narrow_slot_stays_open_and_keeps_its_port)
{
    const double widths[] = {0.2, 1, 1.2};
    for (int w = 0; w < COUNT_OF(widths); w++) {
        Bodies bodies = {.reach = 6};
        bodies_add_metal(&bodies, shape_cuboid(AT(10, 10, 0)), ORIGIN, NULL);
        bodies_add(&bodies, shape_cuboid(AT(8, widths[w], 0)), ORIGIN, NULL);
        bodies_add_metal(&bodies, shape_cuboid(AT(0, widths[w], 0)), ORIGIN, NULL);
        bodies_rasterise(&bodies);
        assert_edges(&bodies, 0, 110, 110 - 7, 0);
        assert_edges(&bodies, 2, 0, 1, 0);
        assert_int_equal(bodies_region_at(&bodies, AT(0, 0.5, 0)), 2);
        assert_true(bodies_said(&bodies, "cut in a conductor"));
        assert_false(bodies_said(&bodies, "no effect"));
        bodies_release(&bodies);
    }
}

UNIT_TEST(what_touched_a_snapped_conductor_still_does)
{
    for (int on_voxels = 0; on_voxels < 2; on_voxels++) {
        Bodies bodies = {.reach = 10, .on_voxels = on_voxels};
        bodies_add_metal(&bodies, shape_cuboid(AT(0, 0, 7)), AT(0.2, 0, 4.1), NULL);
        bodies_add_metal(&bodies, shape_cuboid(AT(6, 6, 0.4)), AT(0, 0, 0.4), NULL);
        bodies_add_metal(&bodies, shape_cuboid(AT(2, 2, 0)), AT(4, 0, 0.6), NULL);
        bodies_add_metal(&bodies, shape_cuboid(AT(2, 2, 2.5)), AT(0, 0, -1.05), NULL);
        bodies_rasterise(&bodies);
        assert_int_equal(bodies_pieces(&bodies), 1);
        bodies_release(&bodies);
    }
}

static Shape *thin_shape(int which)
{
    switch (which) {
    case 0:
        return shape_cylinder(0, 12);
    case 1:
        return shape_cylinder(0.3, 12);
    case 2:
        return shape_cylinder(0.6, 12);
    case 3:
        return shape_cuboid(AT(0.4, 0, 12));
    case 4:
        return shape_ellipsoid(AT(0.55, 0.1, 6));
    case 5:
        return shape_cuboid(AT(0, 5, 12));
    default:
        return shape_cylinder(6, 0.1);
    }
}

UNIT_TEST(thin_conductors_at_any_angle_stay_in_one_piece)
{
    const double *const turns[] = {NULL, AT(45, 0, 0), AT(90, 0, 30), AT(2, 1, 0), TILTED};
    const Box cases = {.n = {7, COUNT_OF(turns), 4}};
    FOR_BOX (at, cases) {
        Bodies bodies = {.reach = 8, .on_voxels = at[2] / 2};
        bodies_add_metal(&bodies, thin_shape(at[0]), at[2] % 2 ? AT(0.45, 0.5, 0.2) : ORIGIN,
                         turns[at[1]]);
        bodies_rasterise(&bodies);
        assert_int_equal(bodies_pieces(&bodies), 1);
        int sites = count_sites(&bodies, VOXELS, 0);
        for (int a = 0; a < 3 && !bodies.on_voxels; a++)
            sites += count_sites(&bodies, AT(0.5 * (a == 0), 0.5 * (a == 1), 0.5 * (a == 2)), 0);
        /* At least a wire's length less an end, or a sheet's largest shadow. */
        assert_true(sites >= (at[0] < 5 ? 11 : 60 / sqrt(3)));
        bodies_release(&bodies);
    }
}

UNIT_TEST(a_slanted_wire_is_the_shortest_staircase)
{
    Bodies bodies = {.reach = 8};
    bodies_add_metal(&bodies, shape_cuboid(AT(10, 0, 0)), AT(0, 0.1, 0),
                     AT(0, 0, atan2(6, 8) / DEGREE));
    bodies_rasterise(&bodies);
    assert_edges(&bodies, 0, 8, 6, 0);
    assert_true(bodies_said(&bodies, "staircase"));
    bodies_release(&bodies);
}

UNIT_TEST(thin_walls_left_by_a_cut_do_not_leak)
{
    const Box cases = {.n = {3, 3, 2}};
    FOR_BOX (at, cases) {
        const double radii[2] = {4.4, 4.4 - (0.05 + 0.4 * at[1])};
        Bodies bodies = {.reach = 9, .on_voxels = at[2]};
        for (int s = 0; s < 2; s++) {
            const double r = radii[s];
            Shape *shape = at[0] == 0 ? shape_sphere(r, PI) : shape_cuboid(AT(2 * r, 2 * r, 2 * r));
            (s ? bodies_add : bodies_add_metal)(&bodies, shape, AT(0, 0.1, 0.3),
                                                at[0] == 2 ? TILTED : NULL);
        }
        bodies_rasterise(&bodies);
        assert_true(bodies_is_sealed(&bodies));
        bodies_release(&bodies);
    }
    Bodies ring = {.reach = 8};
    bodies_add_metal(&ring, shape_cylinder(6.3, 0), ORIGIN, NULL);
    bodies_add(&ring, shape_cylinder(6.2, 0), ORIGIN, NULL);
    bodies_rasterise(&ring);
    assert_int_equal(bodies_pieces(&ring), 1);
    assert_edges(&ring, 0, 24, 24, 0);
    bodies_release(&ring);
}

UNIT_TEST(without_edges_a_sheet_is_one_layer_of_voxels)
{
    Bodies bodies = {.reach = 4, .on_voxels = true};
    bodies_add_metal(&bodies, shape_cuboid(AT(6, 6, 0)), AT(0, 0, 4), NULL);
    bodies_add(&bodies, shape_cuboid(AT(4, 2, 0)), AT(0, 0, 4), NULL);
    bodies_add_metal(&bodies, shape_cylinder(0.1, 4), AT(0.3, 0.3, 0), NULL);
    bodies_rasterise(&bodies);
    assert_int_equal(count_sites(&bodies, VOXELS, 0), 36 - 8);
    assert_int_equal(count_sites(&bodies, VOXELS, 2), 4);
    assert_int_equal(bodies_region_at(&bodies, AT(2.5, 2.5, 3.1)), 0);
    assert_true(bodies_said(&bodies, "layer of voxels: its middle moves by -0.5 steps"));
    bodies_release(&bodies);
}

UNIT_TEST(mirror_images_snap_alike)
{
    Bodies bodies = {.reach = 8};
    for (int side = -1; side <= 1; side += 2) {
        bodies_add_metal(&bodies, shape_cuboid(AT(0, 4, 4)), AT(6.5 * side, 0, 0), NULL);
        bodies_add_metal(&bodies, shape_cuboid(AT(1, 1, 6)), AT(4 * side, 0, 0), NULL);
        bodies_add_metal(&bodies, shape_cylinder(0, 4), AT(2 * side, 4, 0), AT(0, 45 * side, 0));
    }
    bodies_add_metal(&bodies, shape_cuboid(AT(2.6, 2, 2)), AT(0, -5, 0), NULL);
    bodies_rasterise(&bodies);
    const Box sites = {.lo = {0, -16, -16}, .n = {16, 32, 32}};
    FOR_BOX (at, sites)
        assert_int_equal(bodies_region_at(&bodies, AT(at[0] / 2.0, at[1] / 2.0, at[2] / 2.0)) >= 0,
                         bodies_region_at(&bodies, AT(-at[0] / 2.0, at[1] / 2.0, at[2] / 2.0)) >=
                             0);
    bodies_release(&bodies);
}

UNIT_TEST(what_the_grid_cannot_show_is_warned_of)
{
    Bodies bodies = {.reach = 4};
    bodies_add_metal(&bodies, shape_cuboid(AT(4, 4, 0)), ORIGIN, NULL);
    bodies_add_metal(&bodies, shape_cuboid(AT(4, 4, 0)), AT(0, 0, 0.3), NULL);
    bodies_add(&bodies, shape_cuboid(AT(2, 2, 0)), AT(0, 0, 2), NULL);
    bodies_add_metal(&bodies, shape_sphere(0.1, PI), AT(0, 0, -2), NULL);
    bodies_rasterise(&bodies);
    assert_true(bodies_said(&bodies, "may join the two conductors"));
    assert_true(bodies_said(&bodies, "has no effect"));
    assert_edges(&bodies, 3, 1, 0, 0);
    bodies_release(&bodies);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bodies_sheets_and_wires_on_the_grid_stay_as_they_are),
        cmocka_unit_test(a_bar_between_grid_planes_keeps_its_section_and_its_port),
        cmocka_unit_test(a_thin_sheet_snaps_with_its_slot_and_is_not_swallowed),
        cmocka_unit_test(dielectrics_that_touch_a_sheet_leave_it),
        cmocka_unit_test(a_cut_leaves_no_skin_and_no_seam),
        cmocka_unit_test(a_narrow_slot_stays_open_and_keeps_its_port),
        cmocka_unit_test(what_touched_a_snapped_conductor_still_does),
        cmocka_unit_test(thin_conductors_at_any_angle_stay_in_one_piece),
        cmocka_unit_test(a_slanted_wire_is_the_shortest_staircase),
        cmocka_unit_test(thin_walls_left_by_a_cut_do_not_leak),
        cmocka_unit_test(without_edges_a_sheet_is_one_layer_of_voxels),
        cmocka_unit_test(mirror_images_snap_alike),
        cmocka_unit_test(what_the_grid_cannot_show_is_warned_of),
    };
    return RUN_TESTS(tests);
}
