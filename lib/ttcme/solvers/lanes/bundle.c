/* Gathering the data and the rates of each segment into its lane, and handing back the results. */
#include "solvers/lanes/bundle.h"

#include "model/derivatives.h"
#include "model/possible.h"

#include <math.h>
#include <string.h>

void ttmi_bundle_init(ttmi_bundle *bundle, const ttmi_batch *batch, ttci_pool *pool)
{
    const ttmi_model *model = batch->model;
    *bundle =
        (ttmi_bundle){.batch = batch, .table = ttmi_table_of(model->compartments), .stale = true};
    for (size_t digit = 0; digit < bundle->table->count; digit++) {
        int8_t state = bundle->table->states[digit];
        bundle->first_chances[digit] = batch->stationary ? 1 : ttmi_lone_first_chance(model, state);
        for (int cell = TTCME_AWAY; cell <= TTCME_POSITIVE; cell++)
            bundle->chances[cell - TTCME_AWAY][digit] =
                ttmi_observation_chance(model, (int8_t)cell, state);
    }
    ttmi_lane_chain_init(&bundle->chain, batch, pool);
    bundle->next_rates = ttci_take(pool, batch->nodes, sizeof *bundle->next_rates);
    bundle->by_rates = ttci_take(pool, batch->nodes, sizeof *bundle->by_rates);
    bundle->by_weights = ttci_take(pool, batch->nodes * batch->nodes, sizeof *bundle->by_weights);
}

static void set_weights(ttmi_bundle *bundle, size_t lane, const ttcme_network *network)
{
    size_t nodes = network->nodes;
    vector *weights = bundle->chain.weights;
    for (size_t target = 0; target < nodes; target++) {
        size_t entry = network->first[target], end = network->first[target + 1];
        for (size_t source = 0; source < nodes; source++) {
            bool linked = entry < end && (size_t)network->neighbours[entry] == source;
            double weight = linked ? ttmi_entry_weight(network, entry++) : 0;
            bundle->stale |= weights[source * nodes + target][lane] != weight;
            weights[source * nodes + target][lane] = weight;
        }
    }
}

void ttmi_bundle_load(ttmi_bundle *bundle, size_t first)
{
    const ttmi_batch *batch = bundle->batch;
    bundle->first = first;
    bundle->count = ttci_min(LANES, batch->count - first);
    for (size_t lane = 0; lane < LANES; lane++) {
        const ttmi_segment *segment = &batch->segments[first + ttci_min(lane, bundle->count - 1)];
        if (!bundle->segments[lane] || bundle->segments[lane]->network != segment->network)
            set_weights(bundle, lane, segment->network);
        bundle->segments[lane] = segment;
        bundle->starts_known[lane] = segment->starts_known ? -1 : 0;
        bundle->counts[lane] = segment->count;
    }
    bundle->declined = (lane_mask){0};
    memset(bundle->by_weights, 0, batch->nodes * batch->nodes * sizeof *bundle->by_weights);
}

/* The data of a segment */

static const int8_t *cells_at(const ttmi_segment *segment, size_t nodes, size_t snapshot)
{
    return snapshot == 0 ? segment->first_cells : segment->later_cells + (snapshot - 1) * nodes;
}

/* The gap whose rates hold in a lane, which is an earlier one if the lane idles. */
static size_t gap_in_force(const ttmi_segment *segment, size_t gap)
{
    return gap < segment->gaps ? gap : ttci_max(segment->gaps, 1) - 1;
}

static const double *covariates_of(const ttmi_batch *batch, const ttmi_segment *segment, size_t gap,
                                   size_t node)
{
    if (!segment->covariates)
        return NULL;
    size_t row = segment->covariates_change ? gap : 0;
    return segment->covariates + (row * batch->nodes + node) * batch->model->effect_count;
}

/* Whether the rates of a gap may differ from those of the gap before. */
static bool rates_change(const ttmi_batch *batch, const ttmi_segment *segment, size_t gap)
{
    if (!segment->rates_vary || gap >= segment->gaps)
        return false;
    const int8_t *cells = cells_at(segment, batch->nodes, gap);
    const int8_t *earlier_cells = cells_at(segment, batch->nodes, gap - 1);
    for (size_t node = 0; node < batch->nodes; node++)
        if ((cells[node] == TTCME_AWAY) != (earlier_cells[node] == TTCME_AWAY))
            return true;
    size_t row = segment->covariates_change ? batch->nodes * batch->model->effect_count : 0;
    for (size_t i = gap * row; i < (gap + 1) * row; i++)
        if (segment->covariates[i] != segment->covariates[i - row])
            return true;
    return false;
}

