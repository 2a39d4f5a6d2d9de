/* Screening with the approximate likelihood: which links are in doubt?
 *
 * The data fix how many infected neighbours a node has far better than who they are. So besides
 * adding or removing a link, a move may swing one end of a link, or follow a cycle that removes and
 * adds links in turn and so keeps every degree.
 */
#include "inference/study.h"

#include "support/error.h"

#include <math.h>

enum {
    ALL_PAIRS_UP_TO = 20 /* nodes */,
    WARY_UP_TO = 100 /* nodes */,
    MAX_PASSES = 30,
    LONGEST_CYCLE = 8 /* pairs */,
    TRIES_PER_LINK = 20,
    VISITS_PER_LINK = 20000
};

#define CLEAR_LOSS 3.0 /* in a large network */
#define CYCLE_LOSS 8.0 /* a path that has lost more is not followed */

typedef struct {
    ttmi_scorer scorer;
    const double *weights;
    double *losses, value;
    bool improved;
    bool wary; /* of the relaxation and the node terms: the network is small, or the data coarse */

    /* For cycles: the network when the pass began, and for each entry of its neighbours and each
     * other node, what the owner's term gains if that node takes the neighbour's place. */
    ttcme_network *network;
    double *gains;
} screening;

static bool is_free(const screening *s, size_t pair) { return isfinite(s->scorer.log_odds[pair]); }

/* In a large network, only a pair that the relaxation gave some weight can take a link's place. */
static bool may_enter(const screening *s, size_t a, size_t b)
{
    size_t pair = a == b ? 0 : ttmi_pair_number(a, b);
    return a != b && is_free(s, pair) && !s->scorer.bits[pair] &&
           (s->wary || s->weights[pair] > 0.01);
}

static bool is_running(screening *s)
{
    return !s->scorer.status && ttmi_study_continues(s->scorer.study);
}

/* The terms of the nodes that a move touches, and the prior of its pairs. */
static double rough_value(screening *s, const size_t *pairs, size_t count)
{
    size_t ends[2 * LONGEST_CYCLE];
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

/* Keeps the move if it gains. One that clearly loses is only judged roughly. */
static void try_move(screening *s, const size_t *pairs, size_t count)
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
static void try_swings(screening *s, size_t a, size_t b)
{
    const int32_t *bits = s->scorer.bits;
    size_t link = ttmi_pair_number(a, b);
    for (size_t c = 0; c < s->scorer.nodes && bits[link]; c++) {
        if (!may_enter(s, a, c))
            continue;
        size_t pairs[3] = {link, ttmi_pair_number(a, c)};
        try_move(s, pairs, 2);
        /* Then b may gain a link in return, or c lose one. */
        for (size_t d = 0; d < s->scorer.nodes && s->scorer.nodes <= ALL_PAIRS_UP_TO; d++) {
            if (bits[link] && may_enter(s, b, d)) {
                pairs[2] = ttmi_pair_number(b, d);
                try_move(s, pairs, 3);
            }
            pairs[2] = d == c ? link : ttmi_pair_number(c, d);
            if (bits[link] && pairs[2] != link && bits[pairs[2]] && is_free(s, pairs[2]))
                try_move(s, pairs, 3);
        }
    }
}

static void measure_replacements(screening *s, size_t node)
{
    ttmi_scorer *c = &s->scorer;
    const ttcme_network *network = s->network;
    double own = ttmi_approx_solver.node_value(c->session, node);
    for (size_t j = network->first[node]; j < network->first[node + 1]; j++) {
        size_t out = ttmi_pair_number(node, (size_t)network->neighbours[j]);
        ttmi_scorer_flip(c, out);
        for (size_t other = 0; other < c->nodes; other++) {
            size_t in = other == node ? out : ttmi_pair_number(node, other);
            s->gains[j * c->nodes + other] = -INFINITY;
            if (in == out || c->bits[in] || !is_free(s, in) || !is_free(s, out))
                continue;
            ttmi_scorer_flip(c, in);
            s->gains[j * c->nodes + other] = ttmi_approx_solver.node_value(c->session, node) - own +
                                             (c->log_odds[in] - c->log_odds[out]) / 2;
            ttmi_scorer_flip(c, in);
        }
        ttmi_scorer_flip(c, out);
    }
}

/* The pair from path[i] to the next is removed for even i, and added for odd. */
static void try_cycle(screening *s, const size_t *path, size_t length)
{
    size_t pairs[LONGEST_CYCLE];
    for (size_t i = 0; i < length; i++) {
        pairs[i] = ttmi_pair_number(path[i], path[(i + 1) % length]);
        for (size_t j = 0; j < i; j++)
            if (pairs[j] == pairs[i])
                return;
        if (s->scorer.bits[pairs[i]] == (int32_t)(i % 2))
            return; /* an earlier move has changed it */
    }
    try_move(s, pairs, length);
}

typedef struct {
    size_t path[LONGEST_CYCLE], tries, visits;
} cycle_search;

/* NOLINTNEXTLINE(misc-no-recursion): it is at most four deep */
static void extend_cycle(screening *s, cycle_search *c, size_t length, double gain)
{
    const ttcme_network *network = s->network;
    size_t nodes = s->scorer.nodes, *path = c->path, last = path[length - 1];
    const double *gains = s->gains + ttmi_neighbour_entry(network, last, path[length - 2]) * nodes;
    double closed = gain + gains[path[0]] +
                    s->gains[ttmi_neighbour_entry(network, path[0], path[1]) * nodes + last];
    if (closed > (c->tries < TRIES_PER_LINK ? -CYCLE_LOSS : 0) && ++c->tries < 4 * TRIES_PER_LINK)
        try_cycle(s, path, length);
    for (size_t next = 0; next < nodes && length < LONGEST_CYCLE && c->visits < VISITS_PER_LINK;
         next++)
        for (size_t j = network->first[next]; j < network->first[next + 1]; j++) {
            double longer = gain + gains[next] + s->gains[j * nodes + last];
            /* A cycle that gains has a start from which it never loses. */
            if (!(longer > (length == 2 ? -CYCLE_LOSS : -1)))
                continue;
            path[length] = next;
            path[length + 1] = (size_t)network->neighbours[j];
            c->visits++;
            extend_cycle(s, c, length + 2, longer);
        }
}

static void try_cycles(screening *s)
{
    ttmi_scorer *c = &s->scorer;
    ttci_pool pool = {0};
    if (!is_running(s) || (c->status = ttmi_network_of_bits(c->nodes, c->bits, &s->network)))
        return;
    s->gains = ttci_take(&pool, 2 * s->network->links, c->nodes * sizeof *s->gains);
    c->status = s->gains ? TTC_OK : ttci_no_memory();
    for (size_t node = 0; node < c->nodes && is_running(s); node++)
        measure_replacements(s, node);
    for (size_t i = 0; i < 2 * s->network->links && is_running(s); i++) {
        cycle_search search = {
            .path = {(size_t)s->network->pairs[i], (size_t)s->network->pairs[i ^ 1]}};
        extend_cycle(s, &search, 2, 0);
    }
    ttcme_network_destroy(s->network);
    ttci_pool_free(&pool);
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
    if (!s->improved)
        try_cycles(s);
}

ttc_status ttmi_screen(ttmi_study *study, size_t group, bool coarse)
{
    size_t first = study->likelihood.data->groups[group].first_pair;
    screening s = {.weights = study->weights + first, .losses = study->losses + first};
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
