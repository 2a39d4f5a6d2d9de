/* Progress on a terminal, the history for the report, and Ctrl-C. */
#include "command.h"

#include <math.h>
#include <signal.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

static volatile sig_atomic_t interrupted;

static void interrupt(int number) { interrupted = number; }

static double now(void)
{
    struct timespec t;
    clock_gettime(CLOCK_MONOTONIC, &t);
    return (double)t.tv_sec + 1e-9 * (double)t.tv_nsec;
}

void begin_watching(outcome *o)
{
    /* The handler serves once, so a second Ctrl-C ends the program at once. */
    struct sigaction action = {.sa_handler = interrupt, .sa_flags = (int)SA_RESETHAND | SA_RESTART};
    if (o->request->verb != LOGLIK)
        sigaction(SIGINT, &action, NULL);
    o->begun = o->shown = now();
}

static void remember(outcome *o, milestone latest)
{
    size_t count = o->history_count;
    if (!isfinite(latest.value) ||
        (count > 0 && fabs(latest.value - o->history[count - 1].value) < 1e-6))
        return;
    milestone *longer = realloc(o->history, (count + 1) * sizeof latest);
    if (longer) {
        o->history = longer;
        o->history[o->history_count++] = latest;
    }
}

int watch(const ttcme_result *so_far, void *user)
{
    outcome *o = user;
    milestone latest = {(double)ttcme_result_evaluations(so_far),
                        ttcme_result_log_likelihood(so_far)};
    remember(o, latest);
    if (now() > o->shown + 0.3 && isatty(STDERR_FILENO)) {
        o->shown = now();
        fprintf(stderr, "\r\033[K%.0f s, %.0f evaluations", o->shown - o->begun,
                latest.evaluations);
        if (isfinite(latest.value))
            fprintf(stderr, ", log-likelihood %.3f", latest.value);
    }
    return interrupted;
}

void end_watching(outcome *o)
{
    o->seconds = now() - o->begun;
    remember(o, (milestone){(double)ttcme_result_evaluations(o->result),
                            ttcme_result_log_likelihood(o->result)});
    if (o->shown > o->begun)
        fputs("\r\033[K", stderr);
    if (interrupted)
        fputs("ttcme: interrupted; this is the best result so far\n", stderr);
}
