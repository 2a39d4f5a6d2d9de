/* The alternating TT-cross of Oseledets and Tyrtyshnikov (2010), with ranks that adapt.
 *
 * At each variable a sweep evaluates a block of the tensor, finds a basis for its columns, and lets
 * maxvol choose the next index set among its rows. Rectangular maxvol adds a few extra rows, which
 * the sweep back takes as extra columns. A rank grows when those are independent of the others.
 */
#include "base/error.h"
#include "base/maxvol.h"
#include "cross/cross.h"
#include "cross/multi_index.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

enum { MIN_EXTRA_ROWS = 2 };

/* Maxvol stops when no row needs a coefficient above this. */
#define MAXVOL_BOUND 1.05

/* Maxvol sees a row that is already in the set as this many times its size. So the set changes only
 * for a clear gain, and most entries of the next blocks are in the cache. */
#define MEMBER_BIAS 4.0

/* A basis vector is dropped if it adds no more than this many times the cross's threshold, or no
 * more than the rounding error of the first vector. */
#define THRESHOLD_MULTIPLE 2
#define ROUNDING (16 * DBL_EPSILON)

/* The index set on one side of a bond. */
typedef struct {
    uint32_t *members; /* [count]: numbers in the store; `rank` pivots, and then the extra ones */
    size_t rank, count, capacity;
} index_set;

typedef struct {
    ttci_cross cross;
    ttci_index_store store;
    index_set (*sets)[2]; /* by bond and side */
    int32_t *point;       /* [dims], scratch */
    ttc_tt *train;        /* from the last whole sweep, or NULL */
    double shift;         /* the score that its tempered weights are relative to */
} alternating_cross;

/* The block at variable k. It has a row for each pivot of the set behind the sweep with each value
 * of the variable, and a column for each member of the set ahead. */
typedef struct {
    size_t k, size;          /* the variable, and its number of values */
    ttci_side row_side;      /* the side that the sweep comes from */
    const index_set *behind; /* NULL at the sweep's first variable */
    const index_set *ahead;  /* NULL at its last */
    index_set *chosen;       /* the set to be chosen among the rows; NULL at the last variable */
    ttci_matrix scores;
    ttci_pool pool;
} tensor_block;

/* False if memory ran out. */
static bool add_member(index_set *set, uint32_t member)
{
    if (!ttci_reserve(&set->members, &set->capacity, set->count + 1, sizeof member))
        return false;
    set->members[set->count++] = member;
    return true;
}

/* The point's multi-indices join the sets of every bond as extra members. */
static bool add_point(ttci_cross *cross, const int32_t *point)
{
    alternating_cross *state = (alternating_cross *)cross;
    size_t bonds = cross->ev->dims - 1;
    for (ttci_side side = TTCI_LEFT; side <= TTCI_RIGHT; side++) {
        uint32_t member = TTCI_EMPTY_INDEX;
        for (size_t step = 0; step < bonds; step++) {
            size_t k = ttci_from_end(side, step, bonds);
            ttci_multi_index index = {.rest = member,
                                      .value = point[ttci_variable_beside(k, side)]};
            if (!ttci_index_store_add(&state->store, index, &member))
                return ttci_out_of_memory(cross->ev);
            if (!add_member(&state->sets[k][side], member))
                return ttci_out_of_memory(cross->ev);
        }
    }
    return true;
}

/* The first sets hold the given point and a few random ones. */
static bool start(ttci_cross *cross, const int32_t *point)
{
    alternating_cross *state = (alternating_cross *)cross;
    ttci_evaluator *ev = cross->ev;
    state->sets = calloc(ev->dims, sizeof *state->sets);
    state->point = malloc(ev->dims * sizeof *state->point);
    if (!state->sets || !state->point)
        return ttci_out_of_memory(ev);
    for (size_t i = 0; i < 1 + MIN_EXTRA_ROWS; i++) {
        if (!add_point(cross, point))
            return false;
        /* The last point drawn is not added, but the results for a seed depend on the draw. */
        ttci_random_point(ev, state->point);
        point = state->point;
    }
    return ttci_running(ev);
}

