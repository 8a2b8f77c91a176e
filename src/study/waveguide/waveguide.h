/* What a shorted slab, or an elementary source in it, sends down a rectangular waveguide. */
#ifndef VMOM_STUDY_WAVEGUIDE_WAVEGUIDE_H
#define VMOM_STUDY_WAVEGUIDE_WAVEGUIDE_H

#include "study/study.h"

extern const Study waveguide_study;

#endif
