/* A black box for tests, which counts its calls and knows its own answer by brute force. */
#ifndef TESTS_BOX_H
#define TESTS_BOX_H

#include "check.h"

typedef struct box box;
typedef double (*box_function)(const box *b, const int32_t *index);
typedef ttc_status (*entry_point)(const ttc_problem *, const ttc_options *, ttc_result **);

struct box {
    size_t dims;
    int32_t *sizes;
    box_function f;
    uint64_t seed;
    double scale;
    bool batched;
    uint64_t calls, trace; /* points seen, and a hash of them in order */
    uint64_t fail_at;      /* the batch that fails; 0 for none */
    uint64_t batches, repeats;
    uint8_t *seen; /* for small spaces: how often each point was evaluated */
    ttc_options *options;
    ttc_result *result;
};

/* `sizes` may be NULL for `dims` variables of size n. */
box box_of(size_t dims, const int32_t *sizes, int32_t n, box_function f, ttc_method method);
void box_free(box *b);

/* Runs from fresh counts into b->result. */
ttc_status box_run(box *b, entry_point run);

/* Starts at the point whose variables all have this value. */
void box_start_at(box *b, int32_t value);

/* The points of a small space, numbered with the first variable fastest. */
size_t box_space(const box *b);
void box_point(const box *b, size_t number, int32_t *index);
double box_maximum(const box *b);

/* Functions. */
double random_table(const box *b, const int32_t *index);
double neighbour_terms(const box *b, const int32_t *index);
double constant(const box *b, const int32_t *index);
double far_peak(const box *b, const int32_t *index);

#endif