static void release(ttci_cross *cross)
{
    alternating_cross *state = (alternating_cross *)cross;
    if (state->sets) {
        for (size_t k = 0; k < cross->ev->dims; k++) {
            free(state->sets[k][TTCI_LEFT].members);
            free(state->sets[k][TTCI_RIGHT].members);
        }
    }
    free(state->sets);
    free(state->point);
    free(state->store.items);
    ttci_tt_destroy(state->train);
}

/* The block that the current sweep reaches after `step` others. */
static tensor_block block_at(alternating_cross *state, size_t step)
{
    const ttci_evaluator *ev = state->cross.ev;
    ttci_side side = ttci_cross_left_to_right(&state->cross) ? TTCI_LEFT : TTCI_RIGHT;
    size_t k = ttci_from_end(side, step, ev->dims), bonds = ev->dims - 1;
    tensor_block block = {.k = k, .size = (size_t)ev->sizes[k], .row_side = side};
    if (step > 0)
        block.behind = &state->sets[ttci_from_end(side, step - 1, bonds)][side];
    if (step < bonds) {
        index_set *next_bond = state->sets[ttci_from_end(side, step, bonds)];
        block.ahead = &next_bond[ttci_opposite(side)];
        block.chosen = &next_bond[side];
    }
    return block;
}

static ttci_multi_index index_of_row(const tensor_block *block, size_t row)
{
    return (ttci_multi_index){
        .rest = block->behind ? block->behind->members[row / block->size] : TTCI_EMPTY_INDEX,
        .value = (int32_t)(row % block->size),
    };
}

static void request_column(alternating_cross *state, const tensor_block *block, size_t column)
{
    ttci_evaluator *ev = state->cross.ev;
    const ttci_index_store *store = &state->store;
    if (block->ahead) {
        size_t next_variable = block->row_side == TTCI_LEFT ? block->k + 1 : block->k - 1;
        ttci_multi_index_write(store, store->items[block->ahead->members[column]], next_variable,
                               ttci_opposite(block->row_side), state->point);
    }
    for (size_t row = 0; row < block->scores.rows && ttci_running(ev); row++) {
        /* The variables behind k change only when k starts again from its first value. */
        int32_t value = (int32_t)(row % block->size);
        if (value == 0)
            ttci_multi_index_write(store, index_of_row(block, row), block->k, block->row_side,
                                   state->point);
        else
            state->point[block->k] = value;
        ttci_request(ev, state->point, ttci_entry(block->scores, row, column));
    }
}

static bool evaluate_block(alternating_cross *state, tensor_block *block)
{
    size_t rows = block->behind ? block->behind->rank * block->size : block->size;
    size_t columns = block->ahead ? block->ahead->count : 1;
    block->scores = ttci_zeros(&block->pool, rows, columns);
    if (!block->scores.data)
        return ttci_out_of_memory(state->cross.ev);
    for (size_t column = 0; column < columns; column++)
        request_column(state, block, column);
    return ttci_flush(state->cross.ev);
}

static double tempered_weight(double score, double shift, double tau)
{
    return score > -INFINITY ? exp((score - shift) / tau) : 0;
}

/* Turns a column of scores into tempered weights of at most 1. An interpolation compares them with
 * its threshold, so they are relative to the best score of the run. A search needs only the span of
 * the columns, so each is relative to its own best, and none underflows as a whole. */
static void temper_column(const ttci_cross *cross, ttci_matrix matrix, size_t column)
{
    const ttci_evaluator *ev = cross->ev;
    double shift = ev->goal == TTCI_INTERPOLATE ? ev->result->score : -INFINITY;
    for (size_t row = 0; row < matrix.rows; row++)
        shift = fmax(shift, *ttci_entry(matrix, row, column));
    for (size_t row = 0; row < matrix.rows; row++) {
        double *entry = ttci_entry(matrix, row, column);
        *entry = tempered_weight(*entry, shift, cross->tau);
    }
}

/* Turns a block of scores into weights whose moduli are at most 1. */
static void scores_to_weights(const ttci_cross *cross, ttci_matrix matrix)
{
    if (cross->tau > 0) {
        for (size_t column = 0; column < matrix.columns; column++)
            temper_column(cross, matrix, column);
    } else {
        for (size_t i = 0; i < matrix.rows * matrix.columns; i++)
            matrix.data[i] /= cross->ev->largest;
    }
}

