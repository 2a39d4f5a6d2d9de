/* What was observed: how much, for how long, and in which unit of time. */
#ifndef TTCME_COMMAND_STUDY_H
#define TTCME_COMMAND_STUDY_H

#include <stdbool.h>
#include <time.h>
#include <ttcross/ttcme.h>

static inline bool is_observed(int8_t cell) { return cell != TTCME_MISSING && cell != TTCME_AWAY; }

static inline bool shows_infection(int8_t cell)
{
    return cell == TTCME_INFECTED || cell == TTCME_POSITIVE;
}

typedef struct {
    size_t snapshots;
    size_t missing, observed; /* cells; those of a node that is away are in neither */
    size_t infected;          /* the observed cells that are I, or a positive test */
    double longest_series;    /* from its first snapshot to its last */
} study_counts;

study_counts count_study(const ttcme_data *data);

typedef struct {
    const char *one, *many; /* as "day" and "days" */
    bool is_known;
} time_unit;

/* Days if the times were dates. Otherwise it is the unit that their header names, or else "time
 * unit". */
time_unit time_unit_of(const ttcme_data *data);

/* The date and time, in UTC, of a count of days since 1970. False if it is out of range. */
bool split_day(double day, struct tm *parts);

#endif
