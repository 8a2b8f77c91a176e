/* A study whose sums are exact, which takes the place of every real one in the program that
 * includes this. Draw d at frequency number f is worth 1000 f + d + 1, and an item holds BATCH. */
#ifndef VMOM_TESTS_CAMPAIGN_TOY_H
#define VMOM_TESTS_CAMPAIGN_TOY_H

#include "base/parallel.h"
#include "campaign/campaign.h"
#include "output/result_file.h"
#include "support/check.h"

#include <dirent.h>
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum { BATCH = 2 };

typedef struct {
    int draws;
    bool each_a_result, extendable, adaptive;
    int enough_items; /* zero: all are needed */
    double bytes;     /* that a group takes */
    /* Comes before the work of each item, and may end it. */
    Status (*hook)(const Task *task, int64_t item, const Record *partial, Record *record);

    int worked; /* items, counted by each group's first rank */
    volatile sig_atomic_t stop;
} Toy;

static Toy toy;
static char toy_home[64];

static int64_t toy_item_count(const Scene *scene, const Survey *survey, double frequency)
{
    (void)scene, (void)survey, (void)frequency;
    return (toy.draws + BATCH - 1) / BATCH;
}

static int toy_draws_in(int64_t item)
{
    return min_int(BATCH, toy.draws - (int)item * BATCH);
}

static int64_t toy_item_size(const Scene *scene, const Survey *survey, double frequency,
                             int64_t item)
{
    (void)scene, (void)survey, (void)frequency;
    return toy.extendable ? toy_draws_in(item) : 0;
}

/* Of the draws from `first` to `end` - 1. */
static double toy_sum(int f, int64_t first, int64_t end)
{
    return (double)(end - first) * (1000.0 * f + (double)(first + end + 1) / 2);
}

/* The map holds its value times 1 + y, in slabs across z, which is not how they are loaded. */
static void toy_fill(const Task *task, double value, double map_value, Record *record)
{
    record_real(record, "frequency_hz", "Hz", SHOW_SUMMARY, task->frequency);
    record_bool(record, "converged", SHOW_SUMMARY, true);
    record_real(record, "value", "", SHOW_SUMMARY, value);
    const Box whole = {.n = {2, 3, 4}};
    Volume map = volume_create(whole, volume_slab(task->comm, whole, 2), 1, VALUE_REAL);
    FOR_BOX (at, map.part)
        *volume_real(&map, at) = map_value * (1 + at[1]);
    record_volume(record, "map", "", 0, &map);
}

static double toy_map_value(MPI_Comm comm, const Record *record)
{
    const Entry *map = record_find(record, "map");
    double sum = 0;
    if (map)
        FOR_BOX (at, map->volume.part)
            sum += *volume_real(&map->volume, at) / (1 + at[1]);
    parallel_sum(comm, &sum, 1);
    return sum / 24;
}

static Status toy_work(const Task *task, const Survey *survey, int64_t item, const Record *partial,
                       Record *record)
{
    (void)survey;
    if (toy.hook)
        TRY(toy.hook(task, item, partial, record));
    const int f = (int)lround(task->frequency) - 1;
    const double value = toy_sum(f, item * BATCH, item * BATCH + toy_draws_in(item));
    toy_fill(task, value, value, record);
    toy.worked += parallel_rank(task->comm) == 0;
    return STATUS_OK;
}

static Status toy_finish(const Task *task, const ItemSource *items, const ResultSink *results)
{
    double value = 0, map_value = 0;
    for (int64_t i = 0; i < items->count; i++) {
        Record *item = NULL;
        TRY(items->load(items->context, i, true, &item));
        value += record_number(item, "value");
        map_value += toy_map_value(task->comm, item);
        record_destroy(item);
    }
    Record *result = record_create();
    toy_fill(task, value, map_value, result);
    return results->emit(results->context, result);
}

static bool toy_enough(const Scene *scene, const Record *const *items, int64_t count)
{
    (void)scene;
    assert_non_null(items[count - 1]);
    return count == toy.enough_items; /* and no longer with one more */
}

static double toy_memory(const Scene *scene, const Survey *survey, int ranks)
{
    (void)scene, (void)survey;
    return toy.bytes / ranks;
}

/* The two ends, last first, and then the middle. */
static int toy_next_frequencies(const Scene *scene, const Record *const *results, int *next)
{
    const int last = scene->frequency_count - 1;
    next[0] = results[0] ? last / 2 : last;
    next[1] = 0;
    return !results[0] ? 2 : !results[last / 2];
}

static Status toy_conclude(const Scene *scene, Record **results, int count, Record *run,
                           Report *report)
{
    (void)run, (void)report;
    for (int i = 0; i < count; i++) {
        if (results[i])
            continue;
        results[i] = record_create();
        record_real(results[i], "frequency_hz", "Hz", SHOW_SUMMARY, scene->frequencies[i]);
    }
    return STATUS_OK;
}

const Study *study_of(StudyKind kind)
{
    static Study study;
    study = (Study){.name = "toy",
                    .item_count = toy_item_count,
                    .work = toy_work,
                    .finish = toy.each_a_result ? NULL : toy_finish,
                    .memory = toy_memory,
                    .enough = toy.enough_items ? toy_enough : NULL,
                    .item_size = toy_item_size,
                    .next_frequencies = toy_next_frequencies,
                    .conclude = toy_conclude};
    return kind == STUDY_NONE ? NULL : &study;
}

static int world_size(void)
{
    return parallel_size(MPI_COMM_WORLD);
}

