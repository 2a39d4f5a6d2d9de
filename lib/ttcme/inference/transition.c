/* Questions about one interval, for host programs. */
#include "base/error.h"
#include "inference/options.h"

#include <math.h>

typedef struct {
    ttmi_system system;
    ttmi_tally tally; /* of the one transition */
    const ttmi_solver *solver;
} question;

/* Checks the arguments, and chooses the solver. */
static ttc_status prepare(question *q, const int8_t *from, const int8_t *to, double gap)
{
    const ttmi_system *system = &q->system;
    ttc_status status = system->network ? ttmi_check_known(system->model) : ttci_null("network");
    if (status)
        return status;
    size_t nodes = q->tally.nodes = system->network->nodes;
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
    bool counted = states && ttmi_tally_add(&q->tally, 2, (double[]){0, gap}, states);
    ttci_pool_free(&pool);
    return counted ? ttmi_choose_solver(system, &q->tally, &q->solver, &(double){0})
                   : ttci_no_memory();
}

ttc_status ttcme_transition(const ttcme_model *model, const ttcme_network *network,
                            const int8_t *from, const int8_t *to, double gap,
                            const ttcme_options *o, double *log_probability)
{
    if (!log_probability)
        return ttci_null("log_probability");
    question q = {.system = {model, network, &ttmi_options(o)->settings}};
    double value;
    ttc_status status = prepare(&q, from, to, gap);
    status = status ? status : ttmi_sum_steps(&q.solver, &q.system, &q.tally, &value);
    if (!status)
        *log_probability = value;
    ttmi_tally_free(&q.tally);
    return status;
}

ttc_status ttcme_forecast(const ttcme_model *model, const ttcme_network *network,
                          const int8_t *from, double gap, const ttcme_options *o, double *infected)
{
    if (!infected)
        return ttci_null("infected");
    question q = {.system = {model, network, &ttmi_options(o)->settings}};
    ttc_status status = prepare(&q, from, from, gap);
    if (!status && !q.solver->forecast)
        status =
            ttci_fail(TTC_ERROR_UNSUPPORTED, "the approx solver cannot forecast; the others can");
    if (!status) {
        do
            status = q.solver->forecast(&q.system, from, gap, infected);
        while (ttmi_falls_back(&q.solver, &q.system, status));
    }
    ttmi_tally_free(&q.tally);
    return status;
}
