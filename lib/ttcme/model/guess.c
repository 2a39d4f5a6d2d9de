/* Rough parameters, from treating every node as the same chain, seen without error. */
#include "model/guess.h"

#include <math.h>

enum { S = TTCME_SUSCEPTIBLE, E = TTCME_EXPOSED, I = TTCME_INFECTED, R = TTCME_RECOVERED };

/* Is added to every count, so that no chance is 0 or 1. */
#define PSEUDOCOUNT 1.0

/* The chance of a change is held below 1, where the rates would be infinite. */
#define MAX_CHANCE_OF_CHANGE 0.95

/* In an unknown network, infection over a link is taken to be so many times as fast as infection
 * from outside. In a known one, the links are taken to cause this share of the infections. */
#define LINK_TO_OUTSIDE_RATIO 30
#define SHARE_OF_LINKS 0.7

/* If E is never seen, it is taken to be so many times as short as I; and R as long. */
#define HIDDEN_STATE_RATIO 2

#define FALSE_NEGATIVES 0.15
#define FALSE_POSITIVES 0.02

/* Snapshots hold about this share of the information in a full record of the events. */
#define SHARE_OF_INFORMATION 0.5

/* These lie well within the range that a model accepts. */
#define MIN_GUESS 1e-90
#define MAX_GUESS 1e90

int8_t ttmi_apparent_state(int8_t cell)
{
    if (ttmi_is_state(cell))
        return cell;
    return cell == TTCME_POSITIVE ? I : S;
}

static double sightings(const ttmi_move_counts *moves, int state)
{
    return moves->left[state] + moves->stayed[state];
}

static double chance_of_leaving(const ttmi_move_counts *moves, int state)
{
    return (moves->left[state] + PSEUDOCOUNT) / (sightings(moves, state) + 2 * PSEUDOCOUNT);
}

/* If a two-state chain is infected at the rate a and recovers at the rate g, then its chances of
 * the two changes over a gap t are in the ratio a : g, and sum to 1 - exp(-(a + g) t). In the other
 * models a node is taken not to return within a gap. */
static double rate_of_leaving(const ttmi_model *model, const ttmi_move_counts *moves, int state)
{
    double chance = chance_of_leaving(moves, state);
    double either = chance;
    if (model->compartments == TTCME_SIS)
        either = chance_of_leaving(moves, S) + chance_of_leaving(moves, I);
    double total_rate = -log1p(-fmin(either, MAX_CHANCE_OF_CHANGE)) / moves->typical_gap;
    return chance * (total_rate / either);
}

static void guess(ttmi_model *model, size_t parameter, double value)
{
    if (isnan(model->parameters[parameter]))
        model->parameters[parameter] = fmax(fmin(value, MAX_GUESS), MIN_GUESS);
}

static void guess_infection(ttmi_model *model, const ttmi_move_counts *moves, double contacts)
{
    double infection = rate_of_leaving(model, moves, S);
    if (contacts > 0 && model->parameters[TTCME_RATE_BETA] != 0) {
        double all = 2 * PSEUDOCOUNT;
        for (int state = 0; state < TTMI_STATES; state++)
            all += sightings(moves, state);
        double prevalence = (sightings(moves, I) + PSEUDOCOUNT) / all;
        guess(model, TTCME_RATE_BETA, SHARE_OF_LINKS * infection / (contacts * prevalence));
        guess(model, TTCME_RATE_EPSILON, (1 - SHARE_OF_LINKS) * infection);
    } else {
        guess(model, TTCME_RATE_BETA, infection);
        guess(model, TTCME_RATE_EPSILON, infection / (isnan(contacts) ? LINK_TO_OUTSIDE_RATIO : 1));
    }
}

/* The errors shrink with the other accuracy, so that the test starts better than chance. */
static void guess_test(ttmi_model *model)
{
    const double *parameters = model->parameters;
    guess(model, TTMI_SENSITIVITY, 1 - FALSE_NEGATIVES * fmin(parameters[TTMI_SPECIFICITY], 1));
    guess(model, TTMI_SPECIFICITY, 1 - FALSE_POSITIVES * parameters[TTMI_SENSITIVITY]);
}

void ttmi_guess_parameters(ttmi_model *model, const ttmi_move_counts *moves, double contacts)
{
    guess_infection(model, moves, contacts);
    double recovery = rate_of_leaving(model, moves, I);
    guess(model, TTCME_RATE_GAMMA, recovery);
    guess(model, TTCME_RATE_SIGMA,
          sightings(moves, E) > 0 ? rate_of_leaving(model, moves, E)
                                  : recovery * HIDDEN_STATE_RATIO);
    guess(model, TTCME_RATE_OMEGA,
          sightings(moves, R) > 0 ? rate_of_leaving(model, moves, R)
                                  : recovery / HIDDEN_STATE_RATIO);
    guess_test(model);
    for (size_t i = TTMI_FIRST_EFFECT; i < ttmi_parameter_count(model); i++)
        if (isnan(model->parameters[i]))
            model->parameters[i] = 0;
}

/* In a full record, the information on a logarithm or a logit is about the number of events. */
double ttmi_guess_information(size_t parameter, const ttmi_move_counts *moves)
{
    const double events[TTMI_FIRST_EFFECT] = {
        [TTCME_RATE_BETA] = SHARE_OF_LINKS * moves->left[S],
        [TTCME_RATE_GAMMA] = moves->left[I],
        [TTCME_RATE_EPSILON] = (1 - SHARE_OF_LINKS) * moves->left[S],
        [TTCME_RATE_SIGMA] = moves->left[E],
        [TTCME_RATE_OMEGA] = moves->left[R],
        [TTMI_SENSITIVITY] = FALSE_NEGATIVES * sightings(moves, I),
        [TTMI_SPECIFICITY] = FALSE_POSITIVES * sightings(moves, S),
    };
    return SHARE_OF_INFORMATION * (events[parameter] + PSEUDOCOUNT);
}

ttcme_rate ttmi_link_rate(void) { return TTCME_RATE_BETA; }

ttcme_rate ttmi_outside_rate(void) { return TTCME_RATE_EPSILON; }

bool ttmi_has_outside_infection(const ttmi_model *model)
{
    return model->parameters[TTCME_RATE_EPSILON] > 0;
}
