#include "study/thermal/materials.h"

#include "base/alloc.h"

/* A graded body may have thousands of materials, which nobody would read one by one. */
enum { MAX_RECORDED = 64 };

Status materials_require_clear_background(const Scene *scene)
{
    for (int f = 0; f < scene->frequency_count; f++) {
        const Complex eps = scene_background_eps(scene, scene->frequencies[f]);
        if (cimag(eps) != 0 || !(creal(eps) > 0) || eps_is_pec(eps))
            return BAD_INPUT("%s: background: must be a lossless dielectric, or no emission would "
                             "travel far; got a permittivity of %g%+gj at %g Hz",
                             scene->path, creal(eps), cimag(eps), scene->frequencies[f]);
    }
    return STATUS_OK;
}

static void record_figure(Record *result, const char *material, const char *figure,
                          const char *unit, ValueType type, const void *value)
{
    char *path = alloc_printf("materials/%s/%s", material, figure);
    record_array(result, path, unit, SHOW_SUMMARY, type, 0, NULL, value);
    free(path);
}

static void record_material(Record *result, const Material *material, double frequency)
{
    Complex eps;
    if (material_eps(material, frequency, &eps) != STATUS_OK || eps_is_pec(eps) || eps == 1)
        return;
    const double omega = 2 * PI * frequency;
    const Complex root = csqrt(eps), index = cimag(root) > 0 ? -root : root;
    const Complex impedance = ETA_0 / index, sigma = material_conductivity(material, frequency);
    char *name = record_escape(material_name(material));
    record_figure(result, name, "eps", "", VALUE_COMPLEX, &eps);
    if (sigma != 0)
        record_figure(result, name, "resistivity_ohm_m", "ohm m", VALUE_COMPLEX,
                      &(Complex){1 / sigma});
    record_figure(result, name, "wave_impedance_ohm", "ohm", VALUE_COMPLEX, &impedance);
    if (cimag(index) < 0)
        record_figure(result, name, "skin_depth_m", "m", VALUE_REAL,
                      &(double){-SPEED_OF_LIGHT / (omega * cimag(index))});
    free(name);
}

void materials_record(Record *result, const Material *const *materials, int64_t count,
                      double frequency)
{
    const Material *seen[MAX_RECORDED];
    int seen_count = 0;
    for (int64_t i = 0; i < count && seen_count < MAX_RECORDED; i++) {
        int place = 0;
        while (place < seen_count && seen[place] != materials[i])
            place++;
        if (place < seen_count)
            continue;
        seen[seen_count++] = materials[i];
        record_material(result, materials[i], frequency);
    }
}
