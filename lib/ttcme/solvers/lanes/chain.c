/* From the rates of the nodes to the tables of the chain, and back again for the derivatives. */
#include "solvers/lanes/chain.h"

#include <string.h>

static ttmi_lane_tables take_tables(const ttmi_lane_chain *chain, ttci_pool *pool)
{
    size_t nodes = chain->nodes;
    vector *all = ttci_take(pool, nodes * (chain->tile + chain->tiles + TTMI_STATES), sizeof *all);
    if (!all)
        return (ttmi_lane_tables){0};
    return (ttmi_lane_tables){.low_force = all,
                              .tile_force = all + nodes * chain->tile,
                              .onward = all + nodes * (chain->tile + chain->tiles)};
}

void ttmi_lane_chain_init(ttmi_lane_chain *chain, const ttmi_batch *batch, ttci_pool *pool)
{
    const ttmi_state_table *table = ttmi_table_of(batch->model->compartments);
    size_t nodes = batch->nodes, radix = table->count;
    *chain =
        (ttmi_lane_chain){.nodes = nodes,
                          .radix = radix,
                          .states = batch->states,
                          .low_nodes = ttci_min(nodes, ttmi_most_low_nodes(radix)),
                          .infectious_digit = (size_t)ttmi_place_of_state(table, TTCME_INFECTED)};
    for (size_t node = 0, stride = 1; node < nodes; node++, stride *= radix)
        chain->strides[node] = stride;
    chain->tile = chain->strides[chain->low_nodes - 1] * radix;
    chain->tiles = chain->states / chain->tile;
    chain->digits = ttci_take(pool, chain->states, sizeof *chain->digits);
    chain->rates = ttci_take(pool, nodes, sizeof *chain->rates);
    chain->weights = ttci_take(pool, nodes * nodes, sizeof *chain->weights);
    chain->diagonal = ttci_take(pool, chain->states, sizeof *chain->diagonal);
    chain->tables = take_tables(chain, pool);
    chain->by_tables = take_tables(chain, pool);
    if (pool->failed)
        return;
    for (size_t node = 0; node < nodes; node++)
        for (size_t stride = chain->strides[node], x = stride; x < radix * stride; x++)
            chain->digits[x] = chain->digits[x - stride] + (1U << 2 * node);
}

static void note_rate(ttmi_lane_chain *chain, vector rate)
{
    lane_mask lower = is_tiny(rate, chain->least_rate);
    chain->least_rate = only_where(lower, rate) + only_where(~lower, chain->least_rate);
}

/* `forces` has an entry, `step` apart, for each state of the sources from `first` to before `end`.
 * Its first entry is set. Fills in the others. */
static void fill_forces(ttmi_lane_chain *chain, size_t target, size_t first, size_t end,
                        vector *forces, size_t step)
{
    for (size_t source = first, filled = 1; source < end; source++, filled *= chain->radix) {
        vector contact = chain->rates[target].susceptibility *
                         chain->weights[source * chain->nodes + target] *
                         chain->rates[source].infectivity;
        note_rate(chain, contact);
        for (size_t digit = 1; digit < chain->radix; digit++) {
            vector term = digit == chain->infectious_digit ? contact : (vector){0};
            for (size_t i = 0; i < filled; i++)
                forces[(digit * filled + i) * step] = forces[i * step] + term;
        }
    }
}

static vector rate_of_leaving(const ttmi_lane_chain *chain, size_t tile, size_t i)
{
    const ttmi_lane_tables *tables = &chain->tables;
    uint32_t digits = chain->digits[tile * chain->tile + i];
    vector sum = {0};
    for (size_t node = 0; node < chain->nodes; node++) {
        size_t digit = ttmi_next_digit(&digits, chain->radix);
        if (digit == 0)
            sum += tables->low_force[node * chain->tile + i] +
                   tables->tile_force[tile * chain->nodes + node];
        else
            sum += tables->onward[node * TTMI_STATES + digit];
    }
    return sum;
}

void ttmi_lane_chain_fill(ttmi_lane_chain *chain)
{
    const ttmi_lane_tables *tables = &chain->tables;
    size_t nodes = chain->nodes;
    chain->least_rate = in_all_lanes(1);
    for (size_t node = 0; node < nodes; node++) {
        const vector *spontaneous = chain->rates[node].spontaneous;
        for (size_t digit = 0; digit < chain->radix; digit++) {
            tables->onward[node * TTMI_STATES + digit] = spontaneous[digit];
            note_rate(chain, spontaneous[digit]);
        }
        tables->tile_force[node] = spontaneous[0];
        fill_forces(chain, node, 0, chain->low_nodes, tables->low_force + node * chain->tile, 1);
        fill_forces(chain, node, chain->low_nodes, nodes, tables->tile_force + node, nodes);
    }

    vector largest = in_all_lanes(TTMI_LEAST_LANE_RATE);
    for (size_t tile = 0; tile < chain->tiles; tile++) {
        for (size_t i = 0; i < chain->tile; i++) {
            vector leaving = rate_of_leaving(chain, tile, i);
            chain->diagonal[tile * chain->tile + i] = leaving;
            largest = larger_of(leaving, largest);
        }
    }
    for (size_t x = 0; x < chain->states; x++)
        chain->diagonal[x] = largest - chain->diagonal[x];
    chain->uniform_rate = largest;
}

vector ttmi_lane_marginals(const ttmi_lane_chain *chain, size_t nodes, vector *masses, size_t step,
                           vector *infectious)
{
    for (size_t node = nodes; node-- > 0;) {
        size_t stride = chain->strides[node];
        for (size_t digit = 1; digit < chain->radix; digit++) {
            vector sum = {0};
            for (size_t i = 0; i < stride; i++) {
                vector mass = masses[(digit * stride + i) * step];
                masses[i * step] += mass;
                sum += mass;
            }
            if (digit == chain->infectious_digit)
                infectious[node] = sum;
        }
    }
    return masses[0];
}

void ttmi_lane_chain_collect(ttmi_lane_chain *chain, ttmi_lane_node *by_rates, vector *by_weights)
{
    const ttmi_lane_tables *by = &chain->by_tables;
    size_t nodes = chain->nodes, low = chain->low_nodes;
    for (size_t target = 0; target < nodes; target++) {
        vector by_contact[TTMI_MAX_LANE_NODES];
        ttmi_lane_marginals(chain, low, by->low_force + target * chain->tile, 1, by_contact);
        by_rates[target].spontaneous[0] += ttmi_lane_marginals(
            chain, nodes - low, by->tile_force + target, nodes, by_contact + low);
        for (size_t digit = 1; digit < chain->radix; digit++)
            by_rates[target].spontaneous[digit] += by->onward[target * TTMI_STATES + digit];

        vector susceptibility = chain->rates[target].susceptibility;
        for (size_t source = 0; source < nodes; source++) {
            vector infectivity = chain->rates[source].infectivity;
            vector weighted = by_contact[source] * chain->weights[source * nodes + target];
            by_rates[target].susceptibility += weighted * infectivity;
            by_rates[source].infectivity += weighted * susceptibility;
            by_weights[source * nodes + target] +=
                by_contact[source] * susceptibility * infectivity;
        }
    }
    memset(by->low_force, 0, nodes * (chain->tile + chain->tiles + TTMI_STATES) * sizeof(vector));
}
