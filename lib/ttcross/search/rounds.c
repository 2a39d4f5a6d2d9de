/* The first points of a search by cross, the filling of its batches, and its end. */
#include "search/rounds.h"

#include <math.h>
#include <string.h>

enum {
    /* A round that evaluates nothing new is going in circles once the run has made so many requests
     * for each point of the space. */
    CIRCLING_REQUESTS = 16,

    FILL_TRIES = 16 /* for each place in a batch, at finding a point that is new */
};

/* Requests every point, in an order that visits each once. */
static bool list_space(ttci_evaluator *ev, int32_t *point)
{
    ev->fill = NULL;
    memset(point, 0, ev->dims * sizeof *point);
    for (size_t k = 0; k < ev->dims && ttci_running(ev);) {
        ttci_request(ev, point, NULL);
        for (k = 0; k < ev->dims && ++point[k] == ev->sizes[k]; k++)
            point[k] = 0;
    }
    ttci_flush(ev);
    return ttci_stop(ev, TTC_STOP_EXHAUSTED);
}

bool ttci_rounds_continue(ttci_evaluator *ev, uint64_t before, int32_t *scratch)
{
    const ttc_result *result = ev->result;
    if (!ttci_running(ev))
        return false;
    if (result->evaluations == ev->budget)
        return ttci_stop(ev, TTC_STOP_BUDGET);
    double needed = ev->space - (double)ev->settled,
           left = (double)(ev->budget - result->evaluations);
    bool nearly_known = 2 * (double)result->evaluations >= ev->space && needed <= left;
    bool circling =
        result->evaluations == before && (double)result->requests > CIRCLING_REQUESTS * ev->space;
    if (nearly_known || circling)
        return list_space(ev, scratch);
    return ttci_has_stalled(ev) ? ttci_stop(ev, TTC_STOP_STALLED) : true;
}

/* Places that a method leaves empty in a batch go to points near the best, at no cost in rounds. */
static void fill_batch(ttci_evaluator *ev, int32_t *point)
{
    size_t wanted = ev->options->batch_size;
    for (size_t tries = 0; ev->queued < wanted && tries < FILL_TRIES * wanted && ttci_running(ev);
         tries++) {
        if (ev->result->score > -INFINITY)
            memcpy(point, ev->result->index, ev->dims * sizeof *point);
        else
            ttci_random_point(ev, point);
        /* The more tries have met known points, the more variables may change. */
        for (size_t changes = 1 + ttci_below(&ev->random, 2 + tries / wanted); changes > 0;
             changes--) {
            size_t k = ttci_below(&ev->random, ev->dims);
            point[k] = ttci_other_value(ev, k, point[k]);
        }
        ttci_request(ev, point, NULL);
    }
}

bool ttci_rounds_begin(ttci_evaluator *ev, int32_t *scratch)
{
    const ttc_options *options = ev->options;
    ev->fill = fill_batch;
    for (size_t i = 0; i < options->start_count; i++)
        ttci_request(ev, options->starts + i * ev->dims, NULL);
    ttci_flush(ev);
    while (ttci_running(ev) && !(ev->result->score > -INFINITY)) {
        uint64_t before = ev->result->evaluations;
        ttci_random_point(ev, scratch);
        ttci_request(ev, scratch, NULL);
        if (ttci_flush(ev) && !(ev->result->score > -INFINITY))
            ttci_rounds_continue(ev, before, scratch);
    }
    return ttci_running(ev);
}
