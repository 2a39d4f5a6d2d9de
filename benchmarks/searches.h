/* What the scripts call, beside the library's public interface, to run a search. */
#ifndef BENCHMARKS_SEARCHES_H
#define BENCHMARKS_SEARCHES_H

#include "problems.h"

#include <ttcross/ttcross.h>

/* The values of a run, in the order in which it asked for them. */
typedef struct {
    const problem *instance;
    double *values; /* [the budget] */
    uint64_t count, rounds;
} recording;

/* Batch objectives whose user pointer is a recording. The first evaluates the instance. The second
 * gives the recorded values to a repeat of that run, whose time is then all the library's own. */
int record_values(const int32_t *indices, size_t count, size_t dims, double *values, void *user);
int replay_values(const int32_t *indices, size_t count, size_t dims, double *values, void *user);

/* As ttc_maximize(), by a plain peer. */
ttc_status maximize_by_annealing(const ttc_problem *p, const ttc_options *o, ttc_result **out);
ttc_status maximize_by_local_search(const ttc_problem *p, const ttc_options *o, ttc_result **out);

/* The default search's moves, and the search without some of them. The library hides both. */
const char *move_name(size_t i);
ttc_status maximize_without(const ttc_problem *p, const ttc_options *o, const char *left_out,
                            ttc_result **out);

#endif
