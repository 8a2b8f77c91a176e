#include "solver/history.h"

#include "base/alloc.h"
#include "base/memory_limit.h"
#include "base/petsc.h"

#include <string.h>

enum { DEPTH = 5, MOST_KEPT = 320 };

/* Further apart in frequency, a solution saves fewer products than trying it costs. */
static const double NEAR_ENOUGH = 0.1;

typedef struct {
    int series;
    double frequency;
    Vec u;
} Kept;

struct History {
    Kept kept[MOST_KEPT];
    int count, room;
    /* The unknowns that the vectors stand for. */
    Run *runs;
    int64_t run_count;
};

History *history_create(void)
{
    return NEW(History, 1);
}

void history_clear(History *history)
{
    while (history->count > 0)
        (void)VecDestroy(&history->kept[--history->count].u);
    free(history->runs);
    history->runs = NULL;
}

void history_destroy(History *history)
{
    if (history)
        history_clear(history);
    free(history);
}

/* A material may turn into a conductor within a sweep, and the unknowns change with it. */
static void match_unknowns(History *history, const Medium *medium)
{
    int same = history->runs && history->run_count == medium->run_count &&
               (medium->run_count == 0 ||
                memcmp(history->runs, medium->runs, (size_t)medium->run_count * sizeof(Run)) == 0);
    MPI_Allreduce(MPI_IN_PLACE, &same, 1, MPI_INT, MPI_LAND, medium->comm);
    if (same)
        return;
    history_clear(history);
    history->runs = alloc_copy(medium->runs, medium->run_count, sizeof(Run));
    history->run_count = medium->run_count;
    int most = 0;
    MPI_Allreduce(&medium->count, &most, 1, MPI_INT, MPI_MAX, medium->comm);
    const double vectors = memory_at_hand(medium->comm) / 4 / ((most + 1.0) * sizeof(Complex));
    history->room = (int)fmin(vectors - DEPTH, MOST_KEPT);
}

Status history_add(History *history, const System *system, int series, Vec u)
{
    const double frequency = system->info.frequency;
    match_unknowns(history, system->medium);
    Kept *replaced = NULL;
    int held = 0;
    for (Kept *kept = history->kept; kept < history->kept + history->count; kept++) {
        if (kept->series != series)
            continue;
        if (kept->frequency == frequency)
            return petsc_status(VecCopy(u, kept->u));
        if (!replaced || fabs(kept->frequency - frequency) > fabs(replaced->frequency - frequency))
            replaced = kept;
        held++;
    }
    if (held < DEPTH && history->count < history->room) {
        replaced = &history->kept[history->count];
        TRY_PETSC(VecDuplicate(u, &replaced->u));
        history->count++;
    }
    if (!replaced)
        return STATUS_OK;
    replaced->series = series;
    replaced->frequency = frequency;
    return petsc_status(VecCopy(u, replaced->u));
}

/* Gram-Schmidt on the images A u. Column n of `basis` says which solutions make up image n. */
static Status least_squares(System *system, int count, Vec *solutions, Vec *images, Vec e, Vec u)
{
    Complex basis[DEPTH][DEPTH] = {{0}}, weights[DEPTH] = {0};
    for (int n = 0; n < count; n++) {
        double before = 0, after = 0;
        Complex overlap = 0;
        TRY(system_multiply(system, system->arithmetic, solutions[n], images[n]));
        TRY_PETSC(VecNorm(images[n], NORM_2, &before));
        basis[n][n] = 1;
        for (int m = 0; m < n; m++) {
            TRY_PETSC(VecDot(images[n], images[m], &overlap));
            TRY_PETSC(VecAXPY(images[n], -overlap, images[m]));
            for (int s = 0; s <= m; s++)
                basis[n][s] -= overlap * basis[m][s];
        }
        TRY_PETSC(VecNorm(images[n], NORM_2, &after));
        const double rounding = system->arithmetic == ARITHMETIC_SINGLE ? 1e-5 : 1e-11;
        const double scale = after > rounding * before ? 1 / after : 0;
        TRY_PETSC(VecScale(images[n], scale));
        TRY_PETSC(VecDot(e, images[n], &overlap));
        for (int s = 0; s <= n; s++) {
            basis[n][s] *= scale;
            weights[s] += overlap * basis[n][s];
        }
    }
    TRY_PETSC(VecZeroEntries(u));
    return petsc_status(VecMAXPY(u, count, weights, solutions));
}

Status history_guess(History *history, System *system, int series, Vec e, Vec u, bool *found)
{
    Vec solutions[DEPTH], *images = NULL;
    int count = 0;
    match_unknowns(history, system->medium);
    for (const Kept *kept = history->kept; kept < history->kept + history->count; kept++)
        if (kept->series == series &&
            fabs(kept->frequency / system->info.frequency - 1) < NEAR_ENOUGH)
            solutions[count++] = kept->u;
    *found = count > 0;
    if (count == 0)
        return STATUS_OK;
    TRY_PETSC(VecDuplicateVecs(u, count, &images));
    const Status status = least_squares(system, count, solutions, images, e, u);
    (void)VecDestroyVecs(count, &images);
    return status;
}
