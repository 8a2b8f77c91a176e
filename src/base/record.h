/* Named arrays with units: what a study hands to the writers and reads back from a checkpoint. The
 * writers know no physics. They store each entry under its path, such as "far_field/e_theta", and
 * its flags say which other files show it. Small entries are the same on every rank; a volume is
 * distributed. Nothing here is collective. */
#ifndef VMOM_BASE_RECORD_H
#define VMOM_BASE_RECORD_H

#include "base/volume.h"

enum { ENTRY_MAX_RANK = 5 };

typedef enum { ENTRY_ARRAY, ENTRY_BOOL, ENTRY_TEXT, ENTRY_VOLUME } EntryKind;

enum {
    SHOW_SUMMARY = 1, /* in summary.json, nested by its path */
    SHOW_CSV = 2,     /* a column of the CSV file named after its parent path */
    SHOW_XDMF = 4     /* a volume over the grid's voxels */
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

#endif
