/* Cheap moves in one or two variables: at the best point, and along a tabu walk. */
#include "search/moves.h"

#include <math.h>
#include <string.h>

enum { SLICE = 24 /* evaluations */, TRIES = 6 /* requests for each, before a slice gives up */ };

/* The chances and lengths below were set by trial on the benchmark, and none is critical. */
static bool chance(ttci_search *s, double p) { return ttci_uniform(&s->ev->random) < p; }

/* The most promising of a few variables that are free to change. */
static size_t pick_variable(ttci_search *s, const ttci_position *p, size_t most_rivals)
{
    ttci_evaluator *ev = s->ev;
    size_t best = SIZE_MAX, rivals = 1 + ttci_below(&ev->random, most_rivals);
    for (size_t i = 0, seen = 0; seen < rivals; i++) {
        size_t k = ttci_below(&ev->random, ev->dims);
        bool frozen = p == &s->walker && p->hints[k].frozen > s->steps && i < 8 * rivals;
        if (frozen || ev->sizes[k] == 1)
            continue;
        seen++;
        best = best == SIZE_MAX || p->hints[k].gain > p->hints[best].gain ? k : best;
    }
    return best;
}

static int32_t pick_value(ttci_search *s, const ttci_position *p, size_t k, double recall)
{
    const ttci_hint *hint = &p->hints[k];
    if (hint->gain < INFINITY && hint->alternative != p->point[k] && chance(s, recall))
        return hint->alternative;
    return ttci_other_value(s->ev, k, p->point[k]);
}

static ttci_change single(ttci_search *s, const ttci_position *p, size_t rivals, double recall)
{
    size_t k = pick_variable(s, p, rivals);
    int32_t value = pick_value(s, p, k, recall);
    return (ttci_change){{k, k}, {value, value}, 0};
}

/* The second variable is near the first, or anywhere. Often the two exchange values, which keeps a
 * count, a permutation or a budget as it was. */
static ttci_change pair(ttci_search *s, const ttci_position *p)
{
    ttci_evaluator *ev = s->ev;
    ttci_change c = single(s, p, 2, 0.5);
    size_t a = c.variables[0], b = a;
    bool near = chance(s, 0.25), exchange = chance(s, 0.8);
    for (int i = 0; i < 8 && (b == a || (exchange && p->point[a] == p->point[b])); i++) {
        size_t apart = 1 + ttci_below(&ev->random, 1 + (size_t)i / 2);
        b = ttci_bits(&ev->random) % 2 ? a + apart : a - apart;
        if (!near || b >= ev->dims || ev->sizes[b] == 1)
            b = pick_variable(s, p, 2);
    }
    if (b == a)
        return c;
    c.variables[1] = b;
    c.values[1] = pick_value(s, p, b, 0.5);
    if (exchange && p->point[a] != p->point[b] && ev->sizes[a] == ev->sizes[b] &&
        (ev->sizes[a] == 2 || chance(s, 0.4))) {
        c.values[0] = p->point[b];
        c.values[1] = p->point[a];
    }
    return c;
}

typedef enum { SINGLES, PAIRS, WALKING } proposals;

/* Evaluates a batch of changes, and returns the best. */
static ttci_change try_batch(ttci_search *s, ttci_position *p, proposals kind)
{
    ttci_evaluator *ev = s->ev;
    size_t count = 0;
    while (count < (s->batch > 1 ? TRIES * s->batch : 1) && ev->queued < s->batch) {
        ttci_change *c = &s->changes[count++];
        if (kind == PAIRS || (kind == WALKING && chance(s, 0.15)))
            *c = pair(s, p);
        else if (kind == WALKING)
            *c = single(s, p, 6, 0.6);
        else
            *c = single(s, p, 2, 0.1);
        ttci_request_change(ev, p->point, c);
    }
    ttci_flush(ev);
    ttci_change *best = s->changes;
    for (ttci_change *c = s->changes; c < s->changes + count; c++) {
        ttci_remember(p, c);
        best = c->score > best->score ? c : best;
    }
    return *best;
}

