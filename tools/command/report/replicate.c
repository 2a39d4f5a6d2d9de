/* Replicates of a study: what the fitted model simulates for the design of the data. */
#include "report/replicate.h"

#include "common/uniform.h"
#include "front/model.h"
#include "summary/study.h"

#include <math.h>
#include <stdlib.h>

/* The least rate above 0 that a model takes. */
#define LEAST_RATE 1e-100

/* The weight of a first state that the model rules out, for data that show it all the same. */
#define LEAST_WEIGHT 1e-12

/* The times for an event, for starting a series and for drawing a pair, over that for a cell. */
enum { EVENT_COST = 10, SERIES_COST = 100, PAIR_COST = 2 };

/* Without links beta has no estimate, and needs none. */
static bool needs_rate(const outcome *run, ttcme_rate rate)
{
    if (rate == TTCME_RATE_BETA && isnan(ttcme_result_rate(run->result, rate)))
        return ttcme_network_link_count(ttcme_result_network(run->result)) > 0;
    return ttcme_model_has_rate(run->model, rate);
}

bool can_replicate(const outcome *run)
{
    for (int rate = 0; rate < RATE_COUNT; rate++)
        if (needs_rate(run, (ttcme_rate)rate) &&
            !isfinite(ttcme_result_rate(run->result, (ttcme_rate)rate)))
            return false;
    return true;
}

static bool draws_links(const outcome *run)
{
    return run->request->command == SAMPLE && has_probabilities(run);
}

static bool has_effects(const ttcme_result *result)
{
    for (size_t i = 0; i < ttcme_result_quantity_count(result); i++)
        if (ttcme_result_quantity_kind(result, i) == TTCME_QUANTITY_EFFECT)
            return true;
    return false;
}

/* How often a node can go through all its states: no faster than its slowest step. It is 0 if that
 * happens only once, and if covariates hide the true rates. */
static double cycle_rate(const outcome *run, double degree)
{
    const ttcme_result *result = run->result;
    bool cycles = run->request->compartments == TTCME_SIS ||
                  ttcme_model_has_rate(run->model, TTCME_RATE_OMEGA);
    if (!cycles || has_effects(result))
        return 0;
    /* fmin() and fmax() pass over the NaN of a rate that the model lacks. */
    double slowest = ttcme_result_rate(result, TTCME_RATE_EPSILON) +
                     degree * fmax(ttcme_result_rate(result, TTCME_RATE_BETA), 0);
    slowest = fmin(slowest, ttcme_result_rate(result, TTCME_RATE_GAMMA));
    slowest = fmin(slowest, ttcme_result_rate(result, TTCME_RATE_SIGMA));
    return fmin(slowest, ttcme_result_rate(result, TTCME_RATE_OMEGA));
}

double replicate_cost(const outcome *run)
{
    const ttcme_data *data = run->data;
    double degree = 2 * (double)ttcme_network_link_count(ttcme_result_network(run->result)) /
                    (double)ttcme_data_node_count(data);
    double cost = 0, cycles = cycle_rate(run, degree);
    for (size_t group = 0; group < ttcme_data_group_count(data); group++) {
        double nodes = (double)ttcme_data_group_size(data, group);
        if (draws_links(run))
            cost += PAIR_COST * nodes * nodes / 2;
        for (size_t series = 0; series < ttcme_data_series_count(data, group); series++) {
            size_t length = ttcme_data_series_length(data, group, series);
            const double *times = ttcme_data_series_times(data, group, series);
            double events = nodes * (1 + cycles * (times[length - 1] - times[0]));
            cost += SERIES_COST + nodes * (double)length + events * (EVENT_COST + degree);
        }
    }
    return cost;
}

/* A quantity in this replicate, or `otherwise` if the result has no value for it. */
static double value_of(const replicate *copy, const char *name, double otherwise)
{
    const ttcme_result *result = copy->run->result;
    const double *draws = ttcme_result_draw_count(result) ? ttcme_result_draws(result, name) : NULL;
    double value =
        draws ? draws[copy->draw] : ttcme_result_quantity(result, name, TTCME_STATISTIC_VALUE);
    return isnan(value) ? otherwise : value;
}

