/* ttc_maximize() with a binary variable for each pair in doubt, and local search to help it. */
#include "network/search.h"

#include "base/error.h"
#include "base/platform/floating.h"
#include "network/local_search.h"

/* A budget that is chosen here is so much estimated time, within limits on its evaluations. */
#define SEARCH_SECONDS 150.0
#define MIN_BUDGET_PER_PAIR 2.0
#define MAX_BUDGET 1e7

/* The budget instead, if the user names a method. */
enum { PLAIN_BUDGET_PER_PAIR = 100 };

/* The networks without a gain after which ttc_maximize() is stopped: so many, and more for each
 * pair in doubt. */
enum { PATIENCE = 20, SCREENED_PATIENCE_PER_PAIR = 5, UNSCREENED_PATIENCE_PER_PAIR = 15 };

typedef struct {
    const ttmi_search_settings *settings;
    ttmi_trials trials;
    int32_t *sizes; /* [dims]: all 2 */
    int32_t *point; /* [dims]: scratch space */

    /* Once local search has run, the predictor spares ttc_maximize() the networks that have no
     * chance. */
    ttmi_predictor predictor;
    bool predicts;

    uint64_t patience, since_gain;
} link_search;

static void move_to(ttmi_trials *trials, const int32_t *point)
{
    for (size_t k = 0; k < trials->dims; k++)
        if (trials->posterior.bits[trials->pairs[k]] != point[k])
            ttmi_posterior_flip(&trials->posterior, trials->pairs[k]);
}

static const int32_t *best_point(link_search *search)
{
    const ttmi_trials *trials = &search->trials;
    for (size_t k = 0; k < trials->dims; k++)
        search->point[k] = trials->links->bits[trials->pairs[k]];
    return search->point;
}

/* The value of the posterior's network; or its prediction, if that is clearly below the best. */
static double evaluate_or_predict(link_search *search)
{
    ttmi_trials *trials = &search->trials;
    if (!search->predicts || ttmi_posterior_knows(&trials->posterior, NULL, 0))
        return ttmi_try_network(trials);
    ttmi_predictor *predictor = &search->predictor;
    ttmi_prediction prediction = ttmi_predict_network(predictor, trials->posterior.bits);
    if (predictor->centre_value + ttmi_optimistic_gain(predictor, prediction) > trials->best_value)
        return ttmi_try_network(trials);
    return predictor->centre_value + ttmi_expected_gain(predictor, prediction);
}

static double evaluate_point(const int32_t *point, size_t dims, void *user)
{
    TTCI_GUARD_FLOATING();
    (void)dims;
    link_search *search = user;
    double before = search->trials.best_value;
    move_to(&search->trials, point);
    double value = evaluate_or_predict(search);
    search->since_gain =
        ttmi_has_gained_since(&search->trials, before) ? 0 : search->since_gain + 1;
    return value;
}

static int should_stop(const ttc_result *so_far, void *user)
{
    TTCI_GUARD_FLOATING();
    (void)so_far;
    link_search *search = user;
    return !ttmi_trials_continue(&search->trials) || search->since_gain > search->patience;
}

/* The setters cannot fail: the user's values passed the same checks when they were given. */
static void set_options(link_search *search, ttc_options *options)
{
    const ttmi_search_options *chosen = &search->settings->options;
    ttc_options_set_method(options, chosen->method);
    ttc_options_set_temperature(options, chosen->temperature);
    ttc_options_set_seed(options, chosen->seed);
    ttc_options_set_progress(options, should_stop, search);

    /* It would count the predictions against a budget. */
    ttc_options_set_max_evaluations(options,
                                    search->predicts ? TTMI_NO_BUDGET : search->trials.budget);
    if (chosen->max_sweeps > 0)
        ttc_options_set_max_sweeps(options, chosen->max_sweeps);
}

/* One run of ttc_maximize(), from the best network. */
static ttc_status maximize(link_search *search)
{
    ttc_options *options = NULL;
    ttc_problem *problem = NULL;
    ttc_result *result = NULL;
    ttc_status status = ttc_options_create(&options);
    if (status)
        goto out;
    set_options(search, options);
    status = ttc_options_add_start(options, best_point(search), search->trials.dims);
    if (status)
        goto out;
    status =
        ttc_problem_create(search->trials.dims, search->sizes, evaluate_point, search, &problem);
    if (status)
        goto out;

    search->since_gain = 0;
    status = ttc_maximize(problem, options, &result);
    ttc_stop stop = ttc_result_stop(result);
    if (stop == TTC_STOP_BUDGET || stop == TTC_STOP_SWEEPS)
        search->trials.limit = stop;
    if (search->trials.posterior.status)
        status = search->trials.posterior.status;
    else if (status == TTC_ERROR_NO_POINT)
        status = TTC_OK; /* evaluating the final network will say why no network had a value */
out:
    ttc_result_destroy(result);
    ttc_problem_destroy(problem);
    ttc_options_destroy(options);
    return status;
}

/* The value above which the search is sure to be repeated with other rates. */
static double good_enough_value(const link_search *search)
{
    if (search->settings->repeat == TTMI_REPEATED_ALWAYS)
        return -INFINITY;
    if (search->settings->repeat == TTMI_REPEATED_IF_CHANGED)
        return search->trials.best_value + TTMI_SIGNIFICANT_GAIN;
    return INFINITY;
}

