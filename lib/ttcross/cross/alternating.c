/* The alternating TT-cross of Oseledets and Tyrtyshnikov (2010), with ranks that adapt.
 *
 * At each variable a sweep evaluates the block A(I_{k-1} i_k; J_k), finds a basis for its columns,
 * and lets maxvol choose the next index set among its rows. Rectangular maxvol adds a few probes,
 * which the sweep back takes as further columns; a rank grows when they bring something new.
 */
#include "base/error.h"
#include "base/maxvol.h"
#include "cross/cross.h"
#include "cross/tails.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MIN_PROBES = 2 };

/* A row that is already in the set counts this many times its size: its entries are in the cache.
 */
#define LOYALTY 4.0

/* The index set on one side of a bond: its pivots, and then its probes. */
typedef struct {
    uint32_t *members; /* stored tails */
    size_t rank, count, capacity;
} index_set;

typedef struct {
    ttci_cross cross;
    ttci_tails tails;
    index_set (*sets)[2]; /* [dims - 1] */
    int32_t *point;
    ttc_tt *train; /* from the last whole sweep */
    double shift;  /* the score that its tempered weights are relative to */
} alternating;

/* The block at one variable. Its rows come from behind the sweep, and its columns from ahead. */
typedef struct {
    ttci_pool pool;
    size_t k, size;
    int side;                        /* of the rows */
    const index_set *behind, *ahead; /* NULL at the ends of the train */
    index_set *chosen;
    ttci_matrix scores;
} block;

static bool add_member(index_set *set, uint32_t tail)
{
    if (!ttci_reserve(&set->members, &set->capacity, set->count + 1, sizeof tail))
        return false;
    set->members[set->count++] = tail;
    return true;
}

static bool add_point(ttci_cross *c, const int32_t *point)
{
    alternating *a = (alternating *)c;
    size_t bonds = c->ev->dims - 1;
    for (int side = 0; side < 2; side++) {
        uint32_t rest = TTCI_NO_TAIL;
        for (size_t i = 0; i < bonds; i++) {
            size_t k = side == TTCI_LEFT ? i : bonds - 1 - i;
            if (!ttci_tails_store(&a->tails, (ttci_tail){rest, point[k + (size_t)side]}, &rest) ||
                !add_member(&a->sets[k][side], rest))
                return ttci_out_of_memory(c->ev);
        }
    }
    return true;
}

static bool start(ttci_cross *c, const int32_t *point)
{
    alternating *a = (alternating *)c;
    a->sets = calloc(c->ev->dims, sizeof *a->sets);
    a->point = malloc(c->ev->dims * sizeof *a->point);
    if (!a->sets || !a->point)
        return ttci_out_of_memory(c->ev);
    for (int i = 0; i <= MIN_PROBES && add_point(c, i ? a->point : point); i++)
        ttci_random_point(c->ev, a->point);
    return ttci_running(c->ev);
}

static void release(ttci_cross *c)
{
    alternating *a = (alternating *)c;
    for (size_t k = 0; a->sets && k < c->ev->dims; k++)
        for (int side = 0; side < 2; side++)
            free(a->sets[k][side].members);
    free(a->sets);
    free(a->point);
    free(a->tails.stored);
    ttci_tt_destroy(a->train);
}

static ttci_tail row_tail(const block *b, size_t row)
{
    return (ttci_tail){b->behind ? b->behind->members[row / b->size] : TTCI_NO_TAIL,
                       (int32_t)(row % b->size)};
}

static bool evaluate(alternating *a, block *b)
{
    ttci_evaluator *ev = a->cross.ev;
    size_t bond = b->k - (size_t)b->side;
    b->scores = ttci_zeros(&b->pool, (b->behind ? b->behind->rank : 1) * b->size,
                           b->ahead ? b->ahead->count : 1);
    if (!b->scores.data)
        return ttci_out_of_memory(ev);
    for (size_t j = 0; j < b->scores.columns; j++) {
        if (b->ahead)
            ttci_tail_write(&a->tails, a->tails.stored[b->ahead->members[j]], bond, 1 - b->side,
                            a->point);
        for (size_t i = 0; i < b->scores.rows && ttci_running(ev); i++) {
            a->point[b->k] = (int32_t)(i % b->size);
            if (a->point[b->k] == 0 && b->behind)
                ttci_tail_write(&a->tails, row_tail(b, i), bond, b->side, a->point);
            ttci_request(ev, a->point, ttci_entry(b->scores, i, j));
        }
    }
    return ttci_flush(ev);
}

