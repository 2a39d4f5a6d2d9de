/* ttcme_infer(): the most probable network, with the unknown rates.
 *
 * It finds a network to start from. Each round then screens and searches every group, and fits the
 * rates, until the network stands still. Last come the link probabilities, if they are wanted.
 */
#include "base/error.h"
#include "base/platform/floating.h"
#include "data/networks.h"
#include "estimation.h"
#include "model/guess.h"
#include "model/scales.h"
#include "network/each_group.h"
#include "network/relax.h"
#include "network/score_start.h"
#include "network/screen.h"
#include "network/search.h"
#include "network/solver_choice.h"
#include "network/start.h"
#include "sampler/sampler.h"

#include <string.h>

/* A local search is cheap until the network stands still, so it may have more rounds. */
enum { MAX_ROUNDS = 4, MAX_LOCAL_ROUNDS = 10 };

enum { MAX_PAIRS = 5000000, MAX_UNSCREENED_NODES = 24 };

/* A second run of rounds starts with the rates of infection at these shares of their estimates. */
#define OUTSIDE_SHARE 0.1
#define LINK_SHARE 0.7

typedef struct {
    ttmi_estimation estimation;
    const ttcme_data *data;
    ttmi_links links;      /* of all the groups */
    int32_t *earlier_bits; /* [pairs]: the network before this round */
    double *weights;       /* [pairs]: from the relaxation */
    bool *screened;        /* [groups]: its margins come from screening */
    ttc_stop *limits;      /* [groups]: the last that ended its search, or TTC_STOP_NONE */
    ttmi_repeat repeat;    /* of this round */
    bool sampled_approximately;
} inference;

static bool is_stopped(const inference *run) { return run->estimation.progress.stopped; }

static ttmi_links links_of(const inference *run, size_t group)
{
    return ttmi_links_of_group(&run->links, &run->data->groups[group]);
}

static double *weights_of(const inference *run, size_t group)
{
    return run->weights + run->data->groups[group].first_pair;
}

static ttc_status choose_solver(inference *run, size_t group)
{
    const ttmi_links links = links_of(run, group);
    return ttmi_affordable_solver(&run->estimation.likelihood, group, &links,
                                  &run->estimation.solvers[group]);
}

/* Makes the best network so far the result's. */
static ttc_status publish_network(inference *run)
{
    ttcme_result *result = run->estimation.result;
    ttcme_network *network;
    ttc_status status =
        ttcme_network_create_from_index(run->data, run->links.bits, run->links.pairs, &network);
    if (status)
        return status;
    ttcme_network_destroy(result->network);
    result->network = network;
    return TTC_OK;
}

static ttc_status set_up(inference *run)
{
    const ttcme_options *options = run->estimation.options;
    ttci_pool *pool = &run->estimation.pool;
    size_t pairs = run->data->pairs;
    if (pairs > MAX_PAIRS)
        return ttci_fail(TTC_ERROR_LIMIT,
                         "inference takes at most %d pairs of nodes, and there are %zu; "
                         "split the nodes into groups",
                         MAX_PAIRS, pairs);
    double *log_odds = ttci_take(pool, pairs, sizeof *log_odds);
    run->links =
        (ttmi_links){.pairs = pairs, .log_odds = log_odds, .has_prior = options->has_prior};
    run->links.bits = ttci_take(pool, pairs, sizeof *run->links.bits);
    run->links.margins = ttci_take(pool, pairs, sizeof *run->links.margins);
    run->earlier_bits = ttci_take(pool, pairs, sizeof *run->earlier_bits);
    run->weights = ttci_take(pool, pairs, sizeof *run->weights);
    run->screened = ttci_take(pool, run->data->group_count, sizeof *run->screened);
    run->limits = ttci_take(pool, run->data->group_count, sizeof *run->limits);
    if (pool->failed)
        return ttci_no_memory();
    ttc_status status = ttmi_prior_odds(options, run->data, log_odds);
    if (status)
        return status;

    /* A solver that cannot take the data is reported before any time is spent. */
    for (size_t g = 0; g < run->data->group_count; g++) {
        run->limits[g] = TTC_STOP_NONE;
        status = choose_solver(run, g);
        if (status)
            return status;
    }
    return TTC_OK;
}

/* Finds the weights of every group, and rounds them to a network. */
static ttc_status relax(inference *run, bool bounded)
{
    ttmi_estimation *estimation = &run->estimation;
    ttmi_model *model = &estimation->likelihood.model;
    for (size_t g = 0; g < run->data->group_count; g++) {
        ttc_status status = ttmi_relax(&estimation->likelihood, g, links_of(run, g).log_odds,
                                       bounded, &estimation->progress, weights_of(run, g));
        if (status)
            return status;
    }
    if (is_stopped(run) && estimation->result->network)
        return TTC_OK; /* unfinished weights are no better than the network before them */
    ttmi_round_weights(run->weights, bounded, &run->links, model);
    return TTC_OK;
}

