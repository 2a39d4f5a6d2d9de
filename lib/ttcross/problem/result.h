/* The inside of a result, which the evaluator keeps current during a run. */
#ifndef TTCI_RESULT_H
#define TTCI_RESULT_H

#include "base/memory.h"

#include <ttcross/ttcross.h>

typedef struct {
    double score;
    size_t slot; /* its row in `points` */
} ttci_ranked;

typedef struct {
    double score;
    uint64_t evaluations;
} ttci_improvement;

/* A *score* is sign * f, so that larger is always better. */
struct ttc_result {
    ttci_pool pool;
    size_t dims;
    double sign;
    ttc_stop stop;
    uint64_t evaluations, requests, failures, replayed, check_evaluations;
    ttc_tt *tt;
    double error;

    double score; /* of `index`; -inf or NaN until a point is usable */
    int32_t *index;

    ttci_ranked *ranked; /* the best usable points, best first */
    int32_t *points;
    size_t ranked_count, ranked_limit, ranked_capacity, point_capacity;

    ttci_improvement *history;
    size_t history_count, history_capacity;
};

ttc_result *ttci_result_create(size_t dims, double sign, size_t best_count);

/* Takes note of a point. False if memory ran out; the best point is right even then. */
bool ttci_result_offer(ttc_result *r, const int32_t *index, double score);

/* For estimates, which may fall as well as rise: puts a point at a place in the ranking, whatever
 * its score. The places are set in order from 0. False if memory ran out. */
bool ttci_result_place(ttc_result *r, size_t place, const int32_t *index, double score);

#endif
