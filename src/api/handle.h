/* What stands behind the public handle, and the frame around each of its operations. */
#ifndef VMOM_API_HANDLE_H
#define VMOM_API_HANDLE_H

#include "campaign/campaign.h"
#include "vmom/vmom.h"

#include <jansson.h>
#include <locale.h>

typedef struct {
    char **items; /* each "key=value" */
    int count;
    int64_t capacity;
} Overrides;

struct Vmom {
    MPI_Comm comm;
    Solver *solver; /* made by the first run */

    char *path, *text; /* the scene's file, or its text with the path that it goes by */
    Overrides overrides;
    int options[VMOM_PARTS + 1];

    VmomMessageFunction on_message;
    VmomProgressFunction on_progress;
    void *context;
    const volatile sig_atomic_t *stop;
    VmomProgress progress;

    /* Of the last operation: */
    Scene *scene;
    Report *report;
    Harvest harvest;
    json_t *summary; /* NULL until asked for, if it is the harvest's */
    char *summary_text;
};

/* The host program's settings, which an operation puts aside. */
typedef struct {
    Vmom *vmom;
    locale_t plain, host_locale;
    int host_blas_threads;
} Operation;

/* Forgets the last operation's findings. */
Operation operation_begin(Vmom *vmom);
VmomStatus operation_end(Operation operation, Status status);

/* Collective. Reads the handle's scene into vmom->scene, with `extra` overrides after its own. */
Status handle_read_scene(Vmom *vmom, int extra_count, const char *const *extra);
/* Collective. Runs vmom->scene into vmom->harvest. */
Status handle_solve(Vmom *vmom, const char *folder);

/* Collective. Takes the summary from the folder that an operation has just written. */
Status handle_recall_summary(Vmom *vmom, const char *folder);

#endif
