/* Transitions and forecasts: questions about one interval, for host programs. */
#include "base/error.h"
#include "base/platform/floating.h"
#include "data/networks.h"
#include "handles/options.h"

#include <string.h>

#define MAX_GAP 1e100

/* What the caller asks about. */
typedef struct {
    const ttcme_data *data; /* for its constant covariates; or NULL */
    const ttcme_model *model;
    const ttcme_network *network;
    const int8_t *from, *to;
    double gap;
    const ttcme_options *options;
} question;

typedef struct {
    ttmi_study study;
    ttmi_system system;
    ttmi_tally tally; /* of the one transition */
    const ttmi_solver *solver;
} interval;

static ttc_status check_question(const question *asked, const ttmi_study *study)
{
    ttc_status status = ttmi_check_known(study);
    if (status)
        return status;
    if (asked->data) {
        status = ttmi_check_network(asked->network, asked->data);
        if (status)
            return status;
    }
    size_t nodes = asked->network->nodes;
    double gap = asked->gap;
    status = ttmi_check_states(&study->model, "from", asked->from, nodes);
    if (status)
        return status;
    status = ttmi_check_states(&study->model, "to", asked->to, nodes);
    if (status)
        return status;
    if (!(gap > 0 && gap <= MAX_GAP))
        return ttci_invalid("argument 'gap' is %g; it must be above 0, and at most 1e100", gap);
    return TTC_OK;
}

/* Counts the transition as a series of two snapshots. */
static ttc_status count_transition(ttmi_tally *tally, const int8_t *from, const int8_t *to,
                                   double gap)
{
    ttci_pool pool = {0};
    int8_t *states = ttci_take(&pool, 2, tally->nodes);
    if (!states)
        return ttci_no_memory();
    memcpy(states, from, tally->nodes);
    memcpy(states + tally->nodes, to, tally->nodes);
    const double times[2] = {0, gap};
    bool counted = ttmi_tally_add(tally, 2, times, states);
    ttci_pool_free(&pool);
    if (!counted)
        return ttci_no_memory();
    return TTC_OK;
}

/* Checks the question, and chooses the solver. The interval must be closed even if this fails. */
static ttc_status open_interval(interval *step, const question *asked)
{
    *step = (interval){0};
    if (!asked->network)
        return ttci_null("network");
    ttc_status status = ttmi_study_open_model(&step->study, asked->data, asked->model);
    if (status)
        return status;
    status = check_question(asked, &step->study);
    if (status)
        return status;
    step->system = (ttmi_system){.model = &step->study.model,
                                 .network = asked->network,
                                 .settings = &ttmi_options(asked->options)->settings};
    status = ttmi_constant_covariates(&step->study, asked->data, &step->system.covariates);
    if (status)
        return status;
    step->tally.nodes = asked->network->nodes;
    status = count_transition(&step->tally, asked->from, asked->to, asked->gap);
    if (status)
        return status;
    double seconds;
    return ttmi_choose_solver(&step->system, &step->tally, &step->solver, &seconds);
}

static void close_interval(interval *step)
{
    ttmi_tally_free(&step->tally);
    ttmi_study_close(&step->study);
}

ttc_status ttcme_transition_with_covariates(const ttcme_data *data, const ttcme_model *model,
                                            const ttcme_network *network, const int8_t *from,
                                            const int8_t *to, double gap, const ttcme_options *o,
                                            double *log_probability)
{
    TTCI_GUARD_FLOATING();
    if (!log_probability)
        return ttci_null("log_probability");
    const question asked = {.data = data,
                            .model = model,
                            .network = network,
                            .from = from,
                            .to = to,
                            .gap = gap,
                            .options = o};
    interval step;
    ttc_status status = open_interval(&step, &asked);
    if (status)
        goto out;
    double value;
    status = ttmi_sum_steps(&step.solver, &step.system, &step.tally, &value);
    if (status)
        goto out;
    *log_probability = value;
out:
    close_interval(&step);
    return status;
}

ttc_status ttcme_transition(const ttcme_model *model, const ttcme_network *network,
                            const int8_t *from, const int8_t *to, double gap,
                            const ttcme_options *o, double *log_probability)
{
    TTCI_GUARD_FLOATING();
    return ttcme_transition_with_covariates(NULL, model, network, from, to, gap, o,
                                            log_probability);
}

static ttc_status forecast(interval *step, const question *asked, ttcme_state state,
                           double *probabilities)
{
    const ttmi_state_table *table = ttmi_table_of(step->study.model.compartments);
    if ((unsigned)state >= TTMI_STATES ||
        ttmi_place_of_state(table, (int8_t)state) == TTMI_NO_STATE)
        return ttci_invalid("argument 'state' is %d, which is no state of the model %s", state,
                            table->name);
    if (!step->solver->forecast)
        return ttci_fail(TTC_ERROR_UNSUPPORTED,
                         "the approx solver cannot forecast; the others can");
    const ttmi_system *system = &step->system;
    ttc_status status =
        step->solver->forecast(system, asked->from, asked->gap, (int8_t)state, probabilities);
    if (!ttmi_falls_back(&step->solver, system, &step->tally, status))
        return status;
    return step->solver->forecast(system, asked->from, asked->gap, (int8_t)state, probabilities);
}

ttc_status ttcme_forecast_state(const ttcme_data *data, const ttcme_model *model,
                                const ttcme_network *network, const int8_t *from, double gap,
                                ttcme_state state, const ttcme_options *o, double *probabilities)
{
    TTCI_GUARD_FLOATING();
    if (!probabilities)
        return ttci_null("probabilities");
    /* The solver is chosen by the cost of any one transition from that state. */
    const question asked = {.data = data,
                            .model = model,
                            .network = network,
                            .from = from,
                            .to = from,
                            .gap = gap,
                            .options = o};
    interval step;
    ttc_status status = open_interval(&step, &asked);
    if (status)
        goto out;
    status = forecast(&step, &asked, state, probabilities);
out:
    close_interval(&step);
    return status;
}

ttc_status ttcme_forecast(const ttcme_model *model, const ttcme_network *network,
                          const int8_t *from, double gap, const ttcme_options *o, double *infected)
{
    TTCI_GUARD_FLOATING();
    if (!infected)
        return ttci_null("infected");
    return ttcme_forecast_state(NULL, model, network, from, gap, TTCME_INFECTED, o, infected);
}
