/* What a scene means: units, grids, overrides and fingerprints. */
#include "support/check.h"
#include "support/scenes.h"

static const char SPHERE[] = "units: {length: mm, frequency: GHz}\n"
                             "frequencies: 300\n"
                             "grid: {step: 0.1}\n"
                             "materials: {glass: {eps: 4}}\n"
                             "shapes:\n"
                             "  - {type: sphere, name: ball, radius: 0.3, material: glass}\n"
                             "plane_wave: {theta: 180}\n";

#define WITH(...) try_scene(SPHERE, NULL, OVERRIDES(__VA_ARGS__))

/* The corner is in millimetres. */
static void check_grid(int nx, int ny, int nz, double x, double y, double z)
{
    const Grid *grid = &tried_scene()->grid;
    const int cells[3] = {nx, ny, nz};
    const double corner[3] = {x, y, z};
    for (int a = 0; a < 3; a++) {
        assert_int_equal(grid->cells[a], cells[a]);
        assert_near(grid->origin[a] * 1e3, corner[a], 1e-12);
    }
}

UNIT_TEST(defaults_and_units)
{
    assert_ok(try_scene(SPHERE, NULL, NULL));
    const Scene *scene = tried_scene();
    assert_true(scene->study == STUDY_SCATTERING && scene->scheme == SCHEME_EDGE &&
                scene->smoothing);
    assert_true(scene->frequencies[0] == 3e11 && scene->solver.tolerance == 1e-4);
    assert_string_equal(scene->bodies[0].place, "scene.yaml:6: shapes[0]");
    assert_string_equal(scene->text, SPHERE);
    assert_ok(WITH("units={length: {wavelength_at: 0.5}, frequency: THZ}"));
    assert_near(tried_scene()->grid.step, 0.1 * 299792458 / 5e11, 1e-19);
    assert_ok(WITH("UNITS.Length=\u00B5M", "shapes.0.type=SPHERE", "shapes.0.material=Glass"));
    assert_near(tried_scene()->grid.step, 1e-7, 1e-22);
    assert_ok(WITH("plane_wave=null", "shapes=[]", "grid.size=[1, 1, 1]"));
    assert_true(tried_scene()->study == STUDY_NONE && tried_scene()->body_count == 0);
}

static void check_frequencies(const char *setting, int count, const double *gigahertz)
{
    assert_ok(WITH(setting));
    assert_int_equal(tried_scene()->frequency_count, count);
    for (int i = 0; i < count; i++)
        assert_near(tried_scene()->frequencies[i], gigahertz[i] * 1e9, 0);
}

UNIT_TEST(frequencies)
{
    check_frequencies("frequencies={start: 250, stop: 350, points: 3}", 3,
                      (double[]){250, 300, 350});
    check_frequencies("frequencies={start: 250, stop: 350, step: 40}", 3,
                      (double[]){250, 290, 330});
    check_frequencies("frequencies={start: 250, stop: 350, points: 1}", 1, (double[]){250});
    check_frequencies("frequencies=[300,100,200]", 3, (double[]){300, 100, 200});
    assert_ok(WITH("frequencies={start: 1, stop: 2, points: 9, adaptive: true}", "plane_wave=null",
                   "ports=[{size: [0.1, 0, 0], direction: x, center: [0.05, 0, 0]}]"));
    assert_near(tried_scene()->adaptive_tolerance, 1e-3, 0);
    assert_true(tried_scene()->bodies[1].is_port && scene_region_body(tried_scene(), 1) == 1);
}

UNIT_TEST(a_fitted_grid)
{
    assert_ok(try_scene(SPHERE, NULL, NULL));
    check_grid(6, 6, 6, -0.3, -0.3, -0.3);
    assert_ok(WITH("shapes.ball.center=[1, 0.01, 0]", "grid.center=[0, 0, 0.05]"));
    check_grid(6, 7, 7, 0.7, -0.3, -0.35);
    assert_ok(WITH("shapes.ball.center=[0.2, 0.2, 0]", "symmetry.x=electric"));
    check_grid(10, 6, 6, -0.5, -0.1, -0.3);
    assert_true(tried_scene()->walls[0] == WALL_ELECTRIC && tried_scene()->walls[1] == WALL_NONE);
    assert_ok(WITH("shapes[1]={type: cuboid, size: [9, 9, 0.1], material: background}"));
    check_grid(6, 6, 6, -0.3, -0.3, -0.3);
    assert_ok(WITH("shapes[0]={type: cuboid, size: [0.4, 0.2, 0], material: pec,"
                   " rotate: [{axis: x, angle: 90}, {axis: z, angle: 90}]}"));
    check_grid(1, 4, 2, 0, -0.2, -0.1);
}

