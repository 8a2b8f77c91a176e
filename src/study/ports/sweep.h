/* Adaptive sweeps: solves where a rational fit of S is most in doubt, until it nowhere is by more
 * than the scene's tolerance. No MPI. */
#ifndef VMOM_STUDY_PORTS_SWEEP_H
#define VMOM_STUDY_PORTS_SWEEP_H

#include "study/study.h"

/* Study.next_frequencies and Study.conclude. */
int sweep_next_frequencies(const Scene *scene, const Record *const *results, int *next);
Status sweep_conclude(const Scene *scene, Record **results, int count, Record *run, Report *report);

#endif
