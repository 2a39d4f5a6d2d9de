/* Trying one move. The approximate solver looks first at the node terms that it changes, which are
 * cheap. */
#include "network/climb.h"

/* A smaller gain may be rounding error. */
#define MIN_GAIN 1e-9

/* The prior of a move's pairs, and the terms of the nodes that it touches. */
static double local_value(ttmi_posterior *posterior, const size_t *pairs, size_t count)
{
    size_t ends[2 * TTMI_MAX_MOVE_PAIRS];
    double sum = 0;
    for (size_t i = 0; i < count; i++) {
        ttmi_pair_ends(pairs[i], ends + 2 * i);
        sum += posterior->bits[pairs[i]] * posterior->log_odds[pairs[i]];
    }
    for (size_t i = 0; i < 2 * count; i++)
        if (!ttmi_is_among(ends[i], ends, i))
            sum += ttmi_posterior_node_term(posterior, ends[i]);
    return sum;
}

/* Makes a move, and returns the new value, or an estimate of it if the move clearly loses. */
static double value_after(ttmi_climb *climb, const size_t *pairs, size_t count)
{
    ttmi_posterior *posterior = &climb->posterior;
    if (!posterior->session) {
        ttmi_posterior_flip_all(posterior, pairs, count);
        return ttmi_posterior_cached_value(posterior);
    }
    double local_before = local_value(posterior, pairs, count);
    ttmi_posterior_flip_all(posterior, pairs, count);
    double local_gain = local_value(posterior, pairs, count) - local_before;
    if (local_gain < -climb->clear_loss)
        return climb->value + local_gain;
    return ttmi_posterior_value(posterior);
}

void ttmi_try_move(ttmi_climb *climb, const size_t *pairs, size_t count)
{
    ttmi_posterior *posterior = &climb->posterior;
    double value = value_after(climb, pairs, count);

    /* A change that cannot be measured leaves the pairs in doubt. */
    double change = fabs(climb->value - value);
    for (size_t i = 0; i < count; i++)
        climb->margins[pairs[i]] = isnan(change) ? 0 : fmin(climb->margins[pairs[i]], change);

    if (value > climb->value + MIN_GAIN) {
        climb->value = value;
        climb->improved = true;
        ttmi_posterior_report_best(posterior, value);
    } else {
        ttmi_posterior_flip_all(posterior, pairs, count);
    }
}
