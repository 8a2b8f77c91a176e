/* summary.json: the main figures of a run. Nothing here is collective. */
#ifndef VMOM_OUTPUT_SUMMARY_H
#define VMOM_OUTPUT_SUMMARY_H

#include "output/findings.h"
#include "output/json.h"
#include "output/stage.h"

/* An object with `grid` and `shapes`, which `vmom check` prints too. The caller releases it. */
json_t *summary_begin(const Scene *scene, const Survey *survey);
/* The name, volume and voxel count of the bodies from `first` up to `end`. */
json_t *summary_bodies(const Scene *scene, const Survey *survey, int first, int end);

/* The whole of it. The caller releases it. */
json_t *summary_json(const Findings *findings);
Status summary_write(Stage *stage, const Findings *findings);

#endif
