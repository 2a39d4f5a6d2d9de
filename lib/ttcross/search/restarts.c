/* Maximising with one cross core: the paper's Algorithm 3, restarted while there is budget left. */
#include "search/restarts.h"

#include "search/rounds.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    TEMPERATURE_SAMPLES = 32,
    FIRST_PATIENCE = 2, /* it grows by one after each cross that finds no better point */
    START_ATTEMPTS = 16 /* random points tried in search of a usable start */
};

typedef struct {
    ttci_evaluator *ev;
    const ttci_core *core;
    int32_t *point;  /* [dims]: where the next cross starts; scratch once it has */
    double score;    /* of that start */
    size_t sweeps;   /* done, over all the crosses */
    size_t patience; /* a cross is given up after so many sweeps in a row without a better point */
} cross_search;

/* Algorithm 3: sweeps until the error, the ranks or the budget say stop, and returns the reason.
 * The evaluator does lines 4 and 6: it keeps the best point g_max, and counts the evaluations. */
static ttc_stop run_cross(cross_search *search, ttci_cross *cross)
{
    const ttc_options *options = search->ev->options;
    const ttc_result *result = search->ev->result;
    if (!cross->core->start(cross, search->point)) /* line 1 */
        return result->stop;
    size_t idle_sweeps = 0;
    while (idle_sweeps < search->patience) {
        double best = result->score;
        if (!ttci_cross_sweep(cross)) /* lines 3 and 5: Algorithm 2, for the greedy core */
            return result->stop;
        search->sweeps++;

        /* Line 7, and a limit on the sweeps. */
        if (!cross->grew)
            return cross->capped ? TTC_STOP_RANK : TTC_STOP_TOLERANCE;
        if (options->tolerance_given && cross->residual <= options->tolerance)
            return TTC_STOP_TOLERANCE;
        if (search->sweeps == options->max_sweeps)
            return TTC_STOP_SWEEPS;
        idle_sweeps = result->score > best ? 0 : idle_sweeps + 1;
    }
    return TTC_STOP_STALLED;
}

/* The mean change in score when one variable of the start changes. The points sampled lie on the
 * fibres through the start, which the greedy cross evaluates anyway. */
static double automatic_temperature(cross_search *search)
{
    ttci_evaluator *ev = search->ev;
    double scores[TEMPERATURE_SAMPLES];
    for (size_t i = 0; i < TEMPERATURE_SAMPLES; i++) {
        size_t k = ttci_below(&ev->random, ev->dims);
        int32_t own = search->point[k];
        search->point[k] = (int32_t)ttci_below(&ev->random, (size_t)ev->sizes[k]);
        scores[i] = search->score; /* no change, if the run stops before the answer */
        ttci_request(ev, search->point, &scores[i]);
        search->point[k] = own;
    }
    ttci_flush(ev);

    double sum = 0;
    size_t count = 0;
    for (size_t i = 0; i < TEMPERATURE_SAMPLES; i++) {
        double change = fabs(scores[i] - search->score);
        if (change > 0 && change < DBL_MAX / TEMPERATURE_SAMPLES) { /* the sum stays finite */
            sum += change;
            count++;
        }
    }
    /* A temperature of 0 would mean no tempering, so a plateau gets the smallest above 0. */
    return count > 0 ? sum / (double)count : DBL_TRUE_MIN;
}

/* Improves the best point one variable at a time, until none helps. A cross that has converged may
 * know the function without having visited its maximum: for a product of terms in one variable
 * each, it ends at rank 1. */
static void coordinate_ascent(cross_search *search)
{
    ttci_evaluator *ev = search->ev;
    size_t settled = 0; /* the variables in a row that are at their best value */
    for (size_t k = 0; settled < ev->dims && ttci_running(ev); k = (k + 1) % ev->dims) {
        double best = ev->result->score;
        memcpy(search->point, ev->result->index, ev->dims * sizeof *search->point);
        for (int32_t value = 0; value < ev->sizes[k] && ttci_running(ev); value++) {
            search->point[k] = value;
            ttci_request(ev, search->point, NULL);
        }
        ttci_flush(ev);
        settled = ev->result->score > best ? 1 : settled + 1;
    }
}

static void start_at_best(cross_search *search)
{
    const ttci_evaluator *ev = search->ev;
    memcpy(search->point, ev->result->index, ev->dims * sizeof *search->point);
    search->score = ev->result->score;
}

/* Falls back on the best point if it draws no usable one. */
static void start_at_random(cross_search *search)
{
    ttci_evaluator *ev = search->ev;
    for (int attempt = 0; attempt < START_ATTEMPTS; attempt++) {
        ttci_random_point(ev, search->point);
        ttci_request(ev, search->point, &search->score);
        if (!ttci_flush(ev) || search->score > -INFINITY)
            return;
    }
    start_at_best(search);
}

/* One cross and an ascent. It stops the run if the cross met a limit that the user set. */
static void run_round(cross_search *search)
{
    ttci_evaluator *ev = search->ev;
    const ttc_options *options = ev->options;
    double tau = options->temperature > 0 ? options->temperature : automatic_temperature(search);
    ttci_cross *cross = ttci_cross_create(ev, search->core, tau);
    if (!cross)
        return;
    ttc_stop reason = run_cross(search, cross);
    ttci_cross_destroy(cross);
    if (reason != TTC_STOP_SWEEPS)
        coordinate_ascent(search);
    if (reason == TTC_STOP_RANK || (reason == TTC_STOP_TOLERANCE && options->tolerance_given))
        ttci_stop(ev, reason);
    if (search->sweeps == options->max_sweeps)
        ttci_stop(ev, TTC_STOP_SWEEPS);
}

/* After a round that finds a better point the next starts there, and otherwise at random. */
static void run_rounds(cross_search *search)
{
    ttci_evaluator *ev = search->ev;
    start_at_best(search);
    while (ttci_running(ev)) {
        uint64_t evaluations = ev->result->evaluations;
        double best = ev->result->score;
        run_round(search);
        if (!ttci_rounds_continue(ev, evaluations, search->point))
            return;
        if (ev->result->score > best) {
            start_at_best(search);
        } else {
            start_at_random(search);
            if (search->patience < SIZE_MAX)
                search->patience++;
        }
    }
}

void ttci_search_by_cross(ttci_evaluator *ev, const ttci_core *core)
{
    /* Where the user says when a cross ends, it is never given up before that. */
    bool user_limit = ev->options->tolerance_given || ttci_limits_a_cross(ev->options);
    cross_search search = {
        .ev = ev,
        .core = core,
        .point = malloc(ev->dims * sizeof(int32_t)),
        .patience = user_limit ? SIZE_MAX : FIRST_PATIENCE,
    };
    if (!search.point) {
        ttci_out_of_memory(ev);
        return;
    }
    if (ttci_rounds_begin(ev, search.point))
        run_rounds(&search);
    free(search.point);
}
