/* Starting a chain, sweeping it, and recording its quantities. */
#include "sampler/chain.h"

#include "base/error.h"
#include "model/scales.h"
#include "sampler/starting_model.h"

#include <float.h>
#include <math.h>

enum { PILOT_SWEEPS = 40 };

static bool is_sampled(const ttmi_markov_chain *chain, size_t slot)
{
    const ttmi_model *given = &chain->draw.sampling->model;
    switch (slot) {
    case TTMI_DURATION:
        return isnan(given->parameters[TTCME_RATE_GAMMA]);
    case TTMI_TRANSMITTED:
        return true;
    case TTMI_LINK_COUNT:
        return chain->pairs;
    case TTMI_DEGREE_SPREAD:
        return chain->pairs && !isnan(ttmi_degree_spread(chain->pairs));
    case TTMI_FIRST_INFECTED:
        return !given->first_chosen;
    default:
        return slot < ttmi_parameter_count(given) && isnan(given->parameters[slot]);
    }
}

static double count_links(const ttmi_draw *draw)
{
    size_t ends = 0;
    for (size_t node = 0; node < draw->sampling->data->nodes; node++)
        ends += draw->contacts[node].count;
    return (double)ends / 2;
}

/* Without transmission, the draw's beta and links only follow their priors, and so count as 0. */
static double value_of(ttmi_markov_chain *chain, const ttmi_model *uncentred, size_t slot)
{
    const ttmi_draw *draw = &chain->draw;
    switch (slot) {
    case TTCME_RATE_BETA: /* far from the covariates' means it may underflow, but 0 means none */
        return draw->transmits ? fmax(uncentred->parameters[slot], DBL_MIN) : 0;
    case TTMI_DURATION:
        return 1 / uncentred->parameters[TTCME_RATE_GAMMA];
    case TTMI_TRANSMITTED:
        return fmax(ttmi_draw_transmitted(chain->parameters), 0); /* 0 if no one was infected */
    case TTMI_LINK_COUNT:
        return draw->transmits ? count_links(draw) : 0;
    case TTMI_DEGREE_SPREAD:
        return ttmi_degree_spread(chain->pairs);
    case TTMI_FIRST_INFECTED:
        return draw->first_chances[TTCME_INFECTED];
    default:
        return uncentred->parameters[slot];
    }
}

static bool add_links(ttmi_draw *draw, const ttcme_network *network)
{
    const ttcme_data *data = draw->sampling->data;
    for (size_t i = 0; i < network->links; i++) {
        size_t a = (size_t)network->pairs[2 * i], b = (size_t)network->pairs[2 * i + 1];
        const ttmi_group *group = &data->groups[data->members[a].group];
        if (!ttmi_draw_link(draw, group, a - group->first, b - group->first))
            return false;
    }
    return true;
}

static bool copy_links(ttmi_draw *draw, const ttmi_draw *from)
{
    const ttcme_data *data = draw->sampling->data;
    for (size_t node = 0; node < data->nodes; node++) {
        const ttmi_group *group = &data->groups[data->members[node].group];
        for (size_t i = 0; i < from->contacts[node].count; i++) {
            size_t a = node - group->first, b = from->contacts[node].list[i].node;
            if (a < b && !ttmi_draw_link(draw, group, a, b))
                return false;
        }
    }
    return true;
}

static ttc_status open_draw(ttmi_draw *draw, const ttmi_sampling *sampling, uint64_t seed)
{
    const ttmi_model model = ttmi_starting_model(sampling, ttci_mix(seed));
    return ttmi_draw_open(draw, sampling, &model, seed);
}

static ttc_status open_steps(ttmi_markov_chain *chain)
{
    ttmi_draw *draw = &chain->draw;
    ttc_status status = ttmi_path_step_open(draw, &chain->paths);
    if (status)
        return status;
    status = draw->sampling->network ? TTC_OK : ttmi_pair_step_open(draw, &chain->pairs);
    if (status)
        return status;
    ttmi_flip_links_with_paths(chain->paths, chain->pairs);
    return ttmi_parameter_step_open(draw, &chain->parameters);
}

