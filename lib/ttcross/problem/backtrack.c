/* Depth-first search with bounds propagation.
 *
 * Propagation only prunes: every leaf is tested in full. So it may stop early, as it does when the
 * trail is full, and the search is still complete and exact. */
#include "problem/backtrack.h"

#include "base/error.h"

#include <math.h>
#include <string.h>

enum {
    TRAIL_PER_VARIABLE = 8,
    TRAIL_EXTRA = 1024,
    ROOT_EFFORT = 20000000, /* steps of propagation before the search starts */
    NODE_STEPS = 8,         /* what trying a value costs, besides its propagation */
    LEAF_STEPS = 64         /* what testing a leaf costs, besides reading the constraints */
};

static void set_bounds(ttci_backtrack *tree, size_t k, int32_t lower, int32_t upper)
{
    if (lower == tree->lower[k] && upper == tree->upper[k])
        return;
    tree->trail[tree->trail_count++] = (ttci_undo){k, tree->lower[k], tree->upper[k]};
    tree->lower[k] = lower;
    tree->upper[k] = upper;
    ttci_column column = tree->constraints->matrix.columns[k];
    for (size_t i = 0; i < column.count; i++)
        ttci_row_queue_push(&tree->queue, column.entries[i].row);
    tree->steps += column.count;
}

static void undo_to(ttci_backtrack *tree, size_t trail_count)
{
    while (tree->trail_count > trail_count) {
        ttci_undo undo = tree->trail[--tree->trail_count];
        tree->lower[undo.variable] = undo.lower;
        tree->upper[undo.variable] = undo.upper;
    }
}

/* Narrows a variable whose term may be at most `rise` above its least, and `fall` below its
 * greatest. False if no value remains. */
static bool narrow_term(ttci_backtrack *tree, ttci_term term, double rise, double fall)
{
    int32_t lower = tree->lower[term.variable], upper = tree->upper[term.variable];
    double width = upper - lower, modulus = fabs(term.coefficient);
    if (width * modulus <= rise && width * modulus <= fall)
        return true;
    double above_lower = fmin(width, floor((term.coefficient > 0 ? rise : fall) / modulus));
    double below_upper = fmin(width, floor((term.coefficient > 0 ? fall : rise) / modulus));
    if (above_lower + below_upper < width)
        return false;
    if (tree->trail_count < tree->trail_limit)
        set_bounds(tree, term.variable, upper - (int32_t)below_upper, lower + (int32_t)above_lower);
    return true;
}

/* Narrows the variables of a row. False if it cannot be met. */
static bool narrow_row(ttci_backtrack *tree, const ttci_row *row)
{
    double least = 0, greatest = 0, widest = 0;
    for (size_t i = 0; i < row->count; i++) {
        ttci_term term = row->terms[i];
        double a = term.coefficient * tree->lower[term.variable];
        double b = term.coefficient * tree->upper[term.variable];
        least += a < b ? a : b;
        greatest += a < b ? b : a;
        widest = fabs(b - a) > widest ? fabs(b - a) : widest;
    }
    tree->steps += row->count + NODE_STEPS;
    /* The second allowance is for the rounding of sums that are far from the bounds. */
    double share = row->margin > 0 ? (double)(row->count + 2) * 0x1p-52 : 0;
    double rise = row->high - least + row->margin + share * fabs(least);
    double fall = greatest - row->low + row->margin + share * fabs(greatest);
    if (rise < 0 || fall < 0)
        return false;
    if (widest <= rise && widest <= fall)
        return true;
    tree->steps += row->count;
    for (size_t i = 0; i < row->count; i++)
        if (!narrow_term(tree, row->terms[i], rise, fall))
            return false;
    return true;
}

/* Empties the queue. False if a row cannot be met. */
static bool propagate(ttci_backtrack *tree)
{
    while (tree->queue.count > 0) {
        size_t r = ttci_row_queue_pop(&tree->queue);
        if (!narrow_row(tree, &tree->constraints->matrix.rows[r])) {
            tree->failed_row = r;
            return false;
        }
    }
    return true;
}

/* Fixes at 0 the variables that can no longer matter. False if one of them cannot be 0. */
static bool narrow_conditions(ttci_backtrack *tree)
{
    const ttci_constraints *c = tree->constraints;
    bool *may_matter = c->marks;
    tree->steps += c->given->condition_count;
    for (size_t i = c->root_count; i < c->dims; i++) {
        size_t k = c->order[i];
        may_matter[k] = false;
        for (size_t j = c->condition_starts[k]; j < c->condition_starts[k + 1]; j++) {
            ttci_condition link = c->conditions[j];
            if (tree->lower[link.parent] <= link.value && link.value <= tree->upper[link.parent] &&
                (!ttci_has_role(c->given, link.parent, TTCI_CONDITIONAL) ||
                 may_matter[link.parent]))
                may_matter[k] = true;
        }
        if (!may_matter[k] && tree->lower[k] > 0)
            return false;
        if (!may_matter[k] && tree->trail_count < tree->trail_limit)
            set_bounds(tree, k, 0, 0);
    }
    return true;
}

