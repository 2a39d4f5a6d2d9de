/* Following a computation: its time, its history, its status line, and Ctrl-C. */
#include "progress.h"

#include "base/platform/clock.h"
#include "base/platform/terminal.h"
#include "diagnostics.h"
#include "status_line.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/* The status is put into words at most this often. */
#define REFRESH_SECONDS 0.1

/* A smaller change of the log-likelihood makes no entry in the history. */
#define SMALLEST_CHANGE 1e-6

void begin_progress(progress_log *progress, bool sampling)
{
    *progress = (progress_log){.sampling = sampling, .start_time = ttci_now()};
    set_status("computing");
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

static void show_entry(history_entry entry)
{
    char text[STATUS_SIZE];
    if (entry.evaluations > 0)
        snprintf(text, sizeof text, "%.0f evaluations, log-likelihood %.3f", entry.evaluations,
                 entry.value);
    else
        snprintf(text, sizeof text, "log-likelihood %.3f", entry.value);
    set_status(text);
}

static void show_diagnostics(const ttcme_result *so_far)
{
    char text[STATUS_SIZE];
    diagnostics worst = worst_diagnostics(so_far);
    if (isnan(worst.rhat))
        snprintf(text, sizeof text, "%llu sweeps, warming up", worst.sweeps);
    else
        snprintf(text, sizeof text, "%llu sweeps, R-hat %.3f, %.0f effective draws", worst.sweeps,
                 worst.rhat, worst.effective_draws);
    set_status(text);
}

int update_progress(const ttcme_result *so_far, void *user)
{
    progress_log *progress = user;
    history_entry entry = entry_of(so_far);
    add_to_history(progress, entry);
    bool has_news = progress->sampling || isfinite(entry.value);
    if (has_news && ttci_now() >= progress->shown_time + REFRESH_SECONDS) {
        progress->shown_time = ttci_now();
        if (progress->sampling)
            show_diagnostics(so_far);
        else
            show_entry(entry);
    }
    return ttci_was_interrupted();
}

void end_progress(progress_log *progress, const ttcme_result *result)
{
    progress->seconds = ttci_now() - progress->start_time;
    add_to_history(progress, entry_of(result));
    stop_status_line();
    if (ttci_was_interrupted())
        fprintf(stderr, "ttcme: interrupted; this is the %s so far\n",
                progress->sampling ? "summary" : "best result");
}

void free_progress(progress_log *progress) { free(progress->history); }
