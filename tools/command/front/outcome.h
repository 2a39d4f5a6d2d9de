/* The inputs and the result of an analysis, which is all that the outputs need. */
#ifndef TTCME_COMMAND_OUTCOME_H
#define TTCME_COMMAND_OUTCOME_H

#include "front/history.h"
#include "front/request.h"

/* It owns everything here but the request. */
typedef struct {
    const request *request;
    ttcme_model *model;
    ttcme_format *format;
    ttcme_data *data;
    ttcme_network *truth; /* NULL without --truth */
    ttcme_result *result;
    progress_log progress;
} outcome;

void free_outcome(outcome *run);

/* Whether --group was given. If so, outputs name the groups, even if there is only one. */
bool is_grouped(const outcome *run);

/* The name of the group that a node is in. */
const char *node_group_name(const outcome *run, size_t node);

/* Whether the links' probabilities were asked for, and finished. */
bool has_probabilities(const outcome *run);

#endif
