/* Trying one move. The approximate solver looks first at the node terms that it changes, which are
 * cheap. */
#include "network/climb.h"

/* A smaller gain may be rounding error. */
#define MIN_GAIN 1e-9

/* A move, with the two ends of each of its pairs. */
typedef struct {
    const size_t *pairs;
    size_t count;
    size_t ends[2 * TTMI_MAX_MOVE_PAIRS];
} move;

/* The prior of a move's pairs, and the terms of the nodes that it touches. */
static double local_value(ttmi_posterior *posterior, const move *tried)
{
    double sum = 0;
    for (size_t i = 0; i < tried->count; i++)
        sum += posterior->bits[tried->pairs[i]] * posterior->log_odds[tried->pairs[i]];
    for (size_t i = 0; i < 2 * tried->count; i++)
        if (!ttmi_is_among(tried->ends[i], tried->ends, i))
            sum += ttmi_posterior_node_term(posterior, tried->ends[i]);
    return sum;
}

/* What the table says that a move gains at one node; NaN if it does not say. */
static double tabled_gain(const ttmi_climb *climb, const move *tried, size_t node)
{
    const ttmi_node_gains *gains = &climb->gains;
    if (!gains->current[node])
        return NAN;
    size_t dropped = node;
    size_t added = node;
    for (size_t i = 0; i < 2 * tried->count; i++) {
        if (tried->ends[i] != node)
            continue;
        size_t *other = climb->posterior.bits[tried->pairs[i / 2]] ? &dropped : &added;
        if (*other != node)
            return NAN;
        *other = tried->ends[i ^ 1];
    }
    if (dropped == node || added == node)
        return ttmi_node_flips(gains, node)[added == node ? dropped : added];
    return ttmi_node_swaps(gains, node, ttmi_neighbour_entry(gains->network, node, dropped))[added];
}

/* What a move gains in its local value. */
static double local_gain(ttmi_climb *climb, const move *tried)
{
    double gain = 0;
    for (size_t i = 0; i < 2 * tried->count; i++)
        if (!ttmi_is_among(tried->ends[i], tried->ends, i))
            gain += tabled_gain(climb, tried, tried->ends[i]);
    if (!isnan(gain))
        return gain;
    ttmi_posterior *posterior = &climb->posterior;
    double before = local_value(posterior, tried);
    ttmi_posterior_flip_all(posterior, tried->pairs, tried->count);
    double after = local_value(posterior, tried);
    ttmi_posterior_flip_all(posterior, tried->pairs, tried->count);
    return after - before;
}

/* A change that cannot be measured leaves the pairs in doubt. */
static void lower_margins(const ttmi_climb *climb, const move *tried, double value)
{
    double change = fabs(climb->value - value);
    for (size_t i = 0; i < tried->count; i++) {
        double *margin = &climb->margins[tried->pairs[i]];
        *margin = isnan(change) ? 0 : fmin(*margin, change);
    }
}

void ttmi_try_move(ttmi_climb *climb, const size_t *pairs, size_t count)
{
    ttmi_posterior *posterior = &climb->posterior;
    move tried = {.pairs = pairs, .count = count};
    for (size_t i = 0; i < count; i++)
        ttmi_pair_ends(pairs[i], tried.ends + 2 * i);
    double estimate = posterior->session ? local_gain(climb, &tried) : 0;
    if (estimate < -climb->clear_loss) {
        lower_margins(climb, &tried, climb->value + estimate);
        return;
    }

    ttmi_posterior_flip_all(posterior, pairs, count);
    double value = posterior->session ? ttmi_posterior_value(posterior)
                                      : ttmi_posterior_cached_value(posterior);
    lower_margins(climb, &tried, value);
    if (value > climb->value + MIN_GAIN) {
        climb->value = value;
        climb->improved = true;
        for (size_t i = 0; posterior->session && i < 2 * count; i++)
            climb->gains.current[tried.ends[i]] = false;
        ttmi_posterior_report_best(posterior, value);
    } else {
        ttmi_posterior_flip_all(posterior, pairs, count);
    }
}
