/* Incident fields made of plane waves from the nodes of a quadrature rule on the sphere. With w_q
 * the field of node and polarisation q, the rule is fine enough that -Im T = sum of w_q w_q^H among
 * the emitter's unknowns. Nothing is collective. */
#ifndef VMOM_STUDY_THERMAL_WAVES_H
#define VMOM_STUDY_THERMAL_WAVES_H

#include "base/random.h"
#include "study/thermal/emitter.h"

typedef struct Waves Waves;

/* Borrows the emitter. All amplitudes begin at zero. */
Waves *waves_create(const Emitter *emitter);
void waves_destroy(Waves *waves);

/* The spherical harmonics that reach the unknowns at all are some of those below this count. */
int64_t waves_mode_count(const Waves *waves);
bool waves_has_mode(const Waves *waves, int64_t mode);

/* Each adds to the amplitudes. A mode comes from each direction r with the field harmonic_at(r),
 * about the emitter's long axis and centre, and the fields e of all modes give -Im T = sum e e^H.
 */
void waves_add_mode(Waves *waves, int64_t mode, Complex weight);
void waves_add_random(Waves *waves, const RandomStream *stream);

/* Sets e to the waves' sum, and the amplitudes back to zero. */
Status waves_synthesize(Waves *waves, Vec e);

#endif
