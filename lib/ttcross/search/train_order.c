/* Finding an order of the variables in which f is a tensor train of low rank.
 *
 * Let rows vary a set A of the variables and columns a set B, with the others fixed. If all of A
 * comes before all of B in a train of rank r, the matrix has rank r; if they are interleaved, its
 * rank is higher. Such a pair is found by drawing small sets at random.
 *
 * A *probe* is one more row, in which one of the fixed variables is changed. It stays in the span
 * of the other rows just if that variable comes before all of B. So r + 1 evaluations place a
 * variable, and a probe of each gives a first cut of the train. Each side of the cut is then sorted
 * as by quicksort: A is all that precedes a segment, and B is all that follows it, with a few
 * pivots from the segment itself.
 *
 * Probes cannot see past a bond whose rank is below that of the next. There each variable of the
 * segment is tried as its *leader*, and the one that gives the next bond the lowest rank is taken.
 */
#include "search/train_order.h"

#include <string.h>

/* Random sets are tested against each of these limits on the rank in turn. Interleaving at least
 * doubles the rank, so a train that has failed one limit cannot pass the next when interleaved. */
static const size_t RANK_LIMITS[] = {2, 4, TTCI_MAX_TESTED_RANK};
enum { LEVELS = sizeof RANK_LIMITS / sizeof *RANK_LIMITS };

/* A limit is given up once this many of the pairs drawn should have been free of interleaving. */
#define ENOUGH_PAIRS 4.0

/* One in this many of a segment's variables is a pivot. The first pivot must be near, because a
 * long product of fixed slices has rank 1 to within rounding. */
enum { PIVOT_SPACING = 4 };

/* After this many splits of a segment have moved nothing, its leader is sought directly. */
enum { MAX_MISSES = PIVOT_SPACING + 1 };

/* Ties and plateaus make chance singularities in a function that is no train. */
enum { MAX_FALSE_STARTS = 6 };

void ttci_train_order_init(ttci_train_order *sort, ttci_unfolding *unfolding)
{
    *sort = (ttci_train_order){.unfolding = unfolding};
    sort->cut_before =
        ttci_take(&unfolding->context->pool, unfolding->length + 1, sizeof *sort->cut_before);
}

static void swap_places(size_t *order, size_t a, size_t b)
{
    size_t variable = order[a];
    order[a] = order[b];
    order[b] = variable;
}

static void reverse_places(size_t *order, size_t first, size_t end)
{
    for (; first + 1 < end; first++, end--)
        swap_places(order, first, end - 1);
}

/* That two random sets of a and b variables are not interleaved: 2 / (a + b choose a). */
static double chance_of_separation(size_t a, size_t b)
{
    double chance = 2;
    for (size_t i = 1; i <= a; i++)
        chance *= (double)i / (double)(b + i);
    return chance;
}

/* Starts a test of two random sets, each with just enough settings to exceed the limit. */
static ttci_step_outcome test_random_sets(ttci_train_order *sort)
{
    ttci_unfolding *u = sort->unfolding;
    size_t limit = RANK_LIMITS[sort->level], row_end = 1, column_start = u->length - 1;
    for (size_t place = 1; place < u->length; place++)
        swap_places(u->order, place, ttci_below(u->context->random, place + 1));
    while (row_end < u->length && ttci_unfolding_settings(u, 0, row_end) <= limit)
        row_end++;
    while (column_start > 0 && ttci_unfolding_settings(u, column_start, u->length) <= limit)
        column_start--;
    if (row_end > column_start)
        return TTCI_FAILED;
    sort->expected += chance_of_separation(row_end, u->length - column_start);
    ttci_rank_test_begin(u, row_end, column_start);
    return TTCI_SAMPLING;
}

ttci_step_outcome ttci_train_order_begin(ttci_train_order *sort)
{
    size_t length = sort->unfolding->length;
    if (sort->rank > 0 && ++sort->false_starts == MAX_FALSE_STARTS)
        return TTCI_FAILED;
    if (sort->expected >= ENOUGH_PAIRS) {
        if (++sort->level == LEVELS)
            return TTCI_FAILED;
        sort->expected = 0;
    }
    sort->rank = sort->first = sort->misses = 0;
    sort->reversed = sort->confirmed = false;
    sort->sample = TTCI_TESTING_SETS;
    memset(sort->cut_before, 0, length * sizeof *sort->cut_before);
    sort->cut_before[0] = sort->cut_before[length] = true;
    return test_random_sets(sort);
}

/* The place of the first pivot; the pivots are the last variables of the current segment. There is
 * nothing to sort if they are all of it. At the train's end that leaves a few variables unsorted,
 * whose settings are too few to raise the rank. */
static size_t first_pivot(const ttci_train_order *sort)
{
    const ttci_unfolding *u = sort->unfolding;
    size_t place = sort->end - 1 - (sort->end - sort->first - 1) / PIVOT_SPACING;
    while (place > sort->first && ttci_unfolding_settings(u, place, u->length) <= sort->rank)
        place--;
    return place;
}

/* Turns the order round, so that the unsorted side of the first cut comes last. */
static void turn_round(ttci_train_order *sort)
{
    size_t length = sort->unfolding->length, unsorted = 1;
    while (!sort->cut_before[unsorted])
        unsorted++;
    reverse_places(sort->unfolding->order, 0, length);
    memset(sort->cut_before, 0, length * sizeof *sort->cut_before);
    sort->first = length - unsorted;
    sort->reversed = true;
}

