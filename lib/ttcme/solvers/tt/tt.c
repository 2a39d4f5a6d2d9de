/* The tensor-train solver. It builds a propagator for each gap that has enough steps to repay one,
 * and uses tAMEn for all the steps that no propagator answered. */
#include "solvers/tt/tt.h"

#include "base/error.h"
#include "solvers/tt/generator.h"
#include "solvers/tt/propagator.h"
#include "solvers/tt/scaling.h"
#include "solvers/tt/starts.h"
#include "solvers/tt/tamen.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The limits on a layout's width, for the solver and for a propagator. A small network is
 * exempt from each, because its size bounds the ranks. */
enum { MAX_WIDTH = 8, ANY_WIDTH_BITS = 16 };
enum { PROPAGATOR_MAX_WIDTH = 3, PROPAGATOR_ANY_WIDTH_NODES = 6 };

/* A refusal advises the exact solver where a state has up to this many bits. */
enum { EXACT_ADVISED_BITS = 24 };

/* The estimates of time are fitted to the solvers benchmark. Past LINEAR_COST_NODES, the time of
 * tAMEn grows as the square of the number of nodes. */
#define TAMEN_SECONDS_PER_NODE 1e-3
#define PROPAGATOR_SECONDS_PER_NODE 1e-2
#define LINEAR_COST_NODES 10.0

/* Where nodes never return to a state, most have a mode of size 1, and tAMEn takes this share of
 * the time. */
#define ACYCLIC_TIME_SHARE 0.05

/* Elsewhere the ranks grow with each carrier past the first few, and the time with them. A carrier
 * multiplies it by 1 + GROWTH_PER_CARRIER * sqrt(a node's events in the gap * its other states). */
#define GROWTH_PER_CARRIER 1.35
enum { FREE_WIDTH_OF_TWO_STATES = 4, FREE_WIDTH = 3 };

/* The logarithm of the number of states. A node that never returns takes about two in a gap. */
static double state_bits(const ttmi_layout *layout)
{
    double per_node = layout->table->cyclic ? log2((double)layout->table->count) : 1;
    return (double)layout->nodes * per_node;
}

static const char *advice_if_tangled(const ttmi_system *system, const ttmi_layout *layout)
{
    if (state_bits(layout) <= EXACT_ADVISED_BITS)
        return "try the exact solver";
    return ttmi_is_plain(system) ? "try the approx solver" : "split the data into smaller groups";
}

/* Lays the system out, or refuses it. The layout must be freed whether or not this succeeds. */
static ttc_status lay_out(const ttmi_system *system, ttmi_layout *layout)
{
    *layout = (ttmi_layout){0};
    size_t nodes = system->network->nodes;
    if (nodes > TTMI_TT_MAX_NODES)
        return ttci_fail(TTC_ERROR_LIMIT,
                         "the tensor-train solver takes at most %d nodes, and there "
                         "are %zu; try the approx solver",
                         TTMI_TT_MAX_NODES, nodes);
    ttc_status status = ttmi_layout_init(layout, system);
    if (status)
        return status;
    for (size_t k = 0; k < nodes; k++)
        if (!isfinite(ttmi_total_rate(layout, k)))
            return ttci_fail(TTC_ERROR_NUMERIC,
                             "the rates of node %zu overflow; check the effects and the weights",
                             layout->node_at[k]);
    if (layout->width > MAX_WIDTH && state_bits(layout) > ANY_WIDTH_BITS)
        return ttci_fail(TTC_ERROR_LIMIT,
                         "the network is too tangled for the tensor-train solver: "
                         "its generator has rank %zu, and the limit is %zu; %s",
                         ttmi_generator_rank(layout->width), ttmi_generator_rank(MAX_WIDTH),
                         advice_if_tangled(system, layout));
    return TTC_OK;
}

