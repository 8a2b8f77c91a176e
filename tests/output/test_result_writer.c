/* ranks: 1 3 */
#include "support/check.h"
#include "support/scratch.h"

#include "base/h5box.h"
#include "base/parallel.h"
#include "output/json.h"
#include "output/result_file.h"
#include "output/result_writer.h"

#include <string.h>
#include <unistd.h>

static const char SCENE[] = "units: {length: mm, frequency: GHz}\n"
                            "frequencies: [100, 200]\n"
                            "grid: {step: 1, size: [2, 3, 4], center: [5, 0, 0]}\n"
                            "shapes: [{name: '\"<a>', type: cuboid, size: [1, 1, 1],\n"
                            "          center: [5, 0, 0], material: pec}]\n"
                            "plane_wave: {theta: 180, phi: 0}\n";

static Complex pattern(const int at[3], int component)
{
    return at[0] + 10.0 * at[1] + I * (100.0 * at[2] + component);
}

static void add_named_line(Record *result, const char *name)
{
    char *part = record_escape(name), *path = alloc_printf("lines/%s/position_m", part);
    record_array(result, path, "m", SHOW_SUMMARY | SHOW_CSV, VALUE_REAL, 2, (int64_t[]){1, 3},
                 (double[]){1, 2, 0.1});
    free(path);
    free(part);
}

static Record *sample(const Scene *scene, int index)
{
    Record *result = record_create();
    record_real(result, "frequency_hz", "Hz", SHOW_SUMMARY, scene->frequencies[index]);
    record_real(result, "=cmd,\"x\"", "", SHOW_SUMMARY, index == 0 ? INFINITY : NAN);
    if (index == 1)
        record_array(result, "z", "ohm", SHOW_SUMMARY, VALUE_COMPLEX, 2, (int64_t[]){1, 1},
                     (Complex[]){3 - 4 * I});
    const unsigned axis = SHOW_CSV | SHOW_AXIS;
    record_array(result, "far/theta", "", axis, VALUE_REAL, 1, (int64_t[]){2}, (double[]){0, 90});
    record_array(result, "far/phi", "", axis, VALUE_REAL, 1, (int64_t[]){3}, (double[]){1, 2, 3});
    record_array(result, "far/e", "V", SHOW_CSV, VALUE_COMPLEX, 2, (int64_t[]){2, 3},
                 (Complex[]){1, 2, 3, 4, 5, 0.5 + 6 * I});
    add_named_line(result, "../x");
    add_named_line(result, "..:x");
    const Box whole = grid_box(&scene->grid);
    Volume volume = volume_create(whole, volume_slab(MPI_COMM_WORLD, whole, 0), 3, VALUE_COMPLEX);
    FOR_BOX (at, volume.part)
        for (int c = 0; c < 3; c++)
            volume_complex(&volume, at)[c] = pattern(at, c);
    record_volume(result, "fields/e", "V/m", SHOW_XDMF, &volume);
    return result;
}

/* Adds the results last to first, and abandons them unless `finish`. */
static void write_results(const Path *path, int count, bool finish)
{
    Scene *scene = NULL;
    Folder *folder = NULL;
    ResultWriter *writer = NULL;
    Record *results[2] = {NULL, NULL}, *run = record_create();
    Report *report = report_create(NULL);
    report_warning(report, "a \"file\" named \xff");
    assert_ok(scene_parse(SCENE, "scene.yaml", NULL, 0, NULL, NULL, &scene));
    assert_ok(folder_open(MPI_COMM_WORLD, path->text, true, &folder));
    assert_ok(result_writer_create(MPI_COMM_WORLD, folder, scene, &writer));
    for (int i = count - 1; i >= 0; i--) {
        results[i] = sample(scene, i);
        assert_ok(result_writer_add(writer, i, results[i]));
        record_drop_volumes(results[i]);
    }
    findings_totals(run, &(SolverTotals){.products = 12}, 1);
    const Survey survey = {.unknowns = 5, .body_volume = (double[]){1e-9}};
    const Findings findings = {scene, &survey, run, (const Record *const *)results, count, report};
    if (finish)
        assert_ok(result_writer_finish(writer, &findings));
    result_writer_destroy(writer);
    folder_close(folder);
    for (int i = 0; i < count; i++)
        record_destroy(results[i]);
    record_destroy(run);
    report_destroy(report);
    scene_destroy(scene);
    MPI_Barrier(MPI_COMM_WORLD);
}

static void assert_text(const Path *folder, const char *name, const char *expected)
{
    const Path file = path_in(folder, name);
    char *text = path_text(&file);
    assert_string_equal(text, expected);
    free(text);
}

