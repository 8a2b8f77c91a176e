#include "base/report.h"

#include "base/alloc.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

typedef struct {
    ReportLevel level;
    char *text;
} Message;

struct Report {
    ReportSink sink;
    Message *messages;
    int64_t count, capacity;
};

Report *report_create(const ReportSink *sink)
{
    Report *report = NEW(Report, 1);
    if (sink)
        report->sink = *sink;
    return report;
}

void report_destroy(Report *report)
{
    if (!report)
        return;
    for (int64_t i = 0; i < report->count; i++)
        free(report->messages[i].text);
    free(report->messages);
    free(report);
}

PRINTF_LIKE(3, 0)
static void say(Report *report, ReportLevel level, const char *format, va_list arguments)
{
    if (!report)
        return;
    char text[ERROR_CAPACITY];
    vsnprintf(text, sizeof text, format, arguments);
    for (int64_t i = 0; i < report->count; i++)
        if (strcmp(report->messages[i].text, text) == 0)
            return;
    report->messages =
        alloc_reserve(report->messages, &report->capacity, report->count + 1, sizeof(Message));
    report->messages[report->count++] = (Message){level, alloc_printf("%s", text)};
    if (report->sink.message)
        report->sink.message(report->sink.context, level, text);
}

void report_note(Report *report, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    say(report, REPORT_NOTE, format, arguments);
    va_end(arguments);
}

void report_warning(Report *report, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    say(report, REPORT_WARNING, format, arguments);
    va_end(arguments);
}

void report_progress(Report *report, const SolveProgress *progress)
{
    if (report && report->sink.progress)
        report->sink.progress(report->sink.context, progress);
}

bool report_stop_asked(const Report *report)
{
    return report && report->sink.stop && *report->sink.stop;
}

int report_count(const Report *report)
{
    return report ? (int)report->count : 0;
}

const char *report_text(const Report *report, int index, ReportLevel *level)
{
    *level = report->messages[index].level;
    return report->messages[index].text;
}
