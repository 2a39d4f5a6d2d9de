/* Showing a computation's progress on the status line, and stopping it at Ctrl-C. */
#include "progress.h"

#include "base/platform/clock.h"
#include "base/platform/terminal.h"
#include "status_line.h"
#include "summary/diagnostics.h"

#include <math.h>
#include <stdio.h>

/* The status is put into words at most this often. */
#define REFRESH_SECONDS 0.1

void begin_progress(void *user)
{
    const progress_display *display = user;

    /* A single likelihood has no best result so far, so there Ctrl-C just ends the program. */
    if (display->command != LOGLIK)
        ttci_catch_interrupt();
    set_status("computing");
}

static void show_likelihood(const ttcme_result *so_far)
{
    char text[STATUS_SIZE];
    double evaluations = (double)ttcme_result_evaluations(so_far);
    double value = ttcme_result_log_likelihood(so_far);
    if (evaluations > 0)
        snprintf(text, sizeof text, "%.0f evaluations, log-likelihood %.3f", evaluations, value);
    else
        snprintf(text, sizeof text, "log-likelihood %.3f", value);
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
    progress_display *display = user;
    bool sampling = display->command == SAMPLE;
    bool has_news = sampling || isfinite(ttcme_result_log_likelihood(so_far));
    if (has_news && ttci_now() >= display->shown_time + REFRESH_SECONDS) {
        display->shown_time = ttci_now();
        if (sampling)
            show_diagnostics(so_far);
        else
            show_likelihood(so_far);
    }
    return ttci_was_interrupted();
}

void end_progress(const progress_display *display)
{
    stop_status_line();
    if (ttci_was_interrupted())
        fprintf(stderr, "ttcme: interrupted; this is the %s so far\n",
                display->command == SAMPLE ? "summary" : "best result");
}
