/* Impossible data. The model judges a transition between complete snapshots; the rest takes the
 * forward algorithm of the exact solver. */
#include "solvers/impossible.h"

#include "base/error.h"
#include "data/calendar.h"
#include "model/possible.h"
#include "solvers/choice.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { NAME_SIZE = 420, CAUSE_SIZE = 80 };

bool ttmi_are_steps_possible(const ttmi_system *system, const ttmi_tally *tally, int32_t *scratch)
{
    if (ttmi_is_irreducible(system->model))
        return true;
    for (size_t i = 0; i < tally->step_count; i++) {
        const int8_t *from = ttmi_tally_state(tally, tally->steps[i].from);
        const int8_t *to = ttmi_tally_state(tally, tally->steps[i].to);
        if (ttmi_blocked_node(system->model, system->network, from, to, scratch) >= 0)
            return false;
    }
    return true;
}

/* Looks for an impossible transition between two complete snapshots. */
static bool find_blocked_step(const ttmi_system *system, const ttmi_group *group, int32_t *scratch,
                              ttmi_obstacle *obstacle)
{
    for (size_t s = 0; s < group->series_count; s++) {
        const ttmi_series *series = &group->series[s];
        for (size_t i = 1; i < series->length; i++) {
            const int8_t *from = series->states + (i - 1) * group->nodes;
            const int8_t *to = from + group->nodes;
            if (!ttmi_is_complete(from, group->nodes) || !ttmi_is_complete(to, group->nodes))
                continue;
            int32_t node = ttmi_blocked_node(system->model, system->network, from, to, scratch);
            if (node >= 0) {
                *obstacle = (ttmi_obstacle){.series = series, .snapshot = i, .node = (size_t)node};
                return true;
            }
        }
    }
    return false;
}

ttc_status ttmi_find_obstacle(const ttmi_system *system, const ttmi_group *group,
                              ttmi_obstacle *obstacle)
{
    int32_t *scratch = malloc(2 * group->nodes * sizeof *scratch);
    if (!scratch)
        return ttci_no_memory();
    bool found = ttmi_uses_tally(system->model, group) &&
                 find_blocked_step(system, group, scratch, obstacle);
    free(scratch);
    if (found)
        return TTC_OK;
    double log_likelihood = 0;
    ttc_status status = TTC_OK;
    if (ttmi_is_incomplete(system->model, group))
        status = ttmi_exact_solver.incomplete(system, group, &log_likelihood, obstacle);
    if (log_likelihood != -INFINITY)
        obstacle->series = NULL;
    return status;
}

/* The set of states in which a node can show this cell. */
static unsigned states_showing(const ttmi_model *model, int8_t cell)
{
    const ttmi_state_table *table = ttmi_table_of(model->compartments);
    unsigned states = 0;
    for (size_t place = 0; place < table->count; place++)
        if (ttmi_observation_chance(model, cell, table->states[place]) > 0)
            states |= 1U << table->states[place];
    return states;
}

/* The set of states in which the model lets a node of this series start. */
static unsigned first_states(const ttmi_model *model, const ttmi_series *series, size_t nodes)
{
    unsigned any = states_showing(model, TTCME_MISSING), states = 0;
    if (ttmi_states_are_true(model) && ttmi_is_complete(series->states, nodes))
        return any;
    for (int state = 0; state < TTMI_STATES; state++)
        if (ttmi_lone_first_chance(model, (int8_t)state) > 0)
            states |= 1U << state;
    return states ? states & any : any;
}

/* What a node's own cells say of it before the obstacle: the states that it can be in, and the last
 * snapshot that narrowed them. */
static unsigned states_before(const ttmi_model *model, size_t nodes, const ttmi_obstacle *obstacle,
                              size_t *last_seen)
{
    unsigned any = states_showing(model, TTCME_MISSING);
    unsigned states = first_states(model, obstacle->series, nodes);
    *last_seen = 0;
    for (size_t i = 0; i < obstacle->snapshot; i++) {
        unsigned shown =
            states_showing(model, obstacle->series->states[i * nodes + obstacle->node]);
        unsigned reached = i == 0 ? states : ttmi_reachable_states(model, states, true);
        states = reached & shown ? reached & shown : shown;
        if (shown != any)
            *last_seen = i;
    }
    return states;
}

static const char *first_state_in_words(const ttmi_model *model)
{
    if (model->first == TTCME_FIRST_STATIONARY)
        return "the stationary first state, in which the epidemic is over and all nodes are alike";
    if (model->first == TTCME_FIRST_PREVALENCE)
        return "a first state with this prevalence, in which each node is S or I";
    return "the sensitivity and specificity of the test";
}

void ttmi_describe_obstacle(const ttmi_model *model, const ttcme_data *data,
                            const ttmi_group *group, size_t node, const ttmi_obstacle *obstacle,
                            char *text, size_t size)
{
    const ttmi_series *series = obstacle->series;
    char name[NAME_SIZE], before[TTMI_TIME_TEXT_SIZE], after[TTMI_TIME_TEXT_SIZE];
    bool grouped = data->group_count > 1;
    snprintf(name, sizeof name, "%.200s%s%.200s", data->members[node].name,
             grouped ? " of group " : "", grouped ? group->name : "");
    ttmi_format_time(series->times[obstacle->snapshot], data->dated, after);
    if (obstacle->snapshot == 0) {
        snprintf(
            text, size,
            "The data are impossible: in the first snapshot, at time %s, what is known of node "
            "%s is ruled out by %s.",
            after, name, first_state_in_words(model));
        return;
    }
    size_t last_seen;
    unsigned from = states_before(model, group->nodes, obstacle, &last_seen);
    unsigned to =
        states_showing(model, series->states[obstacle->snapshot * group->nodes + obstacle->node]);
    char cause[CAUSE_SIZE] = "has a result that the test never gives";
    if (from && to)
        ttmi_why_blocked(model, from, to, cause, sizeof cause);
    ttmi_format_time(series->times[last_seen], data->dated, before);
    snprintf(text, size, "The data are impossible: between times %s and %s, node %s %s.", before,
             after, name, cause);
}
