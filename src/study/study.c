#include "study/study.h"

#include "base/alloc.h"
#include "study/ports/ports.h"
#include "study/scattering/scattering.h"
#include "study/thermal/thermal.h"
#include "study/waveguide/waveguide.h"

static const Study *const STUDIES[] = {
    [STUDY_NONE] = NULL,
    [STUDY_SCATTERING] = &scattering_study,
    [STUDY_PORTS] = &ports_study,
    [STUDY_THERMAL] = &thermal_study,
    [STUDY_WAVEGUIDE] = &waveguide_study,
};

const Study *study_of(StudyKind kind)
{
    return (int)kind < COUNT_OF(STUDIES) ? STUDIES[kind] : NULL;
}