/* Narrows the bounds for good, so that the trail is not needed. */
static ttc_status narrow_root(ttci_backtrack *tree)
{
    bool narrowed = true;
    while (narrowed && tree->steps < ROOT_EFFORT) {
        for (size_t r = 0; r < tree->constraints->matrix.row_count; r++)
            ttci_row_queue_push(&tree->queue, r);
        if (!narrow_conditions(tree))
            return ttci_invalid("the linear constraints and the conditions cannot be met together: "
                                "a variable must be above 0, but can never matter");
        if (!propagate(tree))
            return ttci_invalid("linear constraint %zu cannot be met by the values that the "
                                "constraints together leave to its variables",
                                tree->failed_row);
        narrowed = tree->trail_count > 0;
        tree->trail_count = 0;
    }
    return TTC_OK;
}

ttc_status ttci_backtrack_init(ttci_backtrack *tree, const ttci_constraints *c, ttci_pool *pool)
{
    *tree = (ttci_backtrack){.constraints = c, .arriving = true};
    if (c->matrix.row_count > 0)
        tree->trail_limit = TRAIL_PER_VARIABLE * c->dims + TRAIL_EXTRA;
    tree->lower = ttci_take(pool, c->dims, sizeof *tree->lower);
    tree->upper = ttci_take(pool, c->dims, sizeof *tree->upper);
    tree->matters = ttci_take(pool, c->dims, sizeof *tree->matters);
    tree->taken = ttci_take(pool, c->dims, sizeof *tree->taken);
    tree->levels = ttci_take(pool, c->dims, sizeof *tree->levels);
    /* Past the limit there is room for one decision on each variable. */
    tree->trail = ttci_take(pool, tree->trail_limit + c->dims, sizeof *tree->trail);
    tree->queue = ttci_row_queue_take(pool, c->matrix.row_count);
    if (pool->failed)
        return ttci_no_memory();
    for (size_t k = 0; k < c->dims; k++)
        tree->upper[k] = c->sizes[k] - 1;
    return narrow_root(tree);
}

void ttci_backtrack_restart(ttci_backtrack *tree)
{
    undo_to(tree, 0);
    memset(tree->taken, 0, tree->constraints->dims * sizeof *tree->taken);
    tree->depth = 0;
    tree->arriving = true;
}

static void arrive(ttci_backtrack *tree, ttci_random *random)
{
    size_t k = tree->constraints->order[tree->depth];
    ttci_level level = {tree->trail_count, tree->lower[k], tree->upper[k] - tree->lower[k] + 1};
    tree->matters[k] = ttci_matters_given(tree->constraints, tree->lower, tree->matters, k);
    if (!tree->matters[k])
        level.left = tree->lower[k] == 0;
    else if (random)
        level.next += (int32_t)ttci_below(random, (size_t)level.left);
    tree->levels[tree->depth] = level;
    tree->arriving = false;
}

/* Tries the current level's next value, and descends unless it is ruled out. */
static void try_value(ttci_backtrack *tree)
{
    const ttci_constraints *c = tree->constraints;
    ttci_level *level = &tree->levels[tree->depth];
    size_t k = c->order[tree->depth];
    int32_t value = level->next;
    level->next = value < tree->upper[k] ? value + 1 : tree->lower[k];
    level->left--;
    ttci_range permutation = c->permutations[k];
    if (permutation.count && tree->taken[permutation.first + (size_t)value]) {
        tree->steps++;
        return;
    }
    tree->steps += NODE_STEPS;
    set_bounds(tree, k, value, value);
    bool affects_rows = c->matrix.row_count > 0 && ttci_is_parent(c, k);
    if ((affects_rows && !narrow_conditions(tree)) || !propagate(tree)) {
        ttci_row_queue_clear(&tree->queue);
        undo_to(tree, level->trail_count);
        return;
    }
    if (permutation.count)
        tree->taken[permutation.first + (size_t)value] = true;
    tree->depth++;
    tree->arriving = true;
}

/* Takes back the latest decision. */
static void retreat(ttci_backtrack *tree)
{
    size_t k = tree->constraints->order[--tree->depth];
    ttci_range permutation = tree->constraints->permutations[k];
    if (permutation.count)
        tree->taken[permutation.first + (size_t)tree->lower[k]] = false;
    undo_to(tree, tree->levels[tree->depth].trail_count);
    tree->arriving = false;
}

ttci_tree_outcome ttci_backtrack_next(ttci_backtrack *tree, ttci_random *random, uint64_t effort,
                                      int32_t *point)
{
    const ttci_constraints *c = tree->constraints;
    uint64_t end = tree->steps + effort;
    while (tree->steps < end) {
        if (tree->depth == c->dims) {
            tree->steps += ttci_constraints_cost(c) + LEAF_STEPS;
            bool allowed = ttci_meets(c, tree->lower);
            if (allowed)
                memcpy(point, tree->lower, c->dims * sizeof *point);
            retreat(tree);
            if (allowed)
                return TTCI_TREE_POINT;
        } else if (tree->arriving) {
            arrive(tree, random);
        } else if (tree->levels[tree->depth].left > 0) {
            try_value(tree);
        } else if (tree->depth > 0) {
            retreat(tree);
        } else {
            return TTCI_TREE_ENDED;
        }
    }
    return TTCI_TREE_PAUSED;
}
