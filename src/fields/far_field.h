/* The far field F of a polarisation, in volts: E = F exp(-j k r) / r, with r in metres from the
 * origin. It is held as a small series, the same on every rank, so only its making is collective.
 */
#ifndef VMOM_FIELDS_FAR_FIELD_H
#define VMOM_FIELDS_FAR_FIELD_H

#include "base/record.h"
#include "fields/direction.h"
#include "solver/system.h"

typedef struct FarField FarField;

/* Collective. `p` covers the lattice, in any distribution. Costs about one operator product. */
FarField *far_field_create(const SystemInfo *info, const Volume *p);
/* The same with a second, impressed polarisation, which may lie anywhere. Every rank holds all of
 * each of its `count` volumes. */
FarField *far_field_create_with(const SystemInfo *info, const Volume *p, int count,
                                const Volume *impressed);
void far_field_destroy(FarField *far);

/* The weighted sum of `count` far fields, at least one, of one lattice. It has the frequency of
 * the first. */
FarField *far_field_combine(int count, const FarField *const *terms, const Complex *weights);

/* Keeps it as one small entry of a record. Loading gives NULL if there is none. */
void far_field_store(const FarField *far, Record *record, const char *path);
FarField *far_field_load(const SystemInfo *info, const Record *record, const char *path);

/* F along the theta and phi vectors. A grid of angles is far cheaper than its points one by one. */
void far_field_at(const FarField *far, double theta, double phi, Complex f[2]);
void far_field_grid(const FarField *far, Angles angles, Complex *f_theta, Complex *f_phi);

/* |F|^2 holds no harmonic of theta or phi much above twice this. */
int far_field_degree(const FarField *far);

/* The integral of |F|^2 over all directions, in V^2, by an exact rule. */
double far_field_integral(const FarField *far);
/* That integral times field_admittance / 2, in W. */
double far_field_power(const FarField *far);

typedef struct {
    double theta, phi; /* in [0, pi] and [0, 2 pi) */
    double f_squared;  /* so the directivity is 4 pi f_squared / far_field_integral */
} FarPeak;

/* Of equal peaks, the first by theta and then by phi. */
FarPeak far_field_peak(const FarField *far);

/* Of a ratio of powers. A null is -300 dB. */
static inline double far_field_decibels(double ratio)
{
    return 10 * log10(fmax(ratio, 1e-30));
}

/* Re(1 / eta) of the background, in S: a plane wave carries field_admittance |E|^2 / 2. */
static inline double field_admittance(const SystemInfo *info)
{
    return creal(csqrt(info->background)) / ETA_0;
}

#endif
