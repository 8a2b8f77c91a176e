/* The thermal emission of warm, lossy bodies into a cold, lossless background. */
#ifndef VMOM_STUDY_THERMAL_THERMAL_H
#define VMOM_STUDY_THERMAL_THERMAL_H

#include "study/study.h"

extern const Study thermal_study;

#endif
