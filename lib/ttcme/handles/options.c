/* The options, and the checks on each. */
#include "handles/options.h"

#include "base/option_checks.h"
#include "base/platform/floating.h"
#include "read/links.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_CHAINS = 64, MAX_EFFECTIVE_DRAWS = 100000 };

static const ttcme_options defaults = {
    .settings = {.threads = 1, .tolerance = 1e-6, .degree = 12, .max_rank = 128},
    .search = {.max_evaluations = TTMI_NO_BUDGET},
    .prior = 0.5,
    .chains = 4,
    .effective_draws = 400,
    .transmission_prior = 0.5,
};

const ttcme_options *ttmi_options(const ttcme_options *o) { return o ? o : &defaults; }

ttc_status ttcme_options_create(ttcme_options **out)
{
    TTCI_GUARD_FLOATING();
    if (!out)
        return ttci_null("out");
    *out = malloc(sizeof **out);
    if (!*out)
        return ttci_no_memory();
    **out = defaults;
    return TTC_OK;
}

void ttcme_options_destroy(ttcme_options *o)
{
    if (!o)
        return;
    ttcme_network_destroy(o->start_network);
    free(o->journal);
    free(o->pair_priors);
    for (size_t i = 0; i < o->parameter_prior_count; i++)
        free(o->parameter_priors[i].name);
    free(o->parameter_priors);
    free(o);
}

ttc_status ttcme_options_set_solver(ttcme_options *o, ttcme_solver solver)
{
    TTCI_GUARD_FLOATING();
    ttc_status status =
        ttci_check_option(o, ttcme_solver_name(solver), "solver", solver, "a ttcme_solver");
    if (status)
        return status;
    o->settings.solver = solver;
    o->settings.named = solver != TTCME_SOLVER_AUTO;
    return TTC_OK;
}

ttc_status ttcme_options_set_threads(ttcme_options *o, size_t count)
{
    TTCI_GUARD_FLOATING();
    ttc_status status = ttci_check_threads(o, count);
    if (status)
        return status;
    o->settings.threads = count;
    return TTC_OK;
}

ttc_status ttcme_options_set_tt_tolerance(ttcme_options *o, double relative)
{
    TTCI_GUARD_FLOATING();
    ttc_status status = ttci_check_option(o, relative >= 1e-11 && relative <= 1e-5,
                                          "the relative tolerance", relative, "from 1e-11 to 1e-5");
    if (status)
        return status;
    o->settings.tolerance = relative;
    return TTC_OK;
}

ttc_status ttcme_options_set_tt_degree(ttcme_options *o, size_t degree)
{
    TTCI_GUARD_FLOATING();
    ttc_status status = ttci_check_option(o, degree >= 6 && degree <= 64, "the degree",
                                          (double)degree, "from 6 to 64");
    if (status)
        return status;
    o->settings.degree = degree;
    return TTC_OK;
}

ttc_status ttcme_options_set_tt_max_rank(ttcme_options *o, size_t rank)
{
    TTCI_GUARD_FLOATING();
    ttc_status status = ttci_check_option(o, rank > 0, "max_rank", 0, "at least 1");
    if (status)
        return status;
    o->settings.max_rank = rank;
    return TTC_OK;
}

ttc_status ttcme_options_set_start(ttcme_options *o, ttcme_start start)
{
    TTCI_GUARD_FLOATING();
    ttc_status status =
        ttci_check_option(o, (unsigned)start <= TTCME_START_SCORE, "start", start, "a ttcme_start");
    if (status)
        return status;
    o->start = start;
    return TTC_OK;
}

ttc_status ttcme_options_set_start_network(ttcme_options *o, const ttcme_network *network)
{
    TTCI_GUARD_FLOATING();
    if (!o)
        return ttci_null("options");
    ttcme_network *copy = NULL;
    if (network) {
        ttc_status status = ttmi_network_copy(network, &copy);
        if (status)
            return status;
    }
    ttcme_network_destroy(o->start_network);
    o->start_network = copy;
    return TTC_OK;
}

