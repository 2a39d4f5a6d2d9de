/* The forward algorithm of a hidden Markov model. The distribution of the true state is moved over
 * each gap, and then weighted by the chance of what was observed.
 *
 * A state whose mass underflows is lost, though later snapshots may come to favour it. Where that
 * could matter, the series is filtered again with such masses rounded up. The two results bracket
 * the true one, and must agree.
 */
#include "solvers/exact/filter.h"

#include "base/error.h"
#include "model/possible.h"
#include "solvers/exact/belief.h"
#include "solvers/exact/bounds.h"

#include <math.h>

/* A run finds the likelihood, or only whether the data are possible. */
typedef enum { FOR_LIKELIHOOD, FOR_POSSIBILITY } purpose;

typedef struct {
    const ttmi_group *group;
    purpose purpose;
    ttmi_bounds bounds;
    ttmi_belief belief;

    /* Where one chain serves the whole group: its longest gap, and how many such gaps would fill
     * all its series. Else they are 0. */
    double longest_gap;
    size_t uses;
} forward_filter;

static bool is_known(const ttmi_model *model, const ttmi_group *group, const ttmi_series *series,
                     size_t snapshot)
{
    return ttmi_states_are_true(model) &&
           ttmi_is_complete(series->states + snapshot * group->nodes, group->nodes);
}

/* Whether the group's tally stands for the gap that ends at a snapshot. */
static bool is_tallied(const ttmi_model *model, const ttmi_group *group, const ttmi_series *series,
                       size_t snapshot)
{
    return ttmi_uses_tally(model, group) && is_known(model, group, series, snapshot - 1) &&
           is_known(model, group, series, snapshot);
}

ttc_status ttmi_measure_filter_boxes(const ttmi_model *model, const ttmi_group *group,
                                     double *largest, double *total)
{
    const ttmi_state_table *table = ttmi_table_of(model->compartments);
    if (table->cyclic) {
        *largest = ttmi_whole_size(table, group->nodes);
        *total = *largest * (double)group->snapshots;
        return TTC_OK;
    }
    ttci_pool pool = {0};
    ttmi_bounds bounds;
    ttmi_bounds_init(&bounds, model, group, &pool);
    bool failed = pool.failed;
    *largest = 1;
    *total = 0;
    for (size_t s = 0; s < group->series_count && !failed; s++) {
        ttmi_obstacle unused;
        if (!ttmi_bound_series(&bounds, &group->series[s], &unused))
            continue;
        for (size_t i = 1; i < group->series[s].length; i++) {
            double states = ttmi_size_of_gap(&bounds, i);
            *largest = fmax(*largest, states);
            *total += states;
        }
    }
    ttci_pool_free(&pool);
    return failed ? ttci_no_memory() : TTC_OK;
}

/* Readies the belief for the gap that ends at snapshot i, and adds to `sum` the chance that it
 * starts in the gap's box. The model's first state matters at the first snapshot only, and not even
 * there if the states are known. */
static ttc_status start_gap(forward_filter *filter, const ttmi_series *series, size_t i,
                            double *sum, size_t *blocked_node)
{
    ttmi_belief *belief = &filter->belief;
    const int8_t *from = series->states + (i - 1) * filter->group->nodes;
    bool known = is_known(belief->system->model, filter->group, series, i - 1);
    ttmi_box box;
    ttmi_box_of_gap(&filter->bounds, i, &box);
    ttc_status status = ttmi_belief_enter(belief, &box, series, i - 1, !known && i > 1);
    if (status)
        return status;
    if (known) {
        ttmi_belief_start_known(belief, from);
    } else if (i == 1) {
        double log_probability;
        status = ttmi_belief_start(belief, from, &log_probability, blocked_node);
        if (status)
            return status;
        *sum += log_probability;
    }
    return TTC_OK;
}

/* Adds to `sum` the chance of snapshot i. */
static ttc_status cross_gap(forward_filter *filter, const ttmi_series *series, size_t i,
                            double *sum, size_t *blocked_node)
{
    ttmi_belief *belief = &filter->belief;
    double gap = series->times[i] - series->times[i - 1];
    if (filter->purpose == FOR_POSSIBILITY) {
        /* From equal masses and over about one jump, no state that can be reached underflows. */
        ttmi_belief_flatten(belief);
        gap = fmin(1, 1 / belief->propagator.chain.rate);
    }
    ttc_status status =
        ttmi_belief_prepare(belief, fmax(gap, filter->longest_gap), ttci_max(filter->uses, 1));
    if (status)
        return status;
    double log_probability;
    status = ttmi_belief_advance(belief, gap, series->states + i * filter->group->nodes,
                                 &log_probability, blocked_node);
    if (status)
        return status;
    *sum += log_probability;
    return TTC_OK;
}

