#include "campaign/round.h"

#include "base/alloc.h"
#include "campaign/shelf.h"

static bool is_ours(const Workload *workload, int frequency, int64_t item)
{
    return workload_owner(workload, frequency, item) == workload->part;
}

static bool is_saved(const Round *round, int frequency, int64_t item)
{
    return checkpoint_has(round->checkpoint,
                          shelf_key(round->workload, SAVED_ITEM, frequency, item));
}

static bool has_results(const Checkpoint *checkpoint, int frequency)
{
    const int64_t count = checkpoint_last(checkpoint, SAVED_TALLY, frequency);
    for (int64_t index = 0; index < count; index++)
        if (!checkpoint_has(checkpoint, (SavedKey){SAVED_RESULT, frequency, index, 0}))
            return false;
    return count >= 0;
}

static void add_frequency(Round *round, int frequency)
{
    const int64_t count = round->workload->counts[frequency];
    const bool tallied = has_results(round->checkpoint, frequency);
    int64_t due = 0;
    for (int64_t item = 0; item < count; item++) {
        if (!is_ours(round->workload, frequency, item))
            continue;
        round->items++;
        due += !tallied && !is_saved(round, frequency, item);
    }
    if (tallied || (due == 0 && !round->finishes))
        return;
    round->due += due;
    round->lane_frequencies[round->lanes] = frequency;
    round->lane_counts[round->lanes] = count;
    round->lane_due[round->lanes++] = due;
}

Round round_create(const Workload *workload, const Checkpoint *checkpoint, int number,
                   const Record *const *results)
{
    const int most = workload->scene->frequency_count;
    Round round = {.workload = workload,
                   .checkpoint = checkpoint,
                   .finishes = workload->study->finish && workload_keeps_frequencies(workload),
                   .frequencies = NEW(int, most),
                   .lane_frequencies = NEW(int, most),
                   .lane_counts = NEW(int64_t, most),
                   .lane_due = NEW(int64_t, most)};
    round.count = workload_round(workload, number, results, round.frequencies);
    for (int i = 0; i < round.count; i++)
        add_frequency(&round, round.frequencies[i]);
    return round;
}

void round_release(Round *round)
{
    free(round->frequencies);
    free(round->lane_frequencies);
    free(round->lane_counts);
    free(round->lane_due);
    *round = (Round){0};
}

static int64_t next_due(const void *context, int lane, int64_t from)
{
    const Round *round = context;
    const int frequency = round->lane_frequencies[lane];
    while (from < round->lane_counts[lane] &&
           (!is_ours(round->workload, frequency, from) || is_saved(round, frequency, from)))
        from++;
    return from;
}

BoardLayout round_layout(const Round *round, int groups)
{
    return (BoardLayout){round->lanes,    groups,   round->lane_counts,
                         round->finishes, next_due, round};
}
