/* A trail leaves a node by one of its links, chosen evenly, or by a new one, chosen by affinity. */
#include "inference/trails.h"
#include "base/error.h"

#include <math.h>

#define BEST_ODDS 1e5 /* against 1 for the least likely partner; 10,000 nodes fit in 32 bits */

static const struct {
    size_t length;
    bool closed;
} shapes[] = {{1, false}, {2, false}, {2, false}, {3, false}, {4, false},
              {4, true},  {4, true},  {4, true},  {6, true},  {6, true}};

static uint32_t odds_of(const ttmi_trails *t, size_t a, size_t b)
{
    size_t pair = ttmi_pair_number(a, b);
    if (a == b || !isfinite(t->scorer->log_odds[pair]))
        return 0;
    return 1 + (uint32_t)(BEST_ODDS * exp(fmin(t->guide.affinities[pair], 0) / 3));
}

ttc_status ttmi_trails_open(ttmi_trails *t, ttmi_scorer *c)
{
    size_t nodes = c->nodes;
    t->scorer = c;
    t->guide.affinities = ttci_take(&c->pool, c->pairs, sizeof *t->guide.affinities);
    t->guide.parabolas = ttci_take(&c->pool, nodes, sizeof *t->guide.parabolas);
    t->degrees = ttci_take(&c->pool, nodes, sizeof *t->degrees);
    t->neighbours = ttci_take(&c->pool, nodes, nodes * sizeof *t->neighbours);
    t->ladders = ttci_take(&c->pool, nodes, nodes * sizeof *t->ladders);
    if (!t->ladders)
        return ttci_no_memory();
    for (size_t pair = 0; pair < c->pairs; pair++)
        if (c->bits[pair])
            ttmi_trails_flip(t, pair);
    ttc_status status =
        c->study->screened[c->group] ? ttmi_fit_guide(&t->guide, c->study, c->group) : TTC_OK;
    for (size_t a = 0; a < nodes; a++)
        for (size_t b = 0, i = a * nodes; b < nodes; b++, i++)
            t->ladders[i] = (b ? t->ladders[i - 1] : 0) + odds_of(t, a, b);
    return status;
}

void ttmi_trails_flip(ttmi_trails *t, size_t pair)
{
    size_t ends[2];
    ttmi_pair_ends(pair, ends);
    for (int end = 0; end < 2; end++) {
        uint16_t *list = t->neighbours + ends[end] * t->scorer->nodes;
        size_t *degree = &t->degrees[ends[end]], i = 0;
        while (i < *degree && list[i] != ends[1 - end])
            i++;
        if (i < *degree)
            list[i] = list[--*degree];
        else
            list[(*degree)++] = (uint16_t)ends[1 - end];
    }
}

/* The node itself if it has nowhere to go. */
static size_t next_node(const ttmi_trails *t, ttci_random *random, size_t node, bool adding)
{
    size_t nodes = t->scorer->nodes, low = 0;
    const uint32_t *ladder = t->ladders + node * nodes;
    if (!adding)
        return t->degrees[node] ? t->neighbours[node * nodes + ttci_below(random, t->degrees[node])]
                                : node;
    size_t rung = ttci_below(random, ladder[nodes - 1]);
    for (size_t span = nodes; span > 1; span -= span / 2)
        low += ladder[low + span / 2 - 1] <= rung ? span / 2 : 0;
    return ladder[nodes - 1] ? low : node;
}

static double step_chance(const ttmi_trails *t, size_t from, size_t to, bool adding, size_t degree)
{
    const uint32_t *ladder = t->ladders + from * t->scorer->nodes;
    return adding ? (double)(ladder[to] - (to ? ladder[to - 1] : 0)) / ladder[t->scorer->nodes - 1]
                  : 1 / (double)degree;
}

/* The way back is the same path from its other end. A closed trail has no choice of its last step.
 */
static void weigh(const ttmi_trails *t, const size_t *path, bool closed, ttmi_trail *trail)
{
    const int32_t *bits = t->scorer->bits;
    size_t last = trail->length;
    size_t steps[2] = {bits[trail->pairs[0]] ? (size_t)-1 : 1,
                       bits[trail->pairs[last - 1]] ? (size_t)-1 : 1};
    double ratio = 1;
    for (size_t i = 0; i < last; i++) {
        size_t from = path[i], to = path[i + 1];
        size_t later =
            t->degrees[to] + (to == path[0] ? steps[0] : 0) + (to == path[last] ? steps[1] : 0);
        bool adding = !bits[trail->pairs[i]];
        if (!closed || i + 1 < last)
            ratio /= step_chance(t, from, to, adding, t->degrees[from]);
        if (!closed || i > 0)
            ratio *= step_chance(t, to, from, !adding, later);
    }
    trail->log_ratio = log(ratio);
    for (int end = 0; end < 2 && !closed; end++) {
        size_t node = path[end ? last : 0];
        size_t degree = t->degrees[node] + (end && node == path[0] ? steps[0] : 0);
        trail->gain +=
            ttmi_degree_gain(&t->guide.parabolas[node], degree, steps[end] == 1 ? 1 : -1);
    }
}

bool ttmi_propose_trail(const ttmi_trails *t, ttci_random *random, ttmi_trail *trail)
{
    const ttmi_scorer *c = t->scorer;
    size_t shape = ttci_below(random, sizeof shapes / sizeof *shapes), path[TTMI_LONGEST_TRAIL + 1];
    bool closed = shapes[shape].closed, adding = !closed && ttci_bits(random) & 1;
    trail->length = shapes[shape].length;
    trail->gain = 0;
    path[0] = ttci_below(random, c->nodes);
    for (size_t i = 0; i < trail->length; i++, adding = !adding) {
        path[i + 1] =
            closed && i + 1 == trail->length ? path[0] : next_node(t, random, path[i], adding);
        size_t pair = trail->pairs[i] = ttmi_pair_number(path[i], path[i + 1]);
        if (path[i] == path[i + 1] || c->bits[pair] == adding || !isfinite(c->log_odds[pair]))
            return false;
        for (size_t j = 0; j < i; j++)
            if (trail->pairs[j] == pair)
                return false;
        trail->gain += (adding ? 1 : -1) * (t->guide.affinities[pair] + c->log_odds[pair]);
    }
    weigh(t, path, closed, trail);
    return true;
}
