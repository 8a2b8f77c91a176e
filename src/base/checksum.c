/* Stored files hold these sums, so a change here would keep them from opening. */
#include "base/checksum.h"

#include "base/parallel.h"

#include <string.h>

static const char ENTRY[] = "record_checksum";

enum { SMALL, VOLUMES, SUMS };

static uint64_t mix(uint64_t sum, uint64_t word)
{
    sum = (sum ^ word) * 0x9E3779B97F4A7C15U;
    return sum ^ sum >> 32;
}

/* Value by value, so that the byte order does not matter. */
static uint64_t mix_values(uint64_t sum, ValueType type, const void *values, int64_t count)
{
    for (int64_t i = 0; i < (type == VALUE_COMPLEX ? 2 : 1) * count; i++) {
        uint64_t word = 0;
        if (type == VALUE_INT16)
            word = ((const uint16_t *)values)[i];
        else
            memcpy(&word, (const uint64_t *)values + i, sizeof word);
        sum = mix(sum, word);
    }
    return sum;
}

static uint64_t mix_text(uint64_t sum, const char *text)
{
    for (; *text; text++)
        sum = mix(sum, (unsigned char)*text);
    return mix(sum, 256);
}

static uint64_t mix_small(uint64_t sum, const Entry *entry)
{
    if (entry->kind == ENTRY_TEXT)
        return mix_text(sum, entry->data);
    sum =
        mix_values(mix(mix(sum, entry->type), entry->rank), VALUE_INT64, entry->shape, entry->rank);
    return mix_values(sum, entry->type, entry->data, entry_count(entry));
}

/* This rank's share: a sum over sites, each mixed with the volume's description and its place.
 * Zeros add nothing, since sites that no rank held are read back as zeros. */
static uint64_t sum_volume(uint64_t seed, const Volume *volume, bool first_rank)
{
    for (int a = 0; a < 3; a++)
        seed = mix(mix(seed, (uint32_t)volume->whole.lo[a]), (uint32_t)volume->whole.n[a]);
    seed = mix(mix(seed, volume->type), (uint32_t)volume->components);
    const char *site = volume->data;
    const size_t size = value_size(volume->type) * (size_t)volume->components;
    uint64_t sum = first_rank ? seed : 0;
    FOR_BOX (at, volume->part) {
        const uint64_t place = mix(seed, (uint64_t)box_offset(volume->whole, at));
        const uint64_t values = mix_values(0, volume->type, site, volume->components);
        sum += values != 0 ? mix(place, values) : 0;
        site += size;
    }
    return sum;
}

static void find_sums(MPI_Comm comm, const Record *record, bool with_volumes, uint64_t sums[SUMS])
{
    sums[SMALL] = sums[VOLUMES] = 0;
    for (int i = 0; i < record_count(record); i++) {
        const Entry *entry = record_at(record, i);
        const uint64_t label =
            mix_text(mix_text(mix(mix(1, entry->kind), entry->show), entry->path), entry->unit);
        if (entry->kind == ENTRY_VOLUME && with_volumes)
            sums[VOLUMES] += sum_volume(label, &entry->volume, parallel_rank(comm) == 0);
        else if (entry->kind != ENTRY_VOLUME && parallel_rank(comm) == 0)
            sums[SMALL] = mix_small(mix(sums[SMALL], label), entry);
    }
    MPI_Allreduce(MPI_IN_PLACE, sums, SUMS, MPI_UINT64_T, MPI_SUM, comm);
}

Record *checksum_of(MPI_Comm comm, const Record *record, bool with_volumes)
{
    Record *checksum = record_create();
    find_sums(comm, record, with_volumes,
              record_array(checksum, ENTRY, "", 0, VALUE_INT64, 1, &(int64_t){SUMS}, NULL));
    return checksum;
}

void checksum_seal(MPI_Comm comm, Record *record)
{
    Record *checksum = checksum_of(comm, record, true);
    record_absorb(record, checksum);
    record_destroy(checksum);
}

Status checksum_verify(MPI_Comm comm, const char *file, Record *record, bool with_volumes)
{
    const Entry *entry = record_find(record, ENTRY);
    const bool present = entry && entry->kind == ENTRY_ARRAY && entry->type == VALUE_INT64 &&
                         entry_count(entry) == SUMS;
    uint64_t stored[SUMS] = {0}, found[SUMS];
    if (present)
        memcpy(stored, entry->data, sizeof stored);
    record_remove(record, ENTRY);
    find_sums(comm, record, with_volumes, found);
    if (present && stored[SMALL] == found[SMALL] &&
        (!with_volumes || stored[VOLUMES] == found[VOLUMES]))
        return STATUS_OK;
    return BAD_INPUT("%s: is damaged: it does not match its checksum", file);
}
