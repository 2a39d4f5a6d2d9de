/* Link probabilities, by a Markov chain over the pairs in doubt.
 *
 * A sweep draws each pair given the others, and averages those conditional probabilities. In
 * between, it proposes alternating paths, which cross the ridges that single draws cannot, and may
 * reach any pair. A pair that is not in doubt, and never changes, gets the probability that its
 * margin implies.
 */
#include "sampler/sampler.h"

#include "base/error.h"
#include "base/random.h"
#include "sampler/proposals.h"

#include <math.h>
#include <string.h>

/* Evaluations for each pair: the fewest that will do, and the most that are worth their time. */
enum { FEWEST = 150, MOST = 1500, MAX_SWEEPS = 20000, BURN_IN = 10 };

/* After a draw: the proposals that should get past the surrogate, and the most that may be
 * proposed. */
enum { PROPOSALS_WANTED = 3, MOST_PROPOSALS = 30000 };

/* The surrogate only objects to what it thinks loses more than this. */
#define SLACK 1.0

#define SAMPLING_SECONDS 20.0 /* estimated, over all groups */
#define LONGEST_SECONDS 300.0 /* past which the approximate solver stands in */

typedef struct {
    ttmi_posterior posterior;
    size_t *pairs, count;
    ttmi_proposer proposer;
    size_t proposals_per_draw, proposals_passed;
    double *sums; /* for every pair, over the sweeps */
    double value;
    ttci_random random;
} chain;

static void flip(chain *c, size_t pair)
{
    ttmi_posterior_flip(&c->posterior, pair);
    ttmi_proposer_flip(&c->proposer, pair);
}

static double value_here(chain *c)
{
    return fmax(ttmi_posterior_cached_value(&c->posterior), -INFINITY);
}

/* Returns the probability that the pair is linked, given the others. */
static double draw(chain *c, size_t pair)
{
    flip(c, pair);
    double other = value_here(c), chance = other > -INFINITY ? 1 / (1 + exp(c->value - other)) : 0;
    double linked = c->posterior.bits[pair] ? chance : 1 - chance;
    if (ttci_uniform(&c->random) < chance)
        c->value = other;
    else
        flip(c, pair);
    return linked;
}

/* Metropolis-Hastings with delayed acceptance: the surrogate turns most proposals down at no cost,
 * and the second test makes up for its errors, so the chain's distribution does not depend on it.
 */
static void try_proposal(chain *c)
{
    ttmi_proposal proposal;
    if (!ttmi_propose(&c->proposer, &c->random, &proposal))
        return;
    double guess = proposal.gain + proposal.log_ratio;
    double there = fmin(0, guess + SLACK), back = fmin(0, SLACK - guess);
    if (ttci_uniform(&c->random) >= exp(there))
        return;
    c->proposals_passed++;
    for (size_t i = 0; i < proposal.length; i++)
        flip(c, proposal.pairs[i]);
    double other = value_here(c);
    if (ttci_uniform(&c->random) < exp(other - c->value + proposal.log_ratio + back - there))
        c->value = other;
    else
        for (size_t i = 0; i < proposal.length; i++)
            flip(c, proposal.pairs[i]);
}

static bool sweep(chain *c)
{
    for (size_t k = 0; k < c->count; k++) {
        size_t pair = c->pairs[k];
        c->sums[pair] += draw(c, pair);
        for (size_t i = 0; i < c->proposals_per_draw; i++)
            try_proposal(c);
        if (!ttmi_posterior_continues(&c->posterior))
            return false;
    }
    for (size_t pair = 0, k = 0; pair < c->posterior.pairs; pair++)
        if (k < c->count && c->pairs[k] == pair)
            k++;
        else
            c->sums[pair] += c->posterior.bits[pair];
    return true;
}

/* The number of proposals is tuned here and then stays, since one that followed the chain would
 * bias it. */
