/* What the radiometric studies ask of materials, and tell about them. No MPI. */
#ifndef VMOM_STUDY_THERMAL_MATERIALS_H
#define VMOM_STUDY_THERMAL_MATERIALS_H

#include "base/record.h"
#include "scene/scene.h"

/* Refuses a background through which no wave reaches infinity. */
Status materials_require_clear_background(const Scene *scene);

/* The permittivity, resistivity, wave impedance and skin depth of each material, where finite. A
 * material may be listed many times. */
void materials_record(Record *result, const Material *const *materials, int64_t count,
                      double frequency);

#endif
