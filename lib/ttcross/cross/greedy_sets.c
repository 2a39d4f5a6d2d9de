/* How the index sets of the greedy cross start, are turned into points, and grow. */
#include "cross/greedy_sets.h"

#include <stdlib.h>

/* The number of values of the variable on one side of bond k. */
static size_t size_beside(const ttci_greedy_sets *sets, size_t k, ttci_side side)
{
    return (size_t)sets->ev->sizes[ttci_variable_beside(k, side)];
}

/* Writes the multi-index of one of bond k's lines into its half of sets->point. */
static void write_line(ttci_greedy_sets *sets, size_t k, ttci_side side, size_t line)
{
    ttci_multi_index_write(&sets->store, sets->bonds[k].sides[side].indices[line],
                           ttci_variable_beside(k, side), side, sets->point);
}

void ttci_greedy_sets_request_sample(ttci_greedy_sets *sets, size_t k, ttci_sample *sample)
{
    write_line(sets, k, TTCI_LEFT, sample->line[TTCI_LEFT]);
    write_line(sets, k, TTCI_RIGHT, sample->line[TTCI_RIGHT]);
    ttci_request(sets->ev, sets->point, &sample->score);
}

void ttci_greedy_sets_request_along(ttci_greedy_sets *sets, size_t k, ttci_side side,
                                    size_t through)
{
    const ttci_lines *lines = &sets->bonds[k].sides[side];
    write_line(sets, k, ttci_opposite(side), through);
    for (size_t i = 0; i < lines->count; i++) {
        /* Most lines differ from the one before in a single variable. */
        if (i > 0 && lines->indices[i].rest == lines->indices[i - 1].rest)
            sets->point[ttci_variable_beside(k, side)] = lines->indices[i].value;
        else
            write_line(sets, k, side, i);
        ttci_request(sets->ev, sets->point, &lines->scores[i]);
    }
}

/* The number of bonds that have lines on a side. The last one has no columns. */
static size_t bonds_with_side(const ttci_greedy_sets *sets, ttci_side side)
{
    return side == TTCI_LEFT ? sets->ev->dims : sets->ev->dims - 1;
}

/* Makes room for the lines of add_first_lines(). False if memory ran out. */
static bool reserve_first_lines(ttci_greedy_sets *sets, ttci_side side)
{
    for (size_t k = 0; k < bonds_with_side(sets, side); k++)
        if (!ttci_bond_reserve(&sets->bonds[k], side, size_beside(sets, k, side)))
            return false;
    return true;
}

/* Gives one side of each bond a line for every value of the variable beside it. The other variables
 * are as in `point`. False if memory ran out. */
static bool add_first_lines(ttci_greedy_sets *sets, ttci_side side, const int32_t *point)
{
    size_t bonds = bonds_with_side(sets, side);
    uint32_t rest = TTCI_EMPTY_INDEX;
    for (size_t step = 0; step < bonds; step++) {
        size_t k = ttci_from_end(side, step, bonds);
        size_t size = size_beside(sets, k, side);
        ttci_bond_add_lines(&sets->bonds[k], side, (ttci_multi_index){.rest = rest}, size);
        ttci_multi_index own = {.rest = rest, .value = point[ttci_variable_beside(k, side)]};
        if (!ttci_index_store_add(&sets->store, own, &rest))
            return false;
    }
    return true;
}

/* Evaluates the fibre of each variable k through sets->point, into the left scores of bond k. */
static bool evaluate_fibres(ttci_greedy_sets *sets)
{
    ttci_evaluator *ev = sets->ev;
    for (size_t k = 0; k < ev->dims; k++) {
        int32_t own = sets->point[k];
        for (int32_t value = 0; value < ev->sizes[k] && ttci_running(ev); value++) {
            sets->point[k] = value;
            ttci_request(ev, sets->point, &sets->bonds[k].sides[TTCI_LEFT].scores[value]);
        }
        sets->point[k] = own;
    }
    return ttci_flush(ev);
}

/* The first factor on a side of bond k is the fibre of the variable on that side. */
static void set_first_factor(ttci_greedy_sets *sets, size_t k, ttci_side side, const int32_t *point)
{
    ttci_bond *bond = &sets->bonds[k];
    size_t variable = ttci_variable_beside(k, side);
    const ttci_lines *fibre = &sets->bonds[variable].sides[TTCI_LEFT];
    ttci_weights_set(bond->sides[side].factors, fibre->scores, fibre->count, sets->tau);
    bond->pivots[0].line[side] = (size_t)point[variable];
}

bool ttci_greedy_sets_start(ttci_greedy_sets *sets, ttci_evaluator *ev, double tau,
                            const int32_t *point)
{
    *sets = (ttci_greedy_sets){.ev = ev, .tau = tau};
    sets->bonds = ttci_take(&sets->pool, ev->dims, sizeof *sets->bonds);
    sets->point = ttci_take_copy(&sets->pool, point, ev->dims, sizeof *point);
    if (sets->pool.failed)
        return ttci_out_of_memory(ev);
    for (size_t k = 0; k < ev->dims; k++)
        sets->bonds[k].tau = tau;
    if (!reserve_first_lines(sets, TTCI_LEFT) || !reserve_first_lines(sets, TTCI_RIGHT))
        return ttci_out_of_memory(ev);

    /* The lines are written only once the fibres are paid for. So a variable with far more values
     * than the budget has evaluations fills no memory. */
    if (!evaluate_fibres(sets))
        return false;
    if (!add_first_lines(sets, TTCI_LEFT, sets->point) ||
        !add_first_lines(sets, TTCI_RIGHT, sets->point))
        return ttci_out_of_memory(ev);
    for (size_t k = 0; k < ev->dims; k++) {
        set_first_factor(sets, k, TTCI_LEFT, sets->point);
        if (k + 1 < ev->dims)
            set_first_factor(sets, k, TTCI_RIGHT, sets->point);
        sets->bonds[k].rank = 1;
    }
    return true;
}

