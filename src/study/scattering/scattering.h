/* A body under plane waves, beams, dipoles or a sampled field: one solve and one result for each.
 */
#ifndef VMOM_STUDY_SCATTERING_SCATTERING_H
#define VMOM_STUDY_SCATTERING_SCATTERING_H

#include "study/study.h"

extern const Study scattering_study;

#endif
