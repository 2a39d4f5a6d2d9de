/* The inputs and the result of an analysis, which is all that the outputs need. */
#include "front/outcome.h"

#include <stdlib.h>

void free_outcome(outcome *run)
{
    free(run->progress.history);
    ttcme_result_destroy(run->result);
    ttcme_network_destroy(run->truth);
    ttcme_data_destroy(run->data);
    ttcme_format_destroy(run->format);
    ttcme_model_destroy(run->model);
}

bool is_grouped(const outcome *run) { return run->request->columns[TTCME_COLUMN_GROUP] != NULL; }

const char *node_group_name(const outcome *run, size_t node)
{
    return ttcme_data_group_name(run->data, ttcme_data_node_group(run->data, node));
}

bool has_probabilities(const outcome *run)
{
    /* A node's link to itself has the probability 0, or NaN if there are no probabilities. */
    return ttcme_result_link_probability(run->result, 0, 0) == 0;
}
