/* Maximising with one cross core: the paper's Algorithm 3, restarted while there is budget left. */
#include "search/search.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { PROBES = 32, FIRST_PATIENCE = 2, START_TRIES = 16 };

typedef struct {
    ttci_evaluator *ev;
    const ttci_core *core;
    int32_t *point;  /* where the next cross starts */
    double score;    /* its score */
    size_t sweeps;   /* over all the crosses */
    size_t patience; /* the sweeps without a better point after which a cross is given up */
} search;

/* The mean change in score when one variable changes. The points lie on the first cross. */
static double automatic_temperature(search *s)
{
    ttci_evaluator *ev = s->ev;
    double scores[PROBES], sum = 0, finite = 0;
    for (size_t i = 0; i < PROBES; i++) {
        size_t k = ttci_below(&ev->random, ev->dims);
        int32_t own = s->point[k];
        s->point[k] = (int32_t)ttci_below(&ev->random, (size_t)ev->sizes[k]);
        scores[i] = s->score;
        ttci_request(ev, s->point, &scores[i]);
        s->point[k] = own;
    }
    ttci_flush(ev);
    for (size_t i = 0; i < PROBES; i++) {
        double change = fabs(scores[i] - s->score);
        if (change > 0 && change < DBL_MAX / PROBES) {
            sum += change;
            finite++;
        }
    }
    return finite > 0 ? sum / finite : DBL_TRUE_MIN;
}

/* Algorithm 3: sweeps until the error, the ranks or the sweeps say stop. Returns which, or
 * TTC_STOP_STALLED for a cross that has run out of patience. */
static ttc_stop run_cross(search *s, ttci_cross *cross)
{
    const ttc_options *o = s->ev->options;
    size_t idle = 0;
    while (idle < s->patience) {
        double best = s->ev->result->score;
        if (!ttci_cross_sweep(cross))
            break;
        s->sweeps++;
        if (!cross->grew)
            return cross->capped ? TTC_STOP_RANK : TTC_STOP_TOLERANCE;
        if (o->tolerance_given && cross->residual <= o->tolerance)
            return TTC_STOP_TOLERANCE;
        if (s->sweeps == o->max_sweeps)
            return TTC_STOP_SWEEPS;
        idle = s->ev->result->score > best ? 0 : idle + 1;
    }
    return TTC_STOP_STALLED;
}

/* Coordinate ascent from the best point. A cross that has converged knows the function without
 * having visited its maximum: for a product of one-variable terms it ends at rank 1. */
static void ascend(search *s)
{
    ttci_evaluator *ev = s->ev;
    for (size_t k = 0, idle = 0; idle < ev->dims && ttci_running(ev); k = (k + 1) % ev->dims) {
        double best = ev->result->score;
        memcpy(s->point, ev->result->index, ev->dims * sizeof *s->point);
        for (int32_t i = 0; i < ev->sizes[k] && ttci_running(ev); i++) {
            s->point[k] = i;
            ttci_request(ev, s->point, NULL);
        }
        ttci_flush(ev);
        idle = ev->result->score > best ? 1 : idle + 1;
    }
}

static void start_at_best(search *s)
{
    memcpy(s->point, s->ev->result->index, s->ev->dims * sizeof *s->point);
    s->score = s->ev->result->score;
}

static void start_anywhere(search *s)
{
    for (int i = 0; i < START_TRIES; i++) {
        ttci_random_point(s->ev, s->point);
        ttci_request(s->ev, s->point, &s->score);
        if (!ttci_flush(s->ev) || s->score > -INFINITY)
            return;
    }
    start_at_best(s);
}

/* One cross from s->point, and what follows from the way it ended. */
static void run_once(search *s)
{
    ttci_evaluator *ev = s->ev;
    const ttc_options *o = ev->options;
    double tau = o->temperature > 0 ? o->temperature : automatic_temperature(s);
    ttci_cross *cross = ttci_cross_create(ev, s->core, tau);
    ttc_stop end = cross && s->core->start(cross, s->point) ? run_cross(s, cross) : TTC_STOP_NONE;
    ttci_cross_destroy(cross);
    if (end != TTC_STOP_SWEEPS)
        ascend(s);
    if (end == TTC_STOP_RANK || (end == TTC_STOP_TOLERANCE && o->tolerance_given))
        ttci_stop(ev, end);
    if (s->sweeps == o->max_sweeps)
        ttci_stop(ev, TTC_STOP_SWEEPS);
}

void ttci_search_by_cross(ttci_evaluator *ev, const ttci_core *core)
{
    const ttc_options *o = ev->options;
    bool limited = o->tolerance_given || ttci_limits_a_cross(o);
    search s = {.ev = ev, .core = core, .patience = limited ? SIZE_MAX : FIRST_PATIENCE};
    s.point = malloc(ev->dims * sizeof *s.point);
    if (!s.point)
        ttci_out_of_memory(ev);
    else if (ttci_search_begin(ev, s.point))
        start_at_best(&s);
    while (s.point && ttci_running(ev)) {
        uint64_t before = ev->result->evaluations;
        double best = ev->result->score;
        run_once(&s);
        if (!ttci_search_continue(ev, before, s.point))
            break;
        if (ev->result->score > best) {
            start_at_best(&s);
        } else {
            start_anywhere(&s);
            s.patience += limited ? 0 : 1;
        }
    }
    free(s.point);
}
