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

/* The evaluations without a gain after which ttc_maximize() is stopped: so many, and more for each
 * pair in doubt. */
enum { PATIENCE = 20, SCREENED_PATIENCE_PER_PAIR = 5, UNSCREENED_PATIENCE_PER_PAIR = 15 };

typedef struct {
    const ttmi_search_settings *settings;
    const ttmi_links *links; /* their bits are always the best network */
    ttmi_posterior posterior;
    ttc_stop limit; /* the last that was met, or TTC_STOP_NONE */

    size_t dims;
    size_t *pairs;  /* [dims]: the pair of each variable */
    int32_t *sizes; /* [dims]: all 2 */
    int32_t *point; /* [dims]: scratch space */

    double best_value;
    double (*best_by_bit)[2]; /* [dims]: the best value with the link absent, and present; or NaN */

    /* These count the posterior's evaluations. */
    uint64_t budget, patience, last_gain_at;
} link_search;

/* Evaluates the posterior's network, and remembers what it shows. */
static double evaluate(void *user)
{
    link_search *search = user;
    ttmi_posterior *posterior = &search->posterior;
    uint64_t spent = posterior->evaluations;
    if (spent >= search->budget)
        return NAN;
    double value = ttmi_posterior_cached_value(posterior);
    posterior->progress->evaluations += posterior->evaluations - spent;

    for (size_t k = 0; k < search->dims; k++) {
        double *best = &search->best_by_bit[k][posterior->bits[search->pairs[k]]];
        *best = fmax(*best, value);
    }
    if (value > search->best_value + TTMI_SIGNIFICANT_GAIN)
        search->last_gain_at = posterior->evaluations;
    if (value > search->best_value) {
        search->best_value = value;
        ttmi_posterior_report_best(posterior, value);
        ttmi_posterior_store(posterior, search->links);
    }
    return value;
}

/* Reports progress. False after an error, a stop or the last evaluation of the budget. */
static bool continues(void *user)
{
    link_search *search = user;
    bool spent = search->posterior.evaluations >= search->budget;
    if (spent)
        search->limit = TTC_STOP_BUDGET;
    return ttmi_posterior_continues(&search->posterior) && !spent;
}

static void move_to(link_search *search, const int32_t *point)
{
    for (size_t k = 0; k < search->dims; k++)
        if (search->posterior.bits[search->pairs[k]] != point[k])
            ttmi_posterior_flip(&search->posterior, search->pairs[k]);
}

static const int32_t *best_point(link_search *search)
{
    for (size_t k = 0; k < search->dims; k++)
        search->point[k] = search->links->bits[search->pairs[k]];
    return search->point;
}

static double evaluate_point(const int32_t *point, size_t dims, void *search)
{
    TTCI_GUARD_FLOATING();
    (void)dims;
    move_to(search, point);
    return evaluate(search);
}

static int should_stop(const ttc_result *so_far, void *user)
{
    TTCI_GUARD_FLOATING();
    (void)so_far;
    link_search *search = user;
    if (!continues(search))
        return true;
    return search->posterior.evaluations - search->last_gain_at > search->patience;
}

/* The setters cannot fail: the user's values passed the same checks when they were given. */
static void set_options(link_search *search, ttc_options *options)
{
    const ttmi_search_options *chosen = &search->settings->options;
    ttc_options_set_method(options, chosen->method);
    ttc_options_set_temperature(options, chosen->temperature);
    ttc_options_set_seed(options, chosen->seed);
    ttc_options_set_progress(options, should_stop, search);
    ttc_options_set_max_evaluations(options, search->budget);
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
    status = ttc_options_add_start(options, best_point(search), search->dims);
    if (status)
        goto out;
    status = ttc_problem_create(search->dims, search->sizes, evaluate_point, search, &problem);
    if (status)
        goto out;

    search->last_gain_at = search->posterior.evaluations;
    status = ttc_maximize(problem, options, &result);
    ttc_stop stop = ttc_result_stop(result);
    if (stop == TTC_STOP_BUDGET || stop == TTC_STOP_SWEEPS)
        search->limit = stop;
    if (search->posterior.status)
        status = search->posterior.status;
    else if (status == TTC_ERROR_NO_POINT)
        status = TTC_OK; /* evaluating the final network will say why no network had a value */
out:
    ttc_result_destroy(result);
    ttc_problem_destroy(problem);
    ttc_options_destroy(options);
    return status;
}

static bool has_gained_since(const link_search *search, double earlier_value)
{
    return search->best_value > earlier_value + TTMI_SIGNIFICANT_GAIN;
}

