/* Each start is a task for one thread. Its derivatives are kept apart and added in order, so the
 * number of threads changes no bit. */
#include "solvers/counts/solve.h"

#include "base/error.h"
#include "base/parallel.h"
#include "model/derivatives.h"
#include "solvers/counts/long_gaps.h"
#include "solvers/counts/series.h"

#include <math.h>
#include <stdlib.h>

/* The time for each term, entry and flow, and that to make a chain: once, and for each line and
 * flow. */
#define SECONDS_PER_ENTRY 1e-10
#define SECONDS_PER_CHAIN 2e-6
#define SECONDS_PER_FLOW 4e-8

/* A series has about mean + TAIL_DEVIATIONS * sqrt(mean) + TAIL_TERMS terms. */
#define TAIL_DEVIATIONS 7
#define TAIL_TERMS 15

/* Less work than this is not worth a thread. */
#define THREAD_SECONDS 1e-3

/* The adjoint of a large chain may store all that series.c allows, so only a few run at once. */
enum { LARGE_CHAIN = 1 << 15, MAX_LARGE_ADJOINTS = 8 };

typedef struct {
    ttmi_lumped_step step;
    uint32_t number;
} numbered_step;

/* What one thread owns. */
typedef struct {
    _Alignas(TTMI_CACHE_LINE) ttmi_count_vectors store;
} worker;

typedef struct {
    const ttmi_count_plan *plan;
    numbered_step *steps;       /* [steps]: by start, and then by gap */
    ttmi_count_target *targets; /* [steps]: in the same order */
    size_t *first;              /* [starts + 1]: where the steps of each start begin */
    worker *workers;            /* [threads] */
    double *logs;

    /* These are NULL unless derivatives are wanted. */
    const double *weights;
    ttmi_node_rates *by_rates; /* [starts][classes] */
    bool *declined;            /* [starts] */
} plan_job;

/* About the largest rate of events: half of each class is infectious, and half is not. */
static double typical_rate(const ttmi_classes *classes)
{
    double total = 0;
    for (size_t target = 0; target < classes->count; target++) {
        const ttmi_node_rates *rates = &classes->rates[target];
        double rate = 0;
        for (int state = 0; state < TTMI_STATES; state++)
            rate += rates->spontaneous[state];
        for (size_t source = 0; source < classes->count; source++)
            rate += rates->susceptibility * classes->weights[target * classes->count + source] *
                    classes->rates[source].infectivity * (double)classes->sizes[source] / 2;
        total += rate * (double)classes->sizes[target] / 2;
    }
    return total;
}

static double seconds_for_jumps(ttmi_count_size size, double jumps)
{
    if (!ttmi_counts_fit(size))
        return INFINITY;
    /* A longer gap is taken to cost no more, since the distribution becomes stationary. */
    double mean = fmin(jumps, TTMI_MAX_SERIES_JUMPS);
    double terms = mean + TAIL_DEVIATIONS * sqrt(mean) + TAIL_TERMS;
    return SECONDS_PER_CHAIN + size.lines * (1 + size.flows) *
                                   (SECONDS_PER_FLOW + SECONDS_PER_ENTRY * terms * size.width);
}

ttc_status ttmi_plan_seconds(const ttmi_count_plan *plan, double *seconds)
{
    double *longest = calloc(plan->starts.count + 1, sizeof *longest);
    if (!longest)
        return ttci_no_memory();
    for (size_t i = 0; i < plan->steps.count; i++) {
        const ttmi_lumped_step *step = ttmi_plan_step(plan, i);
        longest[step->start] = fmax(longest[step->start], step->gap);
    }
    double rate = typical_rate(&plan->classes);
    *seconds = 0;
    for (size_t start = 0; start < plan->starts.count; start++)
        *seconds += seconds_for_jumps(
            ttmi_measure_counts(ttmi_plan_start(plan, start), plan->slots), rate * longest[start]);
    free(longest);
    return TTC_OK;
}

/* The targets are in order of their gaps. */
static ttc_status solve_long_gaps(const ttmi_count_chain *chain, ttmi_count_target *targets,
                                  size_t count)
{
    ttmi_count_propagator propagator;
    ttc_status status =
        ttmi_count_propagator_open(&propagator, chain, targets[count - 1].gap, count);
    for (size_t i = 0; i < count && !status; i++) {
        if (i == 0 || targets[i].gap != targets[i - 1].gap)
            status = ttmi_propagate_counts(&propagator, targets[i].gap);
        double mass = propagator.masses[targets[i].entry];
        targets[i].log_probability =
            mass >= TTMI_SMALLEST_MASS ? ttmi_log_probability(mass) : -INFINITY;
    }
    ttmi_count_propagator_free(&propagator);
    return status;
}

static ttc_status solve_targets(const plan_job *job, const ttmi_count_chain *chain, size_t start,
                                ttmi_count_vectors *store)
{
    ttmi_count_target *targets = job->targets + job->first[start];
    size_t count = job->first[start + 1] - job->first[start], short_gaps = 0;
    while (short_gaps < count && chain->rate * targets[short_gaps].gap <= TTMI_MAX_SERIES_JUMPS)
        short_gaps++;
    if (job->weights) {
        job->declined[start] = short_gaps < count;
        if (job->declined[start])
            return TTC_OK;
        return ttmi_differentiate_count_series(chain, store, targets, count,
                                               job->by_rates + start * job->plan->classes.count,
                                               &job->declined[start]);
    }
    ttc_status status = ttmi_sum_count_series(chain, store, targets, short_gaps);
    if (status || short_gaps == count)
        return status;
    return solve_long_gaps(chain, targets + short_gaps, count - short_gaps);
}

