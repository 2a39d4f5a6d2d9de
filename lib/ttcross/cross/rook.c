/* The search for one bond's next pivot. */
#include "cross/rook.h"

#include <math.h>
#include <stdlib.h>

/* An interpolant of f itself uses every entry on the lines of its pivots, and should pay for few
 * others. So its search is lazy: it draws a few samples and keeps them all, and it leaves a line
 * only for a far larger residual. Tempered weights are too peaked for that, and get the paper's
 * full search. */
enum {
    LAZY_SAMPLES = 4, /* new samples in one search */
    LAZY_GAIN = 10    /* the factor by which a move must raise the residual */
};

static bool is_lazy(const ttci_rook *rook) { return rook->cross->tau == 0; }

static ttci_bond *bond_of(const ttci_rook *rook) { return &rook->sets->bonds[rook->k]; }

/* The rook's residual, as a share of the largest weight seen in the run. */
static double relative_residual(const ttci_rook *rook)
{
    const ttci_evaluator *ev = rook->cross->ev;
    double tau = rook->cross->tau;
    ttci_weight largest = ttci_weight_of_score(tau > 0 ? ev->result->score : ev->largest, tau);
    return ttci_weight_relative(rook->residual, largest, tau);
}

static bool above_threshold(const ttci_rook *rook)
{
    if (rook->residual.mantissa == 0)
        return false;
    /* With no threshold, even a residual whose share underflows to 0 counts. */
    double threshold = rook->cross->threshold;
    return threshold == 0 || relative_residual(rook) > threshold;
}

static bool reserve_samples(ttci_rook *rook, size_t count)
{
    return ttci_reserve(&rook->samples, &rook->sample_capacity, count, sizeof *rook->samples);
}

void ttci_rook_free(ttci_rook *rook) { free(rook->samples); }

ttci_sample *ttci_rook_keep_samples(ttci_rook *rook, size_t count)
{
    if (!reserve_samples(rook, rook->kept_count + count))
        return NULL;
    ttci_sample *added = rook->samples + rook->kept_count;
    rook->kept_count += count;
    return added;
}

/* A random line that holds no pivot. There must be one. */
static size_t random_free_line(const ttci_bond *bond, ttci_side side, ttci_random *random)
{
    for (;;) {
        size_t line = ttci_below(random, bond->sides[side].count);
        if (!ttci_bond_pivot_on(bond, side, line))
            return line;
    }
}

/* The number of samples to draw. The paper takes min(rows, columns), which is `full_rank`. */
static size_t count_new_samples(ttci_rook *rook, size_t full_rank)
{
    if (!is_lazy(rook))
        return full_rank;
    const ttci_bond *bond = bond_of(rook);
    size_t size = bond->sides[TTCI_LEFT].count + bond->sides[TTCI_RIGHT].count + bond->rank;
    if (size == rook->sampled_size)
        return 0; /* the bond has not changed, so the kept samples will do */
    rook->sampled_size = size;
    return ttci_min(full_rank - bond->rank, LAZY_SAMPLES);
}

void ttci_rook_request_samples(ttci_rook *rook)
{
    ttci_cross *cross = rook->cross;
    ttci_bond *bond = bond_of(rook);
    size_t full_rank = ttci_min(bond->sides[TTCI_LEFT].count, bond->sides[TTCI_RIGHT].count);
    rook->searching = false;
    if (bond->rank >= full_rank)
        return;
    if (bond->rank >= cross->max_rank) {
        cross->capped = true;
        return;
    }
    size_t count = rook->kept_count + count_new_samples(rook, full_rank);
    if (!ttci_bond_reserve(bond, TTCI_LEFT, 0) || !reserve_samples(rook, count)) {
        ttci_out_of_memory(cross->ev);
        return;
    }
    for (size_t i = rook->kept_count; i < count; i++) {
        ttci_sample *sample = &rook->samples[i];
        sample->line[TTCI_LEFT] = random_free_line(bond, TTCI_LEFT, &cross->ev->random);
        sample->line[TTCI_RIGHT] = random_free_line(bond, TTCI_RIGHT, &cross->ev->random);
        ttci_greedy_sets_request_sample(rook->sets, rook->k, sample);
    }
    rook->sample_count = count;
    if (is_lazy(rook))
        rook->kept_count = count;
    rook->searching = true;
}

void ttci_rook_place(ttci_rook *rook)
{
    if (!rook->searching)
        return;
    for (size_t i = 0; i < rook->sample_count; i++) {
        const ttci_sample *sample = &rook->samples[i];
        ttci_weight residual = ttci_bond_residual_at(bond_of(rook), sample);
        if (i > 0 && ttci_weight_relative(residual, rook->residual, rook->cross->tau) <= 1)
            continue;
        rook->residual = residual;
        rook->line[TTCI_LEFT] = sample->line[TTCI_LEFT];
        rook->line[TTCI_RIGHT] = sample->line[TTCI_RIGHT];
    }
    rook->scanned[TTCI_LEFT] = false;
    rook->scanned[TTCI_RIGHT] = false;
    if (is_lazy(rook) && !above_threshold(rook))
        rook->searching = false;
}

void ttci_rook_request_moves(ttci_rook *rook, ttci_side side)
{
    if (rook->searching)
        ttci_greedy_sets_request_along(rook->sets, rook->k, side, rook->line[ttci_opposite(side)]);
}

/* The output of Algorithm 1: the error at the rook's entry, and the sets expanded by it. */
static void end_search(ttci_rook *rook)
{
    ttci_cross *cross = rook->cross;
    const ttci_bond *bond = bond_of(rook);
    rook->searching = false;

    /* The two scans may round the residual differently, and eliminations divide by the left one. */
    rook->residual =
        ttci_weight_at(bond->sides[TTCI_LEFT].factors, bond->rank, rook->line[TTCI_LEFT]);
    cross->residual = fmax(cross->residual, relative_residual(rook));
    if (!above_threshold(rook))
        return;
    if (ttci_greedy_sets_add_pivot(rook->sets, rook->k, rook->line))
        cross->grew = true;
}

void ttci_rook_move(ttci_rook *rook, ttci_side side, bool last)
{
    if (!rook->searching)
        return;
    ttci_bond *bond = bond_of(rook);
    ttci_side opposite = ttci_opposite(side);
    ttci_weights residuals = ttci_bond_residual_along(bond, side, rook->line[opposite]);
    rook->residual = ttci_weight_at(residuals, 0, rook->line[side]);
    rook->scanned[side] = true;

    /* A move wastes the scan of the opposite side, if there has been one. */
    double gain_needed = is_lazy(rook) && rook->scanned[opposite] ? LAZY_GAIN : 1;
    size_t best = ttci_weights_largest(residuals, bond->sides[side].count, bond->tau);
    ttci_weight largest = ttci_weight_at(residuals, 0, best);
    if (!last && ttci_weight_relative(largest, rook->residual, bond->tau) > gain_needed) {
        rook->line[side] = best;
        rook->residual = largest;
        rook->scanned[opposite] = false;
    }
    if (rook->scanned[opposite]) /* the rook condition holds, or the steps are spent */
        end_search(rook);
}