static double weight_of(double score, double shift, double tau)
{
    return score > -INFINITY ? exp((score - shift) / tau) : 0;
}

/* The block as weights of at most 1. Scaling a column changes neither its span nor maxvol's choice,
 * so a search scales each by its own best, and none underflows. */
static ttci_matrix weigh(const ttci_cross *c, block *b)
{
    ttci_matrix w = ttci_copy(&b->pool, b->scores);
    for (size_t j = 0; w.data && j < w.columns; j++) {
        double top = c->ev->goal == TTCI_INTERPOLATE ? c->ev->result->score : -INFINITY;
        for (size_t i = 0; i < w.rows; i++)
            top = fmax(top, *ttci_entry(w, i, j));
        for (size_t i = 0; i < w.rows; i++) {
            double *entry = ttci_entry(w, i, j);
            *entry = c->tau > 0 ? weight_of(*entry, top, c->tau) : *entry / c->ev->largest;
        }
    }
    return w;
}

/* The stored tail of a row that is in the chosen set already, or TTCI_NO_TAIL. */
static uint32_t known_tail(const alternating *a, const block *b, size_t row)
{
    ttci_tail tail = row_tail(b, row);
    for (size_t m = 0; m < b->chosen->count; m++) {
        ttci_tail member = a->tails.stored[b->chosen->members[m]];
        if (member.value == tail.value && member.rest == tail.rest)
            return b->chosen->members[m];
    }
    return TTCI_NO_TAIL;
}

static void scale_rows(ttci_matrix m, const double *factors, bool divide)
{
    for (size_t i = 0; i < m.rows; i++)
        for (size_t j = 0; j < m.columns && factors[i] != 1; j++)
            *ttci_entry(m, i, j) *= divide ? 1 / factors[i] : factors[i];
}

static size_t choose_rank(ttci_cross *c, const block *b, const double *norms)
{
    size_t most = ttci_min(b->scores.rows, b->scores.columns), rank = 1;
    double negligible = fmax(2 * c->threshold, 16 * DBL_EPSILON * norms[0]);
    while (rank < most && norms[rank] > negligible)
        rank++;
    c->capped |= rank > c->max_rank;
    rank = ttci_min(rank, c->max_rank);
    if (rank == b->scores.columns && rank > b->ahead->rank) {
        c->grew = true; /* every probe brought something new, so there may be more */
        c->residual = fmax(c->residual, norms[rank - 1]);
    }
    return rank;
}

static ttc_status replace_set(alternating *a, block *b, const size_t *rows, size_t rank,
                              size_t count)
{
    index_set next = {.rank = rank};
    for (size_t m = 0; m < count; m++) {
        uint32_t tail = known_tail(a, b, rows[m]);
        if ((tail == TTCI_NO_TAIL && !ttci_tails_store(&a->tails, row_tail(b, rows[m]), &tail)) ||
            !add_member(&next, tail)) {
            free(next.members);
            return ttci_no_memory();
        }
    }
    free(b->chosen->members);
    *b->chosen = next;
    return TTC_OK;
}

