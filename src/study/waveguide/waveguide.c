#include "study/waveguide/waveguide.h"

#include "base/alloc.h"
#include "scene/waveguide.h"
#include "study/thermal/materials.h"
#include "study/thermal/spectrum.h"
#include "study/waveguide/guide.h"

/* Of modes at one frequency, and of modes times sources. */
static const double MAX_MODES = 1e6, MAX_SOURCE_MODES = 1e8;
/* A longer table of modes would swamp the summary, and goes to the other files only. */
enum { SUMMARY_MODES = 1000 };

static Status guide_at(const Scene *scene, double frequency, Guide *guide)
{
    const Waveguide *given = scene->waveguide;
    *guide = (Guide){.width = given->width,
                     .height = given->height,
                     .thickness = given->thickness,
                     .frequency = frequency,
                     .filling = creal(scene_background_eps(scene, frequency))};
    return material_eps(given->material, frequency, &guide->eps);
}

static Status check(const Scene *scene, const Survey *survey, Report *report)
{
    (void)survey;
    TRY(materials_require_clear_background(scene));
    for (int f = 0; f < scene->frequency_count; f++) {
        Guide guide;
        TRY(guide_at(scene, scene->frequencies[f], &guide));
        const double modes = guide_mode_bound(&guide);
        const double most =
            fmin(MAX_MODES, MAX_SOURCE_MODES / (scene->waveguide->source_count + 1));
        if (modes > most)
            return BAD_INPUT("%s: waveguide: has up to %.3g modes at %g Hz, and the limit is %.3g",
                             scene->path, modes, guide.frequency, most);
        const double lowest =
            SPEED_OF_LIGHT / (2 * fmax(guide.width, guide.height) * sqrt(guide.filling));
        if (guide.frequency <= lowest)
            report_note(report, "no mode propagates up to %.6g GHz, so the power there is zero",
                        lowest / 1e9);
    }
    return STATUS_OK;
}

static int64_t item_count(const Scene *scene, const Survey *survey, double frequency)
{
    (void)scene, (void)survey, (void)frequency;
    return 1;
}

static void *mode_column(Record *record, const char *name, const char *unit, ValueType type,
                         int64_t count)
{
    char *path = alloc_printf("waveguide/modes/%s", name);
    const unsigned show = SHOW_CSV | (count <= SUMMARY_MODES ? SHOW_SUMMARY : 0);
    void *column = record_array(record, path, unit, show, type, 1, &count, NULL);
    free(path);
    return column;
}

static void record_modes(Record *record, const Guide *guide, const GuideMode *modes, int count,
                         double theta)
{
    int64_t *tm = mode_column(record, "tm", "", VALUE_INT64, count);
    int64_t *m = mode_column(record, "m", "", VALUE_INT64, count);
    int64_t *n = mode_column(record, "n", "", VALUE_INT64, count);
    double *cutoff = mode_column(record, "cutoff_hz", "Hz", VALUE_REAL, count);
    Complex *reflection = mode_column(record, "reflection", "", VALUE_COMPLEX, count);
    double *emissivity = mode_column(record, "emissivity", "", VALUE_REAL, count);
    double *power = mode_column(record, "power_w_per_hz", "W/Hz", VALUE_REAL, count);
    for (int i = 0; i < count; i++) {
        tm[i] = modes[i].tm;
        m[i] = modes[i].m;
        n[i] = modes[i].n;
        cutoff[i] = modes[i].cutoff;
        reflection[i] = modes[i].reflection;
        emissivity[i] = guide_slab_emission(guide, &modes[i]);
        power[i] = theta * emissivity[i];
    }
}

static void record_source(Record *record, const Guide *guide, const GuideMode *modes, int64_t count,
                          const WaveguideSource *source)
{
    double *powers = NEW(double, count), total = 0;
    for (int i = 0; i < count; i++)
        total += powers[i] = guide_source_power(guide, &modes[i], source->position, source->moment);
    char *name = record_escape(source->name);
    char *total_path = alloc_printf("waveguide/sources/%s/power_w", name);
    char *modes_path = alloc_printf("waveguide/sources/%s/mode_power_w", name);
    record_real(record, total_path, "W", SHOW_SUMMARY, total);
    if (count > 0)
        record_array(record, modes_path, "W", 0, VALUE_REAL, 1, &count, powers);
    free(modes_path);
    free(total_path);
    free(name);
    free(powers);
}

/* A black body fills every propagating mode with Theta. */
static void record_slab(Record *record, const Guide *guide, const GuideMode *modes, int count,
                        const Warmth *warmth)
{
    double emission = 0;
    for (int i = 0; i < count; i++)
        emission += guide_slab_emission(guide, &modes[i]);
    Emission *rows = NEW(Emission, warmth->temperatures.count);
    for (int t = 0; t < warmth->temperatures.count; t++) {
        const double temperature = warmth->temperatures.values[t];
        const double theta = spectrum_theta(warmth->law, guide->frequency, temperature);
        rows[t] = (Emission){.power = theta * emission,
                             .black_body = theta * count,
                             .emissivity = count > 0 && temperature > 0 ? emission / count : 0};
    }
    spectrum_record(record, warmth, rows);
    free(rows);
}

static Status work(const Task *task, const Survey *survey, int64_t item, const Record *partial,
                   Record *record)
{
    (void)survey, (void)item, (void)partial;
    const Waveguide *given = task->scene->waveguide;
    Guide guide;
    TRY(guide_at(task->scene, task->frequency, &guide));
    int count = 0;
    GuideMode *modes = guide_modes(&guide, &count);

    record_real(record, "frequency_hz", "Hz", SHOW_SUMMARY, task->frequency);
    record_bool(record, "converged", SHOW_SUMMARY, true);
    record_real(record, "residual", "", SHOW_SUMMARY, 0);
    record_integer(record, "iterations", SHOW_SUMMARY, 0);
    record_slab(record, &guide, modes, count, &given->warmth);
    record_integer(record, "waveguide/propagating_modes", SHOW_SUMMARY, count);
    if (count > 0)
        record_modes(record, &guide, modes, count,
                     spectrum_theta(given->warmth.law, task->frequency,
                                    given->warmth.temperatures.values[0]));
    for (int s = 0; s < given->source_count; s++)
        record_source(record, &guide, modes, count, &given->sources[s]);
    materials_record(record, &given->material, 1, task->frequency);
    free(modes);
    return STATUS_OK;
}

static Status conclude(const Scene *scene, Record **results, int count, Record *run, Report *report)
{
    (void)report;
    spectrum_integrate(&scene->waveguide->warmth, results, count, run);
    return STATUS_OK;
}

const Study waveguide_study = {.name = "waveguide",
                               .item_count = item_count,
                               .work = work,
                               .check = check,
                               .conclude = conclude};