/* Draws each link by its probability, given that links transmit. */
static ttc_status draw_network_links(replicate *copy)
{
    const ttcme_data *data = copy->run->data;
    const ttcme_result *result = copy->run->result;
    double transmits = fmin(ttcme_result_transmission_probability(result), 1);
    size_t nodes = ttcme_data_node_count(data), count = 0, room = 0;
    int32_t *pairs = NULL;
    for (size_t b = 0; b < nodes; b++) {
        for (size_t a = ttcme_data_group_first(data, ttcme_data_node_group(data, b)); a < b; a++) {
            if (transmits * next_uniform(&copy->random) >=
                ttcme_result_link_probability(result, a, b))
                continue;
            if (count == room) {
                room = 2 * room + nodes;
                int32_t *larger = realloc(pairs, 2 * room * sizeof *pairs);
                if (!larger) {
                    free(pairs);
                    return TTC_ERROR_MEMORY;
                }
                pairs = larger;
            }
            pairs[2 * count] = (int32_t)a;
            pairs[2 * count + 1] = (int32_t)b;
            count++;
        }
    }
    ttcme_network_destroy(copy->drawn_network);
    copy->drawn_network = NULL;
    ttc_status status = ttcme_network_create(nodes, count, pairs, &copy->drawn_network);
    free(pairs);
    return status;
}

static ttc_status set_parameters(replicate *copy)
{
    const ttcme_result *result = copy->run->result;
    double drawn_links = (double)ttcme_network_link_count(copy->drawn_network);
    for (int rate = 0; rate < RATE_COUNT; rate++) {
        if (!ttcme_model_has_rate(copy->model, (ttcme_rate)rate))
            continue;
        double value = value_of(copy, rate_names[rate], 0);
        /* In the posterior, more links go with a lower beta. The links here are drawn apart from
         * beta, so it is scaled to keep the draw's product of the two. */
        if (rate == TTCME_RATE_BETA && drawn_links > 0 && isnan(copy->run->request->rates[rate]))
            value *= value_of(copy, "links", drawn_links) / drawn_links;
        ttc_status status =
            ttcme_model_set_rate(copy->model, (ttcme_rate)rate, value < LEAST_RATE ? 0 : value);
        if (status)
            return status;
    }
    for (size_t i = 0; i < ttcme_result_quantity_count(result); i++) {
        if (ttcme_result_quantity_kind(result, i) != TTCME_QUANTITY_EFFECT)
            continue;
        const char *name = ttcme_result_quantity_name(result, i);
        ttc_status status = ttcme_model_set_effect(copy->model, name, value_of(copy, name, 0));
        if (status)
            return status;
    }
    copy->sensitivity = value_of(copy, "sensitivity", fmin(copy->run->request->sensitivity, 1));
    copy->specificity = value_of(copy, "specificity", fmin(copy->run->request->specificity, 1));
    ttc_status status = ttcme_model_set_test_unknown(copy->model, 0, 0);
    if (status)
        return status;
    return ttcme_model_set_test(copy->model, copy->sensitivity, copy->specificity);
}

static bool has_state(const outcome *run, int state)
{
    int compartments = run->request->compartments;
    if (state == TTCME_EXPOSED)
        return ttcme_model_has_rate(run->model, TTCME_RATE_SIGMA);
    return state != TTCME_RECOVERED || (compartments != TTCME_SIS && compartments != TTCME_SI);
}

/* A burn-in could cost far more than the study. So the share in I comes from the share of positive
 * tests, and those in E and R from the equal flows through the states. */
static void set_stationary_weights(replicate *copy)
{
    double *weights = copy->first_weights;
    double informedness = fmax(copy->sensitivity + copy->specificity - 1, LEAST_WEIGHT);
    double infected = (copy->positive_share + copy->specificity - 1) / informedness;
    weights[TTCME_INFECTED] = fmin(fmax(infected, 0), 1);
    double flow = weights[TTCME_INFECTED] * value_of(copy, "gamma", 0);
    weights[TTCME_EXPOSED] = flow / fmax(value_of(copy, "sigma", INFINITY), LEAST_RATE);
    weights[TTCME_RECOVERED] = flow / fmax(value_of(copy, "omega", INFINITY), LEAST_RATE);
    weights[TTCME_SUSCEPTIBLE] =
        1 - weights[TTCME_INFECTED] - weights[TTCME_EXPOSED] - weights[TTCME_RECOVERED];
}

static void set_first_weights(replicate *copy)
{
    const first_state *first = &copy->run->request->first;
    double *weights = copy->first_weights;
    bool share_given = first->given && first->kind == TTCME_FIRST_PREVALENCE;
    double infected = value_of(copy, "first_infected", share_given ? first->prevalence : NAN);
    for (int state = 0; state < STATE_COUNT; state++)
        weights[state] = isnan(infected);
    if (!isnan(infected)) {
        weights[TTCME_INFECTED] = infected;
        weights[TTCME_SUSCEPTIBLE] = 1 - infected;
    } else if (first->given && first->kind == TTCME_FIRST_STATIONARY) {
        set_stationary_weights(copy);
    }
    for (int state = 0; state < STATE_COUNT; state++)
        weights[state] = has_state(copy->run, state) ? fmax(weights[state], LEAST_WEIGHT) : 0;
}

