/* Link probabilities, by a Markov chain over the pairs in doubt.
 *
 * A sweep draws each pair given the others, and averages those conditional probabilities. In
 * between, it proposes trails, which cross the ridges that single draws cannot, and may reach any
 * pair. A pair that is not in doubt, and never changes, gets the probability that its loss implies.
 */
#include "base/error.h"
#include "base/random.h"
#include "inference/trails.h"

#include <math.h>
#include <string.h>

/* Evaluations for each pair: the fewest that will do, and the most that are worth their time. */
enum { FEWEST = 150, MOST = 1500, MAX_SWEEPS = 20000, BURN_IN = 10 };

/* After a draw: the trails that should get past the guide, and the most that may be proposed. */
enum { TRAILS_WANTED = 3, MOST_TRAILS = 30000 };

/* The guide only objects to what it thinks loses more than this. */
#define SLACK 1.0

#define SAMPLING_SECONDS 20.0 /* estimated, over all groups */
#define LONGEST_SECONDS 300.0 /* past which the approximate solver stands in */

typedef struct {
    ttmi_scorer scorer;
    size_t *pairs, count;
    ttmi_trails trails;
    size_t trails_per_draw, trails_passed;
    double *sums; /* for every pair, over the sweeps */
    double value;
    ttci_random random;
} chain;

static void flip(chain *c, size_t pair)
{
    ttmi_scorer_flip(&c->scorer, pair);
    ttmi_trails_flip(&c->trails, pair);
}

static double value_here(chain *c) { return fmax(ttmi_scorer_recall(&c->scorer), -INFINITY); }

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

/* Metropolis-Hastings with delayed acceptance: the guide turns most trails down at no cost, and the
 * second test makes up for its errors, so the chain's distribution does not depend on it. */
static void try_trail(chain *c)
{
    ttmi_trail trail;
    if (!ttmi_propose_trail(&c->trails, &c->random, &trail))
        return;
    double guess = trail.gain + trail.log_ratio;
    double there = fmin(0, guess + SLACK), back = fmin(0, SLACK - guess);
    if (ttci_uniform(&c->random) >= exp(there))
        return;
    c->trails_passed++;
    for (size_t i = 0; i < trail.length; i++)
        flip(c, trail.pairs[i]);
    double other = value_here(c);
    if (ttci_uniform(&c->random) < exp(other - c->value + trail.log_ratio + back - there))
        c->value = other;
    else
        for (size_t i = 0; i < trail.length; i++)
            flip(c, trail.pairs[i]);
}

static bool sweep(chain *c)
{
    for (size_t k = 0; k < c->count; k++) {
        size_t pair = c->pairs[k];
        c->sums[pair] += draw(c, pair);
        for (size_t i = 0; i < c->trails_per_draw; i++)
            try_trail(c);
        if (c->scorer.status || !ttmi_study_continues(c->scorer.study))
            return false;
    }
    for (size_t pair = 0, k = 0; pair < c->scorer.pairs; pair++)
        if (k < c->count && c->pairs[k] == pair)
            k++;
        else
            c->sums[pair] += c->scorer.bits[pair];
    return true;
}

/* The number of trails is tuned here and then stays, since one that followed the chain would bias
 * it. */
static bool burn_in(chain *c)
{
    size_t most = ttci_min(MOST_TRAILS, c->scorer.pairs * c->scorer.nodes / 8 + 1);
    c->trails_per_draw = 1;
    for (int i = 0; i < BURN_IN; i++) {
        c->trails_passed = 0;
        if (!sweep(c))
            return false;
        double factor =
            fmin(TRAILS_WANTED * (double)c->count / ((double)c->trails_passed + 0.1), 10);
        c->trails_per_draw = ttci_min(most, (size_t)ceil(factor * (double)c->trails_per_draw));
    }
    memset(c->sums, 0, c->scorer.pairs * sizeof *c->sums);
    return true;
}

static void run_chain(chain *c, double *probabilities)
{
    double count = (double)c->count, groups = (double)c->scorer.study->likelihood.data->group_count;
    double budget =
        fmin(fmax(SAMPLING_SECONDS / groups / c->scorer.seconds, FEWEST * count), MOST * count);
    c->value = value_here(c);
    if (!burn_in(c))
        return;
    int done = 0;
    for (; done < MAX_SWEEPS && (done < BURN_IN || (double)c->scorer.evaluations < budget); done++)
        if (!sweep(c))
            return;
    double sweeps = done;
    for (size_t pair = 0; pair < c->scorer.pairs; pair++)
        if (c->sums[pair] > 0 && c->sums[pair] < sweeps)
            probabilities[pair] = c->sums[pair] / sweeps;
    for (size_t k = 0; k < c->count; k++)
        probabilities[c->pairs[k]] = c->sums[c->pairs[k]] / sweeps;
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
    c.sums = ttci_take(&c.scorer.pool, c.scorer.pairs, sizeof *c.sums);
    if (open)
        c.scorer.status = c.sums ? ttmi_trails_open(&c.trails, &c.scorer) : ttci_no_memory();
    if (open && c.sums && !c.scorer.status) {
        ttmi_doubtful_pairs(s, group, c.pairs);
        run_chain(&c, probabilities);
    }
    return ttmi_scorer_close(&c.scorer);
}
