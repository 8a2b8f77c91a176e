/* Named arrays with units: what a study hands to the writers and reads back from a checkpoint. The
 * writers know no physics. They store each entry under its path, such as "far_field/e_theta", and
 * its flags say which other files show it. Small entries are the same on every rank; a volume is
 * distributed. Only record_broadcast is collective. */
#ifndef VMOM_BASE_RECORD_H
#define VMOM_BASE_RECORD_H

#include "base/volume.h"

enum { ENTRY_MAX_RANK = 5 };

typedef enum { ENTRY_ARRAY, ENTRY_BOOL, ENTRY_TEXT, ENTRY_VOLUME } EntryKind;

/* The SHOW_CSV arrays under one parent path make a table, with a row for each index of their first
 * dimension. If some are flagged SHOW_AXIS, such as theta and phi, there is a row for each
 * combination of those instead, and the shape of every other array begins with their lengths, in
 * the order added. Further dimensions spread over columns. A result's SHOW_CSV scalars, and its
 * SHOW_SUMMARY numbers that are in no table, also make one row of spectrum.csv. */
enum {
    SHOW_SUMMARY = 1, /* in summary.json, nested by its path */
    SHOW_CSV = 2,     /* a column of the CSV file named after its parent path */
    SHOW_XDMF = 4,    /* a volume over the grid's voxels */
    SHOW_AXIS = 8     /* with SHOW_CSV: a one-dimensional axis of its table */
};

typedef struct {
    char *path;
    char *unit; /* "" for none */
    EntryKind kind;
    unsigned show;
    ValueType type;
    int rank; /* 0 for a scalar */
    int64_t shape[ENTRY_MAX_RANK];
    void *data; /* an array in C order, a bool as one int64_t, or a string */
    Volume volume;
} Entry;

typedef struct Record Record;

Record *record_create(void);
void record_destroy(Record *record);

/* Each replaces an entry of the same path, and copies what it is given. */
void record_real(Record *record, const char *path, const char *unit, unsigned show, double value);
void record_integer(Record *record, const char *path, unsigned show, int64_t value);
void record_bool(Record *record, const char *path, unsigned show, bool value);
void record_text(Record *record, const char *path, unsigned show, const char *text);
/* Returns the entry's own storage, a copy of `values` or else zeros, which the caller may fill. */
void *record_array(Record *record, const char *path, const char *unit, unsigned show,
                   ValueType type, int rank, const int64_t *shape, const void *values);
/* Takes the volume over, and leaves `*volume` zeroed. */
void record_volume(Record *record, const char *path, const char *unit, unsigned show,
                   Volume *volume);

/* Entries keep the order in which they were first added. */
int record_count(const Record *record);
const Entry *record_at(const Record *record, int index);
/* NULL if there is none. */
const Entry *record_find(const Record *record, const char *path);
/* A real, integer or bool scalar; NaN if there is none. */
double record_number(const Record *record, const char *path);

/* Copies an entry of another record, volume and all, to `path`, or to its own path if NULL. */
void record_put(Record *record, const char *path, const Entry *entry);
/* A new record with the entries that are not volumes. */
Record *record_copy_small(const Record *record);
/* Moves every entry of `from` into `record`, and leaves `from` empty. */
void record_absorb(Record *record, Record *from);
void record_remove(Record *record, const char *path);
void record_drop_volumes(Record *record);
bool record_has_volumes(const Record *record);

/* Collective. Adds the root's entries to the other ranks' records, volumes with an empty part. */
void record_broadcast(MPI_Comm comm, int root, Record *record);

/* The number of values in an array or a bool, and the bytes at entry->data. */
int64_t entry_count(const Entry *entry);
int64_t entry_bytes(const Entry *entry);
/* One value of an array or a bool, whatever its type. */
Complex entry_value(const Entry *entry, int64_t index);
/* The same as real numbers, of which a complex value makes two and any other one. */
int entry_parts(const Entry *entry);
double entry_part(const Entry *entry, int64_t index);

/* Any name that a user typed as one part of a path: "a/b" becomes "a%2Fb". The writers show the
 * name as it was typed. The caller frees the result of either function. */
char *record_escape(const char *name);
char *record_unescape(const char *part, size_t length);

#endif