/* The number of basis vectors to keep, given the norm that each adds. Tells the cross what that
 * says about its ranks. */
static size_t choose_rank(ttci_cross *cross, const tensor_block *block, const double *norms)
{
    size_t full_rank = ttci_min(block->scores.rows, block->scores.columns);
    double negligible = fmax(THRESHOLD_MULTIPLE * cross->threshold, ROUNDING * norms[0]);
    size_t rank = 1;
    while (rank < full_rank && norms[rank] > negligible)
        rank++;
    if (rank > cross->max_rank) {
        rank = cross->max_rank;
        cross->capped = true;
    }
    /* If every extra column was independent of the others, the true rank may be higher still. */
    if (rank == block->scores.columns && rank > block->ahead->rank) {
        cross->grew = true;
        cross->residual = fmax(cross->residual, norms[rank - 1]);
    }
    return rank;
}

/* An interpolation whose rank was limited by its columns lets the rank grow by half in a sweep. */
static size_t count_extra_rows(const ttci_cross *cross, const tensor_block *block, size_t rank)
{
    if (cross->ev->goal == TTCI_INTERPOLATE && rank == block->scores.columns)
        return ttci_max(MIN_EXTRA_ROWS, rank / 2);
    return MIN_EXTRA_ROWS;
}

/* Whether a row is a member of the set that is being replaced. If so, gives its number. */
static bool find_member(const alternating_cross *state, const tensor_block *block, size_t row,
                        uint32_t *member)
{
    const index_set *set = block->chosen;
    ttci_multi_index wanted = index_of_row(block, row);
    for (size_t i = 0; i < set->count; i++) {
        ttci_multi_index index = state->store.items[set->members[i]];
        if (index.value == wanted.value && index.rest == wanted.rest) {
            *member = set->members[i];
            return true;
        }
    }
    return false;
}

/* Scales up the rows of the basis that are members already. bias[row] receives each row's factor.
 */
static void apply_bias(const alternating_cross *state, const tensor_block *block, ttci_matrix basis,
                       double *bias)
{
    for (size_t row = 0; row < basis.rows; row++) {
        uint32_t member;
        bias[row] = 1;
        if (!find_member(state, block, row, &member))
            continue;
        bias[row] = MEMBER_BIAS;
        for (size_t j = 0; j < basis.columns; j++)
            *ttci_entry(basis, row, j) *= MEMBER_BIAS;
    }
}

/* Turns the coefficients of the biased rows into those of the true rows. */
static void remove_bias(ttci_matrix coefficients, const double *bias, const size_t *pivot_rows)
{
    for (size_t row = 0; row < coefficients.rows; row++) {
        double inverse = 1 / bias[row];
        for (size_t j = 0; j < coefficients.columns; j++) {
            double *entry = ttci_entry(coefficients, row, j);
            *entry = *entry * inverse * bias[pivot_rows[j]];
        }
    }
}

/* Makes `count` rows the chosen set, with the first `rank` of them as its pivots. */
static ttc_status replace_set(alternating_cross *state, tensor_block *block, const size_t *rows,
                              size_t rank, size_t count)
{
    index_set next = {.rank = rank};
    for (size_t i = 0; i < count; i++) {
        uint32_t member;
        bool stored = find_member(state, block, rows[i], &member) ||
                      ttci_index_store_add(&state->store, index_of_row(block, rows[i]), &member);
        if (!stored || !add_member(&next, member)) {
            free(next.members);
            return ttci_no_memory();
        }
    }
    free(block->chosen->members);
    *block->chosen = next;
    return TTC_OK;
}

