/* The saved work of a run: the folder DIR/checkpoint, with one file for each record. A file is
 * whole or absent and its name says what it holds, so a listing tells what is finished, and work
 * that is done twice replaces itself. A NULL checkpoint holds nothing and keeps nothing. A function
 * is collective if it takes a communicator, which may be a group's unless it says otherwise. */
#ifndef VMOM_CAMPAIGN_CHECKPOINT_H
#define VMOM_CAMPAIGN_CHECKPOINT_H

#include "base/record.h"
#include "base/report.h"

typedef enum {
    SAVED_ITEM,
    SAVED_PARTIAL, /* how far an item had come at a stop */
    SAVED_SUM,     /* the volumes of the first `index` items, added up */
    SAVED_RESULT,
    SAVED_TALLY, /* an empty file: the frequency is finished, and has `index` results */
    SAVED_NOTES  /* what group `index` said */
} SavedKind;

typedef struct {
    SavedKind kind;
    int frequency;
    int64_t index;
    int64_t size; /* an item's realizations, or zero */
} SavedKey;

typedef struct Checkpoint Checkpoint;

/* Of a run's output folder. It touches no file yet. */
Checkpoint *checkpoint_create(const char *folder);
/* The work of several output folders as one, which can only be read. */
Checkpoint *checkpoint_join(int count, const char *const *folders);
void checkpoint_destroy(Checkpoint *checkpoint);

bool checkpoint_keeps(const Checkpoint *checkpoint);
/* Of a file in the first folder. The caller frees it. */
char *checkpoint_path(const Checkpoint *checkpoint, const char *name);

/* On all ranks of the run. The queries below answer as of the last listing. */
Status checkpoint_list(MPI_Comm comm, Checkpoint *checkpoint);
bool checkpoint_has(const Checkpoint *checkpoint, SavedKey key);
/* The highest index of a kind at a frequency, or -1. */
int64_t checkpoint_last(const Checkpoint *checkpoint, SavedKind kind, int frequency);
bool checkpoint_has_work(const Checkpoint *checkpoint);

/* The record is only read. NULL makes an empty file. */
Status checkpoint_store(MPI_Comm comm, const Checkpoint *checkpoint, SavedKey key, Record *record);
Status checkpoint_load(MPI_Comm comm, const Checkpoint *checkpoint, SavedKey key, bool with_volumes,
                       Record **record);
/* For files that are merely in the way, so it cannot fail. */
void checkpoint_drop(MPI_Comm comm, const Checkpoint *checkpoint, SavedKey key);
/* Removes the listed files of a kind, at one frequency or for -1 at all. */
Status checkpoint_remove(MPI_Comm comm, const Checkpoint *checkpoint, SavedKind kind,
                         int frequency);

/* On all ranks of the run. Makes the folder if need be, and clears it of what is half written. */
Status checkpoint_tidy(MPI_Comm comm, const Checkpoint *checkpoint);
/* On all ranks of the run. Removes the files above, and the folder unless others are in it. */
Status checkpoint_erase(MPI_Comm comm, Checkpoint *checkpoint);

/* Keeps a group's messages, from number `from` on, for the summary. */
void checkpoint_keep_notes(const Checkpoint *checkpoint, int group, const Report *report, int from);
/* Repeats the listed messages to a report, which passes over those that it has heard. */
void checkpoint_recall_notes(const Checkpoint *checkpoint, Report *report);

#endif