static ttc_status redraw(ttmi_markov_chain *chain, bool warming_up)
{
    ttc_status status = ttmi_redraw_paths(chain->paths);
    if (status)
        return status;
    status = chain->pairs ? ttmi_redraw_pairs(chain->pairs, warming_up) : TTC_OK;
    if (status)
        return status;
    return ttmi_redraw_parameters(chain->parameters, warming_up);
}

/* With epsilon 0, a link cannot go while it is the only source of an infection, so a false first
 * link may stay for good. The first links then come from a short pilot chain that samples epsilon.
 */
static ttc_status add_pilot_links(ttmi_draw *draw)
{
    ttmi_sampling sampling = *draw->sampling;
    sampling.model.parameters[TTCME_RATE_EPSILON] = NAN;
    ttmi_markov_chain pilot = {0};
    ttc_status status = open_draw(&pilot.draw, &sampling, ttci_bits(&draw->random));
    if (!status)
        status = open_steps(&pilot);
    for (int sweep = 0; sweep < PILOT_SWEEPS && !status; sweep++)
        status = redraw(&pilot, true);
    if (!status && !copy_links(draw, &pilot.draw))
        status = ttci_no_memory();
    ttmi_markov_chain_close(&pilot);
    return status;
}

static ttc_status add_first_links(ttmi_draw *draw, const ttcme_network *start)
{
    if (start)
        return add_links(draw, start) ? TTC_OK : ttci_no_memory();
    if (!draw->sampling->network && draw->sampling->model.parameters[TTCME_RATE_EPSILON] == 0)
        return add_pilot_links(draw);
    return TTC_OK;
}

ttc_status ttmi_markov_chain_open(ttmi_markov_chain *chain, const ttmi_sampling *sampling,
                                  const ttcme_network *start, uint64_t seed, size_t capacity)
{
    ttmi_draw *draw = &chain->draw;
    ttc_status status = open_draw(draw, sampling, seed);
    if (status)
        return status;
    status = add_first_links(draw, start);
    if (status)
        return status;
    status = open_steps(chain);
    if (status)
        return status;

    chain->trace = (ttmi_trace){.capacity = capacity, .stride = 1};
    for (size_t slot = 0; slot < TTMI_SLOTS; slot++)
        if (is_sampled(chain, slot))
            chain->trace.values[slot] = ttci_take(&draw->pool, capacity, sizeof(double));
    return draw->pool.failed ? ttci_no_memory() : TTC_OK;
}

void ttmi_markov_chain_close(ttmi_markov_chain *chain)
{
    ttmi_parameter_step_close(chain->parameters);
    ttmi_pair_step_close(chain->pairs);
    ttmi_path_step_close(chain->paths);
    ttmi_draw_close(&chain->draw);
}

static void record(ttmi_markov_chain *chain)
{
    ttmi_trace *trace = &chain->trace;
    const ttmi_model uncentred = ttmi_uncentred(&chain->draw.model);
    for (size_t slot = 0; slot < TTMI_SLOTS; slot++)
        if (trace->values[slot])
            trace->values[slot][trace->count] = value_of(chain, &uncentred, slot);
    if (++trace->count == trace->capacity)
        ttmi_thin_trace(trace);
}

ttc_status ttmi_sweep(ttmi_markov_chain *chain, bool warming_up, ttmi_infected_tally *infected)
{
    ttc_status status = redraw(chain, warming_up);
    if (status)
        return status;
    if (++chain->sweeps % chain->trace.stride != 0)
        return TTC_OK;
    record(chain);
    if (infected && !warming_up)
        ttmi_count_infected(infected, &chain->draw);
    return TTC_OK;
}
