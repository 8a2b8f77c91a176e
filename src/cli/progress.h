/* Progress, notes and warnings on standard error: a bar on a terminal, and plain lines in a log. */
#ifndef VMOM_CLI_PROGRESS_H
#define VMOM_CLI_PROGRESS_H

#include "cli/arguments.h"
#include "vmom/vmom.h"

typedef struct {
    ProgressForm form; /* never PROGRESS_AUTO */
    bool quiet;
    bool every_solve; /* lines were asked for by name, most likely by a program that plots them */
    double begun, shown_at;
    VmomProgress now;
    bool unshown, bar_stands;
    int64_t item_of_solve; /* how many items were done when the latest solve began */
    double fraction;       /* of the run; never falls */
} Display;

Display display_create(const Arguments *arguments);
/* The two listeners, with the display as their context. */
void display_message(void *context, int is_warning, const char *text);
void display_progress(void *context, const VmomProgress *progress);
/* Leaves the last state in a log, or a clean line on a terminal. */
void display_finish(Display *display);

#endif
