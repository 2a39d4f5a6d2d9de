/* What was observed: how much, for how long, and in which unit of time. */
#ifndef TTCME_COMMAND_STUDY_H
#define TTCME_COMMAND_STUDY_H

#include <stdbool.h>
#include <ttcross/ttcme.h>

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

#endif