/* Without infection from outside, every infection needs a source among the links. */
static ttc_status make_feasible(inference *run)
{
    ttmi_likelihood likelihood = run->estimation.likelihood;
    ttmi_impose_known_pairs(&run->links);
    if (ttmi_has_outside_infection(&likelihood.model))
        return TTC_OK;
    for (size_t g = 0; g < run->data->group_count; g++) {
        const ttmi_links links = links_of(run, g);
        ttc_status status = choose_solver(run, g);
        if (status)
            return status;
        likelihood.settings.solver = run->estimation.solvers[g];
        status = ttmi_make_feasible(&likelihood, g, weights_of(run, g), &links);
        if (status)
            return status;
    }
    return TTC_OK;
}

/* Takes the link bits as a start, and fits rough rates to them. */
static ttc_status accept_start(inference *run)
{
    ttmi_estimation *estimation = &run->estimation;
    ttc_status status = make_feasible(run);
    if (status)
        return status;
    status = publish_network(run);
    if (status)
        return status;
    for (size_t g = 0; g < run->data->group_count; g++)
        estimation->solvers[g] = ttmi_cheapest_solver(&estimation->likelihood, g);
    return ttmi_estimation_fit_rates(estimation, TTMI_ROUGH_FIT);
}

/* Where the rates are only guesses, a first relaxation serves to improve them for a second. */
static ttc_status find_relaxed_start(inference *run)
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

static ttc_status find_score_start(inference *run)
{
    for (size_t g = 0; g < run->data->group_count; g++) {
        ttc_status status = ttmi_score_start(&run->data->groups[g], links_of(run, g).bits);
        if (status)
            return status;
    }
    return TTC_OK;
}

static ttc_status find_start(inference *run)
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

/* The approximate solver screens where it can be trusted, or is the only one affordable. Under a
 * model that it refuses, the search's own solver screens a group that is too large to search whole,
 * unless the user has a budget for it to keep. */
static bool is_worth_screening(const inference *run, size_t group, bool coarse)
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
static ttc_status screen_group(inference *run, const ttmi_likelihood *likelihood, size_t group,
                               ttmi_progress *progress)
{
    ttmi_estimation *estimation = &run->estimation;
    const ttmi_links links = links_of(run, group);
    ttmi_clear_margins(&links);
    ttc_status status = choose_solver(run, group);
    if (status)
        return status;
    ttmi_screen_settings settings = {.weights = weights_of(run, group),
                                     .all_margins = estimation->options->probabilities};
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
    return choose_solver(run,
                         group); /* with fewer links in doubt, a better one may be affordable */
}

static ttc_status search_group(void *user, const ttmi_likelihood *likelihood, size_t group,
                               ttmi_progress *progress)
{
    inference *run = user;
    ttc_status status = screen_group(run, likelihood, group, progress);
    if (status || progress->stopped)
        return status;
    const ttmi_links links = links_of(run, group);
    const ttmi_search_settings settings = {.options = run->estimation.options->search,
                                           .repeat = run->repeat,
                                           .solver = run->estimation.solvers[group],
                                           .screened = run->screened[group]};
    return ttmi_search_links(likelihood, group, &links, &settings, progress, &run->limits[group]);
}

static ttc_status search_groups(inference *run)
{
    ttmi_estimation *estimation = &run->estimation;
    bool shares_budget = estimation->options->search.max_evaluations != TTMI_NO_BUDGET;
    return ttmi_for_each_group(&estimation->likelihood, &estimation->progress, shares_budget,
                               search_group, run);
}

/* The limit that ended the last search to meet one, or TTC_STOP_NONE. */
static ttc_stop last_limit(const inference *run)
{
    for (size_t g = run->data->group_count; g > 0; g--)
        if (run->limits[g - 1] != TTC_STOP_NONE)
            return run->limits[g - 1];
    return TTC_STOP_NONE;
}

static bool has_local_search(const inference *run)
{
    for (size_t g = 0; g < run->data->group_count; g++)
        if (!run->screened[g])
            return !ttmi_is_plain_search(&run->estimation.options->search);
    return false;
}