UNIT_TEST(tables_have_their_rows_and_names_stay_text)
{
    const Path folder = scratch_create();
    write_results(&folder, 2, true);
    assert_text(&folder, "far.1.csv",
                "theta,phi,e_re,e_im\n0,1,1,0\n0,2,2,0\n0,3,3,0\n90,1,4,0\n90,2,5,0\n90,3,0.5,6\n");
    const char *line = "position_m_x,position_m_y,position_m_z\n1,2,0.1\n";
    assert_text(&folder, "lines____x.0.csv", line);
    assert_text(&folder, "lines____x-2.0.csv", line);
    assert_text(&folder, "spectrum.csv",
                "result,frequency_hz,\"'=cmd,\"\"x\"\"\",z_1_1_re,z_1_1_im\n"
                "0,100000000000,inf,,\n1,200000000000,nan,3,-4\n");
    scratch_remove(&folder);
}

UNIT_TEST(the_summary_is_valid_whatever_it_holds)
{
    const Path folder = scratch_create(), file = path_in(&folder, "summary.json");
    write_results(&folder, 2, true);
    json_t *summary = json_load_file(file.text, 0, NULL), *first = NULL;
    const char *name = NULL, *warning = NULL;
    double z[2] = {0};
    int products = 0;
    assert_int_equal(json_unpack(summary, "{s[{ss}]s[s]sis[o{s[[[ff]]]}]}", "shapes", "name", &name,
                                 "warnings", &warning, "operator_products", &products, "results",
                                 &first, "z", &z[0], &z[1]),
                     0);
    assert_string_equal(name, "\"<a>");
    assert_string_equal(warning, "a \"file\" named ?");
    assert_true(products == 12 && z[0] == 3 && z[1] == -4);
    assert_true(json_is_null(json_object_get(first, "=cmd,\"x\"")));
    assert_non_null(json_object_get(json_object_get(first, "lines"), "../x"));
    json_decref(summary);
    scratch_remove(&folder);
}

UNIT_TEST(views_have_x_running_fastest)
{
    const Path folder = scratch_create(), path = path_in(&folder, RESULT_FILE);
    write_results(&folder, 1, true);
    float imaginary[4][3][2][3];
    const Box reversed = {.n = {4, 3, 2}};
    H5File file;
    assert_ok(h5_open(path.text, RESULT_FORMAT, &file));
    assert_ok(h5_box_read(&file, "xdmf/0/fields/e_im",
                          &(H5Box){reversed, reversed, H5T_NATIVE_FLOAT, 3, imaginary}));
    assert_ok(h5_close(&file, STATUS_OK));
    FOR_BOX (at, reversed)
        assert_near(imaginary[at[0]][at[1]][at[2]][2],
                    cimag(pattern((int[]){at[2], at[1], at[0]}, 2)), 0);
    scratch_remove(&folder);
}

static int stored_count(const Path *folder)
{
    Record *run = NULL;
    int count = 0;
    assert_ok(result_file_load_run(MPI_COMM_WORLD, folder->text, NULL, &run, &count));
    assert_near(record_number(run, "operator_products"), 12, 0);
    record_destroy(run);
    return count;
}

UNIT_TEST(a_result_is_replaced_whole_or_not_at_all)
{
    const Path folder = scratch_create();
    write_results(&folder, 2, true);
    const int common = 4, tables = 3; /* result.h5, result.xdmf, summary.json and spectrum.csv */
    write_results(&folder, 1, false);
    assert_int_equal(stored_count(&folder), 2);
    assert_int_equal(path_entries(&folder), common + 2 * tables);
    write_results(&folder, 1, true);
    assert_int_equal(stored_count(&folder), 1);
    assert_int_equal(path_entries(&folder), common + tables);
    assert_int_equal(access(path_in(&folder, "far.csv").text, R_OK), 0);
    scratch_remove(&folder);
}

UNIT_TEST(a_folder_is_held_by_one_run_and_keeps_its_result)
{
    const Path folder = scratch_create(), deep = path_in(&folder, "a/b/");
    Folder *first = NULL, *second = NULL;
    assert_ok(folder_open(MPI_COMM_WORLD, deep.text, false, &first));
    assert_refused(folder_open(MPI_COMM_WORLD, deep.text, true, &second), "another run");
    folder_close(first);
    write_results(&deep, 1, true);
    assert_refused(folder_open(MPI_COMM_WORLD, deep.text, false, &second), "--force");
    const Path beneath_a_file = path_in(&deep, "summary.json/out");
    assert_refused(folder_open(MPI_COMM_WORLD, beneath_a_file.text, false, &second),
                   "cannot create");
    scratch_remove(&folder);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(tables_have_their_rows_and_names_stay_text),
        cmocka_unit_test(the_summary_is_valid_whatever_it_holds),
        cmocka_unit_test(views_have_x_running_fastest),
        cmocka_unit_test(a_result_is_replaced_whole_or_not_at_all),
        cmocka_unit_test(a_folder_is_held_by_one_run_and_keeps_its_result),
    };
    return RUN_TESTS(tests);
}