UNIT_TEST(a_fixed_grid)
{
    assert_ok(WITH("grid={step: 0.02439, size: [1, 1, 1]}", "shapes.0.radius=0.5"));
    check_grid(41, 41, 41, -0.499995, -0.499995, -0.499995);
    assert_false(tried_note("whole"));
    assert_ok(WITH("grid={step: 0.0476, size: [1, 1, 1]}", "shapes.0.radius=0.5"));
    check_grid(21, 21, 21, -0.4998, -0.4998, -0.4998);
    assert_ok(WITH("grid={step: 0.3, size: [1, 0.9, 0.6], center: [0.1, 0, 0]}"));
    check_grid(4, 3, 2, -0.5, -0.45, -0.3);
    assert_true(tried_note("not a whole number of voxels, so the grid has 4 x 3 x 2"));
    assert_refused(WITH("grid.size=[1, 1, 0.5]"),
                   "scene.yaml:6: shapes[0]: 'ball' sticks out of the "
                   "grid: along z it reaches from -0.3 to 0.3, and the grid from -0.25 to 0.25");
    assert_ok(
        WITH("grid.size=[1, 1, 1]", "shapes.1={type: sphere, radius: 5, material: {eps: 1}}"));
}

UNIT_TEST(a_lens_focuses_by_default)
{
    /* Cut through its focus, the ellipsoid is D / (2 (1 - e)) high, and e = 1/2. */
    double lo[3], hi[3];
    assert_ok(WITH("background={eps: 2}",
                   "shapes.0={type: lens, diameter: 2, truncation: 90, material: {eps: 8}}"));
    shape_bounds(tried_scene()->bodies[0].shape, lo, hi);
    assert_near(hi[2] - lo[2], 2e-3, 1e-15);
    assert_refused(WITH("shapes.0={type: lens, diameter: 2, truncation: 90, material: pec}"),
                   "eccentricity: is required");
}

static uint64_t fingerprint(const char *text, const char *file, const char *const *overrides)
{
    assert_ok(try_scene(text, file, overrides));
    return tried_scene()->fingerprint;
}

UNIT_TEST(the_fingerprint_follows_the_meaning)
{
    const uint64_t plain = fingerprint(SPHERE, NULL, NULL);
    const char *json =
        "{\"Grid\": {\"step\": 1e-1}, \"frequencies\": 300.0, # a comment\n"
        "\t\"plane_wave\":{\"theta\":180}, \"materials\": {\"glass\": {\"eps\": 4}},"
        "\"units\": {\"frequency\": \"GHz\", \"length\": \"mm\"}, \"shapes\": [{\"radius\":"
        " 0.30, \"name\": \"ball\", \"type\": \"sphere\", \"material\": \"glass\"}]}";
    assert_int_equal(fingerprint(json, NULL, NULL), plain);
    const uint64_t outputs = tried_scene()->outputs_fingerprint;
    assert_int_equal(
        fingerprint(SPHERE, NULL,
                    OVERRIDES("solver.max_iterations=5", "outputs.far_field={theta: 0, phi: 0}")),
        plain);
    assert_int_not_equal(tried_scene()->outputs_fingerprint, outputs);
    const char *changes[] = {"solver.tolerance=1e-5", "materials.glass.eps=4.0000001",
                             "plane_wave.phi=1", "shapes.0.center=[0, 0, 0.1]", "plane_wave=null"};
    for (int i = 0; i < COUNT_OF(changes); i++)
        assert_int_not_equal(fingerprint(SPHERE, NULL, OVERRIDES(changes[i])), plain);

    const char *const *measured = OVERRIDES("materials.glass={file: a.csv}");
    assert_int_not_equal(fingerprint(SPHERE, "f (GHz),eps\n300,4\n", measured),
                         fingerprint(SPHERE, "f (GHz),eps\n300,5\n", measured));
    const char *warm = "thermal={temperature: 300, method: monte_carlo, realizations: 10}";
    assert_int_equal(fingerprint(SPHERE, NULL, OVERRIDES("plane_wave=null", warm)),
                     fingerprint(SPHERE, NULL,
                                 OVERRIDES("plane_wave=null", warm, "thermal.realizations=99",
                                           "thermal.target_error=0.1")));
}

