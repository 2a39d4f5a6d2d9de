/* Fitting f itself. If it has low rank, however rough it is, the train's largest entries are its
 * own. */
#include "search/moves.h"

#include <math.h>

enum { PROPOSALS = 4, WIDTH = 64, MAX_RANK = 24 };

double ttci_fit_cost(const ttci_search *s)
{
    double values = 0, rank = s->fit ? (double)s->fit->sweeps + 1 : 1;
    for (size_t k = 0; k < s->ev->dims; k++)
        values += s->ev->sizes[k];
    if (s->fit && (!s->fit->grew || rank >= MAX_RANK))
        rank = 2;
    return (2 * rank + 1) * values;
}

static void propose(ttci_search *s)
{
    ttci_evaluator *ev = s->ev;
    size_t count = (size_t)fmin((double)ttci_max(PROPOSALS, s->batch), ev->space);
    ttci_pool pool = {0};
    int32_t *points = ttci_take(&pool, count, ev->dims * sizeof *points);
    double *values = ttci_take(&pool, count, sizeof *values), shift;
    ttc_tt *train = NULL;
    if (pool.failed || s->fit->core->export_train(s->fit, &train, &shift) ||
        ttc_tt_largest(train, count, WIDTH, points, values))
        ttci_out_of_memory(ev);
    for (size_t i = 0; i < count && ttci_running(ev); i++)
        ttci_request(ev, points + i * ev->dims, NULL);
    ttci_flush(ev);
    ttci_tt_destroy(train);
    ttci_pool_free(&pool);
}

bool ttci_fit(ttci_search *s)
{
    ttci_evaluator *ev = s->ev;
    if (s->fit && (!s->fit->grew || s->fit->sweeps + 1 >= MAX_RANK)) {
        ttci_cross_destroy(s->fit);
        s->fit = NULL;
    }
    /* The first pivot may not be 0. */
    const int32_t *start = ev->result->score != 0 ? ev->result->index : s->walker.point;
    if (!s->fit && ev->result->score == 0 && !(s->walker.score < 0 && ev->largest > 0))
        return true;
    bool running = true;
    /* An infeasible point is fitted as a poor one. */
    ev->floor = fmin(ev->result->history[0].score, ev->result->score - ev->largest / 16);
    if (!s->fit) {
        s->fit = ttci_cross_create(ev, &ttci_greedy_core, 0);
        running = s->fit && s->fit->core->start(s->fit, start);
    }
    if (running) {
        s->fit->threshold = 1e-12;
        running = ttci_cross_sweep(s->fit);
    }
    ev->floor = -INFINITY;
    if (running)
        propose(s);
    return ttci_running(ev);
}
