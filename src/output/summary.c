#include "output/summary.h"

#include "base/version.h"

#include <math.h>

enum { SUMMARY_VERSION = 1 };

json_t *summary_bodies(const Scene *scene, const Survey *survey, int first, int end)
{
    json_t *list = json_array();
    for (int i = first; i < end; i++) {
        const double volume = survey->body_volume ? survey->body_volume[i] : 0;
        json_array_append_new(list,
                              json_pack("{sososo}", "name", json_from_text(scene->bodies[i].name),
                                        "volume_m3", json_from_number(volume), "voxels",
                                        json_from_number(volume / pow(scene->grid.step, 3))));
    }
    return list;
}

json_t *summary_begin(const Scene *scene, const Survey *survey)
{
    json_t *object = json_pack("{sissss}", "format_version", SUMMARY_VERSION, "vmom_version",
                               VMOM_RELEASE, "study", findings_study_name(scene->study));
    Record *description = record_create();
    findings_describe(description, scene, survey);
    json_add_record(object, description);
    record_destroy(description);
    json_object_set_new(object, "shapes",
                        summary_bodies(scene, survey, 0, findings_shape_count(scene)));
    return object;
}

json_t *summary_json(const Findings *findings)
{
    json_t *summary = summary_begin(findings->scene, findings->survey), *results = json_array();
    json_add_record(summary, findings->run);
    json_add_report(summary, findings->report);
    for (int i = 0; i < findings->count; i++) {
        json_t *result = json_object();
        json_add_record(result, findings->results[i]);
        json_array_append_new(results, result);
    }
    json_object_set_new(summary, "results", results);
    return summary;
}

Status summary_write(Stage *stage, const Findings *findings)
{
    FILE *file = NULL;
    TRY(stage_open(stage, "summary", ".json", &file));
    json_t *summary = summary_json(findings);
    json_print(file, summary);
    json_decref(summary);
    return stage_close(stage, file);
}
