/* Passing the request's settings and priors on to the library's options. */
#include "front/options.h"

#include "common/failure.h"
#include "common/names.h"
#include "front/inputs.h"
#include "front/link_file.h"
#include "front/links.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The settings whose value in a request is the library's default when their flag is not given. */
static ttc_status set_basics(ttcme_options *options, const request *req)
{
    ttc_status status = ttcme_options_set_solver(options, (ttcme_solver)req->solver);
    if (status)
        return status;
    status = ttcme_options_set_method(options, (ttc_method)req->method);
    if (status)
        return status;
    status = ttcme_options_set_temperature(options, req->temperature);
    if (status)
        return status;
    status = ttcme_options_set_seed(options, req->seed);
    if (status)
        return status;
    status = ttcme_options_set_probabilities(options, req->probabilities);
    if (status)
        return status;
    return ttcme_options_set_journal(options, req->journal);
}

/* A limit of 0 was not given, and keeps the library's default. */
static ttc_status set_limits(ttcme_options *options, const request *req)
{
    if (req->sweeps > 0) {
        ttc_status status = ttcme_options_set_max_sweeps(options, (size_t)req->sweeps);
        if (status)
            return status;
    }
    if (req->max_evaluations > 0)
        return ttcme_options_set_max_evaluations(options, req->max_evaluations);
    return TTC_OK;
}

/* Gives every link of `known` the same prior. It refuses a link that `opposite` has too. */
static ttc_status set_link_priors(ttcme_options *options, const ttcme_data *data,
                                  const ttcme_network *known, const ttcme_network *opposite,
                                  double probability)
{
    size_t link[2];
    for (size_t cursor = 0; next_link(known, NULL, &cursor, link);) {
        if (ttcme_network_has_link(opposite, link[0], link[1]))
            return failure(TTC_ERROR_ARGUMENT, "the link %s -- %s is both --present and --absent",
                           ttcme_data_node_name(data, link[0]),
                           ttcme_data_node_name(data, link[1]));
        ttc_status status = ttcme_options_set_pair_prior(options, link[0], link[1], probability);
        if (status)
            return status;
    }
    return TTC_OK;
}

/* A link known to be absent has the prior 0, and one known to be present has the prior 1. */
static ttc_status set_known_links(ttcme_options *options, const request *req, ttcme_format *format,
                                  const ttcme_data *data)
{
    ttcme_network *absent = NULL, *present = NULL;
    ttc_status status = TTC_OK;
    if (req->absent) {
        status = load_network(req->absent, req, format, data, &absent);
        if (status)
            goto out;
        pass_network_notes(req, absent);
        status = set_link_priors(options, data, absent, NULL, 0);
        if (status)
            goto out;
    }
    if (req->present) {
        status = load_network(req->present, req, format, data, &present);
        if (status)
            goto out;
        pass_network_notes(req, present);
        status = set_link_priors(options, data, present, absent, 1);
    }
out:
    ttcme_network_destroy(absent);
    ttcme_network_destroy(present);
    return status;
}

static ttc_status read_priors(ttcme_options *options, const request *req, ttcme_format *format,
                              const ttcme_data *data)
{
    link_file file;
    ttc_status status = open_link_file(req->priors, req, format, &file);
    if (!status)
        status = read_file_priors(&file, data, options);
    close_link_file(&file);
    return status;
}

/* The last prior given for a pair holds, so the known links override the file of priors. */
static ttc_status set_priors(ttcme_options *options, const request *req, ttcme_format *format,
                             const ttcme_data *data)
{
    if (req->prior > 0) {
        ttc_status status = ttcme_options_set_prior(options, req->prior);
        if (status)
            return status;
    }
    if (req->priors) {
        ttc_status status = read_priors(options, req, format, data);
        if (status)
            return status;
    }
    return set_known_links(options, req, format, data);
}

/* The value of a --parameter-prior, which starts with the parameter's name. */
typedef struct {
    size_t name_length;
    double low, high;
} prior_range;

/* `text` is NAME=LOW,HIGH. A category's value may hold an equals sign, so the last one counts. */
static bool parse_prior_range(const char *text, prior_range *range)
{
    const char *equals = strrchr(text, '=');
    if (!equals || equals == text)
        return false;
    range->name_length = (size_t)(equals - text);
    char *comma, *end;
    range->low = strtod(equals + 1, &comma);
    if (comma == equals + 1 || *comma != ',')
        return false;
    range->high = strtod(comma + 1, &end);
    return end > comma + 1 && *end == '\0' && isfinite(range->low) && isfinite(range->high) &&
           range->low < range->high;
}

static ttc_status bad_prior_range(const char *text)
{
    return failure(TTC_ERROR_ARGUMENT,
                   "--parameter-prior needs a name, a number and a larger one, as in "
                   "gamma=0.05,0.5, not '%s'",
                   text);
}

ttc_status check_parameter_priors(const request *req)
{
    prior_range range;
    for (size_t i = 0; i < req->parameter_priors.count; i++)
        if (!parse_prior_range(req->parameter_priors.texts[i], &range))
            return bad_prior_range(req->parameter_priors.texts[i]);
    return TTC_OK;
}

static ttc_status set_parameter_prior(ttcme_options *options, const char *text)
{
    prior_range range;
    if (!parse_prior_range(text, &range))
        return bad_prior_range(text);
    char *name = copy_name(text, range.name_length);
    if (!name)
        return failure(TTC_ERROR_MEMORY, "out of memory");
    ttc_status status = ttcme_options_set_parameter_prior(options, name, range.low, range.high);
    free(name);
    return status;
}

/* A setting of 0 was not given, and keeps the library's default. */
static ttc_status set_sampling(ttcme_options *options, const request *req)
{
    for (size_t i = 0; i < req->parameter_priors.count; i++) {
        ttc_status status = set_parameter_prior(options, req->parameter_priors.texts[i]);
        if (status)
            return status;
    }
    if (req->transmission_prior > 0) {
        ttc_status status = ttcme_options_set_transmission_prior(options, req->transmission_prior);
        if (status)
            return status;
    }
    if (req->chains > 0) {
        ttc_status status = ttcme_options_set_chains(options, (size_t)req->chains);
        if (status)
            return status;
    }
    if (req->effective_draws > 0)
        return ttcme_options_set_effective_draws(options, (size_t)req->effective_draws);
    return TTC_OK;
}

bool parse_start(const char *start, ttcme_start *out)
{
    if (strcmp(start, "relaxed") == 0)
        *out = TTCME_START_RELAXED;
    else if (strcmp(start, "score") == 0)
        *out = TTCME_START_SCORE;
    else
        return false;
    return true;
}

static ttc_status set_start(ttcme_options *options, const request *req, ttcme_format *format,
                            const ttcme_data *data)
{
    ttcme_start named;
    if (parse_start(req->start, &named))
        return ttcme_options_set_start(options, named);

    ttcme_network *network = NULL;
    ttc_status status = load_network(req->start, req, format, data, &network);
    if (status)
        return status;
    pass_network_notes(req, network);
    status = ttcme_options_set_start_network(options, network);
    ttcme_network_destroy(network);
    return status;
}

ttc_status set_options(ttcme_options *options, const request *req, ttcme_format *format,
                       const ttcme_data *data)
{
    ttc_status status = set_basics(options, req);
    if (status)
        return status;
    status = set_priors(options, req, format, data);
    if (status)
        return status;
    status = set_limits(options, req);
    if (status)
        return status;
    status = set_sampling(options, req);
    if (status)
        return status;
    if (req->start)
        return set_start(options, req, format, data);
    return TTC_OK;
}
