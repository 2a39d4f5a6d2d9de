/* Every flip and every swap is evaluated. Their gains predict those of the alternating paths and
 * cycles of three or four pairs, and the most promising of those are evaluated too.
 *
 * The table holds gains of the whole network. So a path's predicted gain is the sum of those of its
 * flips, and of an interaction at each node where two of them meet.
 */
#include "network/local_search.h"

#include "posterior/gains.h"

enum { MIN_PATH_PAIRS = 3, MAX_PATH_PAIRS = 4, MAX_CANDIDATES = 64 };

typedef struct {
    size_t pairs[MAX_PATH_PAIRS];
    size_t length;
    double predicted_gain;
} candidate;

typedef struct {
    ttmi_posterior *posterior;
    const ttmi_objective *objective;
    double value;     /* of the network at the centre */
    double best_gain; /* of the moves evaluated */
    ttmi_gain_table gains;
    size_t path[MAX_PATH_PAIRS + 1];      /* the nodes of the path that is being extended */
    candidate candidates[MAX_CANDIDATES]; /* the best first */
    size_t candidate_count;
} neighbourhood;

/* Returns the gain of flipping the pairs, or NaN once no more may be evaluated. */
static double evaluate_move(neighbourhood *search, const size_t *pairs, size_t count)
{
    const ttmi_objective *objective = search->objective;
    if (!objective->continues(objective->user))
        return NAN;
    ttmi_posterior_flip_all(search->posterior, pairs, count);
    double gain = objective->evaluate(objective->user) - search->value;
    ttmi_posterior_flip_all(search->posterior, pairs, count);
    search->best_gain = fmax(search->best_gain, gain);
    return gain;
}

static double evaluate_swap(void *search, ttmi_swap swap)
{
    size_t pairs[2];
    size_t count = ttmi_swap_pairs(swap, pairs);
    return evaluate_move(search, pairs, count);
}

/* What a swap gains beyond its two flips. The node is linked to just one of a and b. */
static double interaction(const neighbourhood *search, size_t a, size_t node, size_t b)
{
    const ttmi_gain_table *gains = &search->gains;
    bool drops_a = ttmi_is_linked(search->posterior, node, a);
    size_t dropped = drops_a ? a : b;
    size_t added = drops_a ? b : a;
    size_t entry = ttmi_neighbour_entry(gains->network, node, dropped);
    return ttmi_swap_gains(gains, entry)[added] - ttmi_flip_gain(gains, node, dropped) -
           ttmi_flip_gain(gains, node, added);
}

/* Puts the first `length` pairs of the path among the candidates, if they are good enough. */
static void offer_path(neighbourhood *search, size_t length, double gain)
{
    candidate *candidates = search->candidates;
    bool full = search->candidate_count == MAX_CANDIDATES;
    double to_beat = full ? candidates[MAX_CANDIDATES - 1].predicted_gain : -INFINITY;
    if (!(gain > to_beat))
        return;
    if (!full)
        search->candidate_count++;
    size_t place = search->candidate_count - 1;
    for (; place > 0 && candidates[place - 1].predicted_gain < gain; place--)
        candidates[place] = candidates[place - 1];
    candidates[place] = (candidate){.length = length, .predicted_gain = gain};
    for (size_t i = 0; i < length; i++)
        candidates[place].pairs[i] = ttmi_pair_number(search->path[i], search->path[i + 1]);
}

/* Whether the path of `length` pairs can go on to `next`. It must remove and add links in turn, and
 * may come back to a node only to close a cycle of the greatest length. */
static bool may_extend(const neighbourhood *search, size_t length, size_t next)
{
    const size_t *path = search->path;
    const int32_t *bits = search->posterior->bits;
    size_t last = path[length];
    if (next == last)
        return false;
    if (length == 0)
        return true;
    if (bits[ttmi_pair_number(last, next)] == bits[ttmi_pair_number(path[length - 1], last)])
        return false;
    for (size_t i = 1; i < length; i++)
        if (path[i] == next)
            return false;
    return next != path[0] || length + 1 == MAX_PATH_PAIRS;
}

/* Offers every path that continues the one of `length` pairs, whose predicted gain is `gain`. Each
 * is met from both its ends, and a cycle from all its nodes, but is offered only from the lowest.
 */
/* NOLINTNEXTLINE(misc-no-recursion): it is at most four deep */
static void extend(neighbourhood *search, size_t length, double gain)
{
    size_t *path = search->path;
    size_t last = path[length];
    for (size_t next = 0; next < search->posterior->nodes; next++) {
        if (!may_extend(search, length, next))
            continue;
        path[length + 1] = next;
        double longer = gain + ttmi_flip_gain(&search->gains, last, next);
        if (length > 0)
            longer += interaction(search, path[length - 1], last, next);

        bool closes = next == path[0];
        if (closes && next < path[1] && next < path[2] && path[1] < last)
            offer_path(search, length + 1, longer + interaction(search, last, next, path[1]));
        if (length + 1 >= MIN_PATH_PAIRS && next > path[0])
            offer_path(search, length + 1, longer);
        if (length + 1 < MAX_PATH_PAIRS && !isnan(longer))
            extend(search, length + 1, longer);
    }
}

static bool has_gained(const neighbourhood *search)
{
    return search->best_gain > TTMI_SIGNIFICANT_GAIN;
}

static void explore(neighbourhood *search)
{
    const ttmi_objective *objective = search->objective;
    size_t nodes = search->posterior->nodes;
    for (size_t node = 0; node < nodes; node++)
        ttmi_measure_flips(&search->gains, node);
    for (size_t node = 0; node < nodes && !has_gained(search); node++)
        ttmi_measure_swaps(&search->gains, node);
    if (has_gained(search))
        return;
    for (size_t node = 0; node < nodes && objective->continues(objective->user); node++) {
        search->path[0] = node;
        extend(search, 0, 0);
    }
    for (size_t i = 0; i < search->candidate_count; i++)
        evaluate_move(search, search->candidates[i].pairs, search->candidates[i].length);
}

ttc_status ttmi_search_neighbourhood(ttmi_posterior *posterior, const ttmi_objective *objective)
{
    neighbourhood search = {.posterior = posterior, .objective = objective};
    search.value = objective->evaluate(objective->user);
    if (posterior->status)
        return posterior->status;

    const ttmi_gain_measure measure = {.gain = evaluate_swap, .user = &search, .symmetric = true};
    ttc_status status = ttmi_gain_table_open(&search.gains, posterior, measure);
    if (status)
        goto out;
    explore(&search);
    status = posterior->status;
out:
    ttmi_gain_table_close(&search.gains);
    return status;
}
