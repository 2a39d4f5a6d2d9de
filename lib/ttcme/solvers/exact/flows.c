/* Summing the flows over states. A spontaneous rate acts wherever its node has one state, and a
 * link wherever its target is S and its source is I. So all that is needed are marginal sums. */
#include "solvers/exact/flows.h"

#include "model/derivatives.h"

#include <math.h>
#include <string.h>

enum { HELD = TTMI_MAX_AXES }; /* the axis of a node that has none */

/* In entries. The stagger is an odd number of cache lines. */
enum { PAGE = 512, STAGGER = 5 * 8 };

double *ttmi_take_staggered(ttci_pool *pool, size_t states, size_t number)
{
    size_t shift = states < PAGE ? 0 : number * STAGGER % PAGE;
    double *vector = ttmi_take_with_margins(pool, shift + states);
    return vector ? vector + shift : NULL;
}

void ttmi_flows_init(ttmi_flows *flows, size_t nodes, size_t most_states, ttci_pool *pool)
{
    flows->stays = ttmi_take_with_margins(pool, most_states);
    for (size_t a = 0; a < ttci_min(nodes, (size_t)ilogb((double)most_states)); a++)
        flows->moves[a] = ttmi_take_staggered(pool, most_states, 1 + a);
    flows->by_rates = ttci_take(pool, nodes, sizeof *flows->by_rates);
    flows->axis_of = ttci_take(pool, nodes, sizeof *flows->axis_of);
}

/* Each axis in turn, from the last, is summed out into the states where its digit is 0. */
void ttmi_find_marginals(const ttmi_loops *loops, const ttmi_box *box, double *values,
                         ttmi_marginals *out)
{
    for (size_t a = box->axis_count; a-- > 0;) {
        size_t stride = box->axes[a].stride;
        for (size_t digit = 0; digit < box->axes[a].radix; digit++)
            out->by_digit[a][digit] = loops->sum(values + digit * stride, stride);
        for (size_t digit = 1; digit < box->axes[a].radix; digit++)
            for (size_t i = 0; i < stride; i++)
                values[i] += values[digit * stride + i];
    }
    out->total = values[0];
}

/* The sum over the states in which a node is infectious. */
static double sum_while_infectious(const ttmi_flows *flows, const ttmi_box *box,
                                   const ttmi_marginals *sums, size_t node)
{
    size_t axis = flows->axis_of[node], low = box->low[node];
    for (size_t place = low; place <= box->high[node]; place++)
        if (ttmi_is_infectious(box->table->states[place]))
            return axis == HELD ? sums->total : sums->by_digit[axis][place - low];
    return 0;
}

/* The derivatives by the force of infection on `target` in each state are `scale` times the values
 * whose sums are given. */
static void add_infections(ttmi_flows *flows, const ttmi_chain_origin *origin, size_t target,
                           const ttmi_marginals *sums, double scale, double *by_weight)
{
    const ttcme_network *network = origin->system->network;
    const ttmi_box *box = &origin->box;
    const ttmi_node_rates *rates = origin->rates;
    double susceptibility = rates[target].susceptibility;
    for (size_t j = network->first[target]; j < network->first[target + 1]; j++) {
        size_t source = (size_t)network->neighbours[j];
        double by_product =
            scale * sum_while_infectious(flows, box, sums, source) * ttmi_entry_weight(network, j);
        flows->by_rates[target].susceptibility += by_product * rates[source].infectivity;
        flows->by_rates[source].infectivity += by_product * susceptibility;
    }
    for (size_t source = 0; by_weight && source < box->nodes; source++) {
        double sum = sum_while_infectious(flows, box, sums, source);
        if (sum != 0)
            by_weight[source * box->nodes + target] +=
                scale * sum * susceptibility * rates[source].infectivity;
    }
}

static void drain_axis(ttmi_flows *flows, const ttmi_loops *loops, const ttmi_chain_origin *origin,
                       size_t a, double *by_weight)
{
    const ttmi_box *box = &origin->box;
    const ttmi_axis *axis = &box->axes[a];
    const int8_t *states = box->table->states + axis->low;
    double *moves = flows->moves[a];
    for (size_t digit = 0; digit < axis->radix; digit++) {
        double sum = 0;
        for (size_t first = digit * axis->stride; first < box->states;
             first += axis->radix * axis->stride) {
            for (size_t state = first; state < first + axis->stride; state++) {
                double derivative = moves[state] - flows->stays[state];
                sum += derivative;
                moves[state] = digit == 0 ? derivative : 0;
            }
        }
        flows->by_rates[axis->node].spontaneous[states[digit]] = sum / origin->rate;
    }
    if (states[0] == TTCME_SUSCEPTIBLE) {
        ttmi_marginals sums;
        ttmi_find_marginals(loops, box, moves, &sums);
        add_infections(flows, origin, axis->node, &sums, 1 / origin->rate, by_weight);
    }
    memset(moves, 0, box->states * sizeof *moves);
}

/* Any move of a node that is held still leaves the box. */
static void drain_held_nodes(ttmi_flows *flows, const ttmi_loops *loops,
                             const ttmi_chain_origin *origin, double *by_weight)
{
    const ttmi_box *box = &origin->box;
    ttmi_marginals sums;
    ttmi_find_marginals(loops, box, flows->stays, &sums);
    memset(flows->stays, 0, box->states * sizeof *flows->stays);
    for (size_t node = 0; node < box->nodes; node++) {
        if (flows->axis_of[node] != HELD)
            continue;
        int8_t state = box->table->states[box->low[node]];
        flows->by_rates[node].spontaneous[state] = -sums.total / origin->rate;
        if (state == TTCME_SUSCEPTIBLE)
            add_infections(flows, origin, node, &sums, -1 / origin->rate, by_weight);
    }
}

void ttmi_drain_flows(ttmi_flows *flows, const ttmi_loops *loops, const ttmi_chain_origin *origin,
                      ttmi_derivatives *out)
{
    const ttmi_box *box = &origin->box;
    const ttmi_model *model = origin->system->model;
    memset(flows->by_rates, 0, box->nodes * sizeof *flows->by_rates);
    memset(flows->axis_of, HELD, box->nodes);
    for (size_t a = 0; a < box->axis_count; a++)
        flows->axis_of[box->axes[a].node] = (uint8_t)a;
    for (size_t a = 0; a < box->axis_count; a++)
        drain_axis(flows, loops, origin, a, out->by_weight);
    drain_held_nodes(flows, loops, origin, out->by_weight);
    for (size_t node = 0; node < box->nodes; node++) {
        const double *own =
            origin->covariates ? origin->covariates + node * model->effect_count : NULL;
        ttmi_add_node_derivatives(model, own, &origin->rates[node], &flows->by_rates[node],
                                  out->by_parameter);
    }
}
