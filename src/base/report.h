/* How the library talks while it works: notes, warnings and progress go to a sink, and a request
 * to stop comes back. Nothing is collective, and every function accepts a NULL report. Any rank
 * may call; only the ranks that were given a sink show anything. */
#ifndef VMOM_BASE_REPORT_H
#define VMOM_BASE_REPORT_H

#include "base/error.h"

#include <signal.h>
#include <stdbool.h>

typedef enum { REPORT_NOTE, REPORT_WARNING } ReportLevel;

typedef struct {
    int iteration;
    double residual, tolerance; /* relative to the right-hand side */
} SolveProgress;

typedef struct {
    void *context;
    void (*message)(void *context, ReportLevel level, const char *text);
    void (*progress)(void *context, const SolveProgress *progress);
    const volatile sig_atomic_t *stop; /* nonzero asks for a stop */
} ReportSink;

typedef struct Report Report;

/* The sink is copied; it, and any of its members, may be NULL. */
Report *report_create(const ReportSink *sink);
void report_destroy(Report *report);

/* A text already given is not given again, so a sweep does not repeat itself. */
void report_note(Report *report, const char *format, ...) PRINTF_LIKE(2, 3);
void report_warning(Report *report, const char *format, ...) PRINTF_LIKE(2, 3);
void report_progress(Report *report, const SolveProgress *progress);

/* Whether this rank was asked to stop. Ranks must agree before they act on it. */
bool report_stop_asked(const Report *report);

/* What has been said so far, for the summary. */
int report_count(const Report *report);
const char *report_text(const Report *report, int index, ReportLevel *level);

#endif
