/* ttcme_transition() and ttcme_forecast(): questions about one interval, for host programs. */
#include "base/error.h"
#include "base/platform/floating.h"
#include "handles/options.h"

#include <string.h>

#define MAX_GAP 1e100

typedef struct {
    ttmi_system system;
    ttmi_tally tally; /* of the one transition */
    const ttmi_solver *solver;
} interval;

static ttc_status check_arguments(const ttcme_model *model, const ttcme_network *network,
                                  const int8_t *from, const int8_t *to, double gap)
{
    if (!network)
        return ttci_null("network");
    ttc_status status = ttmi_check_known(model);
    if (status)
        return status;
    status = ttmi_check_states("from", from, network->nodes, false);
    if (status)
        return status;
    status = ttmi_check_states("to", to, network->nodes, false);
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

/* Checks the arguments, and chooses the solver. The tally must be freed even if this fails. */
static ttc_status open_interval(interval *question, const ttcme_model *model,
                                const ttcme_network *network, const int8_t *from, const int8_t *to,
                                double gap, const ttcme_options *o)
{
    *question = (interval){
        .system = {.model = model, .network = network, .settings = &ttmi_options(o)->settings}};
    ttc_status status = check_arguments(model, network, from, to, gap);
    if (status)
        return status;
    question->tally.nodes = network->nodes;
    status = count_transition(&question->tally, from, to, gap);
    if (status)
        return status;
    double seconds;
    return ttmi_choose_solver(&question->system, &question->tally, &question->solver, &seconds);
}

ttc_status ttcme_transition(const ttcme_model *model, const ttcme_network *network,
                            const int8_t *from, const int8_t *to, double gap,
                            const ttcme_options *o, double *log_probability)
{
    TTCI_GUARD_FLOATING();
    if (!log_probability)
        return ttci_null("log_probability");
    interval question;
    ttc_status status = open_interval(&question, model, network, from, to, gap, o);
    if (status)
        goto out;
    double value;
    status = ttmi_sum_steps(&question.solver, &question.system, &question.tally, &value);
    if (status)
        goto out;
    *log_probability = value;
out:
    ttmi_tally_free(&question.tally);
    return status;
}

ttc_status ttcme_forecast(const ttcme_model *model, const ttcme_network *network,
                          const int8_t *from, double gap, const ttcme_options *o, double *infected)
{
    TTCI_GUARD_FLOATING();
    if (!infected)
        return ttci_null("infected");
    /* The solver is chosen by the cost of any one transition from that state. */
    interval question;
    ttc_status status = open_interval(&question, model, network, from, from, gap, o);
    if (status)
        goto out;
    if (!question.solver->forecast) {
        status =
            ttci_fail(TTC_ERROR_UNSUPPORTED, "the approx solver cannot forecast; the others can");
        goto out;
    }
    status = question.solver->forecast(&question.system, from, gap, infected);
    if (ttmi_falls_back(&question.solver, &question.system, status))
        status = question.solver->forecast(&question.system, from, gap, infected);
out:
    ttmi_tally_free(&question.tally);
    return status;
}
