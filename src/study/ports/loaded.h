/* The antenna under its real sources, as a sum of its ports' solutions. It needs no operator. */
#ifndef VMOM_STUDY_PORTS_LOADED_H
#define VMOM_STUDY_PORTS_LOADED_H

#include "study/study.h"

/* Study.finish and Study.derive. */
Status loaded_finish(const Task *task, const ItemSource *items, const ResultSink *results);
Status loaded_derive(const Task *task, const Record *stored, Record *result);

#endif