/* The library's rule for the likelihood and the simulator: many nodes without links, of which most
 * are missing from the first snapshot, each start where they are first seen. */
static bool is_cohort(const ttcme_data *data, const ttcme_network *network)
{
    enum { LEAST_NODES = 25 };
    size_t nodes = ttcme_data_node_count(data), series_count = ttcme_data_series_count(data, 0);
    if (ttcme_network_link_count(network) > 0 || ttcme_data_group_count(data) > 1 ||
        nodes < LEAST_NODES)
        return false;
    size_t late = 0;
    for (size_t series = 0; series < series_count; series++)
        for (size_t node = 0; node < nodes; node++)
            late += ttcme_data_series_states(data, 0, series)[node] == TTCME_MISSING;
    return 2 * late > series_count * nodes;
}

static const ttcme_network *network_of(const replicate *copy)
{
    return copy->drawn_network ? copy->drawn_network : ttcme_result_network(copy->run->result);
}

static ttc_status allocate(replicate *copy)
{
    const ttcme_data *data = copy->run->data;
    size_t most_cells = 1;
    for (size_t group = 0; group < ttcme_data_group_count(data); group++) {
        for (size_t series = 0; series < ttcme_data_series_count(data, group); series++) {
            size_t cells =
                ttcme_data_group_size(data, group) * ttcme_data_series_length(data, group, series);
            most_cells = cells > most_cells ? cells : most_cells;
        }
    }
    copy->first = malloc(ttcme_data_node_count(data));
    copy->starts = calloc(ttcme_data_node_count(data), sizeof *copy->starts);
    copy->states = malloc(most_cells);
    copy->cells = malloc(most_cells);
    if (!copy->first || !copy->starts || !copy->states || !copy->cells)
        return TTC_ERROR_MEMORY;
    return load_model(copy->run->request, &copy->model);
}

ttc_status next_replicate(replicate *copy)
{
    const ttcme_result *result = copy->run->result;
    ttc_status status = copy->model ? TTC_OK : allocate(copy);
    if (status)
        return status;
    size_t draws = ttcme_result_chain_count(result) * ttcme_result_draw_count(result);
    copy->draw = (size_t)(next_uniform(&copy->random) * (double)draws);
    status = draws_links(copy->run) ? draw_network_links(copy) : TTC_OK;
    if (status)
        return status;
    status = set_parameters(copy);
    if (status)
        return status;
    set_first_weights(copy);
    copy->is_cohort = is_cohort(copy->run->data, network_of(copy));
    return TTC_OK;
}

/* The chance that a node in `state` gives this cell. */
static double cell_chance(const replicate *copy, int8_t cell, int state)
{
    if (!is_observed(cell))
        return 1;
    if (cell < STATE_COUNT && copy->run->request->compartments != TTCME_SIS)
        return cell == state;
    double positive = state == TTCME_INFECTED ? copy->sensitivity : 1 - copy->specificity;
    return shows_infection(cell) ? positive : 1 - positive;
}

/* Draws a node's true first state, given its first cell, by Bayes' rule. */
static int8_t draw_first_state(replicate *copy, int8_t cell)
{
    double total = 0;
    int8_t drawn = TTCME_SUSCEPTIBLE;
    for (int state = 0; state < STATE_COUNT; state++) {
        double weight = copy->first_weights[state] * cell_chance(copy, cell, state);
        copy->first_in_doubt |= weight > 0 && total > 0;
        total += weight;
        if (next_uniform(&copy->random) * total < weight)
            drawn = (int8_t)state;
    }
    return drawn;
}

ttc_status replicate_series(replicate *copy, size_t group, size_t series)
{
    const outcome *run = copy->run;
    const int8_t *seen = ttcme_data_series_states(run->data, group, series);
    size_t nodes = ttcme_data_group_size(run->data, group);
    size_t cells = nodes * ttcme_data_series_length(run->data, group, series);
    for (size_t node = 0; node < nodes; node++) {
        size_t start = node;
        while (copy->is_cohort && seen[start] == TTCME_MISSING && start + nodes < cells)
            start += nodes;
        copy->starts[node] = start;
        copy->first[node] = draw_first_state(copy, seen[start]);
    }
    ttc_status status =
        ttcme_simulate_series(run->data, group, series, copy->model, network_of(copy), copy->first,
                              copy->random, copy->states, copy->cells);
    for (size_t node = 0; node < nodes; node++)
        copy->cells[copy->starts[node]] = seen[copy->starts[node]];
    return status;
}

void free_replicate(replicate *copy)
{
    ttcme_model_destroy(copy->model);
    ttcme_network_destroy(copy->drawn_network);
    free(copy->first);
    free(copy->starts);
    free(copy->states);
    free(copy->cells);
}
