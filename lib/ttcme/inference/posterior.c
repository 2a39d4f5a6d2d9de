/* Link probabilities, by a Markov chain over the pairs in doubt.
 *
 * A sweep draws each pair given the others, and averages those conditional probabilities. In
 * between, it proposes to exchange the states of two pairs with an end in common, which crosses the
 * ridges that single draws cannot. A pair that is not in doubt gets the probability that its loss
 * implies.
 */
#include "inference/study.h"
#include "support/error.h"
#include "support/random.h"

#include <math.h>
#include <stdlib.h>

/* Evaluations for each pair: the fewest that will do, and the most that are worth their time. */
enum { FEWEST = 150, MOST = 1500, MAX_SWEEPS = 20000, BURN_IN = 10, MAX_REMEMBERED = 1 << 21 };

#define SAMPLING_SECONDS 20.0 /* estimated, over all groups */
#define LONGEST_SECONDS 300.0 /* past which the approximate solver stands in */

typedef struct {
    ttmi_scorer scorer;
    size_t *pairs, count;
    double *sums, value;
    ttci_random random;
    uint64_t key, evaluations; /* the key is a hash of the pairs that differ from the start */
    ttmi_catalogue known;
    double *values;
    size_t value_capacity;
} chain;

static void flip(chain *c, size_t pair)
{
    ttmi_scorer_flip(&c->scorer, pair);
    c->key ^= ttci_mix(pair + 1);
}

static double value_here(chain *c)
{
    uint32_t number = ttmi_catalogue_find(&c->known, &c->key, sizeof c->key);
    if (number != TTMI_ABSENT)
        return c->values[number];
    double value = fmax(ttmi_scorer_value(&c->scorer), -INFINITY);
    c->evaluations++;
    if (c->known.count == MAX_REMEMBERED)
        return value;
    if (ttci_reserve(&c->values, &c->value_capacity, c->known.count + 1, sizeof value) &&
        ttmi_catalogue_add(&c->known, &c->key, sizeof c->key) != TTMI_ABSENT)
        c->values[c->known.count - 1] = value;
    else
        c->scorer.status = ttci_no_memory();
    return value;
}

/* Returns the probability that the pair is linked, given the others. */
static double draw(chain *c, size_t pair)
{
    flip(c, pair);
    double other = value_here(c), chance = other > -INFINITY ? 1 / (1 + exp(c->value - other)) : 0;
    double linked = c->scorer.bits[pair] ? chance : 1 - chance;
    if (ttci_uniform(&c->random) < chance)
        c->value = other;
    else
        flip(c, pair);
    return linked;
}

/* The choice of partner does not depend on the network, so the proposal is symmetric. */
static void exchange(chain *c, size_t pair)
{
    size_t ends[2], others[2], partner = pair;
    ttmi_pair_ends(pair, ends);
    for (size_t tries = 0; tries < c->scorer.nodes && partner == pair; tries++) {
        size_t candidate = c->pairs[ttci_below(&c->random, c->count)];
        ttmi_pair_ends(candidate, others);
        if (ends[0] == others[0] || ends[0] == others[1] || ends[1] == others[0] ||
            ends[1] == others[1])
            partner = candidate;
    }
    if (c->scorer.bits[pair] == c->scorer.bits[partner])
        return;
    flip(c, pair);
    flip(c, partner);
    double other = value_here(c);
    if (ttci_uniform(&c->random) < exp(other - c->value)) {
        c->value = other;
    } else {
        flip(c, pair);
        flip(c, partner);
    }
}

static void run_chain(chain *c, double *probabilities)
{
    ttmi_study *s = c->scorer.study;
    double count = (double)c->count, groups = (double)s->likelihood.data->group_count;
    double budget =
        fmin(fmax(SAMPLING_SECONDS / groups / c->scorer.seconds, FEWEST * count), MOST * count);
    size_t sweeps = 0;
    c->value = value_here(c);
    for (; sweeps < MAX_SWEEPS && (double)c->evaluations < budget; sweeps++)
        for (size_t k = 0; k < c->count; k++) {
            double linked = draw(c, c->pairs[k]);
            c->sums[k] += sweeps < BURN_IN ? 0 : linked;
            exchange(c, c->pairs[k]);
            if (c->scorer.status || !ttmi_study_continues(s))
                return;
        }
    for (size_t k = 0; k < c->count; k++)
        probabilities[c->pairs[k]] = c->sums[k] / (double)(sweeps - BURN_IN);
}

ttc_status ttmi_sample_links(ttmi_study *s, size_t group)
{
    const ttmi_group *g = &s->likelihood.data->groups[group];
    double *probabilities = s->result->probabilities + g->first_pair;
    for (size_t k = g->first_pair; k < g->first_pair + ttmi_pairs_among(g->nodes); k++) {
        double other = isfinite(s->log_odds[k]) ? 1 / (1 + exp(s->losses[k])) : 0;
        s->result->probabilities[k] = s->bits[k] ? 1 - other : other;
    }
    chain c = {.count = ttmi_doubtful_pairs(s, group, NULL),
               .random = ttci_seeded(s->options->seed + group)};
    if (c.count == 0)
        return TTC_OK;
    bool open = ttmi_scorer_open(&c.scorer, s, group, s->solvers[group]);
    double needed = fmin(FEWEST * (double)c.count, exp2((double)c.count));
    if (open && !c.scorer.session && s->screened[group] &&
        needed * c.scorer.seconds > LONGEST_SECONDS &&
        s->likelihood.settings.solver == TTCME_SOLVER_AUTO) {
        ttmi_scorer_close(&c.scorer);
        open = ttmi_scorer_open(&c.scorer, s, group, TTCME_SOLVER_APPROX);
        s->sampled_approximately = true;
    }
    c.pairs = ttci_take(&c.scorer.pool, c.count, sizeof *c.pairs);
    c.sums = ttci_take(&c.scorer.pool, c.count, sizeof *c.sums);
    if (open && c.sums) {
        ttmi_doubtful_pairs(s, group, c.pairs);
        run_chain(&c, probabilities);
    } else if (open) {
        c.scorer.status = ttci_no_memory();
    }
    ttmi_catalogue_free(&c.known);
    free(c.values);
    return ttmi_scorer_close(&c.scorer);
}
