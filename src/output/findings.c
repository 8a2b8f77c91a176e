#include "output/findings.h"

void findings_totals(Record *run, const SolverTotals *totals, double total_s)
{
    record_integer(run, "operator_products", SHOW_SUMMARY, totals->products);
    record_real(run, "timing_s/total", "s", SHOW_SUMMARY, total_s);
    record_real(run, "timing_s/kernel", "s", SHOW_SUMMARY, totals->kernel_s);
    record_real(run, "timing_s/solve", "s", SHOW_SUMMARY, totals->solve_s);
    record_real(run, "timing_s/operator", "s", SHOW_SUMMARY, totals->operator_s);
    record_real(run, "timing_s/raster", "s", SHOW_SUMMARY, totals->raster_s);
    record_real(run, "timing_s/preconditioner", "s", SHOW_SUMMARY, totals->preconditioner_s);
}

int findings_shape_count(const Scene *scene)
{
    int count = 0;
    while (count < scene->body_count && !scene->bodies[count].is_port)
        count++;
    return count;
}

const char *findings_study_name(StudyKind study)
{
    static const char *const names[] = {[STUDY_NONE] = "none",
                                        [STUDY_SCATTERING] = "scattering",
                                        [STUDY_PORTS] = "ports",
                                        [STUDY_THERMAL] = "thermal",
                                        [STUDY_WAVEGUIDE] = "waveguide"};
    return names[study];
}

static void describe_grid(Record *run, const Scene *scene, const Survey *survey)
{
    const Grid *grid = &scene->grid;
    const int64_t three = 3, cells[3] = {grid->cells[0], grid->cells[1], grid->cells[2]};
    record_array(run, "grid/cells", "", SHOW_SUMMARY, VALUE_INT64, 1, &three, cells);
    record_real(run, "grid/step_m", "m", SHOW_SUMMARY, grid->step);
    record_integer(run, "grid/unknowns", SHOW_SUMMARY, survey->unknowns);
    record_array(run, "grid/origin_m", "m", SHOW_SUMMARY, VALUE_REAL, 1, &three, grid->origin);
    record_text(run, "grid/scheme", SHOW_SUMMARY, scene->scheme == SCHEME_EDGE ? "edge" : "voxel");
    record_real(run, "grid/voxels_per_wavelength", "", SHOW_SUMMARY, survey->voxels_per_wavelength);
    static const char *const paths[3] = {"grid/x_m", "grid/y_m", "grid/z_m"};
    for (int a = 0; a < 3; a++) {
        const int64_t count = cells[a] + 1;
        double *corners = record_array(run, paths[a], "m", 0, VALUE_REAL, 1, &count, NULL);
        for (int64_t i = 0; i < count; i++)
            corners[i] = grid->origin[a] + (double)i * grid->step;
    }
}

void findings_describe(Record *run, const Scene *scene, const Survey *survey)
{
    describe_grid(run, scene, survey);
    const int64_t shapes = findings_shape_count(scene), frequencies = scene->frequency_count;
    record_array(run, "shapes/volume_m3", "m^3", 0, VALUE_REAL, 1, &shapes, survey->body_volume);
    record_text(run, "scene/text", 0, scene->text);
    char *path = files_absolute(scene->path);
    record_text(run, "scene/path", 0, path);
    free(path);
    record_text(run, "scene/study", 0, findings_study_name(scene->study));
    record_real(run, "scene/length_unit_m", "m", 0, scene->length_unit);
    record_real(run, "scene/frequency_unit_hz", "Hz", 0, scene->frequency_unit);
    Complex *eps =
        record_array(run, "scene/background_eps", "", 0, VALUE_COMPLEX, 1, &frequencies, NULL);
    for (int i = 0; i < frequencies; i++)
        eps[i] = scene_background_eps(scene, scene->frequencies[i]);
}
