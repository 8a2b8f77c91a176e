#include "study/ports/sweep.h"

#include "base/alloc.h"
#include "scene/ports.h"
#include "study/ports/interval.h"
#include "study/ports/sketch.h"

enum { FIRST_SOLVES = 5 };

/* A fit that is this far from settled needs several more solves, which groups can share. */
#define UNSETTLED 0.1

typedef struct {
    const Scene *scene;
    const Record *const *results;
    int *solved; /* the indices of those that are there, rising */
    int count;
    int window; /* the first solved result of the fit at hand */
    Interval interval;
} Sweep;

static Sweep sweep_create(const Scene *scene, const Record *const *results)
{
    Sweep sweep = {scene, results, NEW(int, scene->frequency_count), 0, -1, {.scene = scene}};
    for (int f = 0; f < scene->frequency_count; f++)
        if (results[f])
            sweep.solved[sweep.count++] = f;
    return sweep;
}

/* The interval that ends at a solved result. Over a wide band, each is fitted to its nearest. */
static const Interval *interval_before(Sweep *sweep, int place)
{
    Interval *interval = &sweep->interval;
    interval->first = sweep->solved[place - 1] + 1;
    interval->end = sweep->solved[place];
    const int count = min_int(sweep->count, RATIONAL_MAX_SAMPLES);
    const int window = min_int(max_int(place - count / 2, 0), sweep->count - count);
    if (window == sweep->window || interval->first == interval->end)
        return interval;
    double at[RATIONAL_MAX_SAMPLES] = {0};
    const Complex *sketches[RATIONAL_MAX_SAMPLES] = {0};
    for (int j = 0; j < count; j++) {
        const int f = sweep->solved[window + j];
        at[j] = sweep->scene->frequencies[f];
        interval->samples[j] = sweep->results[f];
        sketches[j] = record_find(sweep->results[f], SKETCH_PATH)->data;
    }
    interval->fit =
        rational_fit(count, at, sketches, (int64_t)SKETCH_LENGTH * sweep->scene->ports->count);
    sweep->window = window;
    return interval;
}

/* Both ends, and between them points that crowd towards the ends as Chebyshev's do. */
static int first_frequencies(int total, int *next)
{
    const int count = min_int(total, FIRST_SOLVES);
    for (int i = 0; i < count; i++) {
        const double share = (1 - cos(PI * i / (FIRST_SOLVES - 1))) / 2;
        next[i] = i + (int)lround(share * (total - count));
    }
    return count;
}

typedef struct {
    int frequency;
    double doubt;
} Candidate;

static int by_doubt(const void *first, const void *second)
{
    const Candidate *a = first, *b = second;
    if (a->doubt != b->doubt)
        return a->doubt > b->doubt ? -1 : 1;
    return a->frequency - b->frequency;
}

/* The most doubtful frequency of each interval, the worst first. The caller frees them. */
static Candidate *candidates_of(Sweep *sweep)
{
    Candidate *candidates = NEW(Candidate, sweep->count);
    for (int place = 1; place < sweep->count; place++) {
        const Interval *interval = interval_before(sweep, place);
        const int middle = (interval->first + interval->end) / 2;
        Candidate *worst = &candidates[place];
        for (int f = interval->first; f < interval->end; f++) {
            const double doubt = interval_doubt(interval, f);
            if (doubt > worst->doubt || (doubt == worst->doubt && f <= middle))
                *worst = (Candidate){f, doubt};
        }
    }
    qsort(candidates, sweep->count, sizeof(Candidate), by_doubt);
    return candidates;
}

int sweep_next_frequencies(const Scene *scene, const Record *const *results, int *next)
{
    if (!results[0])
        return first_frequencies(scene->frequency_count, next);
    Sweep sweep = sweep_create(scene, results);
    Candidate *candidates = candidates_of(&sweep);
    int count = 0;
    while (count < max_int(sweep.count / 3, 1) &&
           candidates[count].doubt > fmax(scene->adaptive_tolerance, count > 0 ? UNSETTLED : 0)) {
        next[count] = candidates[count].frequency;
        count++;
    }
    free(candidates);
    free(sweep.solved);
    return count;
}

static Status fill_in(Sweep *sweep, Record **results, double *doubt)
{
    for (int place = 1; place < sweep->count; place++) {
        const Interval *interval = interval_before(sweep, place);
        for (int f = interval->first; f < interval->end; f++) {
            *doubt = fmax(*doubt, interval_doubt(interval, f));
            results[f] = record_create();
            TRY(interval_record(interval, f, results[f]));
        }
    }
    return STATUS_OK;
}

Status sweep_conclude(const Scene *scene, Record **results, int count, Record *run, Report *report)
{
    if (scene->adaptive_tolerance == 0)
        return STATUS_OK;
    Sweep sweep = sweep_create(scene, (const Record *const *)results);
    double doubt = 0;
    const Status status = fill_in(&sweep, results, &doubt);
    free(sweep.solved);
    TRY(status);
    record_integer(run, "sweep/solves", SHOW_SUMMARY, sweep.count);
    record_real(run, "sweep/tolerance", "", SHOW_SUMMARY, scene->adaptive_tolerance);
    record_real(run, "sweep/estimated_error", "", SHOW_SUMMARY, doubt);
    report_note(report, "solved %d of %d frequencies; the estimated error of S is %.1e",
                sweep.count, count, doubt);
    return STATUS_OK;
}
