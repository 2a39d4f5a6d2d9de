/* What a round does for each group, and when it is repeated. */
#include "infer_rounds.h"

#include "base/error.h"
#include "model/scales.h"
#include "network/each_group.h"
#include "network/screen.h"
#include "network/solver_choice.h"

#include <string.h>

/* A local search is cheap until the network stands still, so it may have more rounds. */
enum { MAX_ROUNDS = 4, MAX_LOCAL_ROUNDS = 10 };

enum { MAX_UNSCREENED_NODES = 24 };

/* A second run of rounds starts with the rates of infection at these shares of their estimates. */
#define OUTSIDE_SHARE 0.1
#define LINK_SHARE 0.7

/* The approximate solver screens where it can be trusted, or is the only one affordable. Under a
 * model that it refuses, the search's own solver screens a group that is too large to search whole,
 * unless the user has a budget for it to keep. */
static bool is_worth_screening(const ttmi_inference *run, size_t group, bool coarse)
{
    const ttmi_estimation *estimation = &run->estimation;
    const ttmi_search_options *search = &estimation->options->search;
    if (ttmi_is_plain_search(search))
        return false;
    if (ttmi_is_plain_model(&estimation->likelihood.model))
        return !coarse || estimation->solvers[group] == TTCME_SOLVER_APPROX;
    return run->data->groups[group].nodes > MAX_UNSCREENED_NODES &&
           search->max_evaluations == TTMI_NO_BUDGET;
}

/* Decides which of a group's pairs are in doubt, and which solver is to search them. They all are,
 * unless the group is screened. */
static ttc_status screen_group(ttmi_inference *run, const ttmi_likelihood *likelihood, size_t group,
                               ttmi_progress *progress)
{
    ttmi_estimation *estimation = &run->estimation;
    const ttmi_links links = ttmi_inferred_links(run, group);
    ttmi_clear_margins(&links);
    ttc_status status = ttmi_choose_search_solver(run, group);
    if (status)
        return status;
    ttmi_screen_settings settings = {.weights = ttmi_relaxed_weights(run, group)};
    status = ttmi_check_coarse(likelihood, group, &links, &settings.coarse);
    if (status)
        return status;
    run->screened[group] = is_worth_screening(run, group, settings.coarse);
    if (!run->screened[group])
        return TTC_OK;

    bool approximate = ttmi_may_approximate(likelihood, group);
    settings.solver = approximate ? TTCME_SOLVER_APPROX : estimation->solvers[group];
    status = ttmi_screen(likelihood, group, &links, &settings, progress);
    if (status)
        return status;

    /* With fewer links in doubt, a better solver may be affordable. */
    return ttmi_choose_search_solver(run, group);
}

static ttc_status search_group(void *user, const ttmi_likelihood *likelihood, size_t group,
                               ttmi_progress *progress)
{
    ttmi_inference *run = user;
    ttc_status status = screen_group(run, likelihood, group, progress);
    if (status || progress->stopped)
        return status;
    const ttmi_links links = ttmi_inferred_links(run, group);
    const ttmi_search_settings settings = {.options = run->estimation.options->search,
                                           .repeat = run->repeat,
                                           .solver = run->estimation.solvers[group],
                                           .screened = run->screened[group]};
    return ttmi_search_links(likelihood, group, &links, &settings, progress, &run->limits[group]);
}

static ttc_status search_groups(ttmi_inference *run)
{
    ttmi_estimation *estimation = &run->estimation;
    bool shares_budget = estimation->options->search.max_evaluations != TTMI_NO_BUDGET;
    return ttmi_for_each_group(&estimation->likelihood, &estimation->progress, shares_budget,
                               search_group, run);
}

ttc_stop ttmi_last_limit(const ttmi_inference *run)
{
    for (size_t g = run->data->group_count; g > 0; g--)
        if (run->limits[g - 1] != TTC_STOP_NONE)
            return run->limits[g - 1];
    return TTC_STOP_NONE;
}

static bool has_local_search(const ttmi_inference *run)
{
    for (size_t g = 0; g < run->data->group_count; g++)
        if (!run->screened[g])
            return !ttmi_is_plain_search(&run->estimation.options->search);
    return false;
}

static ttc_status run_round(ttmi_inference *run)
{
    ttc_status search_status = search_groups(run);
    ttc_status status =
        ttmi_publish_network(run); /* the best so far is delivered after an error too */
    if (search_status)
        return search_status;
    if (status)
        return status;

    /* A quick search needs only rough rates, but a budget could make any round the last. */
    bool rough = run->repeat == TTMI_REPEATED_ALWAYS && has_local_search(run) &&
                 run->estimation.options->search.max_evaluations == TTMI_NO_BUDGET;
    return ttmi_estimation_fit_rates(&run->estimation, rough ? TTMI_ROUGH_FIT : TTMI_FINE_FIT);
}

/* The first round searches with rough rates, so it is repeated even if nothing changes. So is one
 * of many local searches, in which a group would be thorough in vain while others move the rates.
 */
