#include "scene/scene.h"

#include "base/alloc.h"
#include "scene/outputs.h"
#include "scene/ports.h"
#include "scene/sources.h"
#include "scene/thermal.h"
#include "scene/waveguide.h"

static void destroy_materials(Material **materials, int64_t count)
{
    for (int64_t i = 0; i < count; i++)
        material_destroy(materials[i]);
    free(materials);
}

void scene_destroy(Scene *scene)
{
    if (!scene)
        return;
    sources_destroy(scene->sources);
    ports_destroy(scene->ports);
    thermal_destroy(scene->thermal);
    waveguide_destroy(scene->waveguide);
    outputs_destroy(scene->outputs);
    for (int i = 0; i < scene->body_count; i++) {
        free(scene->bodies[i].name);
        free(scene->bodies[i].place);
        shape_destroy(scene->bodies[i].shape);
    }
    free(scene->bodies);
    free(scene->region_materials);
    destroy_materials(scene->materials, scene->material_count);
    destroy_materials(scene->graded, scene->graded_count);
    free(scene->frequencies);
    free(scene->grid_file);
    free(scene->text);
    free(scene->path);
    free(scene);
}

static Complex checked_eps(const Material *material, double frequency)
{
    Complex eps = 0;
    return material_eps(material, frequency, &eps) == STATUS_OK ? eps : NAN;
}

Complex scene_background_eps(const Scene *scene, double frequency)
{
    return checked_eps(scene->background, frequency);
}

void scene_region_eps(const Scene *scene, double frequency, Complex *eps)
{
    for (int32_t region = 0; region < scene->region_count; region++)
        eps[region] = checked_eps(scene->region_materials[region], frequency);
}

int scene_region_body(const Scene *scene, int32_t region)
{
    int first = 0, end = scene->body_count;
    while (end - first > 1) {
        const int middle = (first + end) / 2;
        if (scene->bodies[middle].first_region <= region)
            first = middle;
        else
            end = middle;
    }
    return first;
}