void ttci_greedy_sets_free(ttci_greedy_sets *sets)
{
    if (sets->bonds)
        for (size_t k = 0; k < sets->ev->dims; k++)
            ttci_pool_free(&sets->bonds[k].pool);
    free(sets->store.items);
    ttci_pool_free(&sets->pool);
}

/* Keeps the sets nested: the row of a new pivot of bond k gives bond k + 1 new rows, and its column
 * gives bond k - 1 new columns. Where those cross the neighbour's pivots, they are entries of the
 * line that bond k has just evaluated, so their scores are at hand. False if memory ran out. */
static bool add_children(ttci_greedy_sets *sets, size_t k, ttci_side side, ttci_pivot *pivot)
{
    const ttci_bond *bond = &sets->bonds[k];
    ttci_bond *neighbour = &sets->bonds[side == TTCI_LEFT ? k + 1 : k - 1];
    ttci_side opposite = ttci_opposite(side);
    size_t count = size_beside(sets, k, opposite);

    ttci_multi_index parent = bond->sides[side].indices[pivot->line[side]];
    ttci_multi_index first = {.value = 0};
    if (!ttci_index_store_add(&sets->store, parent, &first.rest))
        return false;
    if (!ttci_bond_reserve(neighbour, side, count))
        return false;
    pivot->first_child[side] = ttci_bond_add_lines(neighbour, side, first, count);
    for (size_t t = 0; t < neighbour->rank; t++) {
        size_t line = neighbour->pivots[t].first_child[opposite];
        ttci_bond_extend_factor(neighbour, side, t, &bond->sides[opposite].scores[line], count);
    }
    return true;
}

bool ttci_greedy_sets_add_pivot(ttci_greedy_sets *sets, size_t k, const size_t line[2])
{
    ttci_bond *bond = &sets->bonds[k];
    ttci_pivot *pivot = &bond->pivots[bond->rank];
    pivot->line[TTCI_LEFT] = line[TTCI_LEFT];
    pivot->line[TTCI_RIGHT] = line[TTCI_RIGHT];
    if (!add_children(sets, k, TTCI_LEFT, pivot))
        return ttci_out_of_memory(sets->ev);
    if (k > 0 && !add_children(sets, k, TTCI_RIGHT, pivot))
        return ttci_out_of_memory(sets->ev);
    bond->rank++;
    return true;
}

/* Appends to bond k a line that is no pivot's child, and requests its score at each pivot t into
 * the side's scores[t]. False if memory ran out. */
static bool add_unnested_line(ttci_greedy_sets *sets, size_t k, ttci_side side,
                              ttci_multi_index index, size_t *line)
{
    ttci_bond *bond = &sets->bonds[k];
    ttci_side opposite = ttci_opposite(side);
    if (!ttci_bond_reserve(bond, side, 1))
        return false;
    *line = ttci_bond_add_lines(bond, side, index, 1);
    write_line(sets, k, side, *line);
    for (size_t t = 0; t < bond->rank; t++) {
        write_line(sets, k, opposite, bond->pivots[t].line[opposite]);
        ttci_request(sets->ev, sets->point, &bond->sides[side].scores[t]);
    }
    return true;
}

/* Finds or makes the point's line on one side of every bond, working inwards from that end of the
 * train. A bond has the line already as long as the line at the bond before it holds a pivot. */
static bool add_lines_of_point(ttci_greedy_sets *sets, ttci_side side, const int32_t *point,
                               ttci_sample *samples)
{
    size_t bonds = sets->ev->dims - 1;
    size_t found = 0; /* the bonds that had the line */
    size_t first_child = 0;
    bool nested = true;
    uint32_t rest = TTCI_EMPTY_INDEX;
    for (size_t step = 0; step < bonds; step++) {
        size_t k = ttci_from_end(side, step, bonds);
        size_t *line = &samples[k].line[side];
        ttci_multi_index index = {.rest = rest, .value = point[ttci_variable_beside(k, side)]};
        if (nested) {
            found++;
            *line = first_child + (size_t)index.value;
            const ttci_pivot *pivot = ttci_bond_pivot_on(&sets->bonds[k], side, *line);
            if (pivot)
                first_child = pivot->first_child[side];
            else
                nested = false;
        } else if (!add_unnested_line(sets, k, side, index, line)) {
            return ttci_out_of_memory(sets->ev);
        }
        if (!ttci_index_store_add(&sets->store, index, &rest))
            return ttci_out_of_memory(sets->ev);
    }
    if (!ttci_flush(sets->ev))
        return false;
    for (size_t step = found; step < bonds; step++) {
        ttci_bond *bond = &sets->bonds[ttci_from_end(side, step, bonds)];
        for (size_t t = 0; t < bond->rank; t++)
            ttci_bond_extend_factor(bond, side, t, &bond->sides[side].scores[t], 1);
    }
    return true;
}

bool ttci_greedy_sets_add_entry(ttci_greedy_sets *sets, const int32_t *point, ttci_sample *samples)
{
    double score;
    ttci_request(sets->ev, point, &score);
    if (!ttci_flush(sets->ev))
        return false;
    for (size_t k = 0; k + 1 < sets->ev->dims; k++)
        samples[k].score = score;
    return add_lines_of_point(sets, TTCI_LEFT, point, samples) &&
           add_lines_of_point(sets, TTCI_RIGHT, point, samples);
}
