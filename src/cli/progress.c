#include "cli/progress.h"

#include "cli/environment.h"

#include <math.h>
#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>

enum { BAR_CELLS = 20, LINE_CAPACITY = 200 };

static double seconds_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

Display display_create(const Arguments *arguments)
{
    Display display = {.form = arguments->progress,
                       .quiet = arguments->given[OPTION_QUIET],
                       .every_solve = arguments->progress == PROGRESS_LINES};
    if (display.form == PROGRESS_AUTO)
        display.form = display.quiet                ? PROGRESS_NONE
                       : environment_has_terminal() ? PROGRESS_BAR
                                                    : PROGRESS_LINES;
    display.begun = seconds_now();
    display.shown_at = -INFINITY;
    return display;
}

static void clear_bar(Display *display)
{
    if (display->bar_stands)
        fputs("\r\033[K", stderr);
    display->bar_stands = false;
}

void display_message(void *context, int is_warning, const char *text)
{
    Display *display = context;
    if (display->quiet && !is_warning)
        return;
    clear_bar(display);
    fprintf(stderr, "%s: %s\n", is_warning ? "warning" : "note", text);
}

/* NaN until there is enough to go by. */
static double seconds_left(const Display *display, double elapsed)
{
    return display->fraction >= 0.01 ? elapsed * (1 - display->fraction) / display->fraction : NAN;
}

static void print_line(const Display *display, double elapsed)
{
    const VmomProgress *now = &display->now;
    const double left = seconds_left(display, elapsed);
    char solve[LINE_CAPACITY] = "", rest[LINE_CAPACITY] = "";
    if (now->solve > 0)
        snprintf(solve, sizeof solve, " solve %lld iteration %d residual %.2e tolerance %.1e",
                 (long long)now->solve, now->iteration, now->residual, now->tolerance);
    if (!isnan(left))
        snprintf(rest, sizeof rest, " left %.0f s", left);
    fprintf(stderr, "progress: %d%%%s elapsed %.1f s%s\n", (int)(100 * display->fraction), solve,
            elapsed, rest);
}

static void draw_bar(Display *display, double elapsed)
{
    const VmomProgress *now = &display->now;
    const int filled = (int)(BAR_CELLS * display->fraction);
    char line[LINE_CAPACITY];
    int used =
        snprintf(line, sizeof line, "[%.*s%*s] %3d%%", filled,
                 "====================", BAR_CELLS - filled, "", (int)(100 * display->fraction));
    if (now->items_total > 1)
        used += snprintf(line + used, sizeof line - (size_t)used, "  %lld/%lld",
                         (long long)now->items_done, (long long)now->items_total);
    if (now->solve > 0)
        used += snprintf(line + used, sizeof line - (size_t)used, "  step %d  residual %.1e",
                         now->iteration, now->residual);
    const double left = ceil(seconds_left(display, elapsed));
    if (left < 3600)
        snprintf(line + used, sizeof line - (size_t)used, "  %.0f:%02.0f left", floor(left / 60),
                 fmod(left, 60));
    else if (!isnan(left))
        snprintf(line + used, sizeof line - (size_t)used, "  %.1f h left", left / 3600);
    struct winsize size = {0};
    const int width =
        ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col ? size.ws_col : 80;
    fprintf(stderr, "\r%.*s\033[K", width - 1, line);
    display->bar_stands = true;
}

static void show(Display *display)
{
    display->shown_at = seconds_now();
    display->unshown = false;
    if (display->form == PROGRESS_BAR)
        draw_bar(display, display->shown_at - display->begun);
    else
        print_line(display, display->shown_at - display->begun);
}

/* A Krylov solve gains digits at a roughly even pace. */
static double fraction_done(const Display *display)
{
    const VmomProgress *now = &display->now;
    double within = 0;
    if (now->solve > 0 && display->item_of_solve == now->items_done && now->tolerance < 1)
        within = fmin(fmax(log(now->residual) / log(now->tolerance), 0), 0.99);
    return fmin(((double)now->items_done + within) / fmax((double)now->items_total, 1), 1);
}

void display_progress(void *context, const VmomProgress *progress)
{
    Display *display = context;
    if (display->form == PROGRESS_NONE)
        return;
    const bool new_solve = progress->solve != display->now.solve;
    if (new_solve && display->every_solve && display->unshown)
        show(display);
    /* The next rung of a ladder of steps counts from nothing again. */
    if (progress->items_done < display->now.items_done) {
        display->fraction = 0;
        display->item_of_solve = -1;
        display->begun = seconds_now();
    }
    if (new_solve)
        display->item_of_solve = progress->items_done;
    display->now = *progress;
    display->fraction = fmax(display->fraction, fraction_done(display));
    display->unshown = true;

    /* A batch log gets fewer lines as the job goes on. */
    const double time = seconds_now();
    const double pause = display->form == PROGRESS_BAR ? 0.1
                         : display->every_solve        ? 0.2
                                                : fmin(fmax((time - display->begun) / 10, 1), 60);
    if (progress->solve + progress->items_done > 0 && time - display->shown_at >= pause)
        show(display);
}

void display_finish(Display *display)
{
    if (display->form == PROGRESS_LINES && display->unshown &&
        display->now.solve + display->now.items_done > 0)
        show(display);
    clear_bar(display);
}
