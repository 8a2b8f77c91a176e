#include "fuzz/exercise.h"

#include "geometry/raster.h"
#include "support/scenes.h"

#include <stdio.h>

enum { SMALL_GRID = 200, FEW_BODIES = 8 };

void require(bool condition, const char *what)
{
    if (condition)
        return;
    fprintf(stderr, "failed: %s (last message: %s)\n", what, error_message());
    abort();
}

bool accepted(Status status)
{
    require(status == STATUS_OK || (status == STATUS_BAD_INPUT && *error_message()),
            "a refusal is bad input, with a message");
    return status == STATUS_OK;
}

static void label_and_mix(const Scene *scene, const Raster *raster)
{
    const Box box = grid_box(&scene->grid);
    int32_t regions[SMALL_GRID];
    raster_label(raster, box, (double[]){0.5, 0.5, 0.5}, true, regions);
    FOR_BOX (at, box) {
        const int32_t region = regions[box_offset(box, at)];
        require(region >= REGION_CUT && region < scene->region_count, "labels are regions");
        if (region != REGION_CUT)
            continue;
        Mix mix;
        raster_mix(raster, (double[]){at[0] + 0.5, at[1] + 0.5, at[2] + 0.5}, &mix);
        double sum = 0;
        for (int i = 0; i < mix.count; i++)
            sum += mix.parts[i].fraction;
        require(fabs(sum - 1) < 1e-6, "fractions sum to one");
    }
}

static void rasterise(const Scene *scene, const Complex *eps)
{
    const Shape *shapes[FEW_BODIES];
    const char *names[FEW_BODIES];
    for (int i = 0; i < scene->body_count; i++) {
        shapes[i] = scene->bodies[i].shape;
        names[i] = scene->bodies[i].name;
    }
    bool *conductor = NEW(bool, scene->region_count);
    for (int32_t i = 0; i < scene->region_count; i++)
        conductor[i] = eps_is_conductor(eps[i]);
    const RasterInput input = {.shape_count = scene->body_count,
                               .shapes = shapes,
                               .names = names,
                               .conductor = conductor,
                               .grid = scene->grid,
                               .smoothing = scene->smoothing,
                               .on_edges = scene->scheme == SCHEME_EDGE};
    Raster *raster = NULL;
    if (accepted(raster_create(&input, NULL, &raster)))
        label_and_mix(scene, raster);
    raster_destroy(raster);
    free(conductor);
}

static void check_scene(const Scene *scene)
{
    Complex *eps = NEW(Complex, scene->region_count);
    scene_region_eps(scene, scene->frequencies[scene->frequency_count - 1], eps);
    for (int32_t i = 0; i < scene->region_count; i++)
        require(cimag(eps[i]) <= 0 && abs2(eps[i]) > 0, "materials are passive");
    const int64_t cells = box_count(grid_box(&scene->grid));
    require(cells > 0 || scene->study == STUDY_WAVEGUIDE, "the grid has cells");
    if (cells > 0 && cells <= SMALL_GRID && scene->body_count <= FEW_BODIES)
        rasterise(scene, eps);
    free(eps);
}

void exercise_scene(const char *text, int override_count, const char *const *overrides,
                    const void *file, size_t size)
{
    const Bytes content = {.data = (char *)file, .size = size};
    const FileSource files = files_in_memory(&content);
    /* No relative path leads anywhere from here. */
    const char *path = "/dev/null/scene.yaml";
    Scene *scene = NULL, *again = NULL;
    if (!accepted(scene_parse(text, path, &files, override_count, overrides, NULL, &scene)))
        return;
    check_scene(scene);
    require(scene_parse(scene->text, path, &files, 0, NULL, NULL, &again) == STATUS_OK &&
                again->fingerprint == scene->fingerprint,
            "the text parses back to the same scene");
    scene_destroy(again);
    scene_destroy(scene);
}
