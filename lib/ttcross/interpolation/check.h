/* Judging an interpolant on points that it was not fitted to. */
#ifndef TTCI_CHECK_H
#define TTCI_CHECK_H

#include "base/train.h"
#include "evaluation/evaluator.h"

enum { TTCI_CLIMBS = 3 };

/* A random point, kept as the seed that makes it. Unless `variation` is 0, it seeds new values for
 * about a quarter of the variables. */
typedef struct {
    uint64_t seed, variation;
    double score, residual;
} ttci_witness;

typedef struct {
    ttci_evaluator *ev;
    ttci_pool pool;
    ttci_witness *witnesses, heaviest;
    size_t count;
    bool spent; /* they have steered the fit, so they flatter it */

    const ttc_tt *train; /* the one being judged */
    double shift;        /* the score that its tempered weights are relative to */

    ttci_witness *others; /* scratch */
    int32_t *points;      /* scratch: [batch][dims] */
    size_t batch;
} ttci_check;

/* Its pool must be freed either way. */
bool ttci_check_init(ttci_check *c, ttci_evaluator *ev);

/* Orders scores by the modulus of their weights; -inf for a weight of 0. */
double ttci_check_size(const ttci_check *c, double score);

/* Evaluates new witnesses, unless the budget is too short. False if there are no new ones. */
bool ttci_check_draw(ttci_check *c);

void ttci_witness_point(const ttci_check *c, const ttci_witness *w, int32_t *point);

/* The weight that the witnesses' residuals are relative to, as a share of the largest. */
double ttci_check_scale(const ttci_check *c);

/* Sets the train to judge, moves the worst witnesses to the front, and returns their relative
 * error. It evaluates nothing. */
double ttci_check_judge(ttci_check *c, const ttc_tt *train, double shift);

/* The largest error among relatives of the worst witnesses, with its point. It is about what ten
 * times as many witnesses would show. */
double ttci_check_tail(ttci_check *c, int32_t *point);

/* Climbs the residual from several witnesses, one variable at a time. Gives the points reached, and
 * the residuals there, relative to the largest weight. */
void ttci_check_climb(ttci_check *c, int32_t *points, double residuals[TTCI_CLIMBS]);

/* The largest residual, likewise, among points that have been evaluated, with its point. If that is
 * most of a small space, the rest is evaluated first. */
double ttci_check_known(ttci_check *c, int32_t *point);

/* The same among the train's own `count` highest and lowest entries. */
double ttci_check_peaks(ttci_check *c, size_t count, int32_t *point);

#endif
