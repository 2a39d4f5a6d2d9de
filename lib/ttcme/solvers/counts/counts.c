/* Each job lumps its steps into a plan, solves that, and reads its answer from the lumped steps. */
#include "solvers/counts/counts.h"

#include "base/error.h"
#include "solvers/counts/hidden.h"
#include "solvers/counts/long_gaps.h"
#include "solvers/counts/solve.h"

#include <math.h>

/* The time to lump a pair of completions and to filter over it: once, and for each node. */
#define SECONDS_PER_PAIR 3e-7
#define SECONDS_PER_PAIRED_NODE 5e-9

/* A state of the counts costs several times more than a state of the nodes, so an estimate is not
 * worth making unless there are this many times fewer. A job that is asked for is done anyhow. */
#define LEAST_SAVING 8.0
#define ANY_SAVING 0.0

typedef struct {
    ttmi_count_plan plan;
    bool possible;     /* if not, the rest is unset */
    uint32_t *numbers; /* [the tally's steps]: their lumped steps */
    ttmi_hidden_gaps hidden;
    double *logs; /* [lumped steps] */
} lumped_data;

static ttc_status add_tally(lumped_data *data, const ttmi_tally *tally)
{
    data->numbers = ttci_take(&data->plan.pool, tally->step_count, sizeof *data->numbers);
    if (!data->numbers)
        return ttci_no_memory();
    for (size_t i = 0; i < tally->step_count; i++) {
        const ttmi_step *step = &tally->steps[i];
        ttc_status status = ttmi_plan_add(&data->plan, ttmi_tally_state(tally, step->from),
                                          ttmi_tally_state(tally, step->to),
                                          tally->gaps[step->gap].length, &data->numbers[i]);
        if (status)
            return status;
    }
    return TTC_OK;
}

/* Lumps the steps of a tally, and the gaps that the tally of a group leaves out. Either may be
 * NULL. The data must be closed even if this fails. */
static ttc_status open_data(lumped_data *data, const ttmi_system *system, const ttmi_tally *tally,
                            const ttmi_group *group, double least_saving)
{
    data->hidden = (ttmi_hidden_gaps){0};
    ttc_status status = ttmi_plan_open(&data->plan, system, least_saving, &data->possible);
    if (status || !data->possible)
        return status;
    if (group) {
        status = ttmi_plan_hidden_gaps(&data->hidden, &data->plan, group, &data->possible);
        if (status || !data->possible)
            return status;
    }
    if (tally) {
        status = add_tally(data, tally);
        if (status)
            return status;
    }
    data->logs = ttci_take(&data->plan.pool, data->plan.steps.count, sizeof *data->logs);
    return data->logs ? TTC_OK : ttci_no_memory();
}

static void close_data(lumped_data *data)
{
    ttci_pool_free(&data->hidden.pool);
    ttmi_plan_free(&data->plan);
}

ttc_status ttmi_counts_cost(const ttmi_system *system, const ttmi_tally *tally,
                            const ttmi_group *incomplete, double *seconds)
{
    lumped_data data;
    *seconds = INFINITY;
    ttc_status status = open_data(&data, system, tally, incomplete, LEAST_SAVING);
    if (!status && data.possible)
        status = ttmi_plan_seconds(&data.plan, seconds);
    *seconds += (double)data.hidden.pair_count *
                (SECONDS_PER_PAIR + SECONDS_PER_PAIRED_NODE * (double)system->network->nodes);
    close_data(&data);
    return status;
}

ttc_status ttmi_counts_steps(const ttmi_system *system, const ttmi_tally *tally, double *logs)
{
    lumped_data data;
    ttc_status status = open_data(&data, system, tally, NULL, ANY_SAVING);
    if (!status)
        status = ttmi_solve_plan(&data.plan, data.logs);
    for (size_t i = 0; i < tally->step_count && !status; i++) {
        logs[i] = data.logs[data.numbers[i]];
        if (logs[i] == -INFINITY)
            status = ttmi_transition_underflow(tally->gaps[tally->steps[i].gap].length);
    }
    close_data(&data);
    return status;
}

ttc_status ttmi_counts_incomplete(const ttmi_system *system, const ttmi_group *group, double *sum,
                                  ttmi_obstacle *obstacle)
{
    lumped_data data;
    ttc_status status = open_data(&data, system, NULL, group, ANY_SAVING);
    if (status)
        goto out;
    status = ttmi_solve_plan(&data.plan, data.logs);
    if (status)
        goto out;
    *sum = ttmi_sum_hidden_gaps(&data.hidden, data.logs);
    if (*sum == -INFINITY)
        status = ttmi_find_hidden_obstacle(&data.hidden, obstacle);
out:
    close_data(&data);
    return status;
}

