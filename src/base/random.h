/* Counter-based random numbers (Random123's Philox). A number is a function of its stream and its
 * place alone, so it does not depend on which rank asks, or when. No state, and no MPI. */
#ifndef VMOM_BASE_RANDOM_H
#define VMOM_BASE_RANDOM_H

#include "base/constants.h"

#include <stdint.h>

typedef struct {
    int64_t seed;
    double frequency;
    int64_t realization;
    uint32_t purpose; /* tells apart the streams of one realization */
} RandomStream;

/* A number of modulus one and uniform phase, for a lattice index and a component. */
Complex random_phase(const RandomStream *stream, const int index[3], int component);

#endif