/* The task of the parallel loop. */
static ttc_status solve_start(void *context, size_t thread, size_t start)
{
    const plan_job *job = context;
    const ttmi_count_plan *plan = job->plan;
    ttmi_count_chain chain;
    ttc_status status =
        ttmi_count_chain_init(&chain, plan->table, &plan->classes, ttmi_plan_start(plan, start));
    if (status)
        goto out;
    for (size_t i = job->first[start]; i < job->first[start + 1]; i++) {
        const numbered_step *each = &job->steps[i];
        job->targets[i] = (ttmi_count_target){
            .entry = ttmi_count_entry(&chain.space, ttmi_plan_end(plan, each->step.end)),
            .gap = each->step.gap,
            .weight = job->weights ? job->weights[each->number] : 0};
    }
    status = solve_targets(job, &chain, start, &job->workers[thread].store);
    for (size_t i = job->first[start]; i < job->first[start + 1] && !status; i++)
        job->logs[job->steps[i].number] =
            job->targets[i].log_probability - ttmi_log_arrangements(plan, job->steps[i].step.end);
out:
    ttci_pool_free(&chain.pool);
    return status;
}

static int compare_steps(const void *left, const void *right)
{
    const numbered_step *a = left, *b = right;
    if (a->step.start != b->step.start)
        return a->step.start < b->step.start ? -1 : 1;
    if (a->step.gap != b->step.gap)
        return a->step.gap < b->step.gap ? -1 : 1;
    return (a->number > b->number) - (a->number < b->number);
}

static void sort_steps(plan_job *job)
{
    size_t count = job->plan->steps.count;
    for (size_t i = 0; i < count; i++)
        job->steps[i] =
            (numbered_step){.step = *ttmi_plan_step(job->plan, i), .number = (uint32_t)i};
    qsort(job->steps, count, sizeof *job->steps, compare_steps);
    for (size_t i = 0; i < count; i++)
        job->first[job->steps[i].step.start + 1] = i + 1;
}

static size_t most_entries(const ttmi_count_plan *plan)
{
    double most = 1;
    for (size_t start = 0; start < plan->starts.count; start++) {
        ttmi_count_size size = ttmi_measure_counts(ttmi_plan_start(plan, start), plan->slots);
        most = fmax(most, size.lines * size.width);
    }
    return (size_t)most;
}

/* The job's other arrays are taken from the pool. */
static ttc_status run_job(plan_job *job, ttci_pool *pool)
{
    const ttmi_count_plan *plan = job->plan;
    double seconds = 0;
    ttc_status status = ttmi_plan_seconds(plan, &seconds);
    if (status)
        return status;
    size_t entries = most_entries(plan);
    size_t threads =
        (size_t)fmin((double)plan->system->settings->threads, seconds / THREAD_SECONDS);
    threads = ttmi_affordable_threads(threads, plan->starts.count, entries);
    if (job->weights && entries > LARGE_CHAIN)
        threads = ttci_min(threads, MAX_LARGE_ADJOINTS);
    job->steps = ttci_take(pool, plan->steps.count, sizeof *job->steps);
    job->targets = ttci_take(pool, plan->steps.count, sizeof *job->targets);
    job->first = ttci_take(pool, plan->starts.count + 1, sizeof *job->first);
    job->workers = ttci_take(pool, threads, sizeof *job->workers);
    if (pool->failed)
        return ttci_no_memory();
    sort_steps(job);
    for (size_t i = 0; i < threads; i++)
        job->workers[i].store.entries = entries;
    status = ttci_parallel(threads, plan->starts.count, solve_start, job);
    for (size_t i = 0; i < threads; i++)
        ttmi_count_vectors_free(&job->workers[i].store);
    return status;
}

ttc_status ttmi_solve_plan(const ttmi_count_plan *plan, double *logs)
{
    ttci_pool pool = {0};
    plan_job job = {.plan = plan};
    job.logs = logs;
    ttc_status status = run_job(&job, &pool);
    ttci_pool_free(&pool);
    return status;
}

/* False if a start has declined, or a derivative has overflowed. */
static bool add_derivatives(const plan_job *job, double *by_parameter)
{
    const ttmi_system *system = job->plan->system;
    const ttmi_classes *classes = &job->plan->classes;
    double sums[TTMI_MAX_PARAMETERS] = {0};
    for (size_t start = 0; start < job->plan->starts.count; start++) {
        if (job->declined[start])
            return false;
        for (size_t class = 0; class < classes->count; class ++)
            ttmi_add_node_derivatives(
                system->model, ttmi_covariates_of_node(system, classes->first[class]),
                &classes->rates[class], &job->by_rates[start * classes->count + class], sums);
    }
    for (size_t i = 0; i < ttmi_parameter_count(system->model); i++)
        if (!isfinite(sums[i]))
            return false;
    for (size_t i = 0; i < ttmi_parameter_count(system->model); i++)
        by_parameter[i] += sums[i];
    return true;
}

ttc_status ttmi_differentiate_plan(const ttmi_count_plan *plan, const double *weights, double *logs,
                                   double *by_parameter, bool *declined)
{
    ttci_pool pool = {0};
    plan_job job = {.plan = plan, .weights = weights};
    job.logs = logs;
    job.by_rates = ttci_take(&pool, plan->starts.count * plan->classes.count, sizeof *job.by_rates);
    job.declined = ttci_take(&pool, plan->starts.count, sizeof *job.declined);
    ttc_status status = run_job(&job, &pool);
    *declined = status || !add_derivatives(&job, by_parameter);
    ttci_pool_free(&pool);
    return status;
}
