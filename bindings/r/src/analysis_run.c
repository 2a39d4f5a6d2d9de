/* Sets an analysis' options, and runs it. */
#include "analysis_run.h"

#include "analysis.h"
#include "lists.h"
#include "scope.h"

#include <string.h>

/* Whether the settings have this number, which then goes to `value`. */
static bool has_number(SEXP settings, const char *name, double *value)
{
    SEXP element = list_element(settings, name);
    *value = Rf_asReal(element);
    return !Rf_isNull(element);
}

static double number_setting(SEXP settings, const char *name)
{
    return Rf_asReal(list_element(settings, name));
}

static void set_search(ttcme_options *o, SEXP settings)
{
    double value;
    if (has_number(settings, "method", &value))
        check_status(ttcme_options_set_method(o, (ttc_method)(int)value));
    if (has_number(settings, "start", &value))
        check_status(ttcme_options_set_start(o, (ttcme_start)(int)value));
    if (has_number(settings, "temperature", &value))
        check_status(ttcme_options_set_temperature(o, value));
    if (has_number(settings, "max_evaluations", &value))
        check_status(ttcme_options_set_max_evaluations(o, (uint64_t)value));
    if (has_number(settings, "probabilities", &value))
        check_status(ttcme_options_set_probabilities(o, (int)value));
}

static void set_sampling(ttcme_options *o, SEXP settings)
{
    double value;
    if (has_number(settings, "prior", &value))
        check_status(ttcme_options_set_prior(o, value));
    if (has_number(settings, "transmission_prior", &value))
        check_status(ttcme_options_set_transmission_prior(o, value));
    if (has_number(settings, "sweeps", &value))
        check_status(ttcme_options_set_max_sweeps(o, (size_t)value));
    if (has_number(settings, "chains", &value))
        check_status(ttcme_options_set_chains(o, (size_t)value));
    if (has_number(settings, "effective_draws", &value))
        check_status(ttcme_options_set_effective_draws(o, (size_t)value));
}

SEXP options_set(SEXP pointer, SEXP settings)
{
    ttcme_options *o = analysis_of(pointer)->options;
    set_search(o, settings);
    set_sampling(o, settings);
    double value;
    if (has_number(settings, "solver", &value))
        check_status(ttcme_options_set_solver(o, (ttcme_solver)(int)value));
    if (has_number(settings, "threads", &value))
        check_status(ttcme_options_set_threads(o, (size_t)value));
    if (has_number(settings, "seed", &value))
        check_status(ttcme_options_set_seed(o, (uint64_t)value));
    return check_status(ttcme_options_set_journal(o, path_of(list_element(settings, "journal"))));
}

SEXP options_read_priors(SEXP pointer, SEXP path)
{
    analysis *a = analysis_of(pointer);
    return check_status(ttcme_options_read_priors(a->options, path_of(path), a->format, a->data));
}

SEXP options_set_link_priors(SEXP pointer, SEXP probability)
{
    analysis *a = analysis_of(pointer);
    const int32_t *ends = ttcme_network_links(a->network);
    for (size_t link = 0; link < ttcme_network_link_count(a->network); link++)
        check_status(ttcme_options_set_pair_prior(a->options, (size_t)ends[2 * link],
                                                  (size_t)ends[2 * link + 1],
                                                  Rf_asReal(probability)));
    return R_NilValue;
}

SEXP options_set_start_network(SEXP pointer)
{
    analysis *a = analysis_of(pointer);
    return check_status(ttcme_options_set_start_network(a->options, a->network));
}

SEXP options_set_parameter_prior(SEXP pointer, SEXP name, SEXP low, SEXP high)
{
    return check_status(ttcme_options_set_parameter_prior(
        analysis_of(pointer)->options, text_at(name, 0), Rf_asReal(low), Rf_asReal(high)));
}

typedef struct {
    analysis *analysis;
    const char *command;
    const ttcme_network *network;
} computation;

/* The library calls this on the caller's thread only, however many share the work. */
static int stop_if_interrupted(const ttcme_result *so_far, void *s)
{
    (void)so_far;
    return scope_interrupted(s);
}

static ttc_status call_library(const computation *c)
{
    analysis *a = c->analysis;
    if (strcmp(c->command, "loglik") == 0)
        return ttcme_loglik(a->data, a->model, c->network, a->options, &a->result);
    if (strcmp(c->command, "fit") == 0)
        return ttcme_fit(a->data, a->model, c->network, a->options, &a->result);
    if (strcmp(c->command, "sample") == 0)
        return ttcme_sample(a->data, a->model, c->network, a->options, &a->result);
    return ttcme_infer(a->data, a->model, a->options, &a->result);
}

static SEXP compute_in_scope(scope *s, void *data)
{
    const computation *c = data;
    scope_check(s, ttcme_options_set_progress(c->analysis->options, stop_if_interrupted, s));
    scope_check(s, call_library(c));
    return R_NilValue;
}

SEXP analysis_compute(SEXP pointer, SEXP command, SEXP has_network)
{
    analysis *a = analysis_of(pointer);
    computation c = {.analysis = a,
                     .command = text_at(command, 0),
                     .network = Rf_asLogical(has_network) ? a->network : NULL};
    return scope_run(compute_in_scope, &c);
}

SEXP analysis_simulate(SEXP pointer, SEXP settings)
{
    analysis *a = analysis_of(pointer);
    return check_status(ttcme_simulate_study(
        a->data, a->model, a->network, number_setting(settings, "duration"),
        number_setting(settings, "step"), (size_t)number_setting(settings, "repeats"),
        (int)number_setting(settings, "tested"), number_setting(settings, "missed"),
        (uint64_t)number_setting(settings, "seed")));
}
