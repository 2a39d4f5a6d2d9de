/* The observed prevalence over time, and the band in which the fitted model puts it. */
#ifndef TTCME_COMMAND_PREVALENCE_H
#define TTCME_COMMAND_PREVALENCE_H

#include "front/outcome.h"

enum { MOST_BINS = 60 };

/* The snapshots of all groups and series in a span of time. */
typedef struct {
    double start, end;        /* the times of its first and last snapshots */
    double time;              /* the mean over its cells that were seen */
    double seen, positive;    /* counts of cells */
    bool is_predicted;        /* not all of those cells are in first snapshots */
    double low, median, high; /* of the replicates' positive cells; the ends hold 95% */
} time_bin;

typedef struct {
    size_t count; /* every bin has a cell that was seen */
    time_bin bins[MOST_BINS];
    size_t replicates;       /* 0 if there is no band */
    const char *why_no_band; /* then the end of a sentence */
    bool first_in_doubt;     /* the replicates had to draw some first states */
} prevalence;

/* It returns false if memory ran out. The run's seed fixes the band. */
bool find_prevalence(const outcome *run, prevalence *out);

#endif
