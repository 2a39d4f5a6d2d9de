/* A problem that is too wide for its budget, and a digest by which two runs on it are compared. */
#ifndef TESTS_WIDE_BOX_H
#define TESTS_WIDE_BOX_H

#include "ttcross/box.h"

enum { DIMS = 14, BUDGET = 1500 };

static inline ttc_status run_with(box *b, entry_point run, ttc_objective objective, size_t threads)
{
    ttc_problem *p;
    assert_ok(ttc_problem_create(b->dims, b->sizes, objective, NULL, &p));
    assert_ok(ttc_options_set_threads(b->options, threads));
    ttc_result_destroy(b->result);
    ttc_status status = run(p, b->options, &b->result);
    ttc_problem_destroy(p);
    return status;
}

static inline box wide_box(ttc_method method, size_t batch)
{
    box b = box_of(DIMS, NULL, 4, neighbour_terms, method);
    assert_ok(ttc_options_set_max_evaluations(b.options, BUDGET));
    assert_ok(ttc_options_set_batch_size(b.options, batch));
    return b;
}

static inline uint64_t fingerprint(const ttc_result *r)
{
    uint64_t sum = ttc_result_requests(r) * 7919 + ttc_result_evaluations(r);
    for (size_t i = 0; i < ttc_result_history_count(r); i++)
        sum = sum * 1000003 + ttc_result_history_evaluations(r, i);
    for (size_t k = 0; k < DIMS; k++)
        sum = sum * 5 + (uint64_t)ttc_result_index(r)[k];
    return sum;
}

#endif
