#include "base/random.h"

#include <Random123/philox.h>
#include <math.h>

static uint64_t pack(uint32_t high, uint32_t low)
{
    return (uint64_t)high << 32 | low;
}

/* The leading 40 bits, so that a frequency keeps its numbers when other units or another sweep
 * round it differently. */
static uint64_t frequency_key(double frequency)
{
    int exponent = 0;
    const double mantissa = frexp(frequency, &exponent);
    return ((uint64_t)(exponent + 2048) << 39) + (uint64_t)llround(ldexp(mantissa, 40));
}

Complex random_phase(const RandomStream *stream, const int index[3], int component)
{
    const philox4x64_key_t key = {{(uint64_t)stream->seed, frequency_key(stream->frequency)}};
    const philox4x64_ctr_t counter = {{pack((uint32_t)index[0], (uint32_t)index[1]),
                                       pack((uint32_t)index[2], (uint32_t)component),
                                       (uint64_t)stream->realization, stream->purpose}};
    const double angle = 2 * PI * ldexp((double)(philox4x64(counter, key).v[0] >> 11), -53);
    return cos(angle) + I * sin(angle);
}
