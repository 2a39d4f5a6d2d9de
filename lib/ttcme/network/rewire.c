/* A depth-first search for alternating paths, pruned by their predicted gain. The table of gains
 * holds each node's own share, so a path's gain is a sum over its nodes. */
#include "network/rewire.h"

#include "base/error.h"
#include "base/parallel.h"

/* A path may get one more link at each end, so it has a node fewer than its move has pairs. */
enum { MAX_PATH_NODES = TTMI_MAX_MOVE_PAIRS - 1 };

/* Limits on the search from one end of one link. Paths and cycles count their tries apart. */
enum {
    MAX_VISITS = 20000,
    LOSING_TRIES = 20, /* the first are made even if they lose, for what they show of the margins */
    MAX_TRIES = 80
};

/* A move that is predicted to lose more is neither tried nor made longer. */
#define HOPELESS_LOSS 8.0

/* A cycle that gains has a start from which no part of it loses. So past its first extension, a
 * path is followed only while it has lost less than this. */
#define SMALL_LOSS 1.0

/* The best way to end a path at a node that has lost a link: there, or by one new link. */
typedef struct {
    double gain;
    size_t partner; /* in the new link; the node itself if there is none */
} path_ending;

typedef struct {
    ttmi_climb *climb;
    const ttmi_node_gains *gains;
    path_ending *endings; /* [entry of gains->network->neighbours that is lost] */
    double *best_swaps;   /* [nodes]: the most that each gains by any swap */

    /* The pair from path[i] to the next is removed for even i, and added for odd i. The last is
     * always removed. */
    size_t path[MAX_PATH_NODES];
    size_t visits, path_tries, cycle_tries;
} rewiring;

/* Finds a node's endings, and its best swap. */
static ttc_status survey_node(void *context, size_t worker, size_t node)
{
    (void)worker;
    const rewiring *rewire = context;
    const ttmi_node_gains *gains = rewire->gains;
    const ttcme_network *network = gains->network;
    double best_swap = -INFINITY;
    for (size_t entry = network->first[node]; entry < network->first[node + 1]; entry++) {
        size_t lost = (size_t)network->neighbours[entry];
        const double *swaps = ttmi_node_swaps(gains, node, entry);
        path_ending best = {.gain = ttmi_node_flips(gains, node)[lost], .partner = node};
        for (size_t partner = 0; partner < network->nodes; partner++) {
            double gain = swaps[partner] + ttmi_node_flips(gains, partner)[node];
            if (gain > best.gain)
                best = (path_ending){.gain = gain, .partner = partner};
            if (swaps[partner] > best_swap)
                best_swap = swaps[partner];
        }
        rewire->endings[entry] = best;
    }
    rewire->best_swaps[node] = best_swap;
    return TTC_OK;
}

/* Tries the path of `length` nodes, with new links from its first node to `before` and from its
 * last to `after`. An end that is given its own node gets no link. */
static void try_path(rewiring *rewire, size_t length, size_t before, size_t after)
{
    const int32_t *bits = rewire->climb->posterior.bits;
    size_t pairs[TTMI_MAX_MOVE_PAIRS];
    size_t count = 0;
    for (size_t i = 0; i <= length; i++) {
        size_t a = i > 0 ? rewire->path[i - 1] : before;
        size_t b = i < length ? rewire->path[i] : after;
        if (a == b)
            continue;
        size_t pair = ttmi_pair_number(a, b);
        bool removes = i % 2 == 1;
        if (ttmi_is_among(pair, pairs, count))
            return;
        if (bits[pair] != removes)
            return; /* a move has changed the pair since the gains were measured */
        pairs[count++] = pair;
    }
    ttmi_try_move(rewire->climb, pairs, count);
}

/* Counts the move among the tries, if its gain is high enough. */
static bool is_worth_trying(double gain, size_t *tries)
{
    double least = *tries < LOSING_TRIES ? -HOPELESS_LOSS : 0;
    if (!(gain > least))
        return false;
    ++*tries;
    return *tries < MAX_TRIES;
}

/* Tries the path of `length` nodes, closed and then open, and goes on to the longer ones. `gain` is
 * the sum over the nodes between its ends. */
/* NOLINTNEXTLINE(misc-no-recursion): it is at most four deep */
static void extend(rewiring *rewire, size_t length, double gain)
{
    const ttmi_node_gains *gains = rewire->gains;
    const ttcme_network *network = gains->network;
    size_t *path = rewire->path;
    size_t first = path[0];
    size_t last = path[length - 1];
    size_t first_entry = ttmi_neighbour_entry(network, first, path[1]);
    size_t last_entry = ttmi_neighbour_entry(network, last, path[length - 2]);
    const double *last_swaps = ttmi_node_swaps(gains, last, last_entry);

    double cycle_gain = gain + last_swaps[first] + ttmi_node_swaps(gains, first, first_entry)[last];
    if (is_worth_trying(cycle_gain, &rewire->cycle_tries))
        try_path(rewire, length, first, first);

    const path_ending *head = &rewire->endings[first_entry];
    const path_ending *tail = &rewire->endings[last_entry];
    if (is_worth_trying(gain + head->gain + tail->gain, &rewire->path_tries))
        try_path(rewire, length, head->partner, tail->partner);

    if (length >= MAX_PATH_NODES)
        return;
    double least = length == 2 ? -HOPELESS_LOSS : -SMALL_LOSS;
    for (size_t next = 0; next < network->nodes && rewire->visits < MAX_VISITS; next++) {
        if (!(gain + last_swaps[next] + rewire->best_swaps[next] > least))
            continue;
        for (size_t entry = network->first[next]; entry < network->first[next + 1]; entry++) {
            double longer = gain + last_swaps[next] + ttmi_node_swaps(gains, next, entry)[last];
            if (longer > least) {
                path[length] = next;
                path[length + 1] = (size_t)network->neighbours[entry];
                rewire->visits++;
                extend(rewire, length + 2, longer);
            }
        }
    }
}

static ttc_status search_paths(rewiring *rewire)
{
    const ttmi_posterior *posterior = &rewire->climb->posterior;
    const ttcme_network *network = rewire->gains->network;
    size_t link_ends = 2 * network->links;
    ttc_status status = ttci_parallel(rewire->gains->threads, network->nodes, survey_node, rewire);
    if (status)
        return status;
    for (size_t end = 0; end < link_ends && ttmi_posterior_continues(posterior); end++) {
        size_t other_end = end ^ 1;
        rewire->path[0] = (size_t)network->pairs[end];
        rewire->path[1] = (size_t)network->pairs[other_end];
        rewire->visits = rewire->path_tries = rewire->cycle_tries = 0;
        extend(rewire, 2, 0);
    }
    return posterior->status;
}

ttc_status ttmi_try_rewirings(ttmi_climb *climb)
{
    ttmi_posterior *posterior = &climb->posterior;
    if (!ttmi_posterior_continues(posterior))
        return posterior->status;
    ttci_pool pool = {0};
    rewiring rewire = {.climb = climb, .gains = &climb->gains};
    rewire.endings = ttci_take(&pool, 2 * climb->gains.network->links, sizeof *rewire.endings);
    rewire.best_swaps = ttci_take(&pool, posterior->nodes, sizeof *rewire.best_swaps);
    ttc_status status = pool.failed ? ttci_no_memory() : search_paths(&rewire);
    ttci_pool_free(&pool);
    return status;
}
