/* The default search: an ascent, and then moves that share the budget by how well each pays.
 *
 * The next slice goes to the move that is furthest behind its share. A share doubles when the move
 * finds a better point, and shrinks with the evaluations that it spends in vain. Nothing depends on
 * the budget, so a run with a larger one continues the run with a smaller.
 */
#include "search/moves.h"
#include "search/search.h"

#include <math.h>
#include <string.h>

enum { LEAST_CHARGE = 24, PATIENCE = 300 /* evaluations in vain that shrink a share by e */ };

#define LARGEST_BOOST 8.0

typedef struct {
    bool (*run)(ttci_search *s);
    double (*cost)(const ttci_search *s); /* NULL for a slice of a few evaluations */
    double share, least_boost, boost;
    double clock; /* evaluations spent, over the share that it had then */
} move;

enum { SINGLES, PAIRS, WALK, BEAM, FIT, MOVES };

static move *next_move(const ttci_search *s, move *moves)
{
    move *next = NULL;
    double earliest = INFINITY;
    for (move *m = moves; m < moves + MOVES; m++) {
        double finish = m->clock + (m->cost ? m->cost(s) : 0) / (m->share * m->boost);
        if (m->share > 0 && (!next || finish < earliest)) {
            earliest = finish;
            next = m;
        }
    }
    return next;
}

static bool run_move(ttci_search *s, move *m)
{
    const ttc_result *r = s->ev->result;
    double before = r->score;
    uint64_t evaluations = r->evaluations;
    if (m->run(s) && m->cost && r->score > before) {
        ttci_move_to_best(s->ev, &s->top);
        ttci_ascend(s, &s->top);
    }
    double spent = fmax((double)(r->evaluations - evaluations), LEAST_CHARGE);
    m->clock += spent / (m->share * m->boost);
    if (r->score > before)
        m->boost = fmin(fmax(2 * m->boost, 1), fmax(LARGEST_BOOST, m->boost));
    else
        m->boost = fmax(m->boost * fmax(exp(-spent / PATIENCE), 0.5), m->least_boost);
    return ttci_search_continue(s->ev, evaluations, s->scratch);
}

static void search(ttci_search *s, unsigned left_out)
{
    move moves[MOVES] = {
        [SINGLES] = {ttci_try_singles, NULL, 1, 0.3, 1, 0},
        [PAIRS] = {ttci_try_pairs, NULL, 1.5, 0.3, 1, 0},
        [WALK] = {ttci_walk, NULL, 2, 1, 1, 0},
        [BEAM] = {ttci_beam, ttci_beam_cost, 1, 0.3, 1, 0},
        [FIT] = {ttci_fit, ttci_fit_cost, 0.6, 0.3, 1, 0},
    };
    for (int i = 0; i < MOVES; i++)
        moves[i].share *= !(left_out >> i & 1);
    ttci_move_to_best(s->ev, &s->top);
    if (!ttci_ascend(s, &s->top))
        return;
    ttci_structure structure = left_out >> MOVES ? TTCI_ENTANGLED : ttci_survey(s);
    if (structure == TTCI_SEPARATE)
        moves[SINGLES].share *= 16;
    if (structure == TTCI_PEAKED)
        moves[FIT].boost = 16;
    if (structure == TTCI_CHAINED && moves[BEAM].share > 0) {
        s->beam_width = TTCI_SHORT_FIBRE;
        run_move(s, &moves[BEAM]);
        moves[BEAM].clock = 0;
    }
    while (ttci_running(s->ev) && run_move(s, next_move(s, moves)))
        continue;
}

static void take_position(ttci_search *s, ttci_position *p)
{
    p->point = ttci_take(&s->pool, s->ev->dims, sizeof *p->point);
    p->hints = ttci_take(&s->pool, s->ev->dims, sizeof *p->hints);
    for (size_t k = 0; p->hints && k < s->ev->dims; k++)
        p->hints[k].gain = INFINITY;
}

void ttci_search_automatic(ttci_evaluator *ev, unsigned left_out)
{
    ttci_search s = {
        .ev = ev, .batch = ev->options->batch_size, .followed = -INFINITY, .beam_width = 4};
    s.changes = ttci_take(&s.pool, 8 * s.batch + TTCI_SHORT_FIBRE + ev->dims, sizeof *s.changes);
    s.order = ttci_take(&s.pool, ev->dims, sizeof *s.order);
    s.scratch = ttci_take(&s.pool, ev->dims, sizeof *s.scratch);
    take_position(&s, &s.top);
    take_position(&s, &s.walker);
    if (s.pool.failed) {
        ttci_out_of_memory(ev);
    } else if (ttci_search_begin(ev, s.scratch) && ttci_search_continue(ev, 0, s.scratch)) {
        memcpy(s.top.point, ev->result->index, ev->dims * sizeof *s.top.point);
        s.top.score = ev->result->score;
        search(&s, left_out);
    }
    ttci_cross_destroy(s.fit);
    ttci_pool_free(&s.pool);
}