static ttmi_repeat repeat_of_round(const ttmi_inference *run, int round, bool changed)
{
    bool local = has_local_search(run);
    if (!run->estimation.any_unknown || round + 1 >= (local ? MAX_LOCAL_ROUNDS : MAX_ROUNDS))
        return TTMI_REPEATED_NEVER;
    if (round == 0 || (changed && local && run->data->group_count > 1))
        return TTMI_REPEATED_ALWAYS;
    return TTMI_REPEATED_IF_CHANGED;
}

static ttc_status run_rounds(ttmi_inference *run)
{
    const ttmi_estimation *estimation = &run->estimation;
    size_t bytes = run->links.pairs * sizeof *run->links.bits;
    bool changed = false;
    for (int round = 0;; round++) {
        run->repeat = repeat_of_round(run, round, changed);
        memcpy(run->earlier_bits, run->links.bits, bytes);
        ttc_status status = run_round(run);
        if (status || ttmi_is_stopped(run))
            return status;
        changed = memcmp(run->earlier_bits, run->links.bits, bytes) != 0;
        if (run->repeat == TTMI_REPEATED_NEVER ||
            (run->repeat == TTMI_REPEATED_IF_CHANGED && !changed))
            return TTC_OK;
        if (estimation->progress.evaluations >= estimation->options->search.max_evaluations) {
            run->limits[run->data->group_count - 1] = TTC_STOP_BUDGET;
            return TTC_OK;
        }
    }
}

/* Rounds that try only the most promising moves, until the network stands still, or is the one
 * that has been explored. */
static ttc_status run_quick_rounds(ttmi_inference *run, const int32_t *explored)
{
    size_t bytes = run->links.pairs * sizeof *run->links.bits;
    run->repeat = TTMI_REPEATED_ALWAYS;
    for (int round = 0; round < MAX_LOCAL_ROUNDS; round++) {
        memcpy(run->earlier_bits, run->links.bits, bytes);
        ttc_status status = run_round(run);
        if (status || ttmi_is_stopped(run) ||
            memcmp(run->earlier_bits, run->links.bits, bytes) == 0 ||
            memcmp(explored, run->links.bits, bytes) == 0)
            return status;
    }
    return TTC_OK;
}

/* After a fit: the log-posterior, less a constant. */
static double fitted_value(const ttmi_inference *run)
{
    double value = run->estimation.fit.ascent.best.value;
    for (size_t pair = 0; pair < run->links.pairs; pair++)
        if (run->links.bits[pair] && ttmi_is_free(run->links.log_odds, pair))
            value += run->links.log_odds[pair];
    return value;
}

/* With coarse data the rounds can end where high rates of infection stand in for missing links, and
 * neither a move nor a fit gains alone. So they run again, and the better end is kept. */
static ttc_status retry_with_lower_rates(ttmi_inference *run)
{
    ttmi_estimation *estimation = &run->estimation;
    const bool *unknown = estimation->unknown;
    if (!(unknown[TTCME_RATE_BETA] || unknown[TTCME_RATE_EPSILON]) || !has_local_search(run) ||
        !ttmi_fit_has_maximum(&estimation->fit) ||
        estimation->options->search.max_evaluations != TTMI_NO_BUDGET)
        return TTC_OK;
    const ttmi_links *links = &run->links;
    int32_t *bits = ttci_take_copy(&estimation->pool, links->bits, links->pairs, sizeof *bits);
    double *margins =
        ttci_take_copy(&estimation->pool, links->margins, links->pairs, sizeof *margins);
    if (estimation->pool.failed)
        return ttci_no_memory();
    const ttmi_model model = estimation->likelihood.model;
    double value = fitted_value(run);

    if (unknown[TTCME_RATE_BETA])
        estimation->likelihood.model.parameters[TTCME_RATE_BETA] *= LINK_SHARE;
    if (unknown[TTCME_RATE_EPSILON])
        estimation->likelihood.model.parameters[TTCME_RATE_EPSILON] *= OUTSIDE_SHARE;
    ttc_status rounds_status = run_quick_rounds(run, bits);
    bool moved = memcmp(links->bits, bits, links->pairs * sizeof *bits) != 0;
    if (!rounds_status && !ttmi_is_stopped(run) && moved && fitted_value(run) > value)
        return run_rounds(run);

    memcpy(links->bits, bits, links->pairs * sizeof *bits);
    memcpy(links->margins, margins, links->pairs * sizeof *margins);
    estimation->likelihood.model = model;
    estimation->result->model = ttmi_uncentred(&model);
    ttc_status status = ttmi_publish_network(run);
    if (rounds_status || status)
        return rounds_status ? rounds_status : status;
    return ttmi_estimation_fit_rates(estimation, TTMI_FINE_FIT);
}

ttc_status ttmi_run_rounds(ttmi_inference *run)
{
    ttc_status status = run_rounds(run);
    if (status)
        return status;
    return retry_with_lower_rates(run);
}
