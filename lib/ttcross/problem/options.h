/* The inside of the options. */
#ifndef TTCI_OPTIONS_H
#define TTCI_OPTIONS_H

#include <stdbool.h>
#include <ttcross/ttcross.h>

struct ttc_options {
    ttc_method method;
    uint64_t max_evaluations; /* 0: the default for the task */
    double tolerance;
    bool tolerance_given;
    size_t max_rank, max_sweeps; /* SIZE_MAX: none */
    double max_seconds;          /* infinite: none */
    double target;               /* NaN: none */
    double temperature;          /* 0: automatic, or none */
    uint64_t seed;
    size_t cache_limit, best_count, batch_size, threads;
    char *journal, *label; /* in one allocation */
    ttc_progress progress;
    void *progress_user;
    int32_t *starts; /* [start_count][start_dims] */
    size_t start_count, start_dims, start_capacity;
    int32_t *known_points; /* [known_count][known_dims]: the results known beforehand */
    double *known_values;  /* [known_count] */
    size_t known_count, known_dims, known_point_capacity, known_value_capacity;
    bool noisy, asynchronous;
};

/* Rank and sweeps belong to one cross, so with either the default method is the greedy core. */
static inline bool ttci_limits_a_cross(const ttc_options *o)
{
    return o->max_rank < SIZE_MAX || o->max_sweeps < SIZE_MAX;
}

static inline bool ttci_is_default_search(const ttc_options *o)
{
    return o->method == TTC_METHOD_AUTO && !ttci_limits_a_cross(o);
}

extern const ttc_options ttci_default_options;

#endif
