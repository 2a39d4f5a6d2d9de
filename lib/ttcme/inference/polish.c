/* Every pair is flipped, and every end of a link swung to every other node. Pairs interact mostly
 * through a node that they share, so those values predict the longer trails that remove and add
 * links in turn. The most promising of them are tried. */
#include "inference/polish.h"
#include "base/error.h"

#include <math.h>

enum { LONGEST = 4 /* pairs */, KEPT = 64 /* trails */ };

typedef struct {
    size_t pairs[LONGEST], length;
    double gain;
} trail;

typedef struct {
    ttmi_scorer *scorer;
    const ttmi_referee *referee;
    ttcme_network *network;
    double value, best_gain;
    double *gains;        /* [pairs]: of a flip; NaN if it is not allowed */
    double *interactions; /* [entry of the neighbours][nodes]: what a swing gains, less its flips */
    trail kept[KEPT];     /* best first */
    size_t kept_count;
} polishing;

static double gain_of(polishing *p, const size_t *pairs, size_t length)
{
    for (size_t i = 0; i < length; i++)
        if (!isfinite(p->scorer->log_odds[pairs[i]]))
            return NAN;
    if (!p->referee->is_running(p->referee->user))
        return NAN;
    for (size_t i = 0; i < length; i++)
        ttmi_scorer_flip(p->scorer, pairs[i]);
    double gain = p->referee->judge(p->referee->user) - p->value;
    for (size_t i = 0; i < length; i++)
        ttmi_scorer_flip(p->scorer, pairs[i]);
    p->best_gain = fmax(p->best_gain, gain);
    return gain;
}

static void try_swings(polishing *p, size_t node)
{
    const ttcme_network *network = p->network;
    for (size_t j = network->first[node]; j < network->first[node + 1]; j++)
        for (size_t other = 0; other < network->nodes; other++) {
            const size_t pairs[2] = {ttmi_pair_number(node, (size_t)network->neighbours[j]),
                                     ttmi_pair_number(node, other)};
            if (other != node && !p->scorer->bits[pairs[1]])
                p->interactions[j * network->nodes + other] =
                    gain_of(p, pairs, 2) - p->gains[pairs[0]] - p->gains[pairs[1]];
        }
}

/* At a node that is linked to just one of a and b. */
static double interaction(const polishing *p, size_t a, size_t node, size_t b)
{
    bool leaves_a = p->scorer->bits[ttmi_pair_number(node, a)];
    size_t entry = ttmi_neighbour_entry(p->network, node, leaves_a ? a : b);
    return p->interactions[entry * p->network->nodes + (leaves_a ? b : a)];
}

static void keep(polishing *p, const size_t *path, size_t length, double gain)
{
    if (!(gain > (p->kept_count == KEPT ? p->kept[KEPT - 1].gain : -INFINITY)))
        return;
    size_t place = p->kept_count == KEPT ? KEPT - 1 : p->kept_count++;
    for (; place > 0 && p->kept[place - 1].gain < gain; place--)
        p->kept[place] = p->kept[place - 1];
    p->kept[place] = (trail){.length = length, .gain = gain};
    for (size_t i = 0; i < length; i++)
        p->kept[place].pairs[i] = ttmi_pair_number(path[i], path[i + 1]);
}

/* A trail is met from both its ends, or a closed one from all its nodes, and is kept from one. */
/* NOLINTNEXTLINE(misc-no-recursion): it is at most four deep */
static void extend(polishing *p, size_t *path, size_t length, double gain)
{
    const int32_t *bits = p->scorer->bits;
    size_t last = path[length], before = length ? path[length - 1] : last;
    for (size_t next = 0; next < p->network->nodes; next++) {
        size_t pair = ttmi_pair_number(last, next), same = 0;
        path[length + 1] = next;
        while (path[same] != next)
            same++;
        bool closes = same == 0 && length + 1 == LONGEST;
        if ((same <= length && !closes) ||
            (length && bits[pair] == bits[ttmi_pair_number(before, last)]))
            continue;
        double longer = gain + p->gains[pair] + (length ? interaction(p, before, last, next) : 0);
        if (closes && next < path[2] && next < path[1] && path[1] < last)
            keep(p, path, LONGEST, longer + interaction(p, last, next, path[1]));
        if (length >= 2 && next > path[0])
            keep(p, path, length + 1, longer);
        if (length + 1 < LONGEST && !isnan(longer))
            extend(p, path, length + 1, longer);
    }
}

static void look_round(polishing *p)
{
    for (size_t k = 0; k < p->scorer->pairs; k++)
        p->gains[k] = gain_of(p, &k, 1);
    for (size_t node = 0; node < p->network->nodes && p->best_gain <= TTMI_GAIN; node++)
        try_swings(p, node);
    for (size_t node = 0; node < p->network->nodes && p->best_gain <= TTMI_GAIN &&
                          p->referee->is_running(p->referee->user);
         node++)
        extend(p, (size_t[LONGEST + 1]){node}, 0, 0);
    for (size_t i = 0; i < p->kept_count; i++)
        gain_of(p, p->kept[i].pairs, p->kept[i].length);
}

void ttmi_polish(ttmi_scorer *c, const ttmi_referee *referee)
{
    polishing p = {.scorer = c, .referee = referee, .value = referee->judge(referee->user)};
    if (c->status || (c->status = ttmi_network_of_bits(c->nodes, c->bits, &p.network)))
        return;
    ttci_pool pool = {0};
    p.gains = ttci_take(&pool, c->pairs, sizeof *p.gains);
    p.interactions = ttci_take(&pool, 2 * p.network->links, c->nodes * sizeof *p.interactions);
    if (p.interactions)
        look_round(&p);
    else
        c->status = ttci_no_memory();
    ttci_pool_free(&pool);
    ttcme_network_destroy(p.network);
}
