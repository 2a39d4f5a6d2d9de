/* Showing a computation's progress on the status line, and stopping it at Ctrl-C. */
#include "progress.h"

#include "base/platform/clock.h"
#include "base/platform/terminal.h"
#include "status_line.h"
#include "summary/diagnostics.h"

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

int update_progress(const ttcme_result *so_far, void *user)
{
    progress_display *display = user;
    if (ttci_now() >= display->shown_time + REFRESH_SECONDS) {
        char text[STATUS_SIZE];
        if (describe_progress(display->command, so_far, text, sizeof text)) {
            display->shown_time = ttci_now();
            set_status(text);
        }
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
