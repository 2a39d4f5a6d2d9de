/* Snapshots and their true network, under the rates of the published simulations. */
#ifndef BENCHMARKS_CASE_H
#define BENCHMARKS_CASE_H

#include "data/networks.h"
#include "measure.h"
#include "network/score_start.h"

typedef struct {
    ttcme_data *data;
    ttcme_network *network;
    ttcme_model *model;
} epidemic_case;

static inline epidemic_case read_case(const char *snapshots, const char *links)
{
    epidemic_case c;
    must(ttcme_data_read(snapshots, NULL, &c.data));
    must(ttcme_network_read(links, NULL, c.data, &c.network));
    must(ttcme_model_create_sis(1, 0.5, 0.01, &c.model));
    return c;
}

/* The link bits of the true network, and then those of the score-based guess. */
static inline int32_t *truth_and_guess(const epidemic_case *c)
{
    int32_t *bits = allocate(2 * c->data->pairs, sizeof *bits);
    ttmi_network_bits(c->network, c->data, bits);
    must(ttmi_score_start(c->data->groups, bits + c->data->pairs));
    return bits;
}

static inline void free_case(const epidemic_case *c)
{
    ttcme_model_destroy(c->model);
    ttcme_network_destroy(c->network);
    ttcme_data_destroy(c->data);
}

#endif
