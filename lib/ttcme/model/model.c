/* The table of each model's states, and the meaning of its parameters.
 *
 * With z_n the covariates of node n, and s, i, r and o the effects on the four hazards, a
 * susceptible node is infected at the rate
 *
 *     exp(s.z_n) * (epsilon * exp(o.z_n) + beta * sum over infectious m of w_mn * exp(i.z_m)).
 *
 * It then leaves E at the rate sigma, I at gamma * exp(r.z_n), and R at omega.
 */
#include "model/model.h"

#include <math.h>

/* As for the rates that it multiplies. */
#define MAX_HAZARD_RATIO 1e100

const char *const ttmi_parameter_names[TTMI_FIRST_EFFECT] = {
    "beta", "gamma", "epsilon", "sigma", "omega", "sensitivity", "specificity"};

const char *const ttmi_hazard_names[TTMI_HAZARDS] = {"susceptibility", "infectivity", "recovery",
                                                     "outside"};

enum { S = TTCME_SUSCEPTIBLE, E = TTCME_EXPOSED, I = TTCME_INFECTED, R = TTCME_RECOVERED };

static const ttmi_state_table tables[] = {
    [TTCME_SIS] = {.name = "sis", .count = 2, .states = {S, I}, .cyclic = true},
    [TTCME_SI] = {.name = "si", .count = 2, .states = {S, I}},
    [TTCME_SIR] = {.name = "sir", .count = 3, .states = {S, I, R}},
    [TTCME_SIRS] = {.name = "sirs", .count = 3, .states = {S, I, R}, .cyclic = true},
    [TTCME_SEIR] = {.name = "seir", .count = 4, .states = {S, E, I, R}},
    [TTCME_SEIRS] = {.name = "seirs", .count = 4, .states = {S, E, I, R}, .cyclic = true},
};

/* The state that each rate takes a node out of. */
static const int8_t state_left_by[TTMI_RATES] = {[TTCME_RATE_BETA] = S,
                                                 [TTCME_RATE_GAMMA] = I,
                                                 [TTCME_RATE_EPSILON] = S,
                                                 [TTCME_RATE_SIGMA] = E,
                                                 [TTCME_RATE_OMEGA] = R};

const ttmi_state_table *ttmi_table_of(ttcme_compartments compartments)
{
    return (size_t)compartments < sizeof tables / sizeof *tables ? &tables[compartments] : NULL;
}

int ttmi_place_of_state(const ttmi_state_table *table, int8_t state)
{
    for (size_t place = 0; place < table->count; place++)
        if (table->states[place] == state)
            return (int)place;
    return TTMI_NO_STATE;
}

int8_t ttmi_next_state(const ttmi_state_table *table, int8_t state)
{
    int place = ttmi_place_of_state(table, state);
    if (place == TTMI_NO_STATE)
        return TTMI_NO_STATE;
    if ((size_t)place + 1 < table->count)
        return table->states[place + 1];
    if (table->cyclic)
        return table->states[0];
    return TTMI_NO_STATE;
}

int8_t ttmi_state_left_by(ttcme_rate rate) { return state_left_by[rate]; }

bool ttmi_has_rate(const ttmi_model *model, ttcme_rate rate)
{
    const ttmi_state_table *table = ttmi_table_of(model->compartments);
    return (size_t)rate < TTMI_RATES &&
           ttmi_next_state(table, state_left_by[rate]) != TTMI_NO_STATE;
}

ttmi_node_rates ttmi_rates_of_node(const ttmi_model *model, const double *covariates, bool away)
{
    const double *parameters = model->parameters;
    double log_ratios[TTMI_HAZARDS] = {0}, ratios[TTMI_HAZARDS];
    for (size_t e = 0; e < model->effect_count; e++)
        log_ratios[model->hazards[e]] +=
            parameters[TTMI_FIRST_EFFECT + e] * (covariates[e] - model->centres[e]);
    for (int hazard = 0; hazard < TTMI_HAZARDS; hazard++)
        ratios[hazard] = log_ratios[hazard] == 0 ? 1 : exp(log_ratios[hazard]);

    double susceptibility = ratios[TTCME_HAZARD_SUSCEPTIBILITY];
    ttmi_node_rates rates = {0};
    rates.spontaneous[S] =
        susceptibility * parameters[TTCME_RATE_EPSILON] * ratios[TTCME_HAZARD_OUTSIDE];
    rates.spontaneous[E] = parameters[TTCME_RATE_SIGMA];
    rates.spontaneous[I] = parameters[TTCME_RATE_GAMMA] * ratios[TTCME_HAZARD_RECOVERY];
    rates.spontaneous[R] = parameters[TTCME_RATE_OMEGA];
    if (!away) {
        rates.susceptibility = susceptibility * parameters[TTCME_RATE_BETA];
        rates.infectivity = ratios[TTCME_HAZARD_INFECTIVITY];
    }
    return rates;
}

int ttmi_excessive_effect(const ttmi_model *model, const double *covariates)
{
    double log_ratios[TTMI_HAZARDS] = {0}, largest[TTMI_HAZARDS] = {0};
    int culprits[TTMI_HAZARDS] = {0};
    for (size_t e = 0; e < model->effect_count; e++) {
        uint8_t hazard = model->hazards[e];
        double term = model->parameters[TTMI_FIRST_EFFECT + e] * covariates[e];
        log_ratios[hazard] += isnan(term) ? 0 : term;
        if (term > largest[hazard]) {
            largest[hazard] = term;
            culprits[hazard] = (int)e;
        }
    }
    for (int hazard = 0; hazard < TTMI_HAZARDS; hazard++)
        if (!(log_ratios[hazard] <= log(MAX_HAZARD_RATIO)))
            return culprits[hazard];
    return -1;
}

bool ttmi_is_plain_model(const ttmi_model *model)
{
    return ttmi_table_of(model->compartments)->count == 2 && model->effect_count == 0;
}

ttmi_sis ttmi_compile_sis(const ttmi_model *model)
{
    return (ttmi_sis){.infection = {.spontaneous = model->parameters[TTCME_RATE_EPSILON],
                                    .per_contact = model->parameters[TTCME_RATE_BETA]},
                      .recovery = {.spontaneous = model->parameters[TTCME_RATE_GAMMA]}};
}

double ttmi_observation_chance(const ttmi_model *model, int8_t cell, int8_t state)
{
    if (!ttmi_is_observed(cell))
        return 1;
    if (!ttmi_is_test(model, cell))
        return cell == state;
    double sensitivity = model->parameters[TTMI_SENSITIVITY];
    double specificity = model->parameters[TTMI_SPECIFICITY];
    bool positive = cell == TTCME_INFECTED || cell == TTCME_POSITIVE;
    if (ttmi_is_infectious(state))
        return positive ? sensitivity : 1 - sensitivity;
    return positive ? 1 - specificity : specificity;
}

double ttmi_first_chance(const ttmi_model *model, int8_t state)
{
    const ttmi_state_table *table = ttmi_table_of(model->compartments);
    if (model->first != TTCME_FIRST_PREVALENCE)
        return ttmi_place_of_state(table, state) == TTMI_NO_STATE ? 0 : 1 / (double)table->count;
    if (state == I)
        return model->prevalence;
    return state == S ? 1 - model->prevalence : 0;
}