ttc_status ttcme_options_set_method(ttcme_options *o, ttc_method method)
{
    TTCI_GUARD_FLOATING();
    ttc_status status = ttci_check_method(o, method);
    if (status)
        return status;
    o->search.method = method;
    return TTC_OK;
}

ttc_status ttcme_options_set_temperature(ttcme_options *o, double tau)
{
    TTCI_GUARD_FLOATING();
    ttc_status status = ttci_check_temperature(o, tau);
    if (status)
        return status;
    o->search.temperature = tau;
    return TTC_OK;
}

ttc_status ttcme_options_set_max_sweeps(ttcme_options *o, size_t count)
{
    TTCI_GUARD_FLOATING();
    ttc_status status = ttci_check_option(o, count > 0, "the max_sweeps count", 0, "at least 1");
    if (status)
        return status;
    o->search.max_sweeps = count;
    return TTC_OK;
}

ttc_status ttcme_options_set_max_evaluations(ttcme_options *o, uint64_t count)
{
    TTCI_GUARD_FLOATING();
    ttc_status status =
        ttci_check_option(o, count > 0, "the max_evaluations count", 0, "at least 1");
    if (status)
        return status;
    o->search.max_evaluations = count;
    return TTC_OK;
}

ttc_status ttcme_options_set_seed(ttcme_options *o, uint64_t seed)
{
    TTCI_GUARD_FLOATING();
    if (!o)
        return ttci_null("options");
    o->search.seed = seed;
    return TTC_OK;
}

ttc_status ttcme_options_set_journal(ttcme_options *o, const char *path)
{
    TTCI_GUARD_FLOATING();
    if (!o)
        return ttci_null("options");
    if (!ttci_replace_text(&o->journal, path))
        return ttci_no_memory();
    return TTC_OK;
}

ttc_status ttcme_options_set_progress(ttcme_options *o, ttcme_progress f, void *user)
{
    TTCI_GUARD_FLOATING();
    if (!o)
        return ttci_null("options");
    o->progress = f;
    o->progress_user = user;
    return TTC_OK;
}

ttc_status ttcme_options_set_probabilities(ttcme_options *o, int wanted)
{
    TTCI_GUARD_FLOATING();
    if (!o)
        return ttci_null("options");
    o->probabilities = wanted;
    return TTC_OK;
}

static ttc_status check_prior(const ttcme_options *o, double probability)
{
    return ttci_check_option(o, probability >= 0 && probability <= 1, "the prior probability",
                             probability, "from 0 to 1");
}

ttc_status ttcme_options_set_prior(ttcme_options *o, double probability)
{
    TTCI_GUARD_FLOATING();
    ttc_status status = check_prior(o, probability);
    if (status)
        return status;
    o->prior = probability;
    o->has_prior = true;
    return TTC_OK;
}

ttc_status ttcme_options_set_pair_prior(ttcme_options *o, size_t a, size_t b, double probability)
{
    TTCI_GUARD_FLOATING();
    ttc_status status = check_prior(o, probability);
    if (status)
        return status;
    if (a == b)
        return ttci_invalid("arguments 'a' and 'b' are both node %zu; a pair needs two", a);
    if (!ttci_reserve(&o->pair_priors, &o->pair_prior_capacity, o->pair_prior_count + 1,
                      sizeof *o->pair_priors))
        return ttci_no_memory();
    o->pair_priors[o->pair_prior_count++] =
        (ttmi_pair_prior){.ends = {a, b}, .probability = probability};
    return TTC_OK;
}

static ttc_status take_prior(void *options, const ttmi_named_links *file,
                             const ttmi_named_link *link, size_t a, size_t b)
{
    (void)file;
    return ttcme_options_set_pair_prior(options, a, b, link->probability);
}

ttc_status ttcme_options_read_priors(ttcme_options *o, const char *path, const ttcme_format *format,
                                     const ttcme_data *data)
{
    TTCI_GUARD_FLOATING();
    if (!o)
        return ttci_null("options");
    size_t before = o->pair_prior_count;
    ttmi_named_links file;
    ttc_status status = ttmi_read_links(path, format, TTMI_FOR_PRIORS, data, take_prior, o, &file);
    ttmi_named_links_free(&file);
    if (status)
        o->pair_prior_count = before; /* a file is taken whole, or not at all */
    return status;
}