/* Rates */

static void set_lane_rates(ttmi_bundle *bundle, size_t lane, size_t gap)
{
    const ttmi_batch *batch = bundle->batch;
    const ttmi_segment *segment = bundle->segments[lane];
    const int8_t *cells = cells_at(segment, batch->nodes, gap);
    for (size_t node = 0; node < batch->nodes; node++) {
        ttmi_node_rates rates = ttmi_rates_of_node(
            batch->model, covariates_of(batch, segment, gap, node), cells[node] == TTCME_AWAY);
        ttmi_lane_node *out = &bundle->next_rates[node];
        for (size_t digit = 0; digit < bundle->table->count; digit++)
            out->spontaneous[digit][lane] = rates.spontaneous[bundle->table->states[digit]];
        out->susceptibility[lane] = rates.susceptibility;
        out->infectivity[lane] = rates.infectivity;
    }
}

static ttmi_node_rates rates_in_lane(const ttmi_state_table *table, const ttmi_lane_node *node,
                                     size_t lane)
{
    ttmi_node_rates rates = {.susceptibility = node->susceptibility[lane],
                             .infectivity = node->infectivity[lane]};
    for (size_t digit = 0; digit < table->count; digit++)
        rates.spontaneous[table->states[digit]] = node->spontaneous[digit][lane];
    return rates;
}

void ttmi_bundle_restore_rates(ttmi_bundle *bundle, const ttmi_lane_node *rates)
{
    size_t bytes = bundle->chain.nodes * sizeof *rates;
    if (!bundle->stale && memcmp(bundle->chain.rates, rates, bytes) == 0)
        return;
    memcpy(bundle->chain.rates, rates, bytes);
    ttmi_lane_chain_fill(&bundle->chain);
    bundle->stale = false;
}

unsigned ttmi_bundle_set_rates(ttmi_bundle *bundle, size_t gap, bool afresh)
{
    unsigned lanes = 0;
    for (size_t lane = 0; lane < LANES; lane++) {
        const ttmi_segment *segment = bundle->segments[lane];
        if (afresh || rates_change(bundle->batch, segment, gap)) {
            set_lane_rates(bundle, lane, gap_in_force(segment, gap));
            lanes |= 1U << lane;
        }
    }
    if (lanes)
        ttmi_bundle_restore_rates(bundle, bundle->next_rates);
    return lanes;
}

/* Gaps and snapshots */

vector ttmi_bundle_gap(const ttmi_bundle *bundle, size_t gap, lane_mask *is_last)
{
    vector lengths = {0}, remaining = {0};
    for (size_t lane = 0; lane < LANES; lane++) {
        const ttmi_segment *segment = bundle->segments[lane];
        if (gap >= segment->gaps)
            continue;
        const double *times = segment->times;
        lengths[lane] = times ? times[gap + 1] - times[gap] : segment->duration;
        remaining[lane] = (double)(segment->gaps - gap);
    }
    *is_last = remaining <= 1;
    return only_where(~bundle->declined, lengths);
}

static int8_t cell_of(const ttmi_bundle *bundle, size_t lane, size_t snapshot, size_t node)
{
    const ttmi_segment *segment = bundle->segments[lane];
    if (snapshot > segment->gaps)
        return TTCME_MISSING;
    return cells_at(segment, bundle->chain.nodes, snapshot)[node];
}

