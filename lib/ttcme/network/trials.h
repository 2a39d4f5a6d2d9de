/* The networks that one search has evaluated: the best of them, what they show of each pair, and
 * how many more the budget allows. */
#ifndef TTMI_TRIALS_H
#define TTMI_TRIALS_H

#include "posterior/posterior.h"

/* A smaller gain may be a solver's error. */
#define TTMI_SIGNIFICANT_GAIN 1e-6

/* A batch has the same size for any number of threads, so that they do not change the result. */
enum { TTMI_MAX_FLIPS = 6, TTMI_BATCH_MOVES = 4 };

/* Distinct pairs, which are flipped together. */
typedef struct {
    size_t pairs[TTMI_MAX_FLIPS];
    size_t count;
} ttmi_move;

typedef struct {
    ttmi_posterior posterior;
    const ttmi_links *links; /* their bits are always the best network */
    double best_value;

    size_t dims;
    size_t *pairs;            /* [dims]: those in doubt, which alone may be flipped */
    double (*best_by_bit)[2]; /* [dims]: the best value with the link absent, and present; or NaN */

    uint64_t budget; /* for the posterior's evaluations */
    ttc_stop limit;  /* the last that was met, or TTC_STOP_NONE */
} ttmi_trials;

/* Evaluates the posterior's network, unless that has been done. NaN once the budget is spent. */
double ttmi_try_network(ttmi_trials *trials);

/* Evaluates up to TTMI_BATCH_MOVES moves from the posterior's network, side by side, and returns to
 * it. A value is NaN if the search ended before its turn. */
void ttmi_try_moves(ttmi_trials *trials, const ttmi_move *moves, size_t count, double *values);

/* Reports progress. False after an error, a stop or the last evaluation of the budget. */
bool ttmi_trials_continue(ttmi_trials *trials);

/* Makes the best network the posterior's. */
void ttmi_return_to_best(ttmi_trials *trials);

/* The least loss that was seen with pairs[k] the other way; NaN if it was seen only one way. */
static inline double ttmi_seen_margin(const ttmi_trials *trials, size_t k)
{
    return fabs(trials->best_by_bit[k][0] - trials->best_by_bit[k][1]);
}

static inline bool ttmi_has_gained_since(const ttmi_trials *trials, double earlier_value)
{
    return trials->best_value > earlier_value + TTMI_SIGNIFICANT_GAIN;
}

#endif
