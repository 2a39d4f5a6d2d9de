/* The min-conflicts walk. Each move takes a broken row from the queue, and changes the
 * variable in it that leaves the least violation over all rows. */
#include "problem/conflicts.h"

#include <math.h>

enum {
    MAX_CANDIDATES = 128, /* the moves compared for one row */
    MIN_EXCHANGES = 24,   /* the exchanges drawn for a row in a permutation, however short */
    MIN_TENURE = 2,       /* a variable that has moved is tabu for at least this many moves, */
    TENURE_SPREAD = 6,    /* and for fewer than this many more */
    MAX_RETURNS = 8,      /* the tabu moves after which a walk with pinned variables gives up */
    CANDIDATE_STEPS = 4   /* what drawing a term costs */
};

/* A row's coefficients are below 2, so one move seldom closes a gap that is wider than this. */
#define FAR 4.0

/* A violation this small may be no more than the drift of a running sum. */
#define DRIFT 1e-9

#define NO_PARTNER SIZE_MAX

/* The variable changes by `shift`. In a permutation, its partner changes by -shift. */
typedef struct {
    size_t variable, partner;
    int32_t shift;
} move;

typedef struct {
    double change; /* in the total violation */
    double left;   /* the violation of the row in hand */
    bool harmless; /* whether no row gets worse */
} effect;

void ttci_conflicts_init(ttci_conflicts *walk, const ttci_constraints *c, ttci_pool *pool)
{
    const ttci_sparse_matrix *matrix = &c->matrix;
    *walk = (ttci_conflicts){.constraints = c};
    walk->matters = ttci_take(pool, c->dims, sizeof *walk->matters);
    walk->sums = ttci_take(pool, matrix->row_count, sizeof *walk->sums);
    walk->queue = ttci_row_queue_take(pool, matrix->row_count);
    walk->tabu_until = ttci_take(pool, c->dims, sizeof *walk->tabu_until);
    walk->shuffled = ttci_take(pool, matrix->row_count, sizeof(ttci_term *));
    ttci_term *terms = ttci_take(pool, matrix->term_count, sizeof *terms);
    for (size_t r = 0; r < matrix->row_count && !pool->failed; r++) {
        walk->shuffled[r] = terms;
        for (size_t i = 0; i < matrix->rows[r].count; i++)
            *terms++ = matrix->rows[r].terms[i];
    }
}

/* Queues a row if it is broken. One that is too full goes first: in a sparse point few variables
 * can fall, so that move is nearly forced, and it shows which of the many that can rise is best. */
static void queue_if_broken(ttci_conflicts *walk, size_t r)
{
    double excess = ttci_excess(&walk->constraints->matrix.rows[r], walk->sums[r]);
    if (excess > 0)
        ttci_row_queue_push_front(&walk->queue, r);
    else if (excess < 0)
        ttci_row_queue_push(&walk->queue, r);
}

static void recount(ttci_conflicts *walk, size_t r)
{
    const ttci_row *row = &walk->constraints->matrix.rows[r];
    walk->sums[r] = ttci_terms_sum(row->terms, row->count, walk->point);
    queue_if_broken(walk, r);
    walk->steps += row->count + 1;
}

/* Takes every sum afresh. True if no row is broken. */
static bool recount_all(ttci_conflicts *walk)
{
    ttci_row_queue_clear(&walk->queue);
    for (size_t r = 0; r < walk->constraints->matrix.row_count; r++)
        recount(walk, r);
    return walk->queue.count == 0;
}

static void shift_variable(ttci_conflicts *walk, size_t k, int32_t shift)
{
    const ttci_sparse_matrix *matrix = &walk->constraints->matrix;
    walk->point[k] += shift;
    for (size_t i = 0; i < matrix->columns[k].count; i++) {
        ttci_column_entry entry = matrix->columns[k].entries[i];
        walk->sums[entry.row] += entry.coefficient * shift;
        queue_if_broken(walk, entry.row);
    }
    walk->steps += matrix->columns[k].count;
}

/* After a parent has moved: draws the variables that have come to matter, and clears those that
 * have ceased to. */
static void follow_parents(ttci_conflicts *walk, ttci_random *random)
{
    const ttci_constraints *c = walk->constraints;
    for (size_t i = c->root_count; i < c->dims; i++) {
        size_t k = c->order[i];
        bool matters = ttci_matters_given(c, walk->point, walk->matters, k);
        if (matters == walk->matters[k])
            continue;
        walk->matters[k] = matters;
        int32_t value = matters ? (int32_t)ttci_below(random, (size_t)c->sizes[k]) : 0;
        shift_variable(walk, k, value - walk->point[k]);
    }
    walk->steps += c->given->condition_count;
}

