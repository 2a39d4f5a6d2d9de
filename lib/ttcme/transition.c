/* Transitions and forecasts: questions about one interval, for host programs. */
#include "base/error.h"
#include "base/platform/floating.h"
#include "data/networks.h"
#include "handles/options.h"

#include <math.h>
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

/* The question as a group with one series of two snapshots, split into parts. */
typedef struct {
    ttmi_study study;
    const ttmi_settings *settings;
    double times[2];
    ttmi_series series;
    ttmi_group group;
    ttmi_parts parts;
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

static ttc_status make_group(interval *step, const question *asked)
{
    size_t nodes = asked->network->nodes;
    int8_t *states = ttci_take(&step->study.pool, 2, nodes);
    if (!states)
        return ttci_no_memory();
    memcpy(states, asked->from, nodes);
    memcpy(states + nodes, asked->to, nodes);
    step->times[1] = asked->gap;
    step->series = (ttmi_series){.length = 2, .times = step->times, .states = states};
    step->group = (ttmi_group){.nodes = nodes,
                               .series = &step->series,
                               .series_count = 1,
                               .snapshots = 2,
                               .tally.nodes = nodes};
    if (!ttmi_tally_add(&step->group.tally, 2, step->times, states))
        return ttci_no_memory();
    return ttmi_constant_covariates(&step->study, asked->data, &step->series.covariates);
}

static ttmi_system system_of(const interval *step, const ttmi_part *part)
{
    return ttmi_part_system(part, &step->study.model, step->settings);
}

static ttc_status make_parts(interval *step, const ttcme_network *network)
{
    ttmi_parts *parts = &step->parts;
    ttc_status status =
        step->settings->solver == TTCME_SOLVER_APPROX
            ? ttmi_add_whole_group(parts, 0, &step->group, network)
            : ttmi_add_components(parts, &step->study.model, 0, &step->group, network, false);
    for (size_t i = 0; i < parts->count && !status; i++) {
        ttmi_part *part = &parts->list[i];
        ttmi_system system = system_of(step, part);
        status = ttmi_choose_solver(&system, &part->observed->tally, &part->solver, &part->seconds);
    }
    return status;
}

/* Checks the question, and chooses the solvers. The interval must be closed even if this fails. */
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
    step->settings = &ttmi_options(asked->options)->settings;
    status = make_group(step, asked);
    if (status)
        return status;
    return make_parts(step, asked->network);
}

static void close_interval(interval *step)
{
    ttmi_parts_free(&step->parts);
    ttmi_tally_free(&step->group.tally);
    ttmi_study_close(&step->study);
}

static ttc_status sum_over_parts(interval *step, double *log_probability)
{
    double sum = 0;
    for (size_t i = 0; i < step->parts.count && sum > -INFINITY; i++) {
        ttmi_part *part = &step->parts.list[i];
        ttmi_system system = system_of(step, part);
        double value;
        ttc_status status = ttmi_sum_steps(&part->solver, &system, &part->observed->tally, &value);
        if (status)
            return status;
        sum += value;
    }
    *log_probability = sum;
    return TTC_OK;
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
    status = sum_over_parts(&step, log_probability);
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

/* `probabilities` has an entry for each of the part's nodes. */
static ttc_status forecast_part(const interval *step, const ttmi_part *part, int8_t state,
                                double *probabilities)
{
    const ttmi_solver *solver = part->solver;
    if (!solver->forecast)
        return ttci_fail(TTC_ERROR_UNSUPPORTED,
                         "the approx solver cannot forecast; the others can");
    ttmi_system system = system_of(step, part);
    const int8_t *from = part->observed->series[0].states;
    double gap = step->times[1];
    ttc_status status = solver->forecast(&system, from, gap, state, probabilities);
    if (!ttmi_falls_back(&solver, &system, &part->observed->tally, status))
        return status;
    return solver->forecast(&system, from, gap, state, probabilities);
}

static ttc_status forecast(interval *step, ttcme_state state, double *probabilities)
{
    const ttmi_state_table *table = ttmi_table_of(step->study.model.compartments);
    if ((unsigned)state >= TTMI_STATES ||
        ttmi_place_of_state(table, (int8_t)state) == TTMI_NO_STATE)
        return ttci_invalid("argument 'state' is %d, which is no state of the model %s", state,
                            table->name);
    double *of_part = ttci_take(&step->study.pool, step->group.nodes, sizeof *of_part);
    if (!of_part)
        return ttci_no_memory();
    for (size_t i = 0; i < step->parts.count; i++) {
        const ttmi_part *part = &step->parts.list[i];
        ttc_status status = forecast_part(step, part, (int8_t)state, of_part);
        if (status)
            return status;
        for (size_t node = 0; node < part->observed->nodes; node++)
            probabilities[ttmi_part_member(part, node)] = of_part[node];
    }
    return TTC_OK;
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
    status = forecast(&step, state, probabilities);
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
