/* The exact solver as solver.h sees it. Each job goes to the quicker of two methods: over the
 * states of the nodes (exact.h), or over the counts of exchangeable ones (counts/counts.h). */
#include "solvers/solver.h"

#include "base/error.h"
#include "solvers/choice.h"
#include "solvers/counts/counts.h"
#include "solvers/exact/exact.h"

#include <math.h>

/* Work that is quicker than this is done without looking for exchangeable nodes. */
#define QUICK_SECONDS 2e-5

typedef struct {
    bool counts, fits_by_node;
    double seconds;
} method;

/* Adds to the refusal that the method by node has just given. */
static ttc_status refuse(bool incomplete)
{
    return ttci_fail(TTC_ERROR_LIMIT,
                     "%s (it takes more if many have the same links and covariates%s)",
                     ttc_last_error(),
                     incomplete ? ", the test is perfect, and few cells are missing"
                                : ", and their counts have that few states");
}

/* Chooses for the steps of a tally; and unless `incomplete` is NULL, for the rest of its group. */
static ttc_status choose(const ttmi_system *system, const ttmi_tally *tally,
                         const ttmi_group *incomplete, method *out)
{
    *out = (method){0};
    ttc_status status = incomplete
                            ? ttmi_exact_by_node.incomplete_cost(system, incomplete, &out->seconds)
                            : ttmi_exact_by_node.cost(system, tally, &out->seconds);
    out->fits_by_node = status == TTC_OK;
    if (system->stands_for_others)
        return status;
    if (out->fits_by_node ? out->seconds < QUICK_SECONDS : status != TTC_ERROR_LIMIT)
        return status;
    double seconds;
    status = ttmi_counts_cost(system, tally, incomplete, &seconds);
    if (status)
        return status;
    out->counts = out->fits_by_node ? seconds < out->seconds : isfinite(seconds);
    if (out->counts)
        out->seconds = seconds;
    return out->counts || out->fits_by_node ? TTC_OK : refuse(incomplete != NULL);
}

/* The counts may run out of range where the states of the nodes do not. */
static bool needs_nodes(const method *chosen, ttc_status status_of_counts)
{
    return status_of_counts == TTC_ERROR_NUMERIC && chosen->fits_by_node;
}

static ttc_status cost(const ttmi_system *system, const ttmi_tally *tally, double *seconds)
{
    method chosen;
    ttc_status status = choose(system, tally, NULL, &chosen);
    *seconds = chosen.seconds;
    return status;
}

static ttc_status incomplete_cost(const ttmi_system *system, const ttmi_group *group,
                                  double *seconds)
{
    method chosen;
    ttc_status status = choose(system, &group->tally, group, &chosen);
    *seconds = chosen.seconds;
    return status;
}

static ttc_status steps(const ttmi_system *system, const ttmi_tally *tally, double *logs)
{
    method chosen;
    ttc_status status = choose(system, tally, NULL, &chosen);
    if (status)
        return status;
    if (chosen.counts) {
        status = ttmi_counts_steps(system, tally, logs);
        if (!needs_nodes(&chosen, status))
            return status;
    }
    return ttmi_exact_by_node.steps(system, tally, logs);
}

static ttc_status incomplete(const ttmi_system *system, const ttmi_group *group, double *sum,
                             ttmi_obstacle *obstacle)
{
    method chosen;
    ttc_status status = choose(system, &group->tally, group, &chosen);
    if (status)
        return status;
    if (chosen.counts) {
        status = ttmi_counts_incomplete(system, group, sum, obstacle);
        if (!needs_nodes(&chosen, status))
            return status;
    }
    return ttmi_exact_by_node.incomplete(system, group, sum, obstacle);
}

static ttc_status differentiate(const ttmi_system *system, const ttmi_group *group, double *value,
                                ttmi_derivatives *derivatives)
{
    *value = NAN;
    bool is_incomplete = ttmi_is_incomplete(system->model, group);
    method chosen;
    ttc_status status = choose(system, &group->tally, is_incomplete ? group : NULL, &chosen);
    if (status)
        return status;

    /* The derivatives by the weights of links differ between the nodes of a class. */
    if (chosen.counts && !derivatives->by_weight)
        return ttmi_counts_differentiate(system, group, value, derivatives->by_parameter);
    if (chosen.counts)
        return TTC_OK;
    return ttmi_exact_by_node.differentiate(system, group, value, derivatives);
}

static ttc_status forecast(const ttmi_system *system, const int8_t *from, double gap, int8_t state,
                           double *probabilities)
{
    const ttmi_state_table *table = ttmi_table_of(system->model->compartments);
    double node_states = 1;
    for (size_t node = 0; node < system->network->nodes; node++) {
        int behind = table->cyclic ? 0 : ttmi_place_of_state(table, from[node]);
        node_states *= (double)table->count - behind;
    }
    bool done;
    ttc_status status =
        ttmi_counts_forecast(system, from, gap, state, node_states, probabilities, &done);
    if (status || done)
        return status;
    return ttmi_exact_by_node.forecast(system, from, gap, state, probabilities);
}

const ttmi_solver ttmi_exact_solver = {.id = TTCME_SOLVER_EXACT,
                                       .cost = cost,
                                       .steps = steps,
                                       .incomplete_cost = incomplete_cost,
                                       .incomplete = incomplete,
                                       .differentiate = differentiate,
                                       .forecast = forecast};
