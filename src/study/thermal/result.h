/* The result of one frequency from its items. */
#ifndef VMOM_STUDY_THERMAL_RESULT_H
#define VMOM_STUDY_THERMAL_RESULT_H

#include "study/study.h"

/* Collective; needs no solver. */
Status result_from_items(const Task *task, const ItemSource *items, const ResultSink *results);

#endif
