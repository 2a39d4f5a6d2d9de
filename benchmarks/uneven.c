/* Runs a search on workers whose evaluations take log-normal times, and prints a JSON object.
 *
 *     uneven simulated|threads|evolution PROBLEM SEED SHUFFLED WORKERS BATCH_SIZE HORIZON
 *
 * `simulated` is the default search on a simulated clock, and `evolution` a peer on the same clock.
 * `threads` is the default search on threads that really sleep. A batch size of 0 asks for an
 * asynchronous run. Time is counted in the evaluations that workers who never idle would make on
 * average. The simulated runs last until HORIZON; on threads, that is the budget.
 */
#include "base/point_table.h"
#include "base/random.h"
#include "measure.h"
#include "problems.h"

#include <math.h>
#include <stdatomic.h>
#include <time.h>

static const double SIGMA = 1;           /* the deviation of the logarithm of a duration */
static const double MEAN_SLEEP = 0.05;   /* seconds */
static const double MUTATION_TAIL = 1.5; /* the exponent of the power law of mutation strengths */

/* An evaluation in progress. */
typedef struct {
    double end; /* infinite if the worker is idle */
    double value;
} job;

typedef struct {
    problem *instance;
    size_t dims, workers;
    int32_t *sizes;
    uint64_t seed;
    job *jobs; /* [workers] */
    double now, horizon;
    double busy; /* the workers' total time at work before the horizon */
    double best;
    atomic_uint_fast64_t started, slept; /* evaluations, and nanoseconds */
} cluster;

/* The next duration, of mean 1. Every method gets the same sequence. */
static double draw_duration(cluster *c)
{
    ttci_random random = ttci_seeded(ttci_mix(c->seed) + c->started++);
    double radius = sqrt(-2 * log1p(-ttci_uniform(&random)));
    double normal = radius * cos(2 * acos(-1) * ttci_uniform(&random));
    return exp(SIGMA * normal - SIGMA * SIGMA / 2);
}

static int start_job(size_t worker, const int32_t *index, size_t dims, void *user)
{
    (void)dims;
    cluster *c = user;
    double end = c->now + draw_duration(c) * (double)c->workers;
    c->jobs[worker] = (job){.end = end, .value = problem_value(c->instance, index)};
    c->busy += fmin(end, c->horizon) - fmin(c->now, c->horizon);
    return 0;
}

/* Moves the clock to the end of the next job, and prints its value if that is the best so far. */
static int finish_job(size_t *worker, double *value, void *user)
{
    cluster *c = user;
    *worker = 0;
    for (size_t w = 1; w < c->workers; w++)
        if (c->jobs[w].end < c->jobs[*worker].end)
            *worker = w;
    c->now = c->jobs[*worker].end;
    c->jobs[*worker].end = INFINITY;
    *value = c->jobs[*worker].value;
    if (*value > c->best) {
        printf("%s[%.17g, %.17g]", isinf(c->best) ? "" : ", ", c->now, *value);
        c->best = *value;
    }
    return 0;
}

/* Within a batch each worker takes the next point when it is free, as threads do. */
static int simulate_batch(const int32_t *indices, size_t count, size_t dims, double *values,
                          void *user)
{
    cluster *c = user;
    size_t *rows = allocate(c->workers, sizeof *rows), next = 0;
    for (; next < count && next < c->workers; next++) {
        rows[next] = next;
        start_job(next, indices + next * dims, dims, c);
    }
    for (size_t done = 0; done < count; done++) {
        size_t worker;
        double value;
        finish_job(&worker, &value, c);
        values[rows[worker]] = value;
        if (next < count) {
            rows[worker] = next;
            start_job(worker, indices + next++ * dims, dims, c);
        }
    }
    free(rows);
    return 0;
}

static int past_horizon(const ttc_result *so_far, void *user)
{
    (void)so_far;
    const cluster *c = user;
    return c->now >= c->horizon;
}

static double sleep_and_evaluate(const int32_t *index, size_t dims, void *user)
{
    (void)dims;
    cluster *c = user;
    double seconds = MEAN_SLEEP * draw_duration(c), begun = ttci_now();
    nanosleep(&(struct timespec){(time_t)seconds, (long)(1e9 * fmod(seconds, 1))}, NULL);
    double value = problem_value(c->instance, index);
    c->slept += (uint_fast64_t)(1e9 * (ttci_now() - begun));
    return value;
}

