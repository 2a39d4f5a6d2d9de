/* An objective that records the points it is given, and ways to drive a search with it. */
#ifndef TESTS_RECORDED_H
#define TESTS_RECORDED_H

#include "check.h"

enum { MAX_DIMS = 12, MAX_POINTS = 1500 };

/* A problem over equal variables, its options, and the points evaluated so far. */
typedef struct {
    size_t dims, count;
    int32_t points[MAX_POINTS][MAX_DIMS];
    double deviation; /* of the noise */
    ttc_problem *problem;
    ttc_options *options;
} record;

/* A bowl whose top, of value 0, has x[k] = k % 3. Neighbouring variables interact. */
static inline double bowl(const int32_t *x, size_t dims)
{
    double value = 0, previous = 0;
    for (size_t k = 0; k < dims; k++) {
        double offset = x[k] - (double)(k % 3);
        value -= offset * offset + 0.5 * offset * previous;
        previous = offset;
    }
    return value;
}

/* The uniform noise on an evaluation, counted from 1. */
static inline double noise_of(const record *r, size_t evaluation)
{
    return r->deviation * sqrt(12) * (noise(7, evaluation) - 0.5);
}

static inline double recorded_bowl(const int32_t *x, size_t dims, void *user)
{
    record *r = user;
    require(dims == r->dims && r->count < MAX_POINTS);
    memcpy(r->points[r->count++], x, dims * sizeof *x);
    return bowl(x, dims) + noise_of(r, r->count);
}

static inline record *record_new(size_t dims, int32_t size, uint64_t budget)
{
    record *r = calloc(1, sizeof *r);
    require(r && dims <= MAX_DIMS);
    r->dims = dims;
    int32_t sizes[MAX_DIMS];
    for (size_t k = 0; k < MAX_DIMS; k++)
        sizes[k] = size;
    assert_ok(ttc_problem_create(dims, sizes, recorded_bowl, r, &r->problem));
    assert_ok(ttc_options_create(&r->options));
    assert_ok(ttc_options_set_max_evaluations(r->options, budget));
    return r;
}

static inline void record_free(record *r)
{
    ttc_options_destroy(r->options);
    ttc_problem_destroy(r->problem);
    free(r);
}

static inline size_t times_evaluated(const record *r, const int32_t *x)
{
    size_t times = 0;
    for (size_t i = 0; i < r->count; i++)
        times += memcmp(r->points[i], x, r->dims * sizeof *x) == 0;
    return times;
}

static inline void assert_no_repeats(const record *r)
{
    for (size_t i = 0; i < r->count; i++)
        assert_int_equal(times_evaluated(r, r->points[i]), 1);
}

static inline void assert_same_points(const record *a, const record *b)
{
    assert_int_equal(a->count, b->count);
    for (size_t i = 0; i < a->count; i++)
        if (memcmp(a->points[i], b->points[i], sizeof a->points[i]) != 0)
            fail_now("the points of evaluation %d differ", (int)i + 1);
}

static inline ttc_search *search_of(const record *r, ttc_direction direction)
{
    ttc_search *search;
    assert_ok(ttc_search_create(r->problem, r->options, direction, &search));
    return search;
}

/* Asks for points, and returns how many came. */
static inline size_t ask(ttc_search *search, size_t wanted, int32_t *indices)
{
    size_t count = SIZE_MAX;
    assert_ok(ttc_search_ask(search, wanted, indices, &count));
    require(count <= wanted);
    return count;
}

static inline void evaluate_and_tell(record *r, ttc_search *search, const int32_t *x)
{
    assert_ok(ttc_search_tell(search, x, recorded_bowl(x, r->dims, r)));
}

/* Asks and tells one point at a time, at most `limit` times. Returns how many there were. */
static inline size_t drive(record *r, ttc_search *search, size_t limit)
{
    int32_t x[MAX_DIMS];
    size_t done = 0;
    for (; done < limit && ask(search, 1, x); done++)
        evaluate_and_tell(r, search, x);
    return done;
}

#endif