/* The largest sum of one node's usual rates. */
static double fastest_rate(const ttmi_layout *layout)
{
    double fastest = 0;
    for (size_t k = 0; k < layout->nodes; k++) {
        double sum = 0;
        for (size_t place = 0; place < layout->table->count; place++)
            sum += ttmi_usual_rate(layout, NULL, k, layout->table->states[place]);
        fastest = fmax(fastest, sum);
    }
    return fastest;
}

/* The time that tAMEn would take for all the steps over one gap, if that were very short. */
static double seconds_for_short_gap(const ttmi_tally *tally, size_t gap, size_t width)
{
    double starts = (double)ttci_min(tally->gaps[gap].count, tally->state_count);
    double nodes = (double)tally->nodes;
    return TAMEN_SECONDS_PER_NODE * starts * nodes * fmax(1, nodes / LINEAR_COST_NODES) *
           (1 + (double)width);
}

static double seconds_by_tamen(const ttmi_layout *layout, const ttmi_tally *tally, size_t gap)
{
    double stiffness = 1 + tally->gaps[gap].length * fastest_rate(layout);
    double share = layout->table->cyclic ? 1 : ACYCLIC_TIME_SHARE;
    return seconds_for_short_gap(tally, gap, layout->width) * share * stiffness * stiffness;
}

/* The factor by which high ranks slow tAMEn over a gap. */
static double rank_penalty(const ttmi_layout *layout, double gap)
{
    size_t other_states = layout->table->count - 1;
    size_t free_width = other_states == 1 ? FREE_WIDTH_OF_TWO_STATES : FREE_WIDTH;
    if (!layout->table->cyclic || layout->width <= free_width)
        return 1;
    double events = fmin(gap * fastest_rate(layout), 1);
    double growth = 1 + GROWTH_PER_CARRIER * sqrt(events * (double)other_states);
    return pow(growth, (double)(layout->width - free_width));
}

static double seconds_by_propagator(const ttmi_layout *layout)
{
    if (layout->width > PROPAGATOR_MAX_WIDTH && layout->nodes > PROPAGATOR_ANY_WIDTH_NODES)
        return INFINITY;
    return PROPAGATOR_SECONDS_PER_NODE * (double)layout->nodes * ttmi_product_work(layout);
}

/* Reads the log-probabilities of the steps over one gap; those that cannot be trusted are NaN. */
static ttc_status read_steps(const ttmi_propagator *propagator, const ttmi_tally *tally, size_t gap,
                             double *logs)
{
    int32_t *index = malloc(propagator->layout->nodes * sizeof *index);
    if (!index)
        return ttci_no_memory();
    for (size_t i = 0; i < tally->step_count; i++) {
        const ttmi_step *step = &tally->steps[i];
        if (step->gap == gap)
            logs[i] = ttmi_propagator_read(propagator, ttmi_tally_state(tally, step->from),
                                           ttmi_tally_state(tally, step->to), index);
    }
    free(index);
    return TTC_OK;
}

/* Answers the steps over one gap from a propagator, unless that would be slower than tAMEn. */
static ttc_status try_propagator(const ttmi_layout *layout, const ttmi_settings *settings,
                                 const ttmi_tally *tally, size_t gap, double *logs)
{
    double tamen_seconds = seconds_by_tamen(layout, tally, gap);
    if (!(seconds_by_propagator(layout) < tamen_seconds))
        return TTC_OK;
    ttmi_propagator propagator;
    ttc_status status = ttmi_propagator_build(&propagator, layout, settings,
                                              tally->gaps[gap].length, tamen_seconds);
    if (status == TTC_OK)
        status = read_steps(&propagator, tally, gap, logs);
    else if (status == TTC_ERROR_LIMIT) /* it gave up, which leaves the steps to tAMEn */
        status = TTC_OK;
    ttmi_propagator_free(&propagator);
    return status;
}