/* Searches the neighbourhood of the best network, until that stays the best. */
static ttc_status search_locally(link_search *search)
{
    const ttmi_objective objective = {.evaluate = evaluate, .continues = continues, .user = search};
    double before;
    do {
        before = search->best_value;
        move_to(search, best_point(search));
        ttc_status status = ttmi_search_neighbourhood(&search->posterior, &objective);
        if (status)
            return status;
    } while (has_gained_since(search, before) && continues(search));
    return TTC_OK;
}

static ttc_status run_search(link_search *search)
{
    ttc_status status = maximize(search);
    if (status)
        return status;
    if (ttmi_is_plain_search(&search->settings->options) || search->settings->screened)
        return TTC_OK;

    /* Without screening, nothing has yet tried the moves that keep degrees. Local search does, and
     * takes turns with ttc_maximize() until it finds nothing more. */
    while (continues(search)) {
        double before = search->best_value;
        status = search_locally(search);
        if (status)
            return status;
        if (!has_gained_since(search, before) || !continues(search))
            break;
        status = maximize(search);
        if (status)
            return status;
    }
    return TTC_OK;
}

static uint64_t choose_budget(const link_search *search)
{
    const ttmi_search_options *options = &search->settings->options;
    const ttmi_posterior *posterior = &search->posterior;
    if (options->max_evaluations != TTMI_NO_BUDGET) {
        /* What is left of the user's budget is shared with the groups to come, rounding up. */
        uint64_t left = options->max_evaluations - posterior->progress->evaluations;
        uint64_t groups = posterior->likelihood.data->group_count - posterior->group;
        return (left + groups - 1) / groups;
    }
    if (options->max_sweeps > 0)
        return TTMI_NO_BUDGET;
    if (options->method != TTC_METHOD_AUTO)
        return PLAIN_BUDGET_PER_PAIR * search->dims;
    double affordable = SEARCH_SECONDS / posterior->seconds;
    return (uint64_t)fmin(fmax(affordable, MIN_BUDGET_PER_PAIR * (double)search->dims), MAX_BUDGET);
}

static uint64_t choose_patience(const link_search *search)
{
    if (ttmi_is_plain_search(&search->settings->options))
        return UINT64_MAX;
    if (search->settings->screened)
        return PATIENCE + search->dims * SCREENED_PATIENCE_PER_PAIR;
    return PATIENCE + search->dims * UNSCREENED_PATIENCE_PER_PAIR;
}

static ttc_status set_up(link_search *search)
{
    ttci_pool *pool = &search->posterior.pool;
    search->pairs = ttci_take(pool, search->dims, sizeof *search->pairs);
    search->sizes = ttci_take(pool, search->dims, sizeof *search->sizes);
    search->point = ttci_take(pool, search->dims, sizeof *search->point);
    search->best_by_bit = ttci_take(pool, search->dims, sizeof *search->best_by_bit);
    if (pool->failed)
        return ttci_no_memory();
    ttmi_doubtful_pairs(search->links, search->pairs);
    for (size_t k = 0; k < search->dims; k++) {
        search->sizes[k] = 2;
        search->best_by_bit[k][0] = search->best_by_bit[k][1] = NAN;
    }
    search->budget = choose_budget(search);
    search->patience = choose_patience(search);
    return TTC_OK;
}

/* Screening knows moves that the search may not have made, so its margins can only fall. A pair
 * that was seen only one way has a NaN difference, which fmin() ignores. */
static void revise_margins(const link_search *search)
{
    for (size_t k = 0; k < search->dims; k++) {
        double *margin = &search->links->margins[search->pairs[k]];
        double most = search->settings->screened ? *margin : TTMI_DOUBT_MARGIN;
        *margin = fmin(most, fabs(search->best_by_bit[k][0] - search->best_by_bit[k][1]));
    }
}

ttc_status ttmi_search_links(const ttmi_likelihood *likelihood, size_t group,
                             const ttmi_links *links, const ttmi_search_settings *settings,
                             ttmi_progress *progress, ttc_stop *limit)
{
    link_search search = {.settings = settings,
                          .links = links,
                          .limit = *limit,
                          .dims = ttmi_doubtful_pairs(links, NULL),
                          .best_value = -INFINITY};
    if (search.dims == 0 || progress->evaluations >= settings->options.max_evaluations)
        return TTC_OK;

    ttc_status status = ttmi_posterior_open(&search.posterior, likelihood, group, links,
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
    *limit = search.limit;
out:
    ttmi_posterior_close(&search.posterior);
    return status;
}