static ttc_status run_round(inference *run)
{
    ttc_status search_status = search_groups(run);
    ttc_status status = publish_network(run); /* the best so far is delivered after an error too */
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
static ttmi_repeat repeat_of_round(const inference *run, int round, bool changed)
{
    bool local = has_local_search(run);
    if (!run->estimation.any_unknown || round + 1 >= (local ? MAX_LOCAL_ROUNDS : MAX_ROUNDS))
        return TTMI_REPEATED_NEVER;
    if (round == 0 || (changed && local && run->data->group_count > 1))
        return TTMI_REPEATED_ALWAYS;
    return TTMI_REPEATED_IF_CHANGED;
}

static ttc_status run_rounds(inference *run)
{
    const ttmi_estimation *estimation = &run->estimation;
    size_t bytes = run->links.pairs * sizeof *run->links.bits;
    bool changed = false;
    for (int round = 0;; round++) {
        run->repeat = repeat_of_round(run, round, changed);
        memcpy(run->earlier_bits, run->links.bits, bytes);
        ttc_status status = run_round(run);
        if (status || is_stopped(run))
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
static ttc_status run_quick_rounds(inference *run, const int32_t *explored)
{
    size_t bytes = run->links.pairs * sizeof *run->links.bits;
    run->repeat = TTMI_REPEATED_ALWAYS;
    for (int round = 0; round < MAX_LOCAL_ROUNDS; round++) {
        memcpy(run->earlier_bits, run->links.bits, bytes);
        ttc_status status = run_round(run);
        if (status || is_stopped(run) || memcmp(run->earlier_bits, run->links.bits, bytes) == 0 ||
            memcmp(explored, run->links.bits, bytes) == 0)
            return status;
    }
    return TTC_OK;
}

/* After a fit: the log-posterior, less a constant. */
static double fitted_value(const inference *run)
{
    double value = run->estimation.fit.ascent.best.value;
    for (size_t pair = 0; pair < run->links.pairs; pair++)
        if (run->links.bits[pair] && ttmi_is_free(run->links.log_odds, pair))
            value += run->links.log_odds[pair];
    return value;
}

/* With coarse data the rounds can end where high rates of infection stand in for missing links, and
 * neither a move nor a fit gains alone. So they run again, and the better end is kept. */
static ttc_status retry_with_lower_rates(inference *run)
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
    if (!rounds_status && !is_stopped(run) && moved && fitted_value(run) > value)
        return run_rounds(run);

    memcpy(links->bits, bits, links->pairs * sizeof *bits);
    memcpy(links->margins, margins, links->pairs * sizeof *margins);
    estimation->likelihood.model = model;
    estimation->result->model = ttmi_uncentred(&model);
    ttc_status status = publish_network(run);
    if (rounds_status || status)
        return rounds_status ? rounds_status : status;
    return ttmi_estimation_fit_rates(estimation, TTMI_FINE_FIT);
}

static ttc_status find_probabilities(inference *run)
{
    ttmi_estimation *estimation = &run->estimation;
    ttcme_result *result = estimation->result;
    ttc_status status = ttmi_result_reserve_probabilities(result, run->data);
    if (status)
        return status;
    for (size_t g = 0; g < run->data->group_count && !is_stopped(run); g++) {
        const ttmi_links links = links_of(run, g);
        /* A search alone may not have seen a pair at its best, so its margins may be too wide. */
        if (!run->screened[g])
            ttmi_clear_margins(&links);
        bool approximated = run->screened[g] && ttmi_may_approximate(&estimation->likelihood, g);
        const ttmi_sampler_settings settings = {.solver = estimation->solvers[g],
                                                .screened = approximated,
                                                .seed = estimation->options->search.seed};
        double *probabilities = result->probabilities + run->data->groups[g].first_pair;
        status =
            ttmi_sample_links(&estimation->likelihood, g, &links, &settings, &estimation->progress,
                              probabilities, &run->sampled_approximately);
        if (status)
            return status;
    }
    result->has_probabilities = !is_stopped(run);
    return TTC_OK;
}

static ttc_status infer(inference *run)
{
    ttmi_estimation *estimation = &run->estimation;
    ttc_status status = set_up(run);
    if (status)
        return status;
    status = find_start(run);
    if (status)
        return status;
    status = run_rounds(run);
    if (status)
        return status;
    status = retry_with_lower_rates(run);
    if (status)
        return status;
    status = ttmi_estimation_finish_fit(estimation);
    if (status)
        return status;
    if (estimation->options->probabilities && !is_stopped(run)) {
        status = find_probabilities(run);
        if (status)
            return status;
    }

    /* Even if nothing was in doubt, the final network is about to be evaluated. */
    if (estimation->progress.evaluations == 0)
        estimation->progress.evaluations = 1;
    const ttmi_search_summary summary = {.links = &run->links,
                                         .rates_fitted = estimation->any_unknown,
                                         .limit = last_limit(run),
                                         .sampled_approximately = run->sampled_approximately,
                                         .refusals = estimation->progress.refusals};
    return ttmi_estimation_conclude(estimation, &summary);
}

ttc_status ttcme_infer(const ttcme_data *data, const ttcme_model *model, const ttcme_options *o,
                       ttcme_result **out)
{
    TTCI_GUARD_FLOATING();
    if (!out)
        return ttci_null("out");
    *out = NULL;
    inference run = {0};
    ttc_status status = ttmi_estimation_open(&run.estimation, data, model, NULL, o);
    if (status)
        goto out;
    run.data = run.estimation.study.data;
    status = infer(&run);
out:
    return ttmi_estimation_close(&run.estimation, status, out);
}