ttc_status ttmi_read_propagators(const ttmi_layout *layout, const ttmi_settings *settings,
                                 const ttmi_tally *tally, double *logs)
{
    for (size_t i = 0; i < tally->step_count; i++)
        logs[i] = NAN; /* not yet answered */
    for (size_t gap = 0; gap < tally->gap_count; gap++) {
        ttc_status status = try_propagator(layout, settings, tally, gap, logs);
        if (status)
            return status;
    }
    return TTC_OK;
}

static ttc_status solve_steps(const ttmi_system *system, const ttmi_tally *tally, double *logs)
{
    ttmi_layout layout;
    ttc_status status = lay_out(system, &layout);
    if (status)
        goto out;
    status = ttmi_read_propagators(&layout, system->settings, tally, logs);
    if (status)
        goto out;
    status = ttmi_solve_starts(&layout, system->settings, tally, logs);
out:
    ttmi_layout_free(&layout);
    return status;
}

static ttc_status forecast(const ttmi_system *system, const int8_t *from, double gap, int8_t state,
                           double *probabilities)
{
    ttmi_layout layout;
    ttmi_evolution evolution = {.layout = &layout, .settings = system->settings};
    ttc_status status = lay_out(system, &layout);
    if (status)
        goto out;
    ttmi_mode *modes = ttci_take(&layout.pool, layout.nodes, sizeof *modes);
    int8_t *wanted = ttci_take(&layout.pool, layout.nodes, sizeof *wanted);
    if (layout.pool.failed) {
        status = ttci_no_memory();
        goto out;
    }
    for (size_t k = 0; k < layout.nodes; k++)
        modes[k] = ttmi_reachable_mode(&layout, k, from[layout.node_at[k]]);
    memset(wanted, state, layout.nodes);
    evolution.modes = modes;
    status = ttmi_evolution_start(&evolution, from);
    if (status)
        goto out;
    status = ttmi_evolve(&evolution, gap);
    if (status)
        goto out;
    status = ttmi_evolution_shares(&evolution, wanted, probabilities);
out:
    ttci_tt_destroy(evolution.train);
    ttmi_layout_free(&layout);
    return status;
}

static ttc_status estimate_cost(const ttmi_system *system, const ttmi_tally *tally, double *seconds)
{
    *seconds = 0;
    ttmi_layout layout;
    ttc_status status = lay_out(system, &layout);
    if (status)
        goto out;
    /* Only at width 1, as on a chain, can a propagator be counted on to keep its ranks low. */
    double propagator_seconds = layout.width > 1 ? INFINITY : seconds_by_propagator(&layout);
    for (size_t gap = 0; gap < tally->gap_count; gap++) {
        double penalty = rank_penalty(&layout, tally->gaps[gap].length);
        *seconds += fmin(seconds_by_tamen(&layout, tally, gap) * penalty, propagator_seconds);
    }
out:
    ttmi_layout_free(&layout);
    return status;
}

/* A layout of width 1 is a chain with leaves: no node has three neighbours that are not leaves. */
static bool may_have_width_one(const ttcme_network *network)
{
    for (size_t node = 0; node < network->nodes; node++) {
        size_t branches = 0;
        for (size_t j = network->first[node]; j < network->first[node + 1]; j++)
            branches += ttmi_degree(network, (size_t)network->neighbours[j]) > 1;
        if (branches > 2)
            return false;
    }
    return true;
}

double ttmi_tt_least_seconds(const ttmi_system *system, const ttmi_tally *tally)
{
    if (may_have_width_one(system->network))
        return 0;
    double seconds = 0;
    for (size_t gap = 0; gap < tally->gap_count; gap++)
        seconds += seconds_for_short_gap(tally, gap, 2);
    return seconds * (ttmi_table_of(system->model->compartments)->cyclic ? 1 : ACYCLIC_TIME_SHARE);
}

const ttmi_solver ttmi_tt_solver = {
    .id = TTCME_SOLVER_TT,
    .cost = estimate_cost,
    .steps = solve_steps,
    .forecast = forecast,
};
