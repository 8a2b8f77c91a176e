/* Planck's factor, and how an emission spectrum and its band integral are recorded. No MPI. */
#ifndef VMOM_STUDY_THERMAL_SPECTRUM_H
#define VMOM_STUDY_THERMAL_SPECTRUM_H

#include "base/record.h"
#include "scene/thermal.h"

/* The mean energy of a mode in joules, without the zero-point term: exactly zero at 0 K. */
double spectrum_theta(ThermalLaw law, double frequency, double temperature);

/* At one of the scene's temperatures, in W/Hz at a frequency or in W over a band. */
typedef struct {
    double power, std_error, black_body, emissivity;
} Emission;

/* One frequency's figures, given a row for each temperature. */
void spectrum_record(Record *result, const Warmth *warmth, const Emission *rows);
/* Adds the integral of such results, by the trapezoidal rule, to `run`. Results may come in any
 * order, and NULL ones are skipped. Fewer than two have no band. */
void spectrum_integrate(const Warmth *warmth, Record *const *results, int count, Record *run);

#endif
