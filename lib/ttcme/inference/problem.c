/* The log-likelihood as a black box over the link bits. */
#include "base/error.h"
#include "inference/options.h"

#include <math.h>
#include <stdlib.h>

static double objective(const int32_t *index, size_t dims, void *user)
{
    const ttmi_likelihood *l = user;
    ttcme_network *network;
    ttmi_estimate total;
    ttc_status status = ttcme_network_create_from_index(l->data, index, dims, &network);
    status = status ? status : ttmi_total_likelihood(l, network, NULL, &total, NULL);
    ttcme_network_destroy(network);
    if (status == TTC_ERROR_MEMORY || status == TTC_ERROR_SYSTEM || status == TTC_ERROR_UNSUPPORTED)
        return ttc_abort_value();
    return status ? NAN : total.value;
}

/* Values from different solvers cannot be compared, and most networks are too tangled for a train.
 */
static ttcme_solver one_solver(const ttmi_likelihood *l)
{
    for (size_t g = 0; g < l->data->group_count && l->settings.solver == TTCME_SOLVER_AUTO; g++)
        if (l->data->groups[g].nodes > 20)
            return TTCME_SOLVER_APPROX;
    return l->settings.solver == TTCME_SOLVER_AUTO ? TTCME_SOLVER_EXACT : l->settings.solver;
}

ttc_status ttcme_problem_create(const ttcme_data *data, const ttcme_model *model,
                                const ttcme_options *o, ttc_problem **out)
{
    if (!out)
        return ttci_null("out");
    *out = NULL;
    ttc_status status = data ? ttmi_check_known(model) : ttci_null("data");
    if (status)
        return status;
    if (data->pairs == 0)
        return ttci_invalid("the data have no pair of nodes that could be linked");
    ttmi_likelihood *l = malloc(sizeof *l);
    int32_t *sizes = malloc(data->pairs * sizeof *sizes);
    if (l && sizes) {
        *l = ttmi_likelihood_of(data, model, o);
        l->settings.solver = one_solver(l);
        for (size_t k = 0; k < data->pairs; k++)
            sizes[k] = 2;
        status = ttc_problem_create(data->pairs, sizes, objective, l, out);
    } else {
        status = ttci_no_memory();
    }
    free(sizes);
    if (status)
        free(l);
    return status ? status : ttc_problem_set_cleanup(*out, free);
}
