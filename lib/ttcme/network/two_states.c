/* The two-state chain. If it is infected at the rate a and returns at the rate r, it is infected
 * over a gap t with the chance a (1 - exp(-(a + r) t)) / (a + r), and returns likewise. */
#include "network/two_states.h"

#include <math.h>

/* The spontaneous rate is at least this share of the other rates, and is positive even if they are
 * 0. */
#define MIN_SPONTANEOUS_SHARE 1e-6
#define MIN_SPONTANEOUS_RATE 1e-100

/* With fewer events expected in an interval, a slope cancels badly and its limit is used. */
#define FEW_EVENTS 1e-6

/* Keeps a divisor above 0. */
#define MIN_DECAY 1e-150

static double return_rate(const ttmi_state_table *table, const ttmi_node_rates *rates)
{
    double mean_time = 0;
    for (size_t place = 0; place < table->count; place++) {
        int8_t state = table->states[place];
        if (state == TTCME_SUSCEPTIBLE)
            continue;
        if (rates->spontaneous[state] == 0)
            return 0;
        mean_time += 1 / rates->spontaneous[state];
    }
    return 1 / mean_time;
}

ttmi_two_states ttmi_two_states_of(const ttmi_model *model, const ttmi_node_rates *rates)
{
    double returns = return_rate(ttmi_table_of(model->compartments), rates);
    double least = MIN_SPONTANEOUS_SHARE * (rates->susceptibility + returns) + MIN_SPONTANEOUS_RATE;
    return (ttmi_two_states){
        .infection = {.spontaneous = fmax(rates->spontaneous[TTCME_SUSCEPTIBLE], least),
                      .per_contact = rates->susceptibility},
        .return_rate = returns};
}

/* The derivative of an outcome's log-probability in a, less 1 / a for an infection. */
static double outcome_slope(ttmi_outcome outcome, double infection, double returns, double gap)
{
    double total = infection + returns;
    double decay = fmax(exp(-total * gap), MIN_DECAY);
    if (outcome == TTMI_STAYS_OUT)
        return (1 - returns * gap * decay) / (infection + returns * decay) - 1 / total;
    if (outcome == TTMI_ESCAPES)
        return decay * (1 - infection * gap) / (returns + infection * decay) - 1 / total;
    return total * gap < FEW_EVENTS ? -gap / 2 : gap * decay / (1 - decay) - 1 / total;
}

double ttmi_remainder_slope(const ttmi_two_states *chain, double exposure, double gap,
                            const ttmi_node_history *history)
{
    double infection = ttmi_transition_rate(chain->infection, exposure);
    double sum = 0;
    for (ttmi_outcome outcome = 0; outcome < TTMI_OUTCOMES; outcome++)
        if (history->chances[outcome] > 0)
            sum += history->chances[outcome] *
                   outcome_slope(outcome, infection, chain->return_rate, gap);
    return chain->infection.per_contact * sum / TTMI_PARTS;
}