/* Starts a split of the first segment that needs one. */
static ttci_step_outcome begin_split(ttci_train_order *sort)
{
    ttci_unfolding *u = sort->unfolding;
    sort->sample = TTCI_TESTING_PIVOTS;
    while (sort->first < u->length || !sort->reversed) {
        if (sort->first == u->length)
            turn_round(sort);
        sort->end = sort->first + 1;
        while (!sort->cut_before[sort->end])
            sort->end++;
        size_t pivot = first_pivot(sort);
        if (pivot > sort->first) {
            ttci_rank_test_begin(u, sort->first, pivot);
            return TTCI_SAMPLING;
        }
        sort->first = sort->end;
    }
    return TTCI_SUCCEEDED;
}

static ttci_step_outcome try_leader(ttci_train_order *sort, size_t candidate)
{
    sort->sample = TTCI_TRYING_LEADERS;
    sort->candidate = candidate;
    swap_places(sort->unfolding->order, sort->first, candidate);
    ttci_rank_test_begin(sort->unfolding, sort->first + 1, sort->first + 1);
    return TTCI_SAMPLING;
}

static ttci_step_outcome read_leader(ttci_train_order *sort)
{
    ttci_unfolding *u = sort->unfolding;
    ttci_rank_verdict verdict = ttci_rank_test_judge(u);
    size_t rank = verdict == TTCI_RANK_HIGH ? u->columns : u->columns - 1;
    if (verdict == TTCI_RANK_HIGH && rank < sort->leader_rank && ttci_rank_test_grow(u))
        return TTCI_SAMPLING;
    if (verdict != TTCI_RANK_BLURRED && rank < sort->leader_rank) {
        sort->leader = sort->candidate;
        sort->leader_rank = rank;
    }
    swap_places(u->order, sort->first, sort->candidate);
    if (sort->candidate + 1 < sort->end)
        return try_leader(sort, sort->candidate + 1);
    if (sort->leader_rank > TTCI_MAX_TESTED_RANK)
        return ttci_train_order_begin(sort);
    swap_places(u->order, sort->first, sort->leader);
    sort->cut_before[++sort->first] = true;
    sort->misses = 0;
    return begin_split(sort);
}

/* As a rule a split moves nothing because the segment's leader was among the pivots. The segment is
 * then rotated to give other pivots. */
static ttci_step_outcome change_pivots(ttci_train_order *sort)
{
    ttci_unfolding *u = sort->unfolding;
    if (++sort->misses == ttci_min(sort->end - sort->first, MAX_MISSES)) {
        sort->leader_rank = TTCI_MAX_TESTED_RANK + 1;
        return try_leader(sort, sort->first);
    }
    reverse_places(u->order, sort->first, u->column_start);
    reverse_places(u->order, u->column_start, sort->end);
    reverse_places(u->order, sort->first, sort->end);
    return begin_split(sort);
}

/* Moves to the front the probed variables that precede the pivots, and cuts after them. */
static ttci_step_outcome read_probes(ttci_train_order *sort)
{
    ttci_unfolding *u = sort->unfolding;
    size_t cut = u->row_end;
    for (size_t place = u->row_end; place < u->column_start; place++)
        if (ttci_rank_test_spans(u, u->columns + place - u->row_end))
            swap_places(u->order, cut++, place);
    if (cut == sort->first)
        return change_pivots(sort);
    sort->cut_before[cut] = true;
    sort->misses = 0;
    if (sort->first == 0)
        sort->first = cut;
    return begin_split(sort);
}

static ttci_step_outcome begin_probes(ttci_train_order *sort)
{
    ttci_unfolding *u = sort->unfolding;
    sort->confirmed = sort->first > 0;
    sort->rank = ttci_max(sort->rank, u->columns - 1);
    if (u->row_end == u->column_start)
        return read_probes(sort);
    for (size_t place = u->row_end; place < u->column_start; place++)
        ttci_unfolding_change(u, place, ttci_unfolding_add_row(u, u->row_points));
    sort->sample = TTCI_PROBING;
    return TTCI_SAMPLING;
}

static ttci_step_outcome read_sets(ttci_train_order *sort)
{
    ttci_unfolding *u = sort->unfolding;
    ttci_rank_verdict verdict = ttci_rank_test_judge(u);
    if (verdict == TTCI_RANK_FOUND && ttci_rank_test_is_general(u))
        return begin_probes(sort);
    if (verdict == TTCI_RANK_HIGH && u->columns <= RANK_LIMITS[sort->level] &&
        ttci_rank_test_grow(u))
        return TTCI_SAMPLING;
    /* Two single variables cannot be interleaved, so other pairs would fare no better. */
    if (u->row_end == 1 && u->column_start == u->length - 1 &&
        (verdict == TTCI_RANK_HIGH || sort->level + 1 == LEVELS))
        sort->expected = ENOUGH_PAIRS;
    return ttci_train_order_begin(sort);
}

static ttci_step_outcome read_pivots(ttci_train_order *sort)
{
    ttci_unfolding *u = sort->unfolding;
    ttci_rank_verdict verdict = ttci_rank_test_judge(u);
    if (verdict == TTCI_RANK_FOUND)
        return begin_probes(sort);
    if (verdict == TTCI_RANK_BLURRED)
        return sort->confirmed ? change_pivots(sort) : ttci_train_order_begin(sort);
    if (ttci_rank_test_grow(u))
        return TTCI_SAMPLING;
    if (u->columns > TTCI_MAX_TESTED_RANK || u->columns <= sort->rank)
        return ttci_train_order_begin(sort);
    sort->rank = u->columns; /* it is higher at this bond, and needs more pivots to show */
    return begin_split(sort);
}

ttci_step_outcome ttci_train_order_step(ttci_train_order *sort)
{
    switch (sort->sample) {
    case TTCI_TESTING_SETS:
        return read_sets(sort);
    case TTCI_TESTING_PIVOTS:
        return read_pivots(sort);
    case TTCI_PROBING:
        return read_probes(sort);
    default:
        return read_leader(sort);
    }
}
