/* Questions about one interval, for host programs. */
#include "inference/options.h"
#include "support/error.h"

#include <math.h>

/* Checks the arguments, and makes a tally of the one transition. */
static ttc_status prepare(const ttmi_system *system, const int8_t *from, const int8_t *to,
                          double gap, ttmi_tally *tally)
{
    ttc_status status = system->network ? ttmi_check_known(system->model) : ttci_null("network");
    if (status)
        return status;
    size_t nodes = tally->nodes = system->network->nodes;
    status = ttmi_check_states("from", from, nodes, false);
    status = status ? status : ttmi_check_states("to", to, nodes, false);
    if (status)
        return status;
    if (!(gap > 0 && gap <= 1e100))
        return ttci_invalid("argument 'gap' is %g; it must be above 0, and at most 1e100", gap);
    ttci_pool pool = {0};
    int8_t *states = ttci_take(&pool, 2, nodes);
    for (size_t n = 0; states && n < nodes; n++) {
        states[n] = from[n];
        states[nodes + n] = to[n];
    }
    bool counted = states && ttmi_tally_add(tally, 2, (double[]){0, gap}, states);
    ttci_pool_free(&pool);
    return counted ? TTC_OK : ttci_no_memory();
}

ttc_status ttcme_transition(const ttcme_model *model, const ttcme_network *network,
                            const int8_t *from, const int8_t *to, double gap,
                            const ttcme_options *o, double *log_probability)
{
    if (!log_probability)
        return ttci_null("log_probability");
    ttmi_system system = {model, network, &ttmi_options(o)->settings};
    ttmi_tally tally = {0};
    const ttmi_solver *solver;
    double value;
    ttc_status status = prepare(&system, from, to, gap, &tally);
    status = status ? status : ttmi_choose_solver(&system, &tally, &solver, &value);
    status = status ? status : ttmi_sum_steps(&solver, &system, &tally, &value);
    if (!status)
        *log_probability = value;
    ttmi_tally_free(&tally);
    return status;
}

ttc_status ttcme_forecast(const ttcme_model *model, const ttcme_network *network,
                          const int8_t *from, double gap, const ttcme_options *o, double *infected)
{
    if (!infected)
        return ttci_null("infected");
    ttmi_system system = {model, network, &ttmi_options(o)->settings};
    ttmi_tally tally = {0};
    const ttmi_solver *solver;
    double seconds;
    ttc_status status = prepare(&system, from, from, gap, &tally);
    status = status ? status : ttmi_choose_solver(&system, &tally, &solver, &seconds);
    if (!status && !solver->forecast)
        status =
            ttci_fail(TTC_ERROR_UNSUPPORTED, "the approx solver cannot forecast; the others can");
    status = status ? status : solver->forecast(&system, from, gap, infected);
    ttmi_tally_free(&tally);
    return status;
}
