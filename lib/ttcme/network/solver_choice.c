/* Choosing solvers for the search, by their estimated time. */
#include "network/solver_choice.h"

#include "base/error.h"
#include "model/guess.h"
#include "solvers/evaluation.h"

/* The estimated time of one likelihood, past which a search takes the approximate solver. */
#define AFFORDABLE_SECONDS 3.0

bool ttmi_may_approximate(const ttmi_likelihood *likelihood, size_t group)
{
    return ttmi_is_plain_model(&likelihood->model) &&
           !ttmi_is_incomplete(&likelihood->model, &likelihood->data->groups[group]);
}

ttc_status ttmi_refuse_group(const ttmi_likelihood *likelihood, size_t group, ttc_status status)
{
    if (status != TTC_ERROR_LIMIT && status != TTC_ERROR_UNSUPPORTED)
        return status;
    ttci_set_message("cannot search the networks of %zu nodes: %s",
                     likelihood->data->groups[group].nodes, ttc_last_error());
    return ttmi_name_group(likelihood->data, group, status);
}

ttcme_solver ttmi_cheapest_solver(const ttmi_likelihood *likelihood, size_t group)
{
    if (!ttmi_may_approximate(likelihood, group) || !ttmi_has_outside_infection(&likelihood->model))
        return likelihood->settings.solver;
    return TTCME_SOLVER_APPROX;
}

/* The densest network that a search may visit. Its links are many, so they are listed in the order
 * that needs no sorting. */
static ttc_status with_doubtful_links(size_t nodes, const ttmi_links *links, ttcme_network **out)
{
    ttmi_link_list list = {0};
    for (size_t a = 0; a < nodes; a++) {
        for (size_t b = a + 1; b < nodes; b++) {
            size_t pair = ttmi_pair_number(a, b);
            bool possible =
                links->margins[pair] < TTMI_DOUBT_MARGIN && links->log_odds[pair] > -INFINITY;
            if (links->bits[pair] || possible)
                ttmi_add_link(&list, a, b);
        }
    }
    return ttmi_finish_links(&list, nodes, out);
}

ttc_status ttmi_affordable_solver(const ttmi_likelihood *likelihood, size_t group,
                                  const ttmi_links *links, ttcme_solver *solver)
{
    const ttmi_group *members = &likelihood->data->groups[group];
    bool automatic = likelihood->settings.solver == TTCME_SOLVER_AUTO;
    ttcme_network *network;
    ttc_status status = automatic ? with_doubtful_links(members->nodes, links, &network)
                                  : ttmi_network_of_bits(members->nodes, links->bits, &network);
    if (status)
        return status;
    const ttmi_solver *accurate;
    double seconds;
    status = ttmi_group_solver(likelihood, group, network, &accurate, &seconds);
    ttcme_network_destroy(network);
    if (status)
        return ttmi_refuse_group(likelihood, group, status);

    bool may_approximate = automatic && ttmi_may_approximate(likelihood, group);
    *solver = may_approximate && seconds > AFFORDABLE_SECONDS ? TTCME_SOLVER_APPROX : accurate->id;
    return TTC_OK;
}

ttc_status ttmi_check_coarse(const ttmi_likelihood *likelihood, size_t group,
                             const ttmi_links *links, bool *coarse)
{
    size_t nodes = likelihood->data->groups[group].nodes;
    ttcme_network *network;
    ttc_status status = ttmi_network_of_bits(nodes, links->bits, &network);
    if (status)
        return status;
    const ttmi_system system = ttmi_group_system(likelihood, group, network);
    *coarse = !ttmi_suits_approximation(&system, &likelihood->data->groups[group]);
    ttcme_network_destroy(network);
    return TTC_OK;
}
