/* The log-posterior of a network that changes a link at a time. */
#include "base/error.h"
#include "base/random.h"
#include "inference/study.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_REMEMBERED = 1 << 21 };

bool ttmi_scorer_open(ttmi_scorer *c, ttmi_study *s, size_t group, ttcme_solver solver)
{
    const ttmi_group *g = &s->likelihood.data->groups[group];
    *c = (ttmi_scorer){.study = s, .group = group, .nodes = g->nodes, .likelihood = s->likelihood};
    c->pairs = ttmi_pairs_among(g->nodes);
    c->likelihood.settings.solver = solver;
    c->log_odds = s->log_odds + g->first_pair;
    c->bits = ttci_take_copy(&c->pool, s->bits + g->first_pair, c->pairs, sizeof *c->bits);
    ttcme_network *network = NULL;
    const ttmi_solver *chosen;
    c->status = c->bits ? ttmi_network_of_bits(g->nodes, c->bits, &network) : ttci_no_memory();
    if (!c->status)
        c->status = ttmi_group_solver(&c->likelihood, group, network, &chosen, &c->seconds);
    if (!c->status && solver == TTCME_SOLVER_APPROX) {
        ttmi_system system = {&c->likelihood.model, network, &c->likelihood.settings};
        c->status = ttmi_approx_solver.open(&system, &g->tally, &c->session);
        c->seconds *= fmin(1, 3 / (double)g->nodes);
    }
    ttcme_network_destroy(network);
    return !c->status;
}

ttc_status ttmi_scorer_close(ttmi_scorer *c)
{
    ttmi_approx_solver.close(c->session);
    ttci_hash_table_free(&c->known);
    free(c->values);
    ttci_pool_free(&c->pool);
    return c->status;
}

void ttmi_scorer_flip(ttmi_scorer *c, size_t pair)
{
    size_t ends[2];
    ttmi_pair_ends(pair, ends);
    c->bits[pair] = !c->bits[pair];
    c->key ^= ttci_mix(pair + 1);
    if (c->session && !c->status)
        c->status = ttmi_approx_solver.toggle(c->session, ends[0], ends[1]);
}

double ttmi_scorer_value(ttmi_scorer *c)
{
    if (c->status)
        return NAN;
    c->prior = 0;
    for (size_t k = 0; k < c->pairs && c->study->options->has_prior; k++)
        c->prior += c->bits[k] && isfinite(c->log_odds[k]) ? c->log_odds[k] : 0;
    if (c->session)
        return c->prior + ttmi_approx_solver.value(c->session);
    ttcme_network *network;
    ttmi_estimate estimate;
    ttc_status status = ttmi_network_of_bits(c->nodes, c->bits, &network);
    status = status ? status : ttmi_group_likelihood(&c->likelihood, c->group, network, &estimate);
    ttcme_network_destroy(network);
    /* A network that the solver refuses is passed over, and counted. */
    bool refused = status == TTC_ERROR_LIMIT || status == TTC_ERROR_NUMERIC;
    c->study->result->refusals += refused;
    c->status = refused ? TTC_OK : status;
    return status ? NAN : c->prior + estimate.value;
}

double ttmi_scorer_recall(ttmi_scorer *c)
{
    uint32_t number = ttci_hash_table_find(&c->known, &c->key, sizeof c->key);
    if (number != TTCI_NO_KEY)
        return c->values[number];
    double value = ttmi_scorer_value(c);
    c->evaluations++;
    if (c->known.count == MAX_REMEMBERED)
        return value;
    if (ttci_reserve(&c->values, &c->value_capacity, c->known.count + 1, sizeof value) &&
        ttci_hash_table_add(&c->known, &c->key, sizeof c->key) != TTCI_NO_KEY)
        c->values[c->known.count - 1] = value;
    else
        c->status = ttci_no_memory();
    return value;
}

void ttmi_scorer_keep(const ttmi_scorer *c)
{
    size_t first = c->likelihood.data->groups[c->group].first_pair;
    memcpy(c->study->bits + first, c->bits, c->pairs * sizeof *c->bits);
}

size_t ttmi_doubtful_pairs(const ttmi_study *s, size_t group, size_t *pairs)
{
    const ttmi_group *g = &s->likelihood.data->groups[group];
    size_t count = 0;
    for (size_t k = 0; k < ttmi_pairs_among(g->nodes); k++) {
        bool doubtful =
            isfinite(s->log_odds[g->first_pair + k]) && s->losses[g->first_pair + k] < TTMI_DOUBT;
        if (doubtful && pairs)
            pairs[count] = k;
        count += doubtful;
    }
    return count;
}