/* A folder's path in the test's own temporary folder, which toy_end removes. */
static const char *toy_folder(int number)
{
    static char paths[8][96];
    if (!toy_home[0]) {
        strcpy(toy_home, "/tmp/vmom-toy-XXXXXX");
        if (parallel_rank(MPI_COMM_WORLD) == 0)
            assert_non_null(mkdtemp(toy_home));
        parallel_broadcast(MPI_COMM_WORLD, 0, toy_home, sizeof toy_home);
    }
    snprintf(paths[number], sizeof paths[number], "%s/%d", toy_home, number);
    return paths[number];
}

/* Counts the files under a path whose names begin so, and may remove all. */
static int toy_walk(const char *path, const char *stem,
                    bool remove_all) // NOLINT(misc-no-recursion)
{
    int count = 0;
    DIR *folder = opendir(path);
    for (const struct dirent *file; folder && (file = readdir(folder));) {
        if (strcmp(file->d_name, ".") == 0 || strcmp(file->d_name, "..") == 0)
            continue;
        char *inner = alloc_printf("%s/%s", path, file->d_name);
        count +=
            (strncmp(file->d_name, stem, strlen(stem)) == 0) + toy_walk(inner, stem, remove_all);
        free(inner);
    }
    if (folder)
        closedir(folder);
    if (remove_all)
        remove(path);
    return count;
}

static int toy_count_files(const char *folder, const char *stem)
{
    MPI_Barrier(MPI_COMM_WORLD);
    const int count = toy_walk(folder, stem, false);
    MPI_Barrier(MPI_COMM_WORLD);
    return count;
}

static void toy_end(void)
{
    MPI_Barrier(MPI_COMM_WORLD);
    if (parallel_rank(MPI_COMM_WORLD) == 0)
        toy_walk(toy_home, "", true);
    toy_home[0] = '\0';
}

typedef struct {
    Status status;
    int worked; /* by all groups */
    int warnings;
    int64_t done, total; /* as last shown */
    int count;
    double values[16], maps[16];
} ToyRun;

static void toy_progress(void *context, int64_t done, int64_t total)
{
    ToyRun *run = context;
    assert_in_range(done, run->done, total);
    run->done = done;
    run->total = total;
}

static void toy_read(const char *folder, Harvest *harvest, ToyRun *run)
{
    run->count = harvest->result_count;
    assert_in_range(run->count, 0, COUNT_OF(run->values));
    for (int i = 0; i < run->count; i++) {
        Record *stored = NULL;
        if (folder)
            assert_ok(result_file_load(MPI_COMM_WORLD, folder, i, true, &stored));
        run->values[i] = record_number(harvest->results[i], "value");
        run->maps[i] = toy_map_value(MPI_COMM_WORLD, folder ? stored : harvest->results[i]);
        record_destroy(stored);
    }
    harvest_release(harvest);
}

/* At 1, 2, ... Hz. The larger grid is just enough for two items to be worth summing. */
static ToyRun toy_run(int frequencies, CampaignOptions options)
{
    char list[64] = "1";
    for (int f = 2; f <= frequencies; f++)
        snprintf(list + strlen(list), sizeof list - strlen(list), ", %d", f);
    char *text = alloc_printf(
        "units: {length: m, frequency: Hz}\nfrequencies: [%s]\n"
        "grid: {step: 1e3, size: [%s]}\n"
        "materials: {lossy: {eps: 2, eps_loss: 1}}\n"
        "shapes: [{type: cuboid, size: [2e3, 2e3, 2e3], material: lossy}]\n"
        "thermal: {temperature: 300, method: monte_carlo, realizations: %d}\n",
        list, toy.extendable ? "38e3, 38e3, 36e3" : "2e3, 2e3, 2e3", max_int(toy.draws, 2));
    Scene *scene = NULL;
    assert_ok(scene_parse(text, "toy.yaml", NULL, 0, NULL, NULL, &scene));
    scene->adaptive_tolerance = toy.adaptive;
    Report *report = report_create(&(ReportSink){.stop = &toy.stop});
    ToyRun run = {0};
    options.progress = toy_progress;
    options.context = &run;
    Harvest harvest;
    toy.worked = toy.stop = 0;
    run.status = campaign_run(MPI_COMM_WORLD, NULL, scene, &options, report, &harvest);
    for (int i = 0; i < report_count(report); i++) {
        ReportLevel level;
        run.warnings += strncmp(report_text(report, i, &level), "toy", 3) == 0;
    }
    const Status own = run.status;
    MPI_Bcast(&run, sizeof run, MPI_BYTE, 0, MPI_COMM_WORLD);
    assert_int_equal(own, run.status);
    MPI_Allreduce(&toy.worked, &run.worked, 1, MPI_INT, MPI_SUM, MPI_COMM_WORLD);
    toy_read(options.folder, &harvest, &run);
    report_destroy(report);
    scene_destroy(scene);
    free(text);
    return run;
}

/* The results are those of the first `draws` at each frequency, in order. */
static void toy_expect(const ToyRun *run, int frequencies, int draws)
{
    assert_ok(run->status);
    const int each = toy.each_a_result ? (draws + BATCH - 1) / BATCH : 1;
    assert_int_equal(run->count, frequencies * each);
    for (int i = 0; i < run->count; i++) {
        const int first = i % each * BATCH;
        const int end = toy.each_a_result ? min_int(first + BATCH, draws) : draws;
        assert_near(run->values[i], toy_sum(i / each, first, end), 0);
        assert_near(run->maps[i], toy_sum(i / each, first, end), 0);
    }
}

#endif