void ttmi_bundle_chances(const ttmi_bundle *bundle, size_t snapshot, vector *chances)
{
    const ttmi_lane_chain *chain = &bundle->chain;
    chances[0] = in_all_lanes(1);
    for (size_t node = 0; node < chain->nodes; node++) {
        const double *of_lane[LANES];
        for (size_t lane = 0; lane < LANES; lane++)
            of_lane[lane] = bundle->chances[cell_of(bundle, lane, snapshot, node) - TTCME_AWAY];
        size_t stride = chain->strides[node];
        for (size_t digit = chain->radix; digit-- > 0;) {
            vector factor = {0};
#pragma GCC unroll 8
            for (size_t lane = 0; lane < LANES; lane++)
                factor[lane] = of_lane[lane][digit];
            if (snapshot == 0)
                factor = only_where(bundle->starts_known, factor) +
                         only_where(~bundle->starts_known, factor * bundle->first_chances[digit]);
            for (size_t i = 0; i < stride; i++)
                chances[digit * stride + i] = chances[i] * factor;
        }
    }
}

/* Results */

static double *derivatives_of(const ttmi_bundle *bundle, size_t lane)
{
    const ttmi_batch *batch = bundle->batch;
    return batch->by_parameter + (bundle->first + lane) * ttmi_parameter_count(batch->model);
}

void ttmi_bundle_add_rate_derivatives(ttmi_bundle *bundle, size_t gap, unsigned lanes)
{
    if (!lanes)
        return;
    const ttmi_batch *batch = bundle->batch;
    ttmi_lane_chain_collect(&bundle->chain, bundle->by_rates, bundle->by_weights);
    lane_mask kept = {0};
    for (size_t lane = 0; lane < LANES; lane++)
        kept[lane] = lanes >> lane & 1 ? 0 : -1;
    for (size_t node = 0; node < batch->nodes; node++) {
        ttmi_lane_node *by_node = &bundle->by_rates[node];
        for (size_t lane = 0; lane < bundle->count; lane++) {
            if (kept[lane])
                continue;
            const ttmi_segment *segment = bundle->segments[lane];
            ttmi_node_rates rates = rates_in_lane(bundle->table, &bundle->chain.rates[node], lane);
            ttmi_node_rates by_rates = rates_in_lane(bundle->table, by_node, lane);
            ttmi_add_node_derivatives(
                batch->model, covariates_of(batch, segment, gap_in_force(segment, gap), node),
                &rates, &by_rates, derivatives_of(bundle, lane));
        }
        for (size_t digit = 0; digit < bundle->table->count; digit++)
            by_node->spontaneous[digit] = only_where(kept, by_node->spontaneous[digit]);
        by_node->susceptibility = only_where(kept, by_node->susceptibility);
        by_node->infectivity = only_where(kept, by_node->infectivity);
    }
}

void ttmi_bundle_add_test_derivatives(const ttmi_bundle *bundle, size_t snapshot, vector *masses)
{
    const ttmi_model *model = bundle->batch->model;
    size_t nodes = bundle->chain.nodes;
    vector infectious[TTMI_MAX_LANE_NODES];
    vector total = ttmi_lane_marginals(&bundle->chain, nodes, masses, 1, infectious);
    for (size_t lane = 0; lane < bundle->count; lane++) {
        double *by_parameter = derivatives_of(bundle, lane);
        for (size_t node = 0; node < nodes; node++) {
            int8_t cell = cell_of(bundle, lane, snapshot, node);
            double mass = infectious[node][lane];
            ttmi_add_observation_derivatives(model, cell, TTCME_INFECTED, mass, by_parameter);
            ttmi_add_observation_derivatives(model, cell, TTCME_SUSCEPTIBLE, total[lane] - mass,
                                             by_parameter);
        }
    }
}

static bool are_finite(const double *values, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (!isfinite(values[i]))
            return false;
    return true;
}

void ttmi_bundle_finish(const ttmi_bundle *bundle, vector values)
{
    const ttmi_batch *batch = bundle->batch;
    size_t links = batch->nodes * batch->nodes;
    for (size_t lane = 0; lane < bundle->count; lane++) {
        bool good = !bundle->declined[lane] && isfinite(values[lane]);
        if (batch->differentiates)
            good &= are_finite(derivatives_of(bundle, lane), ttmi_parameter_count(batch->model));
        if (batch->wants_links) {
            double *by_weight = batch->by_weight + (bundle->first + lane) * links;
            for (size_t link = 0; link < links; link++)
                by_weight[link] = bundle->by_weights[link][lane];
            good &= are_finite(by_weight, links);
        }
        batch->values[bundle->first + lane] = good ? bundle->counts[lane] * values[lane] : NAN;
    }
}