UNIT_TEST(the_text_parses_back)
{
    const uint64_t first = fingerprint(
        SPHERE, NULL,
        OVERRIDES("shapes.0.name='null'",
                  "shapes[1]={type: sphere, name: \"a: [b, #\u00B5\", radius: 1, material: pec}"));
    assert_int_equal(fingerprint(tried_scene()->text, NULL, NULL), first);
    assert_string_equal(tried_scene()->bodies[0].name, "null");
    assert_string_equal(tried_scene()->bodies[1].name, "a: [b, #\u00B5");
    assert_ok(
        WITH("shapes.0={\"name\": \"\\ud83d\\ude00\", type: sphere, radius: 1, material: pec}"));
    assert_string_equal(tried_scene()->bodies[0].name, "\U0001F600");
}

UNIT_TEST(an_override_changes_one_use_of_an_alias)
{
    const char *text =
        "units: {length: mm, frequency: GHz}\nfrequencies: 1\ngrid: {step: 1}\nshapes:\n"
        "- &ball {type: sphere, radius: 1, material: pec}\n- *ball\n- {<<: *ball, radius: 2}\n";
    assert_ok(try_scene(text, NULL, OVERRIDES("shapes[0].radius=3")));
    const double radii[] = {3e-3, 1e-3, 2e-3};
    for (int i = 0; i < 3; i++) {
        double lo[3], hi[3];
        shape_bounds(tried_scene()->bodies[i].shape, lo, hi);
        assert_near(hi[0], radii[i], 1e-15);
    }
}

UNIT_TEST(a_voxel_list_takes_materials_by_number)
{
    const char *file = "0 0 0 3\n1 0 0 1\n";
    assert_ok(try_scene(SPHERE, file,
                        OVERRIDES("shapes.1={type: voxels, file: f, voxel_size: 0.5,"
                                  " materials: [{eps: 2}, pec, {eps: 6}]}")));
    check_grid(13, 8, 8, -0.3, -0.3, -0.3);
    Complex eps[3];
    assert_int_equal(tried_scene()->region_count, 3);
    scene_region_eps(tried_scene(), 3e11, eps);
    assert_true(eps[0] == 4 && eps[1] == 2 && eps[2] == 6 &&
                scene_region_body(tried_scene(), 2) == 1);
    assert_refused(
        try_scene(SPHERE, file, OVERRIDES("shapes.1={type: voxels, file: f, materials: [pec]}")),
        "the file uses the material number 3");
}

UNIT_TEST(a_stored_scene_needs_no_file)
{
    const char *const *overrides = OVERRIDES("materials.glass={file: a.csv}",
                                             "background={file: a.csv}", "frequencies=[300, 100]");
    assert_ok(try_scene(SPHERE, "f (GHz),eps,eps_loss\n100,2,0\n300,4,1\n", overrides));
    const SceneFacts facts = {
        .grid = tried_scene()->grid, .frequency_count = 2, .background = (Complex[]){4 - I, 2}};
    Scene *stored = NULL;
    assert_ok(
        scene_parse_stored(tried_scene()->text, "gone/scene.yaml", &facts, 3,
                           OVERRIDES("outputs.far_field={theta: 0, phi: 0}", "grid.file=gone.h5",
                                     "shapes.1={type: stl, file: gone.stl, material: glass}"),
                           NULL, &stored));
    assert_near(scene_background_eps(stored, 3e11), 4 - I, 0);
    assert_near(scene_background_eps(stored, 1e11), 2, 0);
    assert_true(stored->body_count == 2 && stored->grid.cells[2] == 6);
    scene_destroy(stored);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(defaults_and_units),
                                       cmocka_unit_test(frequencies),
                                       cmocka_unit_test(a_fitted_grid),
                                       cmocka_unit_test(a_fixed_grid),
                                       cmocka_unit_test(a_lens_focuses_by_default),
                                       cmocka_unit_test(the_fingerprint_follows_the_meaning),
                                       cmocka_unit_test(the_text_parses_back),
                                       cmocka_unit_test(an_override_changes_one_use_of_an_alias),
                                       cmocka_unit_test(a_voxel_list_takes_materials_by_number),
                                       cmocka_unit_test(a_stored_scene_needs_no_file)};
    return RUN_TESTS(tests);
}
