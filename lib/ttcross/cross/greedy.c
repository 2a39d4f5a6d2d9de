/* The greedy cross of Dolgov and Savostyanov (arXiv:2502.12940): Algorithms 1 and 2 of that paper.
 * Algorithm 3, which repeats the sweep, is in search/restarts.c. */
#include "cross/cross.h"
#include "cross/greedy_sets.h"
#include "cross/greedy_train.h"
#include "cross/rook.h"

enum { MAX_ROOK_STEPS = 8 };

typedef struct {
    ttci_cross cross;
    ttci_greedy_sets sets;
    size_t bond_count;    /* dims - 1, once the cross has started */
    ttci_rook *rooks;     /* [bond_count] */
    ttci_sample *entries; /* [bond_count], scratch */
    ttci_pool pool;
} greedy_cross;

/* Algorithm 1: one step of matrix cross interpolation, which adds at most one pivot to a bond.
 * Bonds that are not neighbours do not affect each other, so it takes the bonds first, first + 2,
 * ... below `end` together, and their requests share batches. */
static bool add_pivots(greedy_cross *greedy, size_t first, size_t end)
{
    ttci_evaluator *ev = greedy->cross.ev;
    ttci_rook *rooks = greedy->rooks;

    /* Line 1: of some random samples, choose the one with the largest error. */
    for (size_t k = first; k < end; k += 2)
        ttci_rook_request_samples(&rooks[k]);
    if (!ttci_flush(ev))
        return false;
    for (size_t k = first; k < end; k += 2)
        ttci_rook_place(&rooks[k]);

    /* Lines 2 to 5: choose a better row and a better column in turn, until the rook condition
     * holds. The side that the sweep has just enlarged goes first. */
    ttci_side side = ttci_cross_left_to_right(&greedy->cross) ? TTCI_LEFT : TTCI_RIGHT;
    for (size_t step = 1; step <= MAX_ROOK_STEPS; step++) {
        for (size_t k = first; k < end; k += 2)
            ttci_rook_request_moves(&rooks[k], side);
        if (!ttci_flush(ev))
            return false;
        for (size_t k = first; k < end && ttci_running(ev); k += 2)
            ttci_rook_move(&rooks[k], side, step == MAX_ROOK_STEPS);
        side = ttci_opposite(side);
    }
    return ttci_running(ev);
}

/* Algorithm 2: a sweep, which applies Algorithm 1 to each bond in turn. To fill batches, it takes
 * all the even bonds and then all the odd ones (Dolgov and Savostyanov, arXiv:1903.11554). */
static bool sweep(ttci_cross *cross)
{
    greedy_cross *greedy = (greedy_cross *)cross;
    size_t bonds = greedy->bond_count;
    if (cross->ev->options->batch_size > 1)
        return add_pivots(greedy, 0, bonds) && add_pivots(greedy, 1, bonds);

    for (size_t step = 0; step < bonds; step++) {
        size_t k = ttci_cross_left_to_right(cross) ? step : bonds - 1 - step;
        if (!add_pivots(greedy, k, k + 1))
            return false;
    }
    return true;
}

static bool start(ttci_cross *cross, const int32_t *point)
{
    greedy_cross *greedy = (greedy_cross *)cross;
    size_t bonds = cross->ev->dims - 1;
    greedy->rooks = ttci_take(&greedy->pool, bonds, sizeof *greedy->rooks);
    greedy->entries = ttci_take(&greedy->pool, bonds, sizeof *greedy->entries);
    if (greedy->pool.failed)
        return ttci_out_of_memory(cross->ev);
    greedy->bond_count = bonds;
    for (size_t k = 0; k < bonds; k++)
        greedy->rooks[k] = (ttci_rook){.cross = cross, .sets = &greedy->sets, .k = k};
    return ttci_greedy_sets_start(&greedy->sets, cross->ev, cross->tau, point);
}

/* The train can be wrong at a point x whose own entry is right at every bond. For its error at x is
 * a linear combination, over the bonds k, of their residuals at the entries (I_{<=k-1} x_k;
 * x_{>k}). So one of those must show the error, and they all become samples. Bond k - 1 has the
 * same points on its column through x, so most are in the cache. */
static bool sample_error_terms(greedy_cross *greedy, const int32_t *point)
{
    ttci_evaluator *ev = greedy->cross.ev;
    for (size_t k = 1; k < greedy->bond_count; k++) {
        const ttci_bond *before = &greedy->sets.bonds[k - 1];
        ttci_sample *samples = ttci_rook_keep_samples(&greedy->rooks[k], before->rank);
        if (!samples)
            return ttci_out_of_memory(ev);
        for (size_t t = 0; t < before->rank; t++) {
            samples[t].line[TTCI_LEFT] =
                before->pivots[t].first_child[TTCI_LEFT] + (size_t)point[k];
            samples[t].line[TTCI_RIGHT] = greedy->entries[k].line[TTCI_RIGHT];
            ttci_greedy_sets_request_sample(&greedy->sets, k, &samples[t]);
        }
        if (!ttci_flush(ev))
            return false;
    }
    return true;
}

/* The point becomes a sample at every bond, and a pivot only where its residual is large. At the
 * other bonds it would make the matrix of pivots singular. */
static bool add_point(ttci_cross *cross, const int32_t *point)
{
    greedy_cross *greedy = (greedy_cross *)cross;
    if (!ttci_greedy_sets_add_entry(&greedy->sets, point, greedy->entries))
        return false;
    for (size_t k = 0; k < greedy->bond_count; k++) {
        ttci_sample *sample = ttci_rook_keep_samples(&greedy->rooks[k], 1);
        if (!sample)
            return ttci_out_of_memory(cross->ev);
        *sample = greedy->entries[k];
    }
    if (cross->stuck)
        return sample_error_terms(greedy, point);
    return true;
}

static ttc_status export_train(ttci_cross *cross, ttc_tt **out, double *shift)
{
    return ttci_greedy_train(&((greedy_cross *)cross)->sets, out, shift);
}

static void release(ttci_cross *cross)
{
    greedy_cross *greedy = (greedy_cross *)cross;
    for (size_t k = 0; k < greedy->bond_count; k++)
        ttci_rook_free(&greedy->rooks[k]);
    ttci_greedy_sets_free(&greedy->sets);
    ttci_pool_free(&greedy->pool);
}

const ttci_core ttci_greedy_core = {
    .size = sizeof(greedy_cross),
    .start = start,
    .sweep = sweep,
    .add_point = add_point,
    .export_train = export_train,
    .release = release,
};
