/* A thread that sleeps until the line is due, or until it is told to stop. */
#include "status_line.h"

#include "base/platform/clock.h"
#include "base/platform/terminal.h"

#include <math.h>
#include <pthread.h>
#include <stdio.h>

#define SILENT_SECONDS 2.0
#define REFRESH_SECONDS 0.3 /* on a terminal */

/* In a log, the pause between lines is as long as the run so far, up to this. */
#define LONGEST_PAUSE 60.0

/* Moves a terminal's cursor to the start of its line, and erases the line. */
#define CLEAR_LINE "\r\033[K"

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t stopping = PTHREAD_COND_INITIALIZER;
static pthread_t writer;

/* The lock guards these. */
static bool running;
static char status[STATUS_SIZE];

/* Returns false if the line was stopped meanwhile. The caller holds the lock. */
static bool sleep_for(double seconds)
{
    struct timespec end;
    clock_gettime(CLOCK_REALTIME, &end);
    seconds += 1e-9 * (double)end.tv_nsec;
    end.tv_sec += (time_t)seconds;
    end.tv_nsec = (long)(1e9 * (seconds - floor(seconds)));
    int timed_out = 0;
    while (running && !timed_out)
        timed_out = pthread_cond_timedwait(&stopping, &lock, &end);
    return running;
}

static void *write_lines(void *unused)
{
    double start = ttci_now(), pause = SILENT_SECONDS;
    bool on_screen = false;
    pthread_mutex_lock(&lock);
    while (sleep_for(pause)) {
        double elapsed = ttci_now() - start;
        on_screen = ttci_stderr_is_terminal();
        if (on_screen)
            fprintf(stderr, CLEAR_LINE "%.0f s, %s", elapsed, status);
        else
            fprintf(stderr, "ttcme: progress: %.0f s, %s\n", elapsed, status);
        pause = on_screen ? REFRESH_SECONDS : fmin(elapsed, LONGEST_PAUSE);
    }
    pthread_mutex_unlock(&lock);
    if (on_screen)
        fputs(CLEAR_LINE, stderr);
    return unused;
}

void start_status_line(void)
{
    pthread_mutex_lock(&lock);
    running = pthread_create(&writer, NULL, write_lines, NULL) == 0;
    pthread_mutex_unlock(&lock);
}

void set_status(const char *text)
{
    pthread_mutex_lock(&lock);
    snprintf(status, sizeof status, "%s", text);
    pthread_mutex_unlock(&lock);
}

void stop_status_line(void)
{
    pthread_mutex_lock(&lock);
    bool was_running = running;
    running = false;
    pthread_cond_signal(&stopping);
    pthread_mutex_unlock(&lock);
    if (was_running)
        pthread_join(writer, NULL);
}
