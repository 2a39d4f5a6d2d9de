/* The epsilon-SIS model. A susceptible node is infected at the rate epsilon, plus beta for each
 * infected neighbour. An infected node recovers at the rate gamma. */
#include "model/model.h"

#include "base/error.h"
#include "base/platform/floating.h"
#include "model/network.h"

#include <math.h>
#include <stdlib.h>

const char *const ttmi_rate_names[TTMI_RATES] = {"beta", "gamma", "epsilon"};

/* The range of a rate that is not 0. Products of rates and times then stay finite. */
#define MIN_RATE 1e-100
#define MAX_RATE 1e100

enum { NO_RATE = -1 };

/* For each state: where a node goes from it, and which rates take it there. */
static const struct {
    int8_t to;
    int spontaneous, per_contact; /* each a ttcme_rate, or NO_RATE */
} sis_table[TTMI_STATES] = {
    [TTCME_SUSCEPTIBLE] = {.to = TTCME_INFECTED,
                           .spontaneous = TTCME_RATE_EPSILON,
                           .per_contact = TTCME_RATE_BETA},
    [TTCME_INFECTED] = {.to = TTCME_SUSCEPTIBLE,
                        .spontaneous = TTCME_RATE_GAMMA,
                        .per_contact = NO_RATE},
};

ttc_status ttcme_model_create_sis(double beta, double gamma, double epsilon, ttcme_model **out)
{
    TTCI_GUARD_FLOATING();
    if (!out)
        return ttci_null("out");
    *out = NULL;
    ttcme_model model = {.sensitivity = 1, .specificity = 1};
    model.rates[TTCME_RATE_BETA] = beta;
    model.rates[TTCME_RATE_GAMMA] = gamma;
    model.rates[TTCME_RATE_EPSILON] = epsilon;
    for (int i = 0; i < TTMI_RATES; i++) {
        double rate = model.rates[i]; /* NaN passes, and stands for unknown */
        if (rate != 0 && (rate < MIN_RATE || rate > MAX_RATE))
            return ttci_invalid("the rate %s is %g; it must be 0, or from 1e-100 to 1e100",
                                ttmi_rate_names[i], rate);
    }
    *out = malloc(sizeof model);
    if (!*out)
        return ttci_no_memory();
    **out = model;
    return TTC_OK;
}

static ttc_status check_accuracy(const char *name, double value)
{
    if (value > 0 && value <= 1)
        return TTC_OK;
    return ttci_invalid("the %s is %g; it must be above 0, and at most 1", name, value);
}

ttc_status ttcme_model_set_test(ttcme_model *model, double sensitivity, double specificity)
{
    TTCI_GUARD_FLOATING();
    if (!model)
        return ttci_null("model");
    ttc_status status = check_accuracy("sensitivity", sensitivity);
    if (status)
        return status;
    status = check_accuracy("specificity", specificity);
    if (status)
        return status;
    model->sensitivity = sensitivity;
    model->specificity = specificity;
    return TTC_OK;
}

void ttcme_model_destroy(ttcme_model *model) { free(model); }

ttc_status ttmi_check_known(const ttcme_model *model)
{
    if (!model)
        return ttci_null("model");
    for (int i = 0; i < TTMI_RATES; i++)
        if (isnan(model->rates[i]))
            return ttci_invalid("the model's rate %s is unknown, but is needed here",
                                ttmi_rate_names[i]);
    return TTC_OK;
}

static double rate_value(const ttcme_model *model, int rate)
{
    return rate == NO_RATE ? 0 : model->rates[rate];
}

ttmi_transition ttmi_transition_from(const ttcme_model *model, int8_t state)
{
    return (ttmi_transition){.to = sis_table[state].to,
                             .spontaneous = rate_value(model, sis_table[state].spontaneous),
                             .per_contact = rate_value(model, sis_table[state].per_contact)};
}

ttmi_sis ttmi_compile_sis(const ttcme_model *model)
{
    return (ttmi_sis){.infection = ttmi_transition_from(model, TTCME_SUSCEPTIBLE),
                      .recovery = ttmi_transition_from(model, TTCME_INFECTED)};
}

double ttmi_observation_chance(const ttcme_model *model, int8_t observed, int8_t state)
{
    bool positive = observed == TTCME_INFECTED;
    if (ttmi_is_infectious(state))
        return positive ? model->sensitivity : 1 - model->sensitivity;
    return positive ? 1 - model->specificity : model->specificity;
}

bool ttmi_is_irreducible(const ttcme_model *model)
{
    ttmi_sis sis = ttmi_compile_sis(model);
    return sis.infection.spontaneous > 0 && sis.recovery.spontaneous > 0;
}

ttcme_model ttmi_with_unit_rates(const ttcme_model *model)
{
    ttcme_model unit = *model;
    for (int i = 0; i < TTMI_RATES; i++)
        unit.rates[i] = model->rates[i] > 0 ? 1 : 0;
    return unit;
}

/* Marks in `reached` the nodes that can be infected at some time between `from` and `to`, by a
 * breadth-first search from those that are infected at first. */
static void mark_reachable(const ttmi_sis *sis, const ttcme_network *network, const int8_t *from,
                           const int8_t *to, int32_t *reached, int32_t *queue)
{
    size_t queued = 0;
    for (size_t node = 0; node < network->nodes; node++) {
        reached[node] = from[node] == TTCME_INFECTED || sis->infection.spontaneous > 0;
        if (from[node] == TTCME_INFECTED)
            queue[queued++] = (int32_t)node;
    }
    bool spreads = sis->infection.per_contact > 0;
    bool recovers = sis->recovery.spontaneous > 0;
    if (!spreads)
        return;
    for (size_t i = 0; i < queued; i++) {
        int32_t source = queue[i];
        for (size_t j = network->first[source]; j < network->first[source + 1]; j++) {
            int32_t node = network->neighbours[j];
            /* Without recovery, the infection can only have passed through nodes that keep it. */
            if (!reached[node] && (recovers || to[node] == TTCME_INFECTED)) {
                reached[node] = true;
                queue[queued++] = node;
            }
        }
    }
}

int32_t ttmi_blocked_node(const ttcme_model *model, const ttcme_network *network,
                          const int8_t *from, const int8_t *to, int32_t *scratch)
{
    ttmi_sis sis = ttmi_compile_sis(model);
    int32_t *reached = scratch, *queue = scratch + network->nodes;
    mark_reachable(&sis, network, from, to, reached, queue);
    for (size_t node = 0; node < network->nodes; node++) {
        if (to[node] == TTCME_INFECTED && !reached[node])
            return (int32_t)node;
        bool recovered = from[node] == TTCME_INFECTED && to[node] == TTCME_SUSCEPTIBLE;
        if (recovered && sis.recovery.spontaneous == 0)
            return (int32_t)node;
    }
    return -1;
}

const char *ttmi_why_blocked(int8_t state)
{
    if (state == TTCME_INFECTED)
        return "is infected with no source, and epsilon is 0";
    return "recovers, and gamma is 0";
}
