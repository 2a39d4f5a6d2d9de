/* Every rate of a node is a product of parameters and hazard ratios. So the derivative by the
 * logarithm of a factor is the rate times the derivative by the rate. */
#include "model/derivatives.h"

static double by_log_of_leaving(const ttmi_node_rates *rates, const ttmi_node_rates *by_rates,
                                ttcme_state state)
{
    return rates->spontaneous[state] * by_rates->spontaneous[state];
}

void ttmi_add_node_derivatives(const ttmi_model *model, const double *covariates,
                               const ttmi_node_rates *rates, const ttmi_node_rates *by_rates,
                               double *by_parameter)
{
    double outside = by_log_of_leaving(rates, by_rates, TTCME_SUSCEPTIBLE);
    double recovery = by_log_of_leaving(rates, by_rates, TTCME_INFECTED);
    double contact = rates->susceptibility * by_rates->susceptibility;
    by_parameter[TTCME_RATE_BETA] += contact;
    by_parameter[TTCME_RATE_GAMMA] += recovery;
    by_parameter[TTCME_RATE_EPSILON] += outside;
    by_parameter[TTCME_RATE_SIGMA] += by_log_of_leaving(rates, by_rates, TTCME_EXPOSED);
    by_parameter[TTCME_RATE_OMEGA] += by_log_of_leaving(rates, by_rates, TTCME_RECOVERED);

    const double by_log_ratio[TTMI_HAZARDS] = {[TTCME_HAZARD_SUSCEPTIBILITY] = outside + contact,
                                               [TTCME_HAZARD_INFECTIVITY] =
                                                   rates->infectivity * by_rates->infectivity,
                                               [TTCME_HAZARD_RECOVERY] = recovery,
                                               [TTCME_HAZARD_OUTSIDE] = outside};
    for (size_t e = 0; e < model->effect_count; e++)
        by_parameter[TTMI_FIRST_EFFECT + e] +=
            by_log_ratio[model->hazards[e]] * (covariates[e] - model->centres[e]);
}

void ttmi_add_observation_derivatives(const ttmi_model *model, int8_t cell, int8_t state,
                                      double weight, double *by_parameter)
{
    if (!ttmi_is_observed(cell) || !ttmi_is_test(model, cell))
        return;
    bool positive = cell == TTCME_INFECTED || cell == TTCME_POSITIVE;
    bool infectious = ttmi_is_infectious(state);
    size_t accuracy = infectious ? TTMI_SENSITIVITY : TTMI_SPECIFICITY;
    double right = positive == infectious ? 1 : 0;
    by_parameter[accuracy] += weight * (right - model->parameters[accuracy]);
}