static bool moves_a_parent(const ttci_constraints *c, move m)
{
    return ttci_is_parent(c, m.variable) ||
           (m.partner != NO_PARTNER && ttci_is_parent(c, m.partner));
}

static void make_move(ttci_conflicts *walk, move m, ttci_random *random)
{
    shift_variable(walk, m.variable, m.shift);
    if (m.partner != NO_PARTNER)
        shift_variable(walk, m.partner, -m.shift);
    if (moves_a_parent(walk->constraints, m))
        follow_parents(walk, random);
    walk->moves++;
    walk->tabu_until[m.variable] = walk->moves + MIN_TENURE + ttci_below(random, TENURE_SPREAD);
}

/* What a move would do, found by merging the columns of its one or two variables. */
static effect effect_of(ttci_conflicts *walk, move m, size_t row_in_hand)
{
    const ttci_sparse_matrix *matrix = &walk->constraints->matrix;
    ttci_column own = matrix->columns[m.variable];
    ttci_column other = m.partner == NO_PARTNER ? (ttci_column){0} : matrix->columns[m.partner];
    effect result = {.harmless = true};
    for (size_t i = 0, j = 0; i < own.count || j < other.count;) {
        size_t own_row = i < own.count ? own.entries[i].row : SIZE_MAX;
        size_t other_row = j < other.count ? other.entries[j].row : SIZE_MAX;
        size_t r = ttci_min(own_row, other_row);
        double slope = 0;
        if (i < own.count && own_row == r)
            slope += own.entries[i++].coefficient;
        if (j < other.count && other_row == r)
            slope -= other.entries[j++].coefficient;
        double before = fabs(ttci_excess(&matrix->rows[r], walk->sums[r]));
        double after = fabs(ttci_excess(&matrix->rows[r], walk->sums[r] + slope * m.shift));
        result.change += after - before;
        result.harmless =
            result.harmless && (after < before || (after == before && r != row_in_hand));
        if (r == row_in_hand)
            result.left = after;
    }
    walk->steps += CANDIDATE_STEPS * (own.count + other.count);
    return result;
}

static bool is_tabu(const ttci_conflicts *walk, size_t k)
{
    return walk->tabu_until[k] > walk->moves;
}

static bool is_pinned(const ttci_conflicts *walk, size_t k)
{
    return walk->pinned && walk->pinned[k];
}

/* A move of this term against the row's excess, or one with a shift of 0 if it has none. */
static move propose(const ttci_conflicts *walk, ttci_term term, double excess, ttci_random *random)
{
    const ttci_constraints *c = walk->constraints;
    size_t k = term.variable;
    move m = {k, NO_PARTNER, 0};
    bool upward = (excess < 0) == (term.coefficient > 0);
    int32_t room = upward ? c->sizes[k] - 1 - walk->point[k] : walk->point[k];
    if (room == 0 || !walk->matters[k] || is_pinned(walk, k))
        return m;
    ttci_range permutation = c->permutations[k];
    if (permutation.count) {
        m.partner = permutation.first + ttci_below(random, permutation.count);
        int32_t shift = walk->point[m.partner] - walk->point[k];
        if (!is_pinned(walk, m.partner) && (shift > 0) == upward)
            m.shift = shift;
        return m;
    }
    double needed = ceil(fabs(excess / term.coefficient));
    int32_t distance = needed < room ? (int32_t)needed : room;
    m.shift = upward ? distance : -distance;
    return m;
}

/* Whether a harmless move is taken without a look at the rest. That keeps the choice random, and
 * the cost low, wherever the size of the move is not critical. */
static bool is_good_enough(const ttci_conflicts *walk, const ttci_row *row, effect e)
{
    bool one_sided = isinf(row->low) || isinf(row->high);
    return e.harmless && (one_sided || e.left > FAR || (e.left == 0 && walk->queue.count == 0));
}

/* The best move for a broken row, with a shift of 0 if there is none. Variables that are tabu or
 * are parents serve only as a last resort. */