/* Adds to `sum` the intervals of one series that the tally leaves out. Stops if it reaches -inf. */
static ttc_status filter_series(forward_filter *filter, const ttmi_series *series, double *sum,
                                ttmi_obstacle *obstacle)
{
    if (!ttmi_bound_series(&filter->bounds, series, obstacle))
        *sum = -INFINITY;
    for (size_t i = 1; i < series->length && *sum != -INFINITY; i++) {
        if (is_tallied(filter->belief.system->model, filter->group, series, i))
            continue;
        *obstacle = (ttmi_obstacle){.series = series, .snapshot = i - 1};
        ttc_status status = start_gap(filter, series, i, sum, &obstacle->node);
        if (status || *sum == -INFINITY)
            return status;
        obstacle->snapshot = i;
        status = cross_gap(filter, series, i, sum, &obstacle->node);
        if (status)
            return status;
    }
    return TTC_OK;
}

/* As filter_series(), but fails if states that underflowed could have changed the sum. */
static ttc_status filter_and_verify(forward_filter *filter, const ttmi_series *series, double *sum,
                                    ttmi_obstacle *obstacle)
{
    double before = *sum;
    filter->belief.reached_floor = false;
    filter->belief.rounds_up = false;
    ttc_status status = filter_series(filter, series, sum, obstacle);
    if (status)
        return status;
    if (!filter->belief.reached_floor || *sum == -INFINITY)
        return TTC_OK;

    double upper_bound = before;
    filter->belief.rounds_up = true;
    status = filter_series(filter, series, &upper_bound, obstacle);
    if (status)
        return status;
    if (upper_bound - *sum > TTMI_EXACT_TOLERANCE * fmax(1, before - *sum))
        return ttci_fail(TTC_ERROR_NUMERIC,
                         "a series may depend on a hidden state with a probability below 1e-440, "
                         "which is out of range; check the rates and the units of the times");
    return TTC_OK;
}

/* Finds the longest gap of a group, and how many such gaps would fill all its series. */
static void measure_gaps(const ttmi_group *group, double *longest, size_t *uses)
{
    double total = 0;
    *longest = 0;
    for (size_t s = 0; s < group->series_count; s++) {
        const ttmi_series *series = &group->series[s];
        for (size_t i = 1; i < series->length; i++) {
            double gap = series->times[i] - series->times[i - 1];
            *longest = fmax(*longest, gap);
            total += gap;
        }
    }
    *uses = *longest > 0 ? (size_t)(total / *longest) : 0;
}

static ttc_status filter_group(const ttmi_system *system, const ttmi_group *group, purpose wanted,
                               double *sum, ttmi_obstacle *obstacle)
{
    double largest, total;
    ttc_status status = ttmi_measure_filter_boxes(system->model, group, &largest, &total);
    if (status)
        return status;
    forward_filter filter = {.group = group, .purpose = wanted};
    status = ttmi_belief_init(&filter.belief, system, group, (size_t)largest);
    if (status)
        goto out;
    ttci_pool *pool = &filter.belief.propagator.pool;
    ttmi_bounds_init(&filter.bounds, system->model, group, pool);
    if (pool->failed) {
        status = ttci_no_memory();
        goto out;
    }
    if (wanted == FOR_LIKELIHOOD && filter.bounds.table->cyclic && !group->rates_vary)
        measure_gaps(group, &filter.longest_gap, &filter.uses);
    *sum = 0;
    for (size_t s = 0; s < group->series_count && *sum != -INFINITY; s++) {
        status = filter_and_verify(&filter, &group->series[s], sum, obstacle);
        if (status)
            goto out;
    }
out:
    ttmi_belief_free(&filter.belief);
    return status;
}

/* Filters with every positive rate and weight at 1. The sum is -inf only for impossible data. */
static ttc_status filter_at_unit_rates(const ttmi_system *system, const ttmi_group *group,
                                       double *sum, ttmi_obstacle *obstacle)
{
    ttci_pool pool = {0};
    ttmi_model model = ttmi_with_unit_rates(system->model);
    ttcme_network network = *system->network;
    if (network.weights) {
        network.weights = ttci_take(&pool, 2 * network.links, sizeof *network.weights);
        if (!network.weights)
            return ttci_no_memory();
        for (size_t j = 0; j < 2 * network.links; j++)
            network.weights[j] = system->network->weights[j] > 0;
    }
    ttmi_system unit_system = *system;
    unit_system.model = &model;
    unit_system.network = &network;
    ttc_status status = filter_group(&unit_system, group, FOR_POSSIBILITY, sum, obstacle);
    ttci_pool_free(&pool);
    return status;
}

static ttc_status underflow(void)
{
    return ttci_fail(TTC_ERROR_NUMERIC, "a snapshot has a probability below 1e-440, which is out "
                                        "of range; check the rates and the units of the times");
}

ttc_status ttmi_exact_incomplete(const ttmi_system *system, const ttmi_group *group, double *sum,
                                 ttmi_obstacle *obstacle)
{
    ttc_status status = filter_group(system, group, FOR_LIKELIHOOD, sum, obstacle);
    if (status)
        return status;
    if (*sum != -INFINITY)
        return TTC_OK;

    /* Either the data are impossible, or their probability has underflowed. */
    double unit_sum;
    status = filter_at_unit_rates(system, group, &unit_sum, obstacle);
    if (status)
        return status;
    return unit_sum == -INFINITY ? TTC_OK : underflow();
}
