/* Starting from the relaxation, from the paper's scores, or from the user's network. */
#include "infer_start.h"

#include "data/networks.h"
#include "model/guess.h"
#include "network/relax.h"
#include "network/score_start.h"
#include "network/solver_choice.h"
#include "network/start.h"
#include "solvers/evaluation.h"

/* Finds the weights of every group, and rounds them to a network. */
static ttc_status relax(ttmi_inference *run, bool bounded)
{
    ttmi_estimation *estimation = &run->estimation;
    ttmi_model *model = &estimation->likelihood.model;
    for (size_t g = 0; g < run->data->group_count; g++) {
        ttc_status status =
            ttmi_relax(&estimation->likelihood, g, ttmi_inferred_links(run, g).log_odds, bounded,
                       &estimation->progress, ttmi_relaxed_weights(run, g));
        if (status)
            return ttmi_name_group(run->data, g, status);
    }
    if (ttmi_is_stopped(run) && estimation->result->network)
        return TTC_OK; /* unfinished weights are no better than the network before them */
    ttmi_round_weights(run->weights, bounded, &run->links, model);
    return TTC_OK;
}

/* Without infection from outside, every infection needs a source among the links. */
static ttc_status make_feasible(ttmi_inference *run)
{
    ttmi_likelihood likelihood = run->estimation.likelihood;
    ttmi_impose_known_pairs(&run->links);
    if (ttmi_has_outside_infection(&likelihood.model))
        return TTC_OK;
    for (size_t g = 0; g < run->data->group_count; g++) {
        const ttmi_links links = ttmi_inferred_links(run, g);
        ttc_status status = ttmi_choose_search_solver(run, g);
        if (status)
            return status;
        likelihood.settings.solver = run->estimation.solvers[g];
        status = ttmi_make_feasible(&likelihood, g, ttmi_relaxed_weights(run, g), &links);
        if (status)
            return ttmi_name_group(run->data, g, status);
    }
    return TTC_OK;
}

/* Takes the link bits as a start, and fits rough rates to them. */
static ttc_status accept_start(ttmi_inference *run)
{
    ttmi_estimation *estimation = &run->estimation;
    ttc_status status = make_feasible(run);
    if (status)
        return status;
    status = ttmi_publish_network(run);
    if (status)
        return status;
    for (size_t g = 0; g < run->data->group_count; g++)
        estimation->solvers[g] = ttmi_cheapest_solver(&estimation->likelihood, g);
    return ttmi_estimation_fit_rates(estimation, TTMI_ROUGH_FIT);
}

/* Where the rates are only guesses, a first relaxation serves to improve them for a second. */
static ttc_status find_relaxed_start(ttmi_inference *run)
{
    if (run->estimation.any_unknown) {
        bool link_rate_known = !run->estimation.unknown[ttmi_link_rate()];
        ttc_status status = relax(run, link_rate_known);
        if (status)
            return status;
        status = accept_start(run);
        if (status)
            return status;
    }
    return relax(run, true);
}

static ttc_status find_score_start(ttmi_inference *run)
{
    for (size_t g = 0; g < run->data->group_count; g++) {
        ttc_status status =
            ttmi_score_start(&run->data->groups[g], ttmi_inferred_links(run, g).bits);
        if (status)
            return status;
    }
    return TTC_OK;
}

ttc_status ttmi_find_start(ttmi_inference *run)
{
    const ttcme_options *options = run->estimation.options;
    const ttcme_network *given = options->start_network;
    ttc_status status;
    if (given) {
        status = ttmi_check_network(given, run->data);
        if (status)
            return status;
    }

    /* Whatever the start is, the weights serve to screen it, and to make it feasible. */
    bool starts_relaxed = !given && options->start == TTCME_START_RELAXED;
    if (starts_relaxed || !ttmi_is_plain_search(&options->search) ||
        !ttmi_has_outside_infection(&run->estimation.likelihood.model)) {
        status = find_relaxed_start(run);
        if (status)
            return status;
    }
    if (given) {
        ttmi_network_bits(given, run->data, run->links.bits);
    } else if (!starts_relaxed) {
        status = find_score_start(run);
        if (status)
            return status;
    }
    return accept_start(run);
}