/* Adds how often each lumped step was seen. False if a node moves back. */
static bool weigh_tally(const lumped_data *data, const ttmi_tally *tally, double *weights)
{
    for (size_t i = 0; i < tally->step_count; i++) {
        if (data->numbers[i] == TTMI_BACKWARD_STEP)
            return false;
        weights[data->numbers[i]] += tally->steps[i].count;
    }
    return true;
}

/* The derivatives over hidden states are those of the steps, each weighted by how often it is
 * expected. Those weights take a solve of their own. */
static ttc_status differentiate(lumped_data *data, const ttmi_group *group, double *value,
                                double *by_parameter)
{
    double *weights = ttci_take(&data->plan.pool, data->plan.steps.count, sizeof *weights);
    if (!weights)
        return ttci_no_memory();
    if (!weigh_tally(data, &group->tally, weights))
        return TTC_OK;
    double sum = 0;
    if (data->hidden.gap_count > 0) {
        ttc_status status = ttmi_solve_plan(&data->plan, data->logs);
        if (status)
            return status;
        sum = ttmi_sum_hidden_gaps(&data->hidden, data->logs);
        if (sum == -INFINITY)
            return TTC_OK;
        ttmi_weigh_hidden_steps(&data->hidden, data->logs, weights);
    }
    bool declined;
    ttc_status status =
        ttmi_differentiate_plan(&data->plan, weights, data->logs, by_parameter, &declined);
    if (status || declined)
        return status;
    double tallied = 0;
    for (size_t i = 0; i < group->tally.step_count; i++)
        tallied += group->tally.steps[i].count * data->logs[data->numbers[i]];
    *value = tallied + sum;
    return TTC_OK;
}

ttc_status ttmi_counts_differentiate(const ttmi_system *system, const ttmi_group *group,
                                     double *value, double *by_parameter)
{
    *value = NAN;
    lumped_data data;
    ttc_status status =
        open_data(&data, system, &group->tally, group->has_missing ? group : NULL, ANY_SAVING);
    if (!status)
        status = differentiate(&data, group, value, by_parameter);
    close_data(&data);
    return status;
}

/* The mean share of a lump's nodes that are at a stage. */
static double share_at_stage(const ttmi_count_space *space, const ttmi_lump *lump, size_t stage,
                             const double *masses)
{
    double nodes = 0, total = 0;
    for (size_t line = 0; line < space->lines; line++) {
        ttmi_lump_state state = lump->states[ttmi_digit_of_line(lump, line)];
        for (size_t lane = ttmi_first_lane(space, line); lane <= ttmi_last_lane(space); lane++) {
            if (lump == space->lumps)
                state.reached[1] = (int32_t)lane;
            nodes += masses[line * space->width + lane] * ttmi_nodes_at_stage(&state, stage);
            total += masses[line * space->width + lane];
        }
    }
    return fmin(nodes / total / lump->most.reached[0], 1);
}

static void write_forecast(const ttmi_count_plan *plan, const ttmi_count_propagator *propagator,
                           const int8_t *from, int8_t state, double *probabilities)
{
    const ttmi_state_table *table = plan->table;
    const ttmi_count_space *space = &propagator->chain->space;
    size_t place = (size_t)ttmi_place_of_state(table, state);
    for (const ttmi_lump *lump = space->lumps; lump < space->lumps + space->lump_count; lump++) {
        /* Where the table is not cyclic, no node reaches the stages that wrap around. */
        size_t stage = (place + table->count - lump->start) % table->count;
        double share = share_at_stage(space, lump, stage, propagator->masses);
        for (size_t node = 0; node < plan->system->network->nodes; node++)
            if (plan->classes.of_node[node] == lump->class &&
                from[node] == table->states[lump->start])
                probabilities[node] = share;
    }
}

ttc_status ttmi_counts_forecast(const ttmi_system *system, const int8_t *from, double gap,
                                int8_t state, double node_states, double *probabilities, bool *done)
{
    ttmi_count_plan plan;
    ttmi_count_chain chain = {0};
    ttmi_count_propagator propagator = {0};
    ttc_status status = ttmi_plan_open(&plan, system, ANY_SAVING, done);
    if (status || !*done)
        goto out;
    ttmi_counts_ahead(&plan, from, plan.scratch);
    ttmi_count_size size = ttmi_measure_counts(plan.scratch, plan.slots);
    *done = ttmi_counts_fit(size) && (node_states > TTMI_EXACT_MAX_STATES ||
                                      LEAST_SAVING * size.lines * size.width < node_states);
    if (!*done)
        goto out;
    status = ttmi_count_chain_init(&chain, plan.table, &plan.classes, plan.scratch);
    if (status)
        goto out;
    status = ttmi_count_propagator_open(&propagator, &chain, gap, 1);
    if (status)
        goto out;
    status = ttmi_propagate_counts(&propagator, gap);
    if (status)
        goto out;
    write_forecast(&plan, &propagator, from, state, probabilities);
out:
    ttmi_count_propagator_free(&propagator);
    ttci_pool_free(&chain.pool);
    ttmi_plan_free(&plan);
    return status;
}
