/* The greedy cross of Dolgov and Savostyanov (arXiv:2502.12940): Algorithms 1 and 2. */
#include "cross/greedy.h"

#include <math.h>

enum { MAX_ROOK_STEPS = 8, FRUGAL_SAMPLES = 4, FRUGAL_GAIN = 10 };

/* A fit of f itself uses every entry on its pivots' lines, and should pay for little else. So it
 * draws few samples but keeps them all, and leaves a line only for a far larger residual. Tempered
 * weights are too peaked for that, and get the paper's full search. */
static bool frugal(const ttci_greedy *g) { return g->cross.tau == 0; }

static double relative(const ttci_greedy *g, ttci_weight w)
{
    const ttci_cross *c = &g->cross;
    double largest = c->tau > 0 ? c->ev->result->score : c->ev->largest;
    return ttci_weight_relative(w, ttci_weight_of_score(largest, c->tau), c->tau);
}

static bool worth_taking(const ttci_greedy *g, ttci_weight residual)
{
    double threshold = g->cross.threshold;
    return residual.mantissa != 0 && (threshold == 0 || relative(g, residual) > threshold);
}

/* A random line that holds no pivot. */
static size_t free_line(ttci_greedy *g, const ttci_bond *b, int side)
{
    for (;;) {
        size_t line = ttci_below(&g->cross.ev->random, b->sides[side].count), t = 0;
        while (t < b->rank && b->pivots[t].line[side] != line)
            t++;
        if (t == b->rank)
            return line;
    }
}

static void request_samples(ttci_greedy *g, size_t k)
{
    ttci_bond *b = &g->bonds[k];
    ttci_rook *rook = &g->rooks[k];
    size_t count = ttci_min(b->sides[TTCI_LEFT].count, b->sides[TTCI_RIGHT].count);
    rook->active = false;
    g->cross.capped |= b->rank >= g->cross.max_rank && b->rank < count;
    if (b->rank >= ttci_min(count, g->cross.max_rank))
        return;
    if (frugal(g)) {
        size_t lines = b->sides[TTCI_LEFT].count + b->sides[TTCI_RIGHT].count + b->rank;
        count = lines == rook->lines ? 0 : ttci_min(count - b->rank, FRUGAL_SAMPLES);
        rook->lines = lines;
    }
    count += rook->kept;
    if (!ttci_bond_reserve(b, TTCI_LEFT, 0) ||
        !ttci_reserve(&rook->samples, &rook->sample_capacity, count, sizeof *rook->samples)) {
        ttci_out_of_memory(g->cross.ev);
        return;
    }
    for (size_t i = rook->kept; i < count; i++) {
        for (int s = 0; s < 2; s++)
            rook->samples[i].line[s] = free_line(g, b, s);
        ttci_greedy_request_sample(g, k, &rook->samples[i]);
    }
    rook->sample_count = count;
    rook->kept = frugal(g) ? count : rook->kept;
    rook->active = true;
}

static void choose_sample(ttci_greedy *g, size_t k)
{
    ttci_rook *rook = &g->rooks[k];
    for (size_t i = 0; i < rook->sample_count; i++) {
        ttci_weight residual = ttci_bond_residual_at(&g->bonds[k], &rook->samples[i]);
        if (i > 0 && ttci_weight_relative(residual, rook->residual, g->cross.tau) <= 1)
            continue;
        rook->residual = residual;
        for (int s = 0; s < 2; s++)
            rook->line[s] = rook->samples[i].line[s];
    }
    rook->known[TTCI_LEFT] = rook->known[TTCI_RIGHT] = false;
    rook->active = !frugal(g) || worth_taking(g, rook->residual);
}

/* Moves along one side to the largest residual. Once it is the largest along both, or the steps are
 * spent, takes it as a pivot. */
static void move_rook(ttci_greedy *g, size_t k, int side, bool last)
{
    ttci_bond *b = &g->bonds[k];
    ttci_rook *rook = &g->rooks[k];
    ttci_weights residuals = ttci_bond_residual_along(b, side, rook->line[1 - side]);
    size_t best = ttci_weights_largest(residuals, b->sides[side].count, b->tau);
    ttci_weight largest = ttci_weight_at(residuals, 0, best);
    rook->residual = ttci_weight_at(residuals, 0, rook->line[side]);
    rook->known[side] = true;
    double gain = frugal(g) && rook->known[1 - side] ? FRUGAL_GAIN : 1;
    if (!last && ttci_weight_relative(largest, rook->residual, b->tau) > gain) {
        rook->line[side] = best;
        rook->residual = largest;
        rook->known[1 - side] = false;
    }
    if (!rook->known[1 - side])
        return;
    rook->active = false;
    rook->residual = ttci_weight_at(b->sides[TTCI_LEFT].factors, b->rank, rook->line[TTCI_LEFT]);
    g->cross.residual = fmax(g->cross.residual, relative(g, rook->residual));
    if (worth_taking(g, rook->residual))
        g->cross.grew |= ttci_greedy_add_pivot(g, k, rook->line);
}

/* Algorithm 1: a random first guess, then rook pivoting, adds one pivot to a bond. Bonds first,
 * first + 2, ... below `end` do not affect each other, so they advance together. */
static bool add_pivots(ttci_greedy *g, size_t first, size_t end)
{
    ttci_evaluator *ev = g->cross.ev;
    for (size_t k = first; k < end; k += 2)
        request_samples(g, k);
    if (!ttci_flush(ev))
        return false;
    for (size_t k = first; k < end; k += 2)
        if (g->rooks[k].active)
            choose_sample(g, k);
    for (size_t step = 1; step <= MAX_ROOK_STEPS; step++) {
        /* First along the side that the sweep has just enlarged. */
        int side = (step + g->cross.sweeps) % 2 ? TTCI_LEFT : TTCI_RIGHT;
        for (size_t k = first; k < end; k += 2)
            if (g->rooks[k].active)
                ttci_greedy_request_line(g, k, side, g->rooks[k].line[1 - side]);
        if (!ttci_flush(ev))
            return false;
        for (size_t k = first; k < end && ttci_running(ev); k += 2)
            if (g->rooks[k].active)
                move_rook(g, k, side, step == MAX_ROOK_STEPS);
    }
    return ttci_running(ev);
}

/* Algorithm 2: a sweep over the bonds. For wide batches it takes the even ones together, and then
 * the odd (Dolgov and Savostyanov, arXiv:1903.11554). */
static bool sweep(ttci_cross *c)
{
    size_t bonds = c->ev->dims - 1;
    if (c->ev->options->batch_size > 1)
        return add_pivots((ttci_greedy *)c, 0, bonds) && add_pivots((ttci_greedy *)c, 1, bonds);
    for (size_t i = 0; i < bonds; i++) {
        size_t k = c->sweeps % 2 ? bonds - 1 - i : i;
        if (!add_pivots((ttci_greedy *)c, k, k + 1))
            return false;
    }
    return true;
}

const ttci_core ttci_greedy_core = {
    .size = sizeof(ttci_greedy),
    .start = ttci_greedy_start,
    .sweep = sweep,
    .add_point = ttci_greedy_add_point,
    .export_train = ttci_greedy_export,
    .release = ttci_greedy_release,
};
