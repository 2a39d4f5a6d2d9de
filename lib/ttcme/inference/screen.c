/* Screening with the approximate likelihood: which links are in doubt?
 *
 * The data fix how many infected neighbours a node has far better than who they are. So besides
 * adding or removing a link, a move may swing one end of a link, or exchange the ends of two.
 */
#include "inference/study.h"

#include <math.h>

enum { ALL_PAIRS_UP_TO = 20 /* nodes */, MAX_PASSES = 30 };

typedef struct {
    ttmi_scorer scorer;
    const double *weights;
    double *losses, value;
    bool improved;
} screening;

static bool is_free(const screening *s, size_t pair) { return isfinite(s->scorer.log_odds[pair]); }

/* In a large network, only a pair that the relaxation gave some weight can take a link's place. */
static bool may_enter(const screening *s, size_t a, size_t b)
{
    size_t pair = a == b ? 0 : ttmi_pair_number(a, b);
    return a != b && is_free(s, pair) && !s->scorer.bits[pair] &&
           (s->scorer.nodes <= ALL_PAIRS_UP_TO || s->weights[pair] > 0.01);
}

static bool is_running(screening *s)
{
    return !s->scorer.status && ttmi_study_continues(s->scorer.study);
}

/* Keeps the move if it gains. */
static void try_move(screening *s, const size_t *pairs, size_t count)
{
    for (size_t i = 0; i < count; i++)
        ttmi_scorer_flip(&s->scorer, pairs[i]);
    double value = ttmi_scorer_value(&s->scorer), loss = fabs(s->value - value);
    bool gains = value > s->value + 1e-9;
    for (size_t i = 0; i < count; i++) {
        s->losses[pairs[i]] = isnan(loss) ? 0 : fmin(s->losses[pairs[i]], loss);
        if (!gains)
            ttmi_scorer_flip(&s->scorer, pairs[i]);
    }
    s->value = gains ? value : s->value;
    s->improved |= gains;
}

/* Tries to move end b of the link between a and b. */
static void try_swings(screening *s, size_t a, size_t b)
{
    const int32_t *bits = s->scorer.bits;
    size_t link = ttmi_pair_number(a, b);
    for (size_t c = 0; c < s->scorer.nodes && bits[link]; c++) {
        if (!may_enter(s, a, c))
            continue;
        size_t pairs[4] = {link, ttmi_pair_number(a, c)};
        try_move(s, pairs, 2);
        for (size_t d = a + 1; d < s->scorer.nodes && bits[link] && a < b && a < c; d++) {
            if (d == c || !may_enter(s, b, d))
                continue;
            pairs[2] = ttmi_pair_number(c, d);
            pairs[3] = ttmi_pair_number(b, d);
            if (bits[pairs[2]] && is_free(s, pairs[2]))
                try_move(s, pairs, 4);
        }
    }
}

static void pass(screening *s, bool every_pair)
{
    s->improved = false;
    for (size_t k = 0; k < s->scorer.pairs; k++)
        s->losses[k] = INFINITY;
    for (size_t b = 1, k = 0; b < s->scorer.nodes; b++)
        for (size_t a = 0; a < b && is_running(s); a++, k++) {
            if (is_free(s, k) && (every_pair || s->scorer.bits[k] || may_enter(s, a, b)))
                try_move(s, &k, 1);
            for (int end = 0; end < 2 && is_free(s, k); end++)
                try_swings(s, end ? b : a, end ? a : b);
        }
}

ttc_status ttmi_screen(ttmi_study *study, size_t group)
{
    size_t first = study->likelihood.data->groups[group].first_pair;
    screening s = {.weights = study->weights + first, .losses = study->losses + first};
    if (ttmi_scorer_open(&s.scorer, study, group, TTCME_SOLVER_APPROX)) {
        s.value = ttmi_scorer_value(&s.scorer);
        s.improved = true;
        for (int i = 0; i < MAX_PASSES && s.improved; i++)
            pass(&s, false);
        if (study->options->probabilities && s.scorer.nodes > ALL_PAIRS_UP_TO)
            pass(&s, true); /* they need a loss for every pair */
        ttmi_scorer_keep(&s.scorer);
    }
    return ttmi_scorer_close(&s.scorer);
}
