/* Screening with the approximate likelihood: which links are in doubt?
 *
 * The data fix how many infected neighbours a node has far better than who they are. So besides
 * adding or removing a link, a move may swing one end of a link, or rewire a longer path.
 */
#include "inference/screen.h"

#include <math.h>

enum { ALL_PAIRS_UP_TO = 20 /* nodes */, WARY_UP_TO = 100 /* nodes */, MAX_PASSES = 30 };

#define CLEAR_LOSS 3.0 /* in a large network */

/* In a large network, only a pair that the relaxation gave some weight can take a link's place. */
static bool may_enter(const ttmi_screening *s, size_t a, size_t b)
{
    size_t pair = a == b ? 0 : ttmi_pair_number(a, b);
    return a != b && ttmi_is_free(s, pair) && !s->scorer.bits[pair] &&
           (s->wary || s->weights[pair] > 0.01);
}

/* The terms of the nodes that a move touches, and the prior of its pairs. */
static double rough_value(ttmi_screening *s, const size_t *pairs, size_t count)
{
    size_t ends[2 * TTMI_LONGEST_MOVE];
    double sum = 0;
    for (size_t i = 0; i < count; i++) {
        ttmi_pair_ends(pairs[i], ends + 2 * i);
        sum += s->scorer.bits[pairs[i]] * s->scorer.log_odds[pairs[i]];
    }
    for (size_t i = 0, same = 0; i < 2 * count; i++, same = 0) {
        while (ends[same] != ends[i])
            same++;
        sum += same == i ? ttmi_approx_solver.node_value(s->scorer.session, ends[i]) : 0;
    }
    return sum;
}

void ttmi_try_move(ttmi_screening *s, const size_t *pairs, size_t count)
{
    double clear = s->wary ? 2 * TTMI_DOUBT : CLEAR_LOSS;
    double rough = -rough_value(s, pairs, count);
    for (size_t i = 0; i < count; i++)
        ttmi_scorer_flip(&s->scorer, pairs[i]);
    rough += rough_value(s, pairs, count);
    double value = rough < -clear ? s->value + rough : ttmi_scorer_value(&s->scorer);
    double loss = fabs(s->value - value);
    bool gains = value > s->value + 1e-9;
    for (size_t i = 0; i < count; i++) {
        s->losses[pairs[i]] = isnan(loss) ? 0 : fmin(s->losses[pairs[i]], loss);
        if (!gains)
            ttmi_scorer_flip(&s->scorer, pairs[i]);
    }
    s->value = gains ? value : s->value;
    s->improved |= gains;
    if (gains)
        s->scorer.study->result->parts[s->scorer.group].value = value - s->scorer.prior;
}

/* Tries to move end b of the link between a and b. */
static void try_swings(ttmi_screening *s, size_t a, size_t b)
{
    const int32_t *bits = s->scorer.bits;
    size_t link = ttmi_pair_number(a, b);
    for (size_t c = 0; c < s->scorer.nodes && bits[link]; c++) {
        if (!may_enter(s, a, c))
            continue;
        size_t pairs[3] = {link, ttmi_pair_number(a, c)};
        ttmi_try_move(s, pairs, 2);
        /* Then b may gain a link in return, or c lose one. */
        for (size_t d = 0; d < s->scorer.nodes && s->scorer.nodes <= ALL_PAIRS_UP_TO; d++) {
            if (bits[link] && may_enter(s, b, d)) {
                pairs[2] = ttmi_pair_number(b, d);
                ttmi_try_move(s, pairs, 3);
            }
            pairs[2] = d == c ? link : ttmi_pair_number(c, d);
            if (bits[link] && pairs[2] != link && bits[pairs[2]] && ttmi_is_free(s, pairs[2]))
                ttmi_try_move(s, pairs, 3);
        }
    }
}

static void pass(ttmi_screening *s, bool every_pair)
{
    s->improved = false;
    for (size_t k = 0; k < s->scorer.pairs; k++)
        s->losses[k] = INFINITY;
    for (size_t b = 1, k = 0; b < s->scorer.nodes; b++)
        for (size_t a = 0; a < b && ttmi_is_screening(s); a++, k++) {
            if (ttmi_is_free(s, k) && (every_pair || s->scorer.bits[k] || may_enter(s, a, b)))
                ttmi_try_move(s, &k, 1);
            for (int end = 0; end < 2 && ttmi_is_free(s, k); end++)
                try_swings(s, end ? b : a, end ? a : b);
        }
    if (!s->improved)
        ttmi_try_rewirings(s);
}

ttc_status ttmi_screen(ttmi_study *study, size_t group, bool coarse)
{
    size_t first = study->likelihood.data->groups[group].first_pair;
    ttmi_screening s = {.weights = study->weights + first, .losses = study->losses + first};
    if (ttmi_scorer_open(&s.scorer, study, group, TTCME_SOLVER_APPROX)) {
        s.value = ttmi_scorer_value(&s.scorer);
        s.improved = true;
        s.wary = s.scorer.nodes <= (coarse ? WARY_UP_TO : ALL_PAIRS_UP_TO);
        for (int i = 0; i < MAX_PASSES && s.improved; i++)
            pass(&s, false);
        if (study->options->probabilities && !s.wary)
            pass(&s, true); /* they need a loss for every pair */
        ttmi_scorer_keep(&s.scorer);
    }
    return ttmi_scorer_close(&s.scorer);
}
