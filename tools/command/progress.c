/* Following a computation: its time, its history, a line on the terminal, and Ctrl-C. */
#include "progress.h"

#include "base/platform/clock.h"
#include "base/platform/terminal.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/* The line on the terminal is rewritten at most this often. */
#define REFRESH_SECONDS 0.3

/* A smaller change of the log-likelihood makes no entry in the history. */
#define SMALLEST_CHANGE 1e-6

/* Moves a terminal's cursor to the start of its line, and erases the line. */
#define CLEAR_LINE "\r\033[K"

void begin_progress(progress_log *progress)
{
    double time = ttci_now();
    *progress = (progress_log){.start_time = time, .shown_time = time};
}

static history_entry entry_of(const ttcme_result *result)
{
    return (history_entry){.evaluations = (double)ttcme_result_evaluations(result),
                           .value = ttcme_result_log_likelihood(result)};
}

/* The history only feeds a chart, so an entry is dropped if there is no memory for it. */
static void add_to_history(progress_log *progress, history_entry entry)
{
    size_t count = progress->history_count;
    if (!isfinite(entry.value))
        return;
    if (count > 0 && fabs(entry.value - progress->history[count - 1].value) < SMALLEST_CHANGE)
        return;
    history_entry *longer = realloc(progress->history, (count + 1) * sizeof entry);
    if (!longer)
        return;
    longer[count] = entry;
    progress->history = longer;
    progress->history_count = count + 1;
}

static void show_line(progress_log *progress, history_entry entry)
{
    progress->shown_time = ttci_now();
    fprintf(stderr, CLEAR_LINE "%.0f s, %.0f evaluations",
            progress->shown_time - progress->start_time, entry.evaluations);
    if (isfinite(entry.value))
        fprintf(stderr, ", log-likelihood %.3f", entry.value);
}

int update_progress(const ttcme_result *so_far, void *user)
{
    progress_log *progress = user;
    history_entry entry = entry_of(so_far);
    add_to_history(progress, entry);
    if (ttci_now() > progress->shown_time + REFRESH_SECONDS && ttci_stderr_is_terminal())
        show_line(progress, entry);
    return ttci_was_interrupted();
}

void end_progress(progress_log *progress, const ttcme_result *result)
{
    progress->seconds = ttci_now() - progress->start_time;
    add_to_history(progress, entry_of(result));
    if (progress->shown_time > progress->start_time)
        fputs(CLEAR_LINE, stderr);
    if (ttci_was_interrupted())
        fputs("ttcme: interrupted; this is the best result so far\n", stderr);
}

void free_progress(progress_log *progress) { free(progress->history); }
