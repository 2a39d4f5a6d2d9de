/* ttcme_problem_create(): the log-likelihood as a black box over the link bits. */
#include "base/error.h"
#include "base/platform/floating.h"
#include "handles/options.h"
#include "network/solver_choice.h"

#include <math.h>
#include <stdlib.h>

/* The largest group for which the exact solver is chosen. */
enum { MAX_EXACT_NODES = 20 };

/* What a problem owns. */
typedef struct {
    ttmi_study study;
    ttmi_likelihood likelihood;
} link_problem;

static ttc_status evaluate(const ttmi_likelihood *likelihood, const int32_t *index, size_t dims,
                           ttmi_estimate *total)
{
    ttcme_network *network;
    ttc_status status = ttcme_network_create_from_index(likelihood->data, index, dims, &network);
    if (status)
        return status;
    status = ttmi_total_likelihood(likelihood, network, total);
    ttcme_network_destroy(network);
    return status;
}

/* An error that another network would meet too ends the run. Any other fails this point alone. */
static double objective(const int32_t *index, size_t dims, void *user)
{
    TTCI_GUARD_FLOATING();
    const link_problem *problem = user;
    ttmi_estimate total;
    ttc_status status = evaluate(&problem->likelihood, index, dims, &total);
    if (status == TTC_ERROR_MEMORY || status == TTC_ERROR_SYSTEM || status == TTC_ERROR_UNSUPPORTED)
        return ttc_abort_value();
    if (status)
        return NAN;
    return total.value;
}

/* One solver takes every network, since values from different solvers cannot be compared. It is not
 * the tensor-train solver, for which most networks are too tangled. */
static ttcme_solver default_solver(const ttmi_likelihood *likelihood)
{
    bool any_large = false;
    for (size_t g = 0; g < likelihood->data->group_count; g++) {
        if (!ttmi_may_approximate(likelihood, g))
            return TTCME_SOLVER_EXACT;
        any_large |= likelihood->data->groups[g].nodes > MAX_EXACT_NODES;
    }
    return any_large ? TTCME_SOLVER_APPROX : TTCME_SOLVER_EXACT;
}

/* An error if the solver refuses a group even without links, since every point would then fail. */
static ttc_status check_solver(const ttmi_likelihood *likelihood)
{
    for (size_t g = 0; g < likelihood->data->group_count; g++) {
        ttcme_network *empty;
        ttc_status status =
            ttcme_network_create(likelihood->data->groups[g].nodes, 0, NULL, &empty);
        if (status)
            return status;
        const ttmi_solver *solver;
        double seconds;
        status = ttmi_group_solver(likelihood, g, empty, &solver, &seconds);
        ttcme_network_destroy(empty);
        if (status)
            return ttmi_refuse_group(likelihood, g, status);
    }
    return TTC_OK;
}

static ttc_status create_binary_problem(link_problem *problem, ttc_problem **out)
{
    size_t dims = problem->study.data->pairs;
    int32_t *sizes = malloc(dims * sizeof *sizes);
    if (!sizes)
        return ttci_no_memory();
    for (size_t k = 0; k < dims; k++)
        sizes[k] = 2;
    ttc_status status = ttc_problem_create(dims, sizes, objective, problem, out);
    free(sizes);
    return status;
}

static ttc_status open_problem(link_problem *problem, const ttcme_data *data,
                               const ttcme_model *model, const ttcme_options *o, ttc_problem **out)
{
    ttc_status status = ttmi_study_open(&problem->study, data, model);
    if (status)
        return status;
    status = ttmi_check_known(&problem->study);
    if (status)
        return status;
    if (data->pairs == 0)
        return ttci_invalid("the data have no pair of nodes that could be linked");
    problem->likelihood = ttmi_likelihood_of(&problem->study, o);
    if (problem->likelihood.settings.solver == TTCME_SOLVER_AUTO)
        problem->likelihood.settings.solver = default_solver(&problem->likelihood);

    /* Programs may rely on a plain model's refusals coming as failed points. */
    if (!ttmi_is_plain_model(&problem->study.model)) {
        status = check_solver(&problem->likelihood);
        if (status)
            return status;
    }
    return create_binary_problem(problem, out);
}

static void free_problem(void *user)
{
    link_problem *problem = user;
    ttmi_study_close(&problem->study);
    free(problem);
}

ttc_status ttcme_problem_create(const ttcme_data *data, const ttcme_model *model,
                                const ttcme_options *o, ttc_problem **out)
{
    TTCI_GUARD_FLOATING();
    if (!out)
        return ttci_null("out");
    *out = NULL;
    link_problem *problem = malloc(sizeof *problem);
    if (!problem)
        return ttci_no_memory();
    ttc_status status = open_problem(problem, data, model, o, out);
    if (status) {
        free_problem(problem);
        return status;
    }
    return ttc_problem_set_cleanup(*out, free_problem);
}
