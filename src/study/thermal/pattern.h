/* Emission by direction and polarisation, in the directions of `outputs.far_field`. Arrays are
 * [polarisation][theta][phi], with theta polarised first. */
#ifndef VMOM_STUDY_THERMAL_PATTERN_H
#define VMOM_STUDY_THERMAL_PATTERN_H

#include "study/thermal/emitter.h"

/* Not collective. The length of such an array; zero if no pattern was asked for. */
int64_t pattern_size(const Scene *scene);

/* Collective. Adds `weight` times the mean power that two polarisations of one realization radiate
 * together. They may be the same vector. */
Status pattern_add_pair(const Emitter *emitter, Vec first, Vec second, double weight,
                        double *pattern);
/* Collective. Adds a mode's term, given the polarisation of A^T p = covariance conj(u) for the
 * mode's solution u. */
Status pattern_add_mode(const Emitter *emitter, int64_t mode, Vec p, double *pattern);

/* Not collective. Puts the table into a result. */
void pattern_record(Record *result, const Scene *scene, const double *pattern);

#endif
