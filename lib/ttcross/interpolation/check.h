/* The error check: the residuals of a train on a test set of random points.
 *
 * A residual is |weight - the train's entry|, as a share of the largest weight seen in the run.
 * Unless it says otherwise, a function that returns bool returns false when the run has stopped.
 */
#ifndef TTCI_CHECK_H
#define TTCI_CHECK_H

#include "base/train.h"
#include "evaluation/evaluator.h"

enum {
    TTCI_SORTED_TESTS = 16,  /* so many of the worst test points are put in order */
    TTCI_MIN_TESTS = 2,      /* fewer give no estimate of the error */
    TTCI_MIN_CHECK_BATCH = 9 /* the least value of a check's `batch` */
};

/* A random point, kept as the seeds that make it, so that its size does not grow with dims. */
typedef struct {
    uint64_t seed;
    uint64_t mutation; /* unless 0, it seeds new values for about a quarter of the variables */
    double score, residual;
} ttci_test_point;

typedef struct {
    ttci_evaluator *ev;
    ttci_test_point *tests; /* [count]: the test set */
    size_t count;
    ttci_test_point largest; /* the test point whose weight has the largest modulus */
    bool used_as_pivots;     /* some test points have joined the cross, so the set is biased */

    const ttc_tt *train; /* the one being checked */
    double shift;        /* the score that its tempered weights are relative to */

    /* Scratch, which the searches in residual_search.c use too. */
    ttci_test_point *trials; /* room for a test set, and for a batch */
    int32_t *points;         /* [batch][dims] */
    size_t batch;
    ttci_pool pool;
} ttci_check;

/* The check must be freed either way. */
bool ttci_check_init(ttci_check *check, ttci_evaluator *ev);
void ttci_check_free(ttci_check *check);

/* Writes out the variables of a test point. */
void ttci_check_point(const ttci_check *check, const ttci_test_point *test, int32_t *point);

/* A key that orders scores by the modulus of their weights. It is -inf for a weight of 0. */
double ttci_check_magnitude(const ttci_check *check, double score);

/* The weight of a score, as a share of the largest seen in the run. */
double ttci_check_weight(const ttci_check *check, double score);

/* Evaluates a new test set. False, with the old set kept, if the run has stopped or too little of
 * the budget is left. */
bool ttci_check_draw(ttci_check *check);

/* What the error on the test set is relative to: about the largest weight in that set, as a share
 * of the largest seen in the run. */
double ttci_check_scale(const ttci_check *check);

/* Sets the train to check, moves the worst test points to the front, and returns the largest
 * residual over the scale; or NaN if that cannot be told. It evaluates nothing. */
double ttci_check_error(ttci_check *check, const ttc_tt *train, double shift);

/* The steps of the above, for other points than the test set. */

/* Flushes, and books the evaluations since there were `before` as the check's. */
bool ttci_check_flush(ttci_check *check, uint64_t before);

/* Sets the scores of the first `count` trials, from their seeds. */
bool ttci_check_evaluate_trials(ttci_check *check, size_t count);

/* Sets the residuals of up to a batch of points, whose variables are in check->points. False only
 * if memory ran out. */
bool ttci_check_residuals(ttci_check *check, ttci_test_point *tests, size_t count);

/* Sets the residuals of any number of points, from their seeds, and moves the worst to the front.
 * False only if memory ran out. */
bool ttci_check_sort(ttci_check *check, ttci_test_point *tests, size_t count);

#endif
