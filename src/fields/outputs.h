/* The scene's `outputs`, worked out from a solution and put into a record. Collective. */
#ifndef VMOM_FIELDS_OUTPUTS_H
#define VMOM_FIELDS_OUTPUTS_H

#include "fields/far_field.h"
#include "fields/solution.h"

/* Records the far field's angles and components, the field at a distance, the lines and the points.
 * Unless the scene says `fields: false` it adds the field and the bodies at the voxels' centres,
 * and the stored currents. `solution` is left destroyed. `incident` may be NULL. */
Status fields_record(Solution *solution, Incident *incident, const FarField *far, Report *report,
                     Record *record);

/* The same for `vmom post`, with none of the volumes, which the stored result has. */
Status fields_record_derived(Solution *solution, Incident *incident, const FarField *far,
                             Report *report, Record *record);

/* Not collective. The far field alone, if the scene asks for one: far_field/theta_deg, phi_deg,
 * e_theta and e_phi. */
void far_field_record(const FarField *far, const Scene *scene, Record *record);

/* Not collective. The bytes that a rank needs for patterns; solver_memory counts the volumes. */
double fields_memory(const Scene *scene, int ranks);
/* Not collective. Those of `vmom post`, which holds a stored result and a solution made from it. */
double fields_post_memory(const Scene *scene, int ranks);

#endif
