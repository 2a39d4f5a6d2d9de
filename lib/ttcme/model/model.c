/* The epsilon-SIS model. */
#include "model/model.h"

#include "base/error.h"
#include "model/network.h"

#include <math.h>
#include <stdlib.h>

const char *const ttmi_rate_names[TTMI_RATES] = {"beta", "gamma", "epsilon"};

enum { NO_RATE = -1 };

/* For each state: where a node goes from it, and which rates take it there. */
static const struct {
    int8_t to;
    int spontaneous, per_contact; /* each a ttcme_rate, or NO_RATE */
} sis_table[] = {
    [TTCME_SUSCEPTIBLE] = {.to = TTCME_INFECTED,
                           .spontaneous = TTCME_RATE_EPSILON,
                           .per_contact = TTCME_RATE_BETA},
    [TTCME_INFECTED] = {.to = TTCME_SUSCEPTIBLE,
                        .spontaneous = TTCME_RATE_GAMMA,
                        .per_contact = NO_RATE},
};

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

ttc_status ttcme_model_create_sis(double beta, double gamma, double epsilon, ttcme_model **out)
{
    if (!out)
        return ttci_null("out");
    *out = NULL;
    ttcme_model model = {.beta = beta, .gamma = gamma, .epsilon = epsilon};
    model.sensitivity = model.specificity = 1;
    for (int i = 0; i < TTMI_RATES; i++)
        if (model.rates[i] != 0 && (model.rates[i] < 1e-100 || model.rates[i] > 1e100))
            return ttci_invalid("the rate %s is %g; it must be 0, or from 1e-100 to 1e100",
                                ttmi_rate_names[i], model.rates[i]);
    *out = malloc(sizeof model);
    if (!*out)
        return ttci_no_memory();
    **out = model;
    return TTC_OK;
}

ttc_status ttcme_model_set_test(ttcme_model *model, double sensitivity, double specificity)
{
    if (!model)
        return ttci_null("model");
    bool sensitive = sensitivity > 0 && sensitivity <= 1;
    if (!sensitive || !(specificity > 0 && specificity <= 1))
        return ttci_invalid("the %s is %g; it must be above 0, and at most 1",
                            sensitive ? "specificity" : "sensitivity",
                            sensitive ? specificity : sensitivity);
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

int32_t ttmi_blocked_node(const ttcme_model *model, const ttcme_network *network,
                          const int8_t *from, const int8_t *to, int32_t *scratch)
{
    int32_t nodes = (int32_t)network->nodes, count = 0;
    int32_t *reached = scratch, *queue = scratch + nodes;
    for (int32_t n = 0; n < nodes; n++) {
        reached[n] = from[n] || model->epsilon > 0;
        if (from[n])
            queue[count++] = n;
    }
    for (int32_t i = 0; i < count && model->beta > 0; i++)
        for (size_t j = network->first[queue[i]]; j < network->first[queue[i] + 1]; j++) {
            int32_t n = network->neighbours[j];
            /* Without recovery, the infection can only have passed through nodes that keep it. */
            if (!reached[n] && (model->gamma > 0 || to[n])) {
                reached[n] = 1;
                queue[count++] = n;
            }
        }
    for (int32_t n = 0; n < nodes; n++)
        if (to[n] ? !reached[n] : from[n] && model->gamma == 0)
            return n;
    return -1;
}