static move choose_move(ttci_conflicts *walk, size_t r, double excess, ttci_random *random)
{
    const ttci_row *row = &walk->constraints->matrix.rows[r];
    ttci_term *terms = walk->shuffled[r];
    move best = {0, NO_PARTNER, 0}, last_resort = best;
    double best_change = INFINITY;
    size_t draws = row->count;
    if (walk->constraints->permutations[terms[0].variable].count)
        draws = ttci_max(2 * draws, MIN_EXCHANGES);
    for (size_t drawn = 0, i = 0, compared = 0; drawn < draws && compared < MAX_CANDIDATES;
         drawn++) {
        size_t j = i + ttci_below(random, row->count - i);
        ttci_term term = terms[j];
        terms[j] = terms[i];
        terms[i] = term;
        i = i + 1 < row->count ? i + 1 : 0;
        walk->steps += CANDIDATE_STEPS;
        move m = propose(walk, term, excess, random);
        if (m.shift == 0)
            continue;
        if (is_tabu(walk, m.variable) || moves_a_parent(walk->constraints, m)) {
            last_resort = m;
            continue;
        }
        effect e = effect_of(walk, m, r);
        if (is_good_enough(walk, row, e))
            return m;
        compared++;
        if (e.change < best_change) {
            best_change = e.change;
            best = m;
        }
    }
    return best.shift ? best : last_resort;
}

bool ttci_conflicts_resolve(ttci_conflicts *walk, int32_t *point, const bool *pinned,
                            uint64_t effort, ttci_random *random)
{
    const ttci_constraints *c = walk->constraints;
    walk->point = point;
    walk->pinned = pinned;
    if (recount_all(walk))
        return true;
    ttci_mark_mattering(c, point, walk->matters);
    walk->moves += MIN_TENURE + TENURE_SPREAD; /* so that nothing is tabu */
    uint64_t end = walk->steps + effort;
    int returns = 0;
    while (walk->queue.count > 0 || !recount_all(walk)) {
        if (walk->steps >= end)
            return false;
        size_t r = ttci_row_queue_pop(&walk->queue);
        const ttci_row *row = &c->matrix.rows[r];
        double excess = ttci_excess(row, walk->sums[r]);
        if (excess != 0 && fabs(excess) < DRIFT) {
            recount(walk, r);
            excess = ttci_excess(row, walk->sums[r]);
        }
        if (excess == 0)
            continue;
        move m = choose_move(walk, r, excess, random);
        if (pinned && m.shift && is_tabu(walk, m.variable) && ++returns > MAX_RETURNS)
            return false;
        if (m.shift)
            make_move(walk, m, random);
        else if (c->given->permutation_count) /* other partners may serve */
            ttci_row_queue_push(&walk->queue, r);
        else
            return false;
    }
    return true;
}

/* Draws variable k from the interval that keeps every row. */
static void redraw(ttci_conflicts *walk, size_t k, ttci_random *random)
{
    const ttci_constraints *c = walk->constraints;
    double down = walk->point[k], up = c->sizes[k] - 1 - walk->point[k];
    ttci_column column = c->matrix.columns[k];
    for (size_t i = 0; i < column.count && down + up >= 1; i++) {
        ttci_column_entry entry = column.entries[i];
        const ttci_row *row = &c->matrix.rows[entry.row];
        double rise = (row->high - walk->sums[entry.row]) / fabs(entry.coefficient);
        double fall = (walk->sums[entry.row] - row->low) / fabs(entry.coefficient);
        up = fmin(up, entry.coefficient > 0 ? rise : fall);
        down = fmin(down, entry.coefficient > 0 ? fall : rise);
    }
    size_t below = down >= 1 ? (size_t)down : 0, above = up >= 1 ? (size_t)up : 0;
    if (below + above > 0)
        shift_variable(walk, k, (int32_t)ttci_below(random, below + above + 1) - (int32_t)below);
}

void ttci_conflicts_spread(ttci_conflicts *walk, int32_t *point, size_t sweeps, ttci_random *random)
{
    const ttci_constraints *c = walk->constraints;
    walk->point = point;
    recount_all(walk);
    ttci_mark_mattering(c, point, walk->matters);
    /* The variables come at random, since a fixed order would give any slack to the first. */
    for (size_t i = 0; i < sweeps * c->dims; i++) {
        size_t k = ttci_below(random, c->dims);
        if (walk->matters[k] && !ttci_has_role(c->given, k, TTCI_PARENT | TTCI_PERMUTED))
            redraw(walk, k, random);
    }
}
