/* From link weights, or a guess, to a network that the prior and the data allow. */
#include "network/start.h"

#include "model/guess.h"

/* The mean of the free weights, each counted in proportion to itself, so that the many near 0 do
 * not matter. */
static double typical_weight(const double *weights, const ttmi_links *links)
{
    double sum = 0;
    double squares = 0;
    for (size_t pair = 0; pair < links->pairs; pair++) {
        if (ttmi_is_free(links->log_odds, pair)) {
            sum += weights[pair];
            squares += weights[pair] * weights[pair];
        }
    }
    return sum == 0 ? 1 : squares / sum;
}

void ttmi_round_weights(const double *weights, bool bounded, const ttmi_links *links,
                        ttmi_model *model)
{
    double link_weight = bounded ? 1 : typical_weight(weights, links);
    model->parameters[ttmi_link_rate()] *= link_weight;
    for (size_t pair = 0; pair < links->pairs; pair++)
        links->bits[pair] = weights[pair] > link_weight / 2;
}

/* Unless a node that is susceptible in `state` has an infected neighbour, links it to every
 * infected node that the prior allows. */
static void link_to_sources(const ttmi_links *links, const int8_t *state, size_t nodes, size_t node)
{
    for (size_t source = 0; source < nodes; source++)
        if (state[source] == TTCME_INFECTED && links->bits[ttmi_pair_number(source, node)])
            return;
    for (size_t source = 0; source < nodes; source++) {
        size_t pair = ttmi_pair_number(source, node);
        if (state[source] == TTCME_INFECTED && links->log_odds[pair] > -INFINITY)
            links->bits[pair] = 1;
    }
}

static void give_infections_sources(const ttmi_group *group, const ttmi_links *links)
{
    const ttmi_tally *tally = &group->tally;
    for (size_t i = 0; i < tally->step_count; i++) {
        const int8_t *from = ttmi_tally_state(tally, tally->steps[i].from);
        const int8_t *to = ttmi_tally_state(tally, tally->steps[i].to);
        for (size_t node = 0; node < group->nodes; node++)
            if (from[node] == TTCME_SUSCEPTIBLE && to[node] == TTCME_INFECTED)
                link_to_sources(links, from, group->nodes, node);
    }
}

void ttmi_make_feasible(const ttcme_data *data, const ttmi_model *model, const ttmi_links *links)
{
    for (size_t pair = 0; pair < links->pairs; pair++)
        if (!ttmi_is_free(links->log_odds, pair))
            links->bits[pair] = links->log_odds[pair] > 0;
    if (ttmi_has_outside_infection(model))
        return;

    /* An infection with no source makes the likelihood 0, and leaves the search nothing to climb.
     */
    for (size_t g = 0; g < data->group_count; g++) {
        ttmi_links group_links = ttmi_links_of_group(links, &data->groups[g]);
        give_infections_sources(&data->groups[g], &group_links);
    }
}