static bool burn_in(chain *c)
{
    size_t most = ttci_min(MOST_PROPOSALS, c->posterior.pairs * c->posterior.nodes / 8 + 1);
    c->proposals_per_draw = 1;
    for (int i = 0; i < BURN_IN; i++) {
        c->proposals_passed = 0;
        if (!sweep(c))
            return false;
        double factor =
            fmin(PROPOSALS_WANTED * (double)c->count / ((double)c->proposals_passed + 0.1), 10);
        c->proposals_per_draw =
            ttci_min(most, (size_t)ceil(factor * (double)c->proposals_per_draw));
    }
    memset(c->sums, 0, c->posterior.pairs * sizeof *c->sums);
    return true;
}

static void run_chain(chain *c, double *probabilities)
{
    double count = (double)c->count, groups = (double)c->posterior.likelihood.data->group_count;
    double budget =
        fmin(fmax(SAMPLING_SECONDS / groups / c->posterior.seconds, FEWEST * count), MOST * count);
    c->value = value_here(c);
    if (!burn_in(c))
        return;
    int done = 0;
    for (; done < MAX_SWEEPS && (done < BURN_IN || (double)c->posterior.evaluations < budget);
         done++)
        if (!sweep(c))
            return;
    double sweeps = done;
    for (size_t pair = 0; pair < c->posterior.pairs; pair++)
        if (c->sums[pair] > 0 && c->sums[pair] < sweeps)
            probabilities[pair] = c->sums[pair] / sweeps;
    for (size_t k = 0; k < c->count; k++)
        probabilities[c->pairs[k]] = c->sums[c->pairs[k]] / sweeps;
}

/* Whether the fewest evaluations that will do would take too long with an accurate solver. */
static bool is_too_slow(const chain *c)
{
    double needed = fmin(FEWEST * (double)c->count, exp2((double)c->count));
    return !c->posterior.session && needed * c->posterior.seconds > LONGEST_SECONDS;
}

static ttc_status open_proposer(chain *c, const ttmi_links *links, bool screened)
{
    ttmi_posterior *posterior = &c->posterior;
    if (!screened)
        return ttmi_proposer_open(&c->proposer, posterior, NULL);
    ttmi_posterior approximation;
    ttc_status status =
        ttmi_posterior_open(&approximation, &posterior->likelihood, posterior->group, links,
                            TTCME_SOLVER_APPROX, posterior->progress);
    if (status)
        goto out;
    status = ttmi_proposer_open(&c->proposer, posterior, &approximation);
out:
    ttmi_posterior_close(&approximation);
    return status;
}

static ttc_status sample(chain *c, const ttmi_links *links, bool screened, double *probabilities)
{
    ttci_pool *pool = &c->posterior.pool;
    c->pairs = ttci_take(pool, c->count, sizeof *c->pairs);
    c->sums = ttci_take(pool, links->pairs, sizeof *c->sums);
    if (pool->failed)
        return ttci_no_memory();
    ttmi_doubtful_pairs(links, c->pairs);
    ttc_status status = open_proposer(c, links, screened);
    if (status)
        return status;
    run_chain(c, probabilities);
    return c->posterior.status;
}

ttc_status ttmi_sample_links(const ttmi_likelihood *likelihood, size_t group,
                             const ttmi_links *links, const ttmi_sampler_settings *settings,
                             ttmi_progress *progress, double *probabilities, bool *approximated)
{
    for (size_t pair = 0; pair < links->pairs; pair++) {
        double other_way =
            ttmi_is_free(links->log_odds, pair) ? 1 / (1 + exp(links->margins[pair])) : 0;
        probabilities[pair] = links->bits[pair] ? 1 - other_way : other_way;
    }
    chain c = {.count = ttmi_doubtful_pairs(links, NULL),
               .random = ttci_seeded(settings->seed + group)};
    if (c.count == 0)
        return TTC_OK;

    ttc_status status =
        ttmi_posterior_open(&c.posterior, likelihood, group, links, settings->solver, progress);
    if (status)
        goto out;
    if (settings->screened && likelihood->settings.solver == TTCME_SOLVER_AUTO && is_too_slow(&c)) {
        *approximated = true;
        ttmi_posterior_close(&c.posterior);
        status = ttmi_posterior_open(&c.posterior, likelihood, group, links, TTCME_SOLVER_APPROX,
                                     progress);
        if (status)
            goto out;
    }
    status = sample(&c, links, settings->screened, probabilities);
out:
    ttmi_posterior_close(&c.posterior);
    return status;
}
