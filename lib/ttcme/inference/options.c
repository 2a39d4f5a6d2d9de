/* The options, and the checks on each. */
#include "inference/options.h"

#include "support/option_checks.h"

#include <stdlib.h>

static const ttcme_options defaults = {
    .settings = {.threads = 1, .tolerance = 1e-6, .degree = 12, .max_rank = 128},
    .start = TTCME_START_SCORE};

const ttcme_options *ttmi_options(const ttcme_options *o) { return o ? o : &defaults; }

ttc_status ttcme_options_create(ttcme_options **out)
{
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
    free(o);
}

ttc_status ttcme_options_set_solver(ttcme_options *o, ttcme_solver solver)
{
    ttc_status status =
        ttci_check_option(o, ttcme_solver_name(solver), "solver", solver, "a ttcme_solver");
    if (!status)
        o->settings.solver = solver;
    return status;
}

ttc_status ttcme_options_set_threads(ttcme_options *o, size_t count)
{
    ttc_status status = ttci_check_threads(o, count);
    if (!status)
        o->settings.threads = count;
    return status;
}

ttc_status ttcme_options_set_tt_tolerance(ttcme_options *o, double relative)
{
    ttc_status status = ttci_check_option(o, relative >= 1e-11 && relative <= 1e-5,
                                          "the relative tolerance", relative, "from 1e-11 to 1e-5");
    if (!status)
        o->settings.tolerance = relative;
    return status;
}

ttc_status ttcme_options_set_tt_degree(ttcme_options *o, size_t degree)
{
    ttc_status status = ttci_check_option(o, degree >= 6 && degree <= 64, "the degree",
                                          (double)degree, "from 6 to 64");
    if (!status)
        o->settings.degree = degree;
    return status;
}

ttc_status ttcme_options_set_tt_max_rank(ttcme_options *o, size_t rank)
{
    ttc_status status = ttci_check_option(o, rank > 0, "max_rank", 0, "at least 1");
    if (!status)
        o->settings.max_rank = rank;
    return status;
}

ttc_status ttcme_options_set_start(ttcme_options *o, ttcme_start start)
{
    ttc_status status =
        ttci_check_option(o, start == TTCME_START_SCORE, "start", start, "a ttcme_start");
    if (!status)
        o->start = start;
    return status;
}

ttc_status ttcme_options_set_start_network(ttcme_options *o, const ttcme_network *network)
{
    if (!o)
        return ttci_null("options");
    ttcme_network *copy = NULL;
    ttc_status status = network ? ttmi_network_copy(network, &copy) : TTC_OK;
    if (!status) {
        ttcme_network_destroy(o->start_network);
        o->start_network = copy;
    }
    return status;
}

ttc_status ttcme_options_set_method(ttcme_options *o, ttc_method method)
{
    ttc_status status = ttci_check_method(o, method);
    if (!status)
        o->method = method;
    return status;
}

ttc_status ttcme_options_set_temperature(ttcme_options *o, double tau)
{
    ttc_status status = ttci_check_temperature(o, tau);
    if (!status)
        o->temperature = tau;
    return status;
}

ttc_status ttcme_options_set_max_sweeps(ttcme_options *o, size_t count)
{
    ttc_status status = ttci_check_option(o, count > 0, "the max_sweeps count", 0, "at least 1");
    if (!status)
        o->max_sweeps = count;
    return status;
}

ttc_status ttcme_options_set_max_evaluations(ttcme_options *o, uint64_t count)
{
    ttc_status status =
        ttci_check_option(o, count > 0, "the max_evaluations count", 0, "at least 1");
    if (!status)
        o->max_evaluations = count;
    return status;
}

ttc_status ttcme_options_set_seed(ttcme_options *o, uint64_t seed)
{
    if (!o)
        return ttci_null("options");
    o->seed = seed;
    return TTC_OK;
}

ttc_status ttcme_options_set_progress(ttcme_options *o, ttcme_progress f, void *user)
{
    if (!o)
        return ttci_null("options");
    o->progress = f;
    o->progress_user = user;
    return TTC_OK;
}