static bool slice_left(const ttci_search *s, uint64_t evaluations, uint64_t requests)
{
    const ttc_result *r = s->ev->result;
    return ttci_running(s->ev) && r->evaluations < evaluations + SLICE &&
           r->requests < requests + TRIES * SLICE;
}

/* An equal score is taken too, so that plateaus are crossed. */
static bool climb(ttci_search *s, proposals kind)
{
    uint64_t evaluations = s->ev->result->evaluations, requests = s->ev->result->requests;
    while (slice_left(s, evaluations, requests)) {
        ttci_move_to_best(s->ev, &s->top);
        ttci_change best = try_batch(s, &s->top, kind);
        if (best.score >= s->top.score)
            ttci_apply(&s->top, &best);
    }
    return ttci_running(s->ev);
}

bool ttci_try_singles(ttci_search *s) { return climb(s, SINGLES); }
bool ttci_try_pairs(ttci_search *s) { return climb(s, PAIRS); }

/* Puts the walker at the best point, with some variables drawn afresh, and lets it ascend. */
static void place_walker(ttci_search *s, double shaken)
{
    ttci_evaluator *ev = s->ev;
    ttci_position *p = &s->walker;
    ttci_move_to_best(ev, &s->top);
    memcpy(p->hints, s->top.hints, ev->dims * sizeof *p->hints);
    for (int attempt = 0; attempt == 0 || (ttci_running(ev) && p->score == -INFINITY); attempt++) {
        memcpy(p->point, s->top.point, ev->dims * sizeof *p->point);
        for (size_t k = 0; k < ev->dims; k++) {
            p->hints[k].frozen = 0;
            if (ttci_uniform(&ev->random) < ldexp(shaken, -attempt / 4)) {
                p->point[k] = (int32_t)ttci_below(&ev->random, (size_t)ev->sizes[k]);
                p->hints[k] = (ttci_hint){.gain = INFINITY};
            }
        }
        ttci_request(ev, p->point, &p->score);
        ttci_flush(ev);
    }
    if (shaken > 0)
        ttci_ascend(s, p);
    s->record = p->score;
    s->improved_at = s->steps;
}

/* Takes the first change that gains, or else the best of a few, and freezes its variables. */
static void step(ttci_search *s)
{
    ttci_evaluator *ev = s->ev;
    ttci_position *p = &s->walker;
    ttci_change best = {.score = -INFINITY};
    size_t wanted = 2 + (size_t)(0.8 * sqrt((double)ev->dims));
    for (size_t tried = 0; tried < wanted && !(best.score > p->score); tried += s->batch) {
        ttci_change c = try_batch(s, p, WALKING);
        best = c.score > best.score ? c : best;
    }
    s->steps++;
    if (best.score == -INFINITY)
        return;
    for (int i = 0; i < 2; i++)
        p->hints[best.variables[i]].frozen =
            s->steps + 1 + ttci_below(&ev->random, 1 + (size_t)(1.5 * sqrt((double)ev->dims)));
    ttci_apply(p, &best);
    if (p->score > s->record) {
        s->record = p->score;
        s->improved_at = s->steps;
    }
}

bool ttci_walk(ttci_search *s)
{
    ttci_evaluator *ev = s->ev;
    uint64_t evaluations = ev->result->evaluations, requests = ev->result->requests;
    if (ev->result->score > s->followed)
        place_walker(s, 0);
    while (slice_left(s, evaluations, requests)) {
        if ((double)(s->steps - s->improved_at) > 2 * (double)ev->dims / sqrt((double)s->batch))
            place_walker(s, chance(s, 0.3) ? 1 : 0.5 * ttci_uniform(&ev->random));
        step(s);
    }
    s->followed = ev->result->score;
    return ttci_running(ev);
}
