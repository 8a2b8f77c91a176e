#include "study/ports/sketch.h"

#include "base/parallel.h"

/* The finaliser of SplitMix64. */
static uint64_t scramble(uint64_t key)
{
    key = (key ^ (key >> 30)) * 0xbf58476d1ce4e5b9U;
    key = (key ^ (key >> 27)) * 0x94d049bb133111ebU;
    return key ^ (key >> 31);
}

/* Each site goes into one sum, with either sign. */
void sketch_record(MPI_Comm comm, const Volume *p, Record *item)
{
    const int64_t length = SKETCH_LENGTH;
    Complex *sums = record_array(item, SKETCH_PATH, "V/m", 0, VALUE_COMPLEX, 1, &length, NULL);
    FOR_BOX (at, p->part)
        for (int c = 0; c < 3; c++) {
            const uint64_t lot = scramble(3 * box_offset(p->whole, at) + c);
            sums[lot % SKETCH_LENGTH] += (lot >> 63 ? 1 : -1) * volume_complex(p, at)[c];
        }
    parallel_sum(comm, (double *)sums, 2 * length);
}

void sketch_add_item(const Network *network, int port, const Complex *sketch, Record *result)
{
    const int64_t shape[2] = {network->count, SKETCH_LENGTH};
    if (!record_find(result, SKETCH_PATH))
        record_array(result, SKETCH_PATH, "V/m", 0, VALUE_COMPLEX, 2, shape, NULL);
    Complex *sums = record_find(result, SKETCH_PATH)->data;
    for (int driven = 0; driven < network->count; driven++)
        for (int i = 0; i < SKETCH_LENGTH; i++)
            sums[driven * SKETCH_LENGTH + i] +=
                network_wave_voltage(network, port, driven) * sketch[i];
}
