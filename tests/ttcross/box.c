/* The counting black box. */
#include "ttcross/box.h"

enum { SMALL_SPACE = 1 << 20, SMALL_DIMS = 32 };

box box_of(size_t dims, const int32_t *sizes, int32_t n, box_function f, ttc_method method)
{
    box b = {.dims = dims, .sizes = calloc(dims, sizeof *sizes), .f = f, .scale = 1};
    require(b.sizes);
    for (size_t k = 0; k < dims; k++)
        b.sizes[k] = sizes ? sizes[k] : n;
    assert_ok(ttc_options_create(&b.options));
    assert_ok(ttc_options_set_method(b.options, method));
    return b;
}

void box_free(box *b)
{
    ttc_result_destroy(b->result);
    ttc_options_destroy(b->options);
    free(b->sizes);
}

size_t box_space(const box *b)
{
    size_t space = 1;
    for (size_t k = 0; k < b->dims && space <= SMALL_SPACE; k++)
        space *= (size_t)b->sizes[k];
    return space;
}

static size_t number_of(const box *b, const int32_t *index)
{
    size_t number = 0;
    for (size_t k = b->dims; k-- > 0;)
        number = number * (size_t)b->sizes[k] + (size_t)index[k];
    return number;
}

void box_point(const box *b, size_t number, int32_t *index)
{
    for (size_t k = 0; k < b->dims; k++) {
        index[k] = (int32_t)(number % (size_t)b->sizes[k]);
        number /= (size_t)b->sizes[k];
    }
}

double box_maximum(const box *b)
{
    int32_t index[SMALL_DIMS];
    double best = -INFINITY;
    require(b->dims <= SMALL_DIMS && box_space(b) <= SMALL_SPACE);
    for (size_t i = 0; i < box_space(b); i++) {
        box_point(b, i, index);
        best = fmax(best, b->scale * b->f(b, index));
    }
    return best;
}

void box_start_at(box *b, int32_t value)
{
    int32_t *index = calloc(b->dims, sizeof *index);
    require(index);
    for (size_t k = 0; k < b->dims; k++)
        index[k] = value;
    assert_ok(ttc_options_add_start(b->options, index, b->dims));
    free(index);
}

static double call(const int32_t *index, size_t dims, void *user)
{
    box *b = user;
    b->calls++;
    for (size_t k = 0; k < dims; k++) {
        if (index[k] < 0 || index[k] >= b->sizes[k])
            abort();
        b->trace = b->trace * 1000003 + (uint64_t)index[k];
    }
    if (b->seen && b->seen[number_of(b, index)]++)
        b->repeats++;
    return b->scale * b->f(b, index);
}

static int call_batch(const int32_t *indices, size_t count, size_t dims, double *values, void *user)
{
    box *b = user;
    for (size_t i = 0; i < count; i++)
        values[i] = call(indices + i * dims, dims, b);
    return ++b->batches == b->fail_at ? 7 : 0;
}

ttc_status box_run(box *b, entry_point run)
{
    ttc_problem *p;
    b->calls = b->trace = b->batches = b->repeats = 0;
    b->seen = box_space(b) <= SMALL_SPACE ? calloc(box_space(b), 1) : NULL;
    ttc_result_destroy(b->result);
    b->result = NULL;
    ttc_status status = b->batched ? ttc_problem_create_batch(b->dims, b->sizes, call_batch, b, &p)
                                   : ttc_problem_create(b->dims, b->sizes, call, b, &p);
    if (!status)
        status = run(p, b->options, &b->result);
    ttc_problem_destroy(p);
    free(b->seen);
    b->seen = NULL;
    return status;
}

double random_table(const box *b, const int32_t *index)
{
    return 2 * noise(b->seed, number_of(b, index)) - 1;
}

double neighbour_terms(const box *b, const int32_t *index)
{
    double sum = 0;
    for (size_t k = 0; k + 1 < b->dims; k++)
        sum += noise(b->seed + 977 * k, (uint64_t)index[k] << 32 | (uint64_t)index[k + 1]) - 0.5;
    return sum;
}

double constant(const box *b, const int32_t *index)
{
    (void)b;
    (void)index;
    return 1;
}

double far_peak(const box *b, const int32_t *index)
{
    double ones = 0;
    for (size_t k = 0; k < b->dims; k++)
        ones += index[k];
    return pow(0.3, ones) + 1.01 * pow(0.3, (double)b->dims - ones);
}
