/* The evaluator: all that stands between a method and the objective.
 *
 * A method requests points, naming where each score goes, and then flushes. A score is f when
 * maximising or interpolating, and -f when minimising; a failed point scores -inf. Once the run has
 * stopped, for whatever reason, requests do nothing and a flush returns false, so a method only has
 * to unwind. The status and the reason to stop are kept here.
 */
#ifndef TTCI_EVALUATOR_H
#define TTCI_EVALUATOR_H

#include "base/journal.h"
#include "base/random.h"
#include "problem/options.h"
#include "problem/problem.h"
#include "problem/result.h"

typedef enum { TTCI_MAXIMIZE, TTCI_MINIMIZE, TTCI_INTERPOLATE } ttci_goal;

/* A request that waits for a point in the queue. */
typedef struct {
    size_t position;
    double *score;
} ttci_claim;

typedef struct ttci_evaluator {
    const ttc_problem *problem;
    const ttc_options *options;
    size_t dims;
    const int32_t *sizes;
    ttci_goal goal;
    double space; /* the number of points; may be infinite */
    uint64_t budget;
    double deadline, target;
    double largest; /* the largest modulus of the finite values so far */
    ttci_random random;
    ttc_result *result;
    ttc_status status;

    /* Requests more points for a batch that is short; or NULL. */
    void (*fill)(struct ttci_evaluator *ev, int32_t *scratch);

    ttci_journal *journal;
    ttci_point_table cache;
    size_t settled; /* cache entries from this one on are the queue's first points */

    ttci_pool pool;
    int32_t *queue; /* [queue_limit][dims]; it and the values have as much again, for scratch */
    double *values;
    bool *obtained;
    size_t queued, queue_limit;
    ttci_claim *claims;
    size_t claim_count, claim_capacity;
} ttci_evaluator;

/* On failure the status is set. The evaluator must be freed either way; its result is not. */
bool ttci_evaluator_init(ttci_evaluator *ev, const ttc_problem *p, const ttc_options *o,
                         ttci_goal goal);

/* Offers a search the journal's points that it did not ask for. */
void ttci_recall_journal(ttci_evaluator *ev);

/* May set the status. */
void ttci_evaluator_free(ttci_evaluator *ev);

/* `score` must stay valid until the next flush. It may be NULL. */
void ttci_request(ttci_evaluator *ev, const int32_t *index, double *score);

/* Answers every request made so far. False if the run has stopped. */
bool ttci_flush(ttci_evaluator *ev);

static inline bool ttci_running(const ttci_evaluator *ev) { return !ev->result->stop; }

/* These stop the run, and return false. The first reason stands, unless an error follows. */
bool ttci_stop(ttci_evaluator *ev, ttc_stop reason);
bool ttci_abort(ttci_evaluator *ev, ttc_status status);
bool ttci_out_of_memory(ttci_evaluator *ev);

void ttci_random_point(ttci_evaluator *ev, int32_t *index);

/* Another value for variable k, if it has one. Of many values, near ones are the likeliest. */
int32_t ttci_other_value(ttci_evaluator *ev, size_t k, int32_t own);

/* Whether a run that has no budget, deadline or target has long failed to improve. */
bool ttci_has_stalled(const ttci_evaluator *ev);

/* Gives a cross the user's known results. False if the run has stopped. */
bool ttci_take_known_results(ttci_evaluator *ev);

/* The default search makes no requests. It fills the queue itself, and uses these steps. */

/* How many of `count` queued points are evaluated together. On one thread a scalar objective takes
 * a point at a time, so that a run can stop after any. */
size_t ttci_call_width(const ttci_evaluator *ev, size_t count);

/* Calls the objective for those of `count` queued points that are not `obtained`; see calls.h. */
ttc_status ttci_call_queue(ttci_evaluator *ev, size_t first, size_t count);

/* Keeps a score, if the cache has room. No request may be waiting. False if memory ran out. */
bool ttci_cache_score(ttci_evaluator *ev, const int32_t *index, double score);

/* Whether a score adds nothing to what the cache has for its point. Without noise the first usable
 * score stands. It replaces a failure, so that a failed job can be run again. */
bool ttci_is_repeat(ttci_evaluator *ev, const int32_t *index, double score);

/* Calls the progress callback, and stops the run if it or the deadline says so. */
void ttci_report(ttci_evaluator *ev);

#endif
