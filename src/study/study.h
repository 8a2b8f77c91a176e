/* A study turns solves into results. It cuts the work at each frequency into items that depend on
 * nothing but the scene, so the campaign may give them to any group of ranks, in any order, in this
 * job or another, and store each as it ends. A study opens no file. */
#ifndef VMOM_STUDY_STUDY_H
#define VMOM_STUDY_STUDY_H

#include "base/record.h"
#include "solver/solver.h"

/* One group of ranks at one frequency. The study calls solver_prepare if it needs the operator. */
typedef struct {
    MPI_Comm comm;
    const Scene *scene;
    double frequency;
    Solver *solver;
    Report *report;
    int64_t expected_solves; /* items for this group at this frequency; times the solves in each */
} Task;

/* The finished items of a frequency, from 0 to count - 1. Both calls are collective. */
typedef struct {
    void *context;
    int64_t count;
    /* The caller destroys the record. Its volumes come in any distribution, or not at all. */
    Status (*load)(void *context, int64_t item, bool with_volumes, Record **record);
} ItemSource;

typedef struct {
    void *context;
    /* Takes over one entry of the summary's `results`. */
    Status (*emit)(void *context, Record *result);
} ResultSink;

typedef struct {
    const char *name;

    /* Not collective. Items at a frequency; with `enough`, the most there can be. */
    int64_t (*item_count)(const Scene *scene, const Survey *survey, double frequency);
    /* Collective. Works one item into `record`. On STATUS_STOPPED the record holds how far it came,
     * and a resumed run passes that back as `partial`, which is otherwise NULL. */
    Status (*work)(const Task *task, const Survey *survey, int64_t item, const Record *partial,
                   Record *record);
    /* Collective. Turns a frequency's items into results, each with `frequency_hz`, `converged`,
     * `residual` and `iterations`. If NULL, each item is a result as it stands. */
    Status (*finish)(const Task *task, const ItemSource *items, const ResultSink *results);

    /* The rest may be NULL. */

    /* Not collective. Refuses, or warns of, what the study cannot do with this scene. */
    Status (*check)(const Scene *scene, const Survey *survey, Report *report);
    /* Not collective. Bytes a rank needs beyond solver_memory. */
    double (*memory)(const Scene *scene, const Survey *survey, int ranks);
    /* Not collective. Whether `enough` can ever be true for this scene; if NULL, it can. */
    bool (*may_end_early)(const Scene *scene);
    /* Not collective. Whether the first `count` items, given without volumes, are enough. It
     * needs `finish`, which is given the shortest prefix that is. */
    bool (*enough)(const Scene *scene, const Record *const *items, int64_t count);
    /* Not collective. For a scene that a resumed run may extend: how many realizations an item
     * holds, and otherwise zero. An item is worked afresh once this changes. The volumes of such
     * items must be real and `finish` must only add them up, because a finished run keeps just
     * their sum: it comes back with the first item, and the other items it covers have none. */
    int64_t (*item_size)(const Scene *scene, const Survey *survey, double frequency, int64_t item);
    /* Not collective. For adaptive sweeps: `results` has a slot for each of the scene's
     * frequencies, NULL until it is solved. Names those to solve next and returns how many; zero
     * ends the sweep. */
    int (*next_frequencies)(const Scene *scene, const Record *const *results, int *next);
    /* Not collective. Sees all results in order, without volumes, and fills the slots that an
     * adaptive sweep left NULL. What spans the band goes into `run`. Unless the sweep is
     * adaptive, arrays of more than 4096 values may be gone too, if they are not in the summary. */
    Status (*conclude)(const Scene *scene, Record **results, int count, Record *run,
                       Report *report);
    /* Collective. For `vmom post`: derives task->scene's outputs from a stored result's currents,
     * with task->solver NULL. */
    Status (*derive)(const Task *task, const Record *stored, Record *result);
} Study;

/* NULL for STUDY_NONE. */
const Study *study_of(StudyKind kind);

#endif