/* Chooses the next index set. `core` receives every row as a combination of the set's pivots. */
static ttc_status choose_rows(alternating_cross *state, tensor_block *block, ttci_matrix *core)
{
    ttci_cross *cross = &state->cross;
    ttci_pool *pool = &block->pool;
    double *bias = ttci_take(pool, block->scores.rows, sizeof *bias);
    size_t *rows = ttci_take(pool, block->scores.rows, sizeof *rows);
    ttci_matrix weights = ttci_copy(pool, block->scores);
    if (pool->failed)
        return ttci_no_memory();
    scores_to_weights(cross, weights);

    ttci_matrix basis;
    double *norms;
    ttc_status status = ttci_basis(pool, weights, &basis, &norms);
    if (status)
        return status;
    size_t rank = choose_rank(cross, block, norms);
    basis.columns = rank; /* the basis is stored by columns, so this drops the last ones */

    apply_bias(state, block, basis, bias);
    status = ttci_maxvol(pool, basis, MAXVOL_BOUND, rows, core);
    if (status)
        return status;
    ttci_matrix extended = *core;
    size_t limit = rank + count_extra_rows(cross, block, rank);
    status = ttci_maxvol_extend(pool, 0, limit, rows, &extended);
    if (status)
        return status;
    remove_bias(*core, bias, rows);
    return replace_set(state, block, rows, rank, extended.columns);
}

/* `core` is [behind][size][ahead], and a train's core is [left][size][right]. */
static ttc_status store_core(ttc_tt *train, const tensor_block *block, ttci_matrix core)
{
    size_t size = block->size, behind = core.rows / size, ahead = core.columns;
    if (block->row_side == TTCI_LEFT)
        return ttci_tt_set_core(train, block->k, behind, ahead, core);
    double *stored = ttci_tt_new_core(train, block->k, ahead, behind);
    if (!stored)
        return ttci_no_memory();
    for (size_t row = 0; row < core.rows; row++) {
        size_t right = row / size, value = row % size;
        for (size_t left = 0; left < ahead; left++)
            stored[(left * size + value) * behind + right] = *ttci_entry(core, row, left);
    }
    return TTC_OK;
}

/* Gives the train its core at an evaluated block. */
static ttc_status make_core(alternating_cross *state, tensor_block *block, ttc_tt *train)
{
    const ttci_cross *cross = &state->cross;
    ttci_matrix core = block->scores;
    if (block->chosen) {
        ttc_status status = choose_rows(state, block, &core);
        if (status)
            return status;
    } else if (cross->tau > 0) {
        /* The last block, a single column, is the only core that holds weights themselves. */
        for (size_t row = 0; row < core.rows; row++)
            core.data[row] = tempered_weight(core.data[row], cross->ev->result->score, cross->tau);
    }
    return store_core(train, block, core);
}

static bool visit_block(alternating_cross *state, size_t step, ttc_tt *train)
{
    ttci_evaluator *ev = state->cross.ev;
    tensor_block block = block_at(state, step);
    if (evaluate_block(state, &block)) {
        ttc_status status = make_core(state, &block, train);
        if (status)
            ttci_abort(ev, status);
    }
    ttci_pool_free(&block.pool);
    return ttci_running(ev);
}

/* Only the cores of a whole sweep fit together, so a sweep that is cut short keeps the old train.
 */
static bool sweep(ttci_cross *cross)
{
    alternating_cross *state = (alternating_cross *)cross;
    ttci_evaluator *ev = cross->ev;
    ttc_tt *train = ttci_tt_create(ev->dims, ev->sizes);
    if (!train)
        return ttci_out_of_memory(ev);
    for (size_t step = 0; step < ev->dims; step++) {
        if (!visit_block(state, step, train)) {
            ttci_tt_destroy(train);
            return false;
        }
    }
    ttci_tt_destroy(state->train);
    state->train = train;
    state->shift = ev->result->score;
    return true;
}

static ttc_status export_train(ttci_cross *cross, ttc_tt **out, double *shift)
{
    const alternating_cross *state = (alternating_cross *)cross;
    *out = NULL;
    *shift = state->shift;
    if (!state->train)
        return TTC_OK;
    *out = ttci_tt_copy(state->train);
    return *out ? TTC_OK : ttci_no_memory();
}

const ttci_core ttci_alternating_core = {
    .size = sizeof(alternating_cross),
    .start = start,
    .sweep = sweep,
    .add_point = add_point,
    .export_train = export_train,
    .release = release,
};
