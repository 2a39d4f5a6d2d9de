/* Long moves for screening. Each node inside a path swaps one neighbour for another, so a table of
 * what each swap gains predicts the whole. A cycle keeps every degree, and a path all but two. */
#include "base/error.h"
#include "inference/screen.h"

enum { LONGEST = TTMI_LONGEST_MOVE - 1 /* nodes */, TRIES_PER_LINK = 20, VISITS_PER_LINK = 20000 };

#define HOPELESS 8.0 /* a path that has lost more is not followed */

/* The best way to end a path at a node that has lost a link: so, or by a new link to `partner`. */
typedef struct {
    double gain;
    size_t partner; /* the node itself for none */
} ending;

typedef struct {
    ttmi_screening *screening;
    ttcme_network *network; /* as it was when the tables were made */
    double *additions;      /* [nodes][nodes]: what the first node's term gains by that link */
    double *swaps;   /* [entry of the neighbours][nodes]: the same, in that neighbour's place */
    ending *endings; /* [entry of the neighbours] */

    /* The pair from path[i] to the next is removed for even i, and added for odd. */
    size_t path[LONGEST], visits;
    size_t tries[2]; /* of paths, and of cycles */
} rewiring;

/* For each other node, the node's term with that link added, less `base`. A link's prior is shared
 * between its ends. */
static void measure_additions(const rewiring *r, size_t node, size_t barred, double base,
                              double *gains)
{
    ttmi_scorer *c = &r->screening->scorer;
    for (size_t other = 0; other < c->nodes; other++) {
        size_t pair = ttmi_pair_number(node, other);
        gains[other] = -INFINITY;
        if (other == node || other == barred || c->bits[pair] || !ttmi_is_free(r->screening, pair))
            continue;
        ttmi_scorer_flip(c, pair);
        gains[other] =
            ttmi_approx_solver.node_value(c->session, node) - base + c->log_odds[pair] / 2;
        ttmi_scorer_flip(c, pair);
    }
}

static void measure_node(const rewiring *r, size_t node)
{
    ttmi_scorer *c = &r->screening->scorer;
    double own = ttmi_approx_solver.node_value(c->session, node);
    measure_additions(r, node, node, own, r->additions + node * c->nodes);
    for (size_t j = r->network->first[node]; j < r->network->first[node + 1]; j++) {
        size_t neighbour = (size_t)r->network->neighbours[j],
               link = ttmi_pair_number(node, neighbour);
        double base = own + c->log_odds[link] / 2; /* infinite if the link is known */
        ttmi_scorer_flip(c, link);
        r->endings[j] = (ending){ttmi_approx_solver.node_value(c->session, node) - base, node};
        measure_additions(r, node, neighbour, base, r->swaps + j * c->nodes);
        ttmi_scorer_flip(c, link);
    }
}

static void choose_endings(const rewiring *r, size_t node)
{
    size_t nodes = r->network->nodes;
    for (size_t j = r->network->first[node]; j < r->network->first[node + 1]; j++)
        for (size_t other = 0; other < nodes; other++) {
            double gain = r->swaps[j * nodes + other] + r->additions[other * nodes + node];
            if (gain > r->endings[j].gain)
                r->endings[j] = (ending){gain, other};
        }
}

/* Tries the path with the links that would join its two ends to these nodes. */
static void try_path(rewiring *r, size_t length, size_t before, size_t after)
{
    size_t pairs[TTMI_LONGEST_MOVE], count = 0;
    for (size_t i = 0; i <= length; i++) {
        size_t a = i ? r->path[i - 1] : before, b = i < length ? r->path[i] : after;
        if (a == b)
            continue;
        size_t pair = pairs[count] = ttmi_pair_number(a, b), same = 0;
        while (pairs[same] != pair)
            same++;
        if (same < count++ || r->screening->scorer.bits[pair] != (int32_t)(i % 2))
            return; /* it crosses itself, or an earlier move has changed it */
    }
    ttmi_try_move(r->screening, pairs, count);
}

/* The first few are tried even if they lose, for what they show of the doubt. */
static bool is_worth_trying(double gain, size_t *tries)
{
    return gain > (*tries < TRIES_PER_LINK ? -HOPELESS : 0) && ++*tries < 4 * TRIES_PER_LINK;
}

/* NOLINTNEXTLINE(misc-no-recursion): it is at most four deep */
static void extend(rewiring *r, size_t length, double gain)
{
    const ttcme_network *network = r->network;
    size_t nodes = network->nodes, *path = r->path, last = path[length - 1];
    size_t head = ttmi_neighbour_entry(network, path[0], path[1]);
    size_t tail = ttmi_neighbour_entry(network, last, path[length - 2]);
    const double *swaps = r->swaps + tail * nodes;
    if (is_worth_trying(gain + swaps[path[0]] + r->swaps[head * nodes + last], &r->tries[1]))
        try_path(r, length, path[0], path[0]);
    if (is_worth_trying(gain + r->endings[head].gain + r->endings[tail].gain, &r->tries[0]))
        try_path(r, length, r->endings[head].partner, r->endings[tail].partner);
    for (size_t next = 0; next < nodes && length < LONGEST && r->visits < VISITS_PER_LINK; next++)
        for (size_t j = network->first[next]; j < network->first[next + 1]; j++) {
            double longer = gain + swaps[next] + r->swaps[j * nodes + last];
            /* A cycle that gains has a start from which it never loses. */
            if (!(longer > (length == 2 ? -HOPELESS : -1)))
                continue;
            path[length] = next;
            path[length + 1] = (size_t)network->neighbours[j];
            r->visits++;
            extend(r, length + 2, longer);
        }
}

void ttmi_try_rewirings(ttmi_screening *s)
{
    ttmi_scorer *c = &s->scorer;
    rewiring r = {.screening = s};
    ttci_pool pool = {0};
    if (!ttmi_is_screening(s) || (c->status = ttmi_network_of_bits(c->nodes, c->bits, &r.network)))
        return;
    size_t entries = 2 * r.network->links;
    r.additions = ttci_take(&pool, c->nodes, c->nodes * sizeof *r.additions);
    r.swaps = ttci_take(&pool, entries, c->nodes * sizeof *r.swaps);
    r.endings = ttci_take(&pool, entries, sizeof *r.endings);
    c->status = r.endings ? TTC_OK : ttci_no_memory();
    for (size_t node = 0; node < c->nodes && ttmi_is_screening(s); node++)
        measure_node(&r, node);
    for (size_t node = 0; node < c->nodes && ttmi_is_screening(s); node++)
        choose_endings(&r, node);
    for (size_t i = 0; i < entries && ttmi_is_screening(s); i++) {
        r.path[0] = (size_t)r.network->pairs[i];
        r.path[1] = (size_t)r.network->pairs[i ^ 1];
        r.visits = r.tries[0] = r.tries[1] = 0;
        extend(&r, 2, 0);
    }
    ttcme_network_destroy(r.network);
    ttci_pool_free(&pool);
}