/* Local search takes turns with ttc_maximize(), until that finds nothing more. */
static ttc_status take_turns(link_search *search)
{
    ttmi_trials *trials = &search->trials;
    ttmi_try_network(trials);
    double good_enough = good_enough_value(search), before;
    do {
        if (trials->best_value > -INFINITY) {
            ttc_status status = ttmi_search_locally(trials, &search->predictor, good_enough);
            if (status)
                return status;
            search->predicts = true;
        }
        if (!ttmi_trials_continue(trials) || trials->best_value > good_enough)
            return trials->posterior.status;
        before = trials->best_value;
        ttc_status status = maximize(search);
        if (status)
            return status;
    } while (ttmi_has_gained_since(trials, before));
    return TTC_OK;
}

static ttc_status run_search(link_search *search)
{
    /* Screening has done the work of a local search. */
    ttmi_posterior *posterior = &search->trials.posterior;
    if (ttmi_is_plain_search(&search->settings->options) || search->settings->screened ||
        posterior->nodes > TTMI_MAX_SET_NODES)
        return maximize(search);

    ttc_status status = ttmi_predictor_open(&search->predictor, posterior);
    if (status)
        return status;
    status = take_turns(search);
    if (status)
        return status;
    return search->predictor.terms.failed ? ttci_no_memory() : TTC_OK;
}

static uint64_t choose_budget(const link_search *search)
{
    const ttmi_search_options *options = &search->settings->options;
    const ttmi_posterior *posterior = &search->trials.posterior;
    if (options->max_evaluations != TTMI_NO_BUDGET) {
        /* What is left of the user's budget is shared with the groups to come, rounding up. */
        uint64_t left = options->max_evaluations - posterior->progress->evaluations;
        uint64_t groups = posterior->likelihood.data->group_count - posterior->group;
        return left / groups + (left % groups != 0);
    }
    if (options->max_sweeps > 0)
        return TTMI_NO_BUDGET;
    if (options->method != TTC_METHOD_AUTO)
        return PLAIN_BUDGET_PER_PAIR * search->trials.dims;
    double affordable = SEARCH_SECONDS / posterior->seconds;
    return (uint64_t)fmin(fmax(affordable, MIN_BUDGET_PER_PAIR * (double)search->trials.dims),
                          MAX_BUDGET);
}

static uint64_t choose_patience(const link_search *search)
{
    if (ttmi_is_plain_search(&search->settings->options))
        return UINT64_MAX;
    if (search->settings->screened)
        return PATIENCE + search->trials.dims * SCREENED_PATIENCE_PER_PAIR;
    return PATIENCE + search->trials.dims * UNSCREENED_PATIENCE_PER_PAIR;
}

static ttc_status set_up(link_search *search)
{
    ttmi_trials *trials = &search->trials;
    ttci_pool *pool = &trials->posterior.pool;
    trials->pairs = ttci_take(pool, trials->dims, sizeof *trials->pairs);
    trials->best_by_bit = ttci_take(pool, trials->dims, sizeof *trials->best_by_bit);
    search->sizes = ttci_take(pool, trials->dims, sizeof *search->sizes);
    search->point = ttci_take(pool, trials->dims, sizeof *search->point);
    if (pool->failed)
        return ttci_no_memory();
    ttmi_doubtful_pairs(trials->links, trials->pairs);
    for (size_t k = 0; k < trials->dims; k++) {
        search->sizes[k] = 2;
        trials->best_by_bit[k][0] = trials->best_by_bit[k][1] = NAN;
    }
    trials->budget = choose_budget(search);
    search->patience = choose_patience(search);
    return TTC_OK;
}

/* Screening knows moves that the search may not have made, so its margins can only fall. A pair
 * that was seen only one way has a NaN margin, which fmin() ignores. */
static void revise_margins(const link_search *search)
{
    const ttmi_trials *trials = &search->trials;
    for (size_t k = 0; k < trials->dims; k++) {
        double *margin = &trials->links->margins[trials->pairs[k]];
        double most = search->settings->screened ? *margin : TTMI_DOUBT_MARGIN;
        *margin = fmin(most, ttmi_seen_margin(trials, k));
    }
}

ttc_status ttmi_search_links(const ttmi_likelihood *likelihood, size_t group,
                             const ttmi_links *links, const ttmi_search_settings *settings,
                             ttmi_progress *progress, ttc_stop *limit)
{
    link_search search = {.settings = settings,
                          .trials = {.links = links,
                                     .best_value = -INFINITY,
                                     .dims = ttmi_doubtful_pairs(links, NULL),
                                     .limit = *limit}};
    if (search.trials.dims == 0)
        return TTC_OK;
    if (progress->evaluations >= settings->options.max_evaluations) {
        *limit = TTC_STOP_BUDGET;
        return TTC_OK;
    }

    ttc_status status = ttmi_posterior_open(&search.trials.posterior, likelihood, group, links,
                                            settings->solver, progress);
    if (status)
        goto out;
    status = set_up(&search);
    if (status)
        goto out;
    status = run_search(&search);
    if (status)
        goto out;
    revise_margins(&search);
    *limit = search.trials.limit;
out:
    ttmi_predictor_close(&search.predictor);
    ttmi_posterior_close(&search.trials.posterior);
    return status;
}
