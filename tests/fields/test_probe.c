/* Interpolation of a field that is a different quadratic in each medium, and nonsense in the cells
 * that an interface cuts.
 * ranks: 1 3 */
#include "support/check.h"

#include "fields/centres.h"
#include "fields/probe.h"
#include "fields/space.h"
#include "scheme/labels.h"

/* Two bodies of one permittivity make a ball, with a sheet across its middle. */
static const char SCENE[] =
    "units: {length: mm, frequency: GHz}\n"
    "frequencies: 10\n"
    "grid: {step: 1, size: [26, 26, 26], scheme: %s}\n"
    "materials: {glass: {eps: 4}, same: {eps: 4}}\n"
    "shapes:\n"
    "  - {type: sphere, radius: 8.2, material: glass}\n"
    "  - {type: cuboid, size: [4, 4, 4], center: [0, 0, 4], material: same}\n"
    "  - {type: cuboid, size: [26, 26, %d], center: [0, 0, %g], material: pec}\n";

typedef struct {
    Scene *scene;
    Solution solution;
    Media media;
} Fixture;

static Complex exact(const double cells[3], int c)
{
    const double x = cells[0] - 13, y = cells[1] - 13, z = cells[2] - 13;
    const double side = (x * x + y * y + z * z < 8.2 * 8.2 ? 1 : -2) * (z > 0 ? 1 : 3);
    return side * (1 + c + 0.1 * I * x - 0.05 * z + 0.01 * (x * y + c * z * z - I * y * z));
}

static void fill_site(Fixture *fixture, const Raster *raster, const Site *site)
{
    Solution *solution = &fixture->solution;
    const int c = site->component, *at = site->index;
    int32_t region = 0;
    raster_label(raster, (Box){{at[0], at[1], at[2]}, {1, 1, 1}}, solution->info.scheme->offset[c],
                 true, &region);
    double point[3];
    site_position(solution->info.scheme, site, point);
    const bool mixed =
        region == REGION_CUT &&
        fabs(norm_of((double[3]){point[0] - 13, point[1] - 13, point[2] - 13}) - 8.2) < 1;
    if (region == REGION_CUT)
        region = raster_region_at(raster, point);
    volume_int16(&solution->labels, at)[c] = (int16_t)(mixed ? label_of_mixture(0) : region);
    volume_complex(&solution->field, at)[c] = mixed ? 1e3 : region == 2 ? 0 : exact(point, c);
    volume_complex(&solution->p, at)[c] = region >= 0;
}

static Fixture fixture_create(bool on_edges)
{
    Fixture fixture = {0};
    char *text = alloc_printf(SCENE, on_edges ? "edge" : "voxel", !on_edges, on_edges ? 0 : -0.5);
    assert_ok(scene_parse(text, "ball.yaml", NULL, 0, NULL, NULL, &fixture.scene));
    free(text);
    const SystemInfo info = system_info_of(MPI_COMM_WORLD, fixture.scene, 1e10);
    const Box part = volume_slab(info.comm, info.lattice, 1);
    fixture.solution = (Solution){.info = info,
                                  .scene = fixture.scene,
                                  .p = volume_create(info.lattice, part, 3, VALUE_COMPLEX),
                                  .field = volume_create(info.lattice, part, 3, VALUE_COMPLEX),
                                  .labels = volume_create(info.lattice, part, 3, VALUE_INT16)};
    assert_ok(filling_create(fixture.scene, 1e10, NULL, &fixture.solution.filling));
    const Filling *filling = fixture.solution.filling;
    fixture.solution.body_eps = media_body_eps(filling);
    FOR_BOX (at, part)
        for (int c = 0; c < 3; c++)
            fill_site(&fixture, filling->raster, &(Site){{at[0], at[1], at[2]}, c});
    fixture.media = media_create(filling, fixture.solution.body_eps, &fixture.solution.labels);
    return fixture;
}

static void fixture_destroy(Fixture *fixture)
{
    media_destroy(&fixture->media);
    solution_destroy(&fixture->solution);
    scene_destroy(fixture->scene);
}

UNIT_TEST(points_take_their_own_side_of_every_surface)
{
    enum { COUNT = 150 };
    for (int on_edges = 0; on_edges < 2; on_edges++) {
        Fixture fixture = fixture_create(on_edges);
        double points[COUNT][3];
        for (int i = 0; i < COUNT; i++) { /* through the ball's surface, the sheet and the cuboid */
            const double t = -9.3 + 18.6 * i / (COUNT - 1);
            points[i][0] = 0.3e-3 * t;
            points[i][1] = 0.4e-3;
            points[i][2] = 0.95e-3 * t;
        }
        Complex e[COUNT][3];
        const Probe probe = {&fixture.solution, &fixture.media, NULL, NULL};
        assert_ok(probe_points(&probe, COUNT, points[0], e[0]));
        for (int i = 0; i < COUNT; i++) {
            double cells[3];
            to_cells(&fixture.scene->grid, points[i], cells);
            const bool in_metal = !on_edges && cells[2] > 12 && cells[2] < 13;
            for (int c = 0; c < 3; c++)
                assert_near(e[i][c], in_metal ? 0 : exact(cells, c), 1e-9);
        }
        fixture_destroy(&fixture);
    }
}

UNIT_TEST(centres_are_exact_in_the_bulk_and_never_smeared)
{
    Fixture fixture = fixture_create(true);
    Volume field, body;
    centres_field(&fixture.solution, &fixture.media, &field);
    centres_body(&fixture.solution, &fixture.media, &body);
    FOR_BOX (at, field.part) {
        const double centre[3] = {at[0] + 0.5, at[1] + 0.5, at[2] + 0.5};
        const double x = centre[0] - 13, y = centre[1] - 13, z = centre[2] - 13;
        const double r = norm_of((double[3]){x, y, z});
        const bool bulk = fabs(r - 8.2) > 2.5 && fabs(z) > 1 && r < 12;
        const bool by_rim = fmax(fabs(x), fabs(y)) > 11; /* where this field should not jump */
        for (int c = 0; c < 3 && !by_rim; c++) {
            const Complex expected = exact(centre, c);
            assert_near(volume_complex(&field, at)[c], expected,
                        bulk ? 1e-12 : 0.15 * (2 + cabs(expected)));
        }
        const bool in_cuboid = fabs(x) < 2 && fabs(y) < 2 && fabs(z - 4) < 2;
        assert_int_equal(*volume_int16(&body, at), in_cuboid ? 1 : r < 8.2 ? 0 : -1);
    }
    volume_destroy(&field);
    volume_destroy(&body);
    fixture_destroy(&fixture);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(points_take_their_own_side_of_every_surface),
        cmocka_unit_test(centres_are_exact_in_the_bulk_and_never_smeared)};
    return RUN_TESTS(tests);
}
