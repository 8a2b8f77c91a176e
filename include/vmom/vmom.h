/* vmom: a full-wave electromagnetic solver on a grid of voxels. docs/library.md has examples.
 *
 * A handle holds a scene, the results of its last operation, and a solver that keeps its tables and
 * FFT plans from one run to the next. Functions that return a status are collective over the
 * handle's communicator unless they say otherwise: every rank passes the same arguments, and gets
 * the same status. Call them from the thread that started MPI. The library prints nothing. */
#ifndef VMOM_H
#define VMOM_H

#include <mpi.h>
#include <signal.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#pragma GCC visibility push(default)

/* The values are the program's exit statuses. */
typedef enum {
    VMOM_OK = 0,
    VMOM_FAILURE = 1,       /* of the machine, or the library's own */
    VMOM_BAD_INPUT = 2,     /* or a stated limit */
    VMOM_NOT_CONVERGED = 3, /* the results are complete, and flagged */
    VMOM_STOPPED = 4        /* on request; a run with a folder can be resumed */
} VmomStatus;

/* These two need no MPI. The message is that of this thread's last status other than VMOM_OK. */
const char *vmom_version(void);
const char *vmom_error(void);

/* Starts MPI and PETSc, unless the host program has. `comm` holds every rank that will use the
 * library. The options are PETSc's, word by word, such as "-ksp_type" and "gmres". Calling this is
 * optional: the first vmom_create does so, with its own communicator and no options. */
VmomStatus vmom_initialize(MPI_Comm comm, int option_count, const char *const *options);
/* Ends what the library started, and nothing else. Destroy all handles first. */
void vmom_finalize(void);

typedef struct Vmom Vmom;

/* The communicator is duplicated. Destroying is collective, and accepts NULL. */
VmomStatus vmom_create(MPI_Comm comm, Vmom **vmom);
void vmom_destroy(Vmom *vmom);

/* ---- The scene. Each operation reads it afresh, and so it is they that report its errors. None of
 * these four communicates. */

/* Either forgets all earlier overrides. For a text, `path` appears in messages, and the files that
 * the scene names are relative to it; it may be NULL. */
void vmom_use_file(Vmom *vmom, const char *path);
void vmom_use_text(Vmom *vmom, const char *text, const char *path);

/* Overrides a key such as "shapes[0].radius" with a YAML value, in the scene's units. "null"
 * removes the key from the scene, and NULL withdraws the key's overrides. */
void vmom_set(Vmom *vmom, const char *key, const char *value);
void vmom_set_number(Vmom *vmom, const char *key, double value);

/* ---- Settings, which last until they are changed. None of these communicates. */

typedef enum {
    VMOM_GROUPS = 0, /* of ranks that work side by side; 0 takes the most that memory allows */
    VMOM_RESUME = 1, /* nonzero carries on with what the folder holds */
    VMOM_FORCE = 2,  /* nonzero lets an earlier result or file be replaced */
    VMOM_PART = 3,   /* of a job array, from 1 to VMOM_PARTS */
    VMOM_PARTS = 4   /* 0 does all of the work */
} VmomOption;

/* An option that this release does not know, or a negative value, is bad input. */
VmomStatus vmom_option(Vmom *vmom, VmomOption option, int value);

/* Later releases may add members at the end. */
typedef struct {
    int64_t items_done, items_total; /* frequencies, waves, ports, modes or realizations */
    int64_t solve;                   /* counts this rank's solves from 1; 0 before the first */
    int iteration;
    double residual, tolerance;
} VmomProgress;

typedef void (*VmomMessageFunction)(void *context, int is_warning, const char *text);
typedef void (*VmomProgressFunction)(void *context, const VmomProgress *progress);

/* The functions are called on rank 0 alone. Either may be NULL. */
void vmom_listen(Vmom *vmom, VmomMessageFunction on_message, VmomProgressFunction on_progress,
                 void *context);
/* Work stops soon after the flag becomes nonzero on any rank. NULL watches nothing. */
void vmom_watch(Vmom *vmom, const volatile sig_atomic_t *stop);

/* ---- Operations */

/* Solves the scene. With a NULL folder no file is written, and volumes stay in memory. */
VmomStatus vmom_run(Vmom *vmom, const char *folder);

/* Validates and measures the scene without allocating a solver. The memory is that of `ranks`
 * ranks, or of the handle's own if that is 0. */
VmomStatus vmom_check(Vmom *vmom, int ranks);

/* Solves on a ladder of grid steps and extrapolates the main figures. `steps` are in the scene's
 * unit of length; if NULL, the library chooses `count` of them, or as many as it sees fit for 0. */
VmomStatus vmom_converge(Vmom *vmom, int count, const double *steps);

/* Derives new outputs from the currents stored in `folder`, with no solve. They are the `outputs`
 * of the handle's scene or, if it has none, of the stored scene, with the overrides applied. The
 * result gains them, or is copied with them to `destination` if that is not NULL. */
VmomStatus vmom_post(Vmom *vmom, const char *folder, const char *destination);

/* Joins the folders of a job array's parts. It needs no scene. */
VmomStatus vmom_merge(Vmom *vmom, int count, const char *const *parts, const char *folder);

/* Each writes one file: the tables for `grid: {file:}`, the rasterised scene as a voxel list, and
 * the points at which to sample an `incident_field`. */
VmomStatus vmom_precompute(Vmom *vmom, const char *file);
VmomStatus vmom_export_voxels(Vmom *vmom, const char *file);
VmomStatus vmom_export_points(Vmom *vmom, const char *file);

/* ---- What the last operation found. None of these communicates, and every rank has the same
 * answers. Pointers belong to the handle, and last until its next operation.
 *
 * `result` counts from 0, or is VMOM_WHOLE_RUN for what spans the results. Paths are those of
 * result.h5, such as "cross_sections_m2/extinction". */

enum { VMOM_WHOLE_RUN = -1 };

/* JSON: summary.json after a run, a merge or a post, and what --json prints after a check or a
 * ladder. After an operation that was refused or failed it describes the error. */
const char *vmom_summary(Vmom *vmom);

int vmom_result_count(const Vmom *vmom);
/* NaN if there is no such number. */
double vmom_number(const Vmom *vmom, int result, const char *path);
/* Copies up to `capacity` numbers in C order, a complex value as two. Returns how many there are,
 * or -1 if there is no such array. After a run with a folder, arrays of more than 4096 values that
 * are not in the summary are only in its result.h5. */
int64_t vmom_array(const Vmom *vmom, int result, const char *path, double *values,
                   int64_t capacity);
/* This rank's part of a real or complex volume, after a run without a folder, or NULL if there is
 * none. It is [x][y][z][number], with `count` voxels from the index `first` along each axis, and
 * `*numbers` numbers in each voxel. */
const double *vmom_volume(const Vmom *vmom, int result, const char *path, int first[3],
                          int count[3], int *numbers);

#pragma GCC visibility pop

#ifdef __cplusplus
}
#endif

#endif
