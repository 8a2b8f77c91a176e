#include "campaign/workload.h"

#include "base/alloc.h"

Workload workload_create(const Scene *scene, const Survey *survey, int part, int parts)
{
    const Workload workload = {
        scene, survey, study_of(scene->study), NEW(int64_t, scene->frequency_count), part, parts};
    for (int f = 0; f < scene->frequency_count; f++)
        workload.counts[f] = workload.study->item_count(scene, survey, scene->frequencies[f]);
    return workload;
}

void workload_release(Workload *workload)
{
    free(workload->counts);
    *workload = (Workload){0};
}

int64_t workload_item_size(const Workload *workload, int frequency, int64_t item)
{
    const Scene *scene = workload->scene;
    if (!workload->study->item_size)
        return 0;
    return workload->study->item_size(scene, workload->survey, scene->frequencies[frequency], item);
}

int64_t workload_realizations(const Workload *workload)
{
    int64_t total = 0;
    for (int f = 0; f < workload->scene->frequency_count && total == 0; f++)
        for (int64_t item = 0; item < workload->counts[f]; item++)
            total += workload_item_size(workload, f, item);
    return total;
}

bool workload_is_adaptive(const Workload *workload)
{
    return workload->study->next_frequencies && workload->scene->adaptive_tolerance > 0;
}

bool workload_may_end_early(const Workload *workload)
{
    const Study *study = workload->study;
    return study->finish && study->enough &&
           (!study->may_end_early || study->may_end_early(workload->scene));
}

bool workload_keeps_frequencies(const Workload *workload)
{
    /* From this many frequencies a part, one more or less no longer upsets the balance. */
    const int64_t plenty = 4;
    const int count = workload->scene->frequency_count, parts = workload->parts;
    return parts == 0 || count % parts == 0 || count >= plenty * parts;
}

int workload_owner(const Workload *workload, int frequency, int64_t item)
{
    const int64_t block = (int64_t)frequency * workload->parts / workload->scene->frequency_count;
    return (int)(workload_keeps_frequencies(workload) ? block : (block + item) % workload->parts);
}

static int compare_ints(const void *first, const void *second)
{
    return *(const int *)first - *(const int *)second;
}

int workload_round(const Workload *workload, int round, const Record *const *results,
                   int *frequencies)
{
    int count = 0;
    if (workload_is_adaptive(workload)) {
        count = workload->study->next_frequencies(workload->scene, results, frequencies);
        qsort(frequencies, (size_t)count, sizeof(int), compare_ints);
    } else if (round == 0) {
        for (int f = 0; f < workload->scene->frequency_count; f++)
            if (!workload_keeps_frequencies(workload) ||
                workload_owner(workload, f, 0) == workload->part)
                frequencies[count++] = f;
    }
    return count;
}