/* Chooses the next index set. `core` receives every row as a combination of its pivots. */
static ttc_status choose_rows(alternating *a, block *b, ttci_matrix *core)
{
    ttci_pool *pool = &b->pool;
    ttci_matrix basis, extended;
    double *norms, *loyalty = ttci_take(pool, b->scores.rows, sizeof *loyalty);
    size_t *rows = ttci_take(pool, b->scores.rows, sizeof *rows);
    ttc_status status = ttci_basis(pool, weigh(&a->cross, b), &basis, &norms);
    if (status)
        return status;
    size_t rank = basis.columns = choose_rank(&a->cross, b, norms);
    for (size_t i = 0; i < basis.rows; i++)
        loyalty[i] = known_tail(a, b, i) == TTCI_NO_TAIL ? 1 : LOYALTY;
    scale_rows(basis, loyalty, false);
    status = ttci_maxvol(pool, basis, 1.05, rows, core);
    if (status)
        return status;
    bool short_of_columns = rank == b->scores.columns && a->cross.ev->goal == TTCI_INTERPOLATE;
    size_t probes = ttci_max(MIN_PROBES, short_of_columns ? rank / 2 : 0);
    extended = *core;
    status = ttci_maxvol_extend(pool, 0, rank + probes, rows, &extended);
    scale_rows(*core, loyalty, true);
    for (size_t j = 0; j < rank; j++)
        for (size_t i = 0; i < core->rows; i++)
            *ttci_entry(*core, i, j) *= loyalty[rows[j]];
    return status ? status : replace_set(a, b, rows, rank, extended.columns);
}

/* `core` is [behind][size][ahead], which a sweep from the right must turn round. */
static ttc_status store_core(ttc_tt *train, const block *b, ttci_matrix core)
{
    size_t behind = core.rows / b->size, ahead = core.columns;
    if (b->side == TTCI_LEFT)
        return ttci_tt_set_core(train, b->k, behind, ahead, core);
    double *stored = ttci_tt_new_core(train, b->k, ahead, behind);
    for (size_t i = 0; stored && i < core.rows; i++)
        for (size_t j = 0; j < ahead; j++)
            stored[(j * b->size + i % b->size) * behind + i / b->size] = *ttci_entry(core, i, j);
    return stored ? TTC_OK : ttci_no_memory();
}

static bool visit(alternating *a, size_t step, ttc_tt *train)
{
    ttci_evaluator *ev = a->cross.ev;
    block b = {.side = a->cross.sweeps % 2 ? TTCI_RIGHT : TTCI_LEFT};
    b.k = b.side == TTCI_LEFT ? step : ev->dims - 1 - step;
    b.size = (size_t)ev->sizes[b.k];
    if (step > 0)
        b.behind = &a->sets[b.k - (size_t)(1 - b.side)][b.side];
    if (step + 1 < ev->dims) {
        b.ahead = &a->sets[b.k - (size_t)b.side][1 - b.side];
        b.chosen = &a->sets[b.k - (size_t)b.side][b.side];
    }
    if (evaluate(a, &b)) {
        ttci_matrix core = b.scores;
        ttc_status status = b.chosen ? choose_rows(a, &b, &core) : TTC_OK;
        for (size_t i = 0; !b.chosen && a->cross.tau > 0 && i < core.rows; i++)
            core.data[i] = weight_of(core.data[i], ev->result->score, a->cross.tau);
        status = status ? status : store_core(train, &b, core);
        if (status)
            ttci_abort(ev, status);
    }
    ttci_pool_free(&b.pool);
    return ttci_running(ev);
}

static bool sweep(ttci_cross *c)
{
    alternating *a = (alternating *)c;
    ttc_tt *train = ttci_tt_create(c->ev->dims, c->ev->sizes);
    bool running = train || ttci_out_of_memory(c->ev);
    for (size_t step = 0; step < c->ev->dims && running; step++)
        running = visit(a, step, train);
    ttci_tt_destroy(running ? a->train : train);
    if (running) {
        a->train = train;
        a->shift = c->ev->result->score;
    }
    return running;
}

static ttc_status export_train(ttci_cross *c, ttc_tt **out, double *shift)
{
    alternating *a = (alternating *)c;
    *shift = a->shift;
    *out = a->train ? ttci_tt_copy(a->train) : NULL;
    return *out || !a->train ? TTC_OK : ttci_no_memory();
}

const ttci_core ttci_alternating_core = {
    .size = sizeof(alternating),
    .start = start,
    .sweep = sweep,
    .add_point = add_point,
    .export_train = export_train,
    .release = release,
};