/* Returns the share of the time for which the workers were busy. */
static double run_default(cluster *c, bool on_threads, size_t batch_size)
{
    ttc_problem *p;
    ttc_options *o;
    ttc_result *r;
    must(ttc_options_create(&o));
    must(ttc_options_set_seed(o, c->seed));
    must(batch_size ? ttc_options_set_batch_size(o, batch_size)
                    : ttc_options_set_asynchronous(o, 1));
    if (on_threads) {
        must(ttc_problem_create(c->dims, c->sizes, sleep_and_evaluate, c, &p));
        must(ttc_options_set_threads(o, c->workers));
        must(ttc_options_set_max_evaluations(o, (uint64_t)c->horizon));
    } else {
        must(ttc_problem_create_batch(c->dims, c->sizes, simulate_batch, c, &p));
        must(ttc_problem_set_workers(p, c->workers, start_job, finish_job));
        must(ttc_options_set_progress(o, past_horizon, c));
        must(ttc_options_set_max_evaluations(o, UINT64_MAX - 1));
    }
    double begun = ttci_now();
    must(ttc_maximize(p, o, &r));
    double seconds = ttci_now() - begun;
    ttc_result_destroy(r);
    ttc_options_destroy(o);
    ttc_problem_destroy(p);
    return (on_threads ? 1e-9 * (double)c->slept / seconds : c->busy / c->horizon) /
           (double)c->workers;
}

/* A strength from 1 to half the variables, with probability in proportion to a power of it. */
static double draw_strength(size_t dims, ttci_random *random)
{
    for (;;) {
        double strength = (double)(1 + ttci_below(random, (dims + 1) / 2));
        if (ttci_uniform(random) < pow(strength, -MUTATION_TAIL))
            return strength;
    }
}

/* Changes each variable with probability strength / dims, until the child is a new point. The child
 * is random while there is no parent. */
static void draw_child(const cluster *c, const int32_t *parent, ttci_point_table *seen,
                       ttci_random *random, int32_t *child)
{
    do {
        ttci_random_index(random, c->dims, c->sizes, child);
        double rate = draw_strength(c->dims, random) / (double)c->dims;
        for (size_t k = 0; parent && k < c->dims; k++) {
            size_t size = (size_t)c->sizes[k];
            size_t step = ttci_uniform(random) < rate ? 1 + ttci_below(random, size - 1) : 0;
            child[k] = (int32_t)(((size_t)parent[k] + step) % size);
        }
    } while (ttci_point_table_find(seen, child) != TTCI_NO_ENTRY);
    if (!ttci_point_table_add(seen))
        exit(1);
}

/* An asynchronous (1+1) evolution with heavy-tailed mutation. A free worker takes a child of the
 * parent, and a child that is at least as good replaces the parent. No point is paid for twice. */
static double run_evolution(cluster *c)
{
    ttci_random random = ttci_seeded(c->seed);
    ttci_point_table seen;
    if (!ttci_point_table_init(&seen, c->dims, c->sizes, SIZE_MAX))
        exit(1);
    int32_t *children = allocate(c->workers * c->dims, sizeof *children);
    int32_t *parent = allocate(c->dims, sizeof *parent);
    for (size_t w = 0; w < c->workers; w++) {
        draw_child(c, NULL, &seen, &random, children + w * c->dims);
        start_job(w, children + w * c->dims, c->dims, c);
    }
    while (c->now < c->horizon) {
        size_t worker;
        double value;
        finish_job(&worker, &value, c);
        int32_t *child = children + worker * c->dims;
        if (value >= c->best)
            memcpy(parent, child, c->dims * sizeof *parent);
        draw_child(c, isinf(c->best) ? NULL : parent, &seen, &random, child);
        start_job(worker, child, c->dims, c);
    }
    free(parent);
    free(children);
    ttci_point_table_free(&seen);
    return c->busy / c->horizon / (double)c->workers;
}

int main(int argc, char **argv)
{
    cluster c = {.best = -INFINITY};
    if (argc == 8) {
        c.seed = strtoul(argv[3], NULL, 10);
        c.instance = problem_new(argv[2], c.seed);
        c.workers = strtoul(argv[5], NULL, 10);
        c.horizon = strtod(argv[7], NULL);
    }
    if (!c.instance || c.workers == 0 || !(c.horizon >= 1)) {
        fputs("usage: uneven simulated|threads|evolution PROBLEM SEED SHUFFLED WORKERS BATCH_SIZE "
              "HORIZON\n",
              stderr);
        return 2;
    }
    if (strtoul(argv[4], NULL, 10))
        problem_shuffle(c.instance);
    c.dims = (size_t)problem_variables(c.instance);
    c.sizes = allocate(c.dims, sizeof *c.sizes);
    for (size_t k = 0; k < c.dims; k++)
        c.sizes[k] = problem_size(c.instance, (int)k);
    c.jobs = allocate(c.workers, sizeof *c.jobs);
    for (size_t w = 0; w < c.workers; w++)
        c.jobs[w].end = INFINITY;

    printf("{\"history\": [");
    double busy =
        strcmp(argv[1], "evolution") == 0
            ? run_evolution(&c)
            : run_default(&c, strcmp(argv[1], "threads") == 0, strtoul(argv[6], NULL, 10));
    printf("], \"busy\": %g}\n", busy);
    free(c.jobs);
    free(c.sizes);
    problem_free(c.instance);
    return 0;
}
