/* Rough rates, from treating every node as the same two-state chain.
 *
 * If such a chain is infected at the rate a and recovers at the rate g, then its chances of the two
 * changes over a gap t are in the ratio a : g, and sum to 1 - exp(-(a + g) t).
 */
#include "model/guess.h"

#include <math.h>

/* Is added to every count, so that no chance is 0 or 1. */
#define PSEUDOCOUNT 1.0

/* The sum of the two chances is held below 1, where the rates would be infinite. */
#define MAX_CHANCE_OF_CHANGE 0.95

/* Infection over a link is taken to be so many times as fast as infection from outside. */
#define LINK_TO_OUTSIDE_RATIO 30

/* These lie well within the range that a model accepts. */
#define MIN_GUESS 1e-90
#define MAX_GUESS 1e90

static double chance_of_change(const ttmi_flip_counts *flips, int from, int to)
{
    double changed = flips->counts[from][to] + PSEUDOCOUNT;
    double stayed = flips->counts[from][from] + PSEUDOCOUNT;
    return changed / (changed + stayed);
}

void ttmi_guess_rates(ttmi_model *model, const ttmi_flip_counts *flips)
{
    double infection = chance_of_change(flips, TTCME_SUSCEPTIBLE, TTCME_INFECTED);
    double recovery = chance_of_change(flips, TTCME_INFECTED, TTCME_SUSCEPTIBLE);
    double either = infection + recovery;
    double total_rate = -log1p(-fmin(either, MAX_CHANCE_OF_CHANGE)) / flips->typical_gap;
    double rate_per_chance = total_rate / either;
    const double guesses[TTMI_RATES] = {
        [TTCME_RATE_BETA] = infection * rate_per_chance,
        [TTCME_RATE_GAMMA] = recovery * rate_per_chance,
        [TTCME_RATE_EPSILON] = infection * rate_per_chance / LINK_TO_OUTSIDE_RATIO,
        [TTCME_RATE_SIGMA] = 1 / flips->typical_gap,
        [TTCME_RATE_OMEGA] = recovery * rate_per_chance,
    };
    for (int i = 0; i < TTMI_RATES; i++)
        if (isnan(model->parameters[i]))
            model->parameters[i] = fmax(fmin(guesses[i], MAX_GUESS), MIN_GUESS);
}

ttcme_rate ttmi_link_rate(void) { return TTCME_RATE_BETA; }

bool ttmi_has_outside_infection(const ttmi_model *model)
{
    return model->parameters[TTCME_RATE_EPSILON] > 0;
}