ttc_status ttcme_options_set_chains(ttcme_options *o, size_t count)
{
    TTCI_GUARD_FLOATING();
    ttc_status status = ttci_check_option(o, count >= 1 && count <= MAX_CHAINS,
                                          "the count of chains", (double)count, "from 1 to 64");
    if (status)
        return status;
    o->chains = count;
    return TTC_OK;
}

ttc_status ttcme_options_set_effective_draws(ttcme_options *o, size_t count)
{
    TTCI_GUARD_FLOATING();
    ttc_status status =
        ttci_check_option(o, count >= 1 && count <= MAX_EFFECTIVE_DRAWS,
                          "the count of effective draws", (double)count, "from 1 to 100000");
    if (status)
        return status;
    o->effective_draws = count;
    return TTC_OK;
}

ttc_status ttcme_options_set_transmission_prior(ttcme_options *o, double probability)
{
    TTCI_GUARD_FLOATING();
    ttc_status status = ttci_check_option(o, probability > 0 && probability <= 1,
                                          "the prior probability of transmission", probability,
                                          "above 0 and at most 1");
    if (status)
        return status;
    o->transmission_prior = probability;
    return TTC_OK;
}

/* Any name but those of the rates and the test is taken for an effect's. */
static ttc_status check_parameter_prior(const char *name, double low, double high)
{
    size_t parameter = 0;
    while (parameter < TTMI_FIRST_EFFECT && strcmp(name, ttmi_parameter_names[parameter]) != 0)
        parameter++;
    const char *fault = NULL;
    if (!(low < high))
        fault = "in increasing order";
    else if (parameter < TTMI_RATES && (low < 1e-100 || high > 1e100))
        fault = "from 1e-100 to 1e100";
    else if (parameter >= TTMI_RATES && parameter < TTMI_FIRST_EFFECT && (low <= 0 || high >= 1))
        fault = "above 0 and below 1";
    else if (low < -1e100 || high > 1e100)
        fault = "from -1e100 to 1e100";
    if (fault)
        return ttci_invalid("the prior of %s has the bounds %g and %g; they must be %s", name, low,
                            high, fault);
    return TTC_OK;
}

ttc_status ttcme_options_set_parameter_prior(ttcme_options *o, const char *name, double low,
                                             double high)
{
    TTCI_GUARD_FLOATING();
    if (!o)
        return ttci_null("options");
    if (!name)
        return ttci_null("name");
    ttc_status status = check_parameter_prior(name, low, high);
    if (status)
        return status;
    ttmi_parameter_prior prior = {.low = low, .high = high};
    if (!ttci_reserve(&o->parameter_priors, &o->parameter_prior_capacity,
                      o->parameter_prior_count + 1, sizeof prior) ||
        !ttci_replace_text(&prior.name, name))
        return ttci_no_memory();
    o->parameter_priors[o->parameter_prior_count++] = prior;
    return TTC_OK;
}

static double logit(double probability) { return log(probability / (1 - probability)); }

ttc_status ttmi_prior_odds(const ttcme_options *o, const ttcme_data *data, double others,
                           double *log_odds)
{
    for (size_t pair = 0; pair < data->pairs; pair++)
        log_odds[pair] = logit(others);
    for (size_t i = 0; i < o->pair_prior_count; i++) {
        const ttmi_pair_prior *prior = &o->pair_priors[i];
        size_t a = prior->ends[0];
        size_t b = prior->ends[1];
        if (ttci_max(a, b) >= data->nodes || data->members[a].group != data->members[b].group)
            return ttci_invalid(
                "a prior is for nodes %zu and %zu, which are not in one group of the data", a, b);
        log_odds[ttmi_data_pair(data, a, b)] = logit(prior->probability);
    }
    return TTC_OK;
}

ttmi_likelihood ttmi_likelihood_of(const ttmi_study *study, const ttcme_options *o)
{
    return (ttmi_likelihood){
        .data = study->data, .model = study->model, .settings = ttmi_options(o)->settings};
}
