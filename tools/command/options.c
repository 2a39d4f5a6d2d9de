/* Passing the request's settings and priors on to the library's options. */
#include "options.h"

#include "failure.h"
#include "inputs.h"
#include "links.h"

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
static ttc_status set_known_links(ttcme_options *options, const request *req,
                                  const ttcme_format *format, const ttcme_data *data)
{
    ttcme_network *absent = NULL, *present = NULL;
    ttc_status status = TTC_OK;
    if (req->absent) {
        status = load_network(req->absent, format, data, &absent);
        if (status)
            goto out;
        status = set_link_priors(options, data, absent, NULL, 0);
        if (status)
            goto out;
    }
    if (req->present) {
        status = load_network(req->present, format, data, &present);
        if (status)
            goto out;
        status = set_link_priors(options, data, present, absent, 1);
    }
out:
    ttcme_network_destroy(absent);
    ttcme_network_destroy(present);
    return status;
}

/* The last prior given for a pair holds, so the known links override the file of priors. */
static ttc_status set_priors(ttcme_options *options, const request *req, const ttcme_format *format,
                             const ttcme_data *data)
{
    if (req->prior > 0) {
        ttc_status status = ttcme_options_set_prior(options, req->prior);
        if (status)
            return status;
    }
    if (req->priors) {
        ttc_status status = ttcme_options_read_priors(options, req->priors, format, data);
        if (status)
            return status;
    }
    return set_known_links(options, req, format, data);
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

static ttc_status set_start(ttcme_options *options, const char *start, const ttcme_format *format,
                            const ttcme_data *data)
{
    ttcme_start named;
    if (parse_start(start, &named))
        return ttcme_options_set_start(options, named);

    ttcme_network *network = NULL;
    ttc_status status = load_network(start, format, data, &network);
    if (status)
        return status;
    status = ttcme_options_set_start_network(options, network);
    ttcme_network_destroy(network);
    return status;
}

ttc_status set_options(ttcme_options *options, const request *req, const ttcme_format *format,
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
    if (req->start)
        return set_start(options, req->start, format, data);
    return TTC_OK;
}
