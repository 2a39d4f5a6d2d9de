/* Sharing the start states of a tally among threads. All the steps from one state are solved
 * together: by a pruned series or a Chebyshev series where one works, and else by propagating the
 * whole distribution. */
#include "solvers/exact/steps.h"

#include "base/error.h"
#include "base/parallel.h"
#include "solvers/exact/chebyshev.h"
#include "solvers/exact/propagate.h"
#include "solvers/exact/pruned.h"

#include <math.h>

enum { MAX_TARGETS = 1024 }; /* in one series */

/* A job is worth a second thread, at about a millisecond, once its starts, times the chain's
 * states, times the terms of a series, come to this. A series has about MIN_TERMS more terms than
 * jumps. */
#define THREADED_ENTRIES 3e6
#define MIN_TERMS 6

/* What one thread owns. */
typedef struct {
    _Alignas(TTMI_CACHE_LINE) ttmi_workspace space;
    ttmi_pruning pruning;
    ttmi_chebyshev chebyshev;
    ttmi_target *targets;
} worker;

typedef struct {
    ttmi_exact_propagator propagator; /* its pool holds the arrays below too */
    const ttmi_tally *tally;
    ttmi_steps_by_start by_start;
    uint32_t *packed_states; /* the tally's states, as the chain numbers them */
    worker *workers;         /* [threads] */
    size_t threads;
    double longest_gap;
    double *logs; /* [steps] */
} tally_job;

/* Sets the masses that are still unknown. The targets come by increasing gap, so one distribution
 * is moved on from each to the next. */
static ttc_status solve_long_gaps(const ttmi_exact_propagator *propagator, ttmi_workspace *space,
                                  uint32_t start, ttmi_target *targets, size_t count)
{
    double elapsed = 0;
    for (ttmi_target *target = targets; target < targets + count; target++) {
        if (target->mass > 0)
            continue;
        if (elapsed == 0)
            ttmi_start_in_state(space, &propagator->chain, start);
        ttc_status status = ttmi_exact_propagate(propagator, space, target->gap - elapsed);
        if (status)
            return status;
        elapsed = target->gap;
        target->mass = space->distribution[target->state];
        if (target->mass < TTMI_SMALLEST_MASS)
            return ttmi_transition_underflow(target->gap);
    }
    return TTC_OK;
}

/* Solves up to MAX_TARGETS steps from one state, given by their numbers in the tally. */
static ttc_status solve_batch(const tally_job *job, worker *self, uint32_t start,
                              const uint32_t *steps, size_t count)
{
    ttmi_target *targets = self->targets;
    for (size_t i = 0; i < count; i++) {
        const ttmi_step *step = &job->tally->steps[steps[i]];
        targets[i].state = job->packed_states[step->to];
        targets[i].gap = job->tally->gaps[step->gap].length;
        targets[i].mass = 0;
    }
    const ttmi_chain *chain = &job->propagator.chain;
    if (chain->plain) {
        ttmi_solve_short_gaps(chain, &self->space, &self->pruning, start, targets, count);
        ttmi_solve_medium_gaps(chain, &self->space, &self->chebyshev, start, targets, count);
    }
    ttc_status status = solve_long_gaps(&job->propagator, &self->space, start, targets, count);
    if (status)
        return status;
    for (size_t i = 0; i < count; i++)
        job->logs[steps[i]] = ttmi_log_probability(targets[i].mass);
    return TTC_OK;
}

/* The task of the parallel loop: all the steps from one of the tally's states. */
static ttc_status solve_from_state(void *context, size_t thread, size_t state)
{
    const tally_job *job = context;
    size_t end = job->by_start.first[state + 1];
    for (size_t i = job->by_start.first[state]; i < end; i += MAX_TARGETS) {
        ttc_status status = solve_batch(job, &job->workers[thread], job->packed_states[state],
                                        job->by_start.order + i, ttci_min(end - i, MAX_TARGETS));
        if (status)
            return status;
    }
    return TTC_OK;
}

static uint32_t state_number(const ttmi_chain *chain, const int8_t *states)
{
    if (!chain->plain)
        return ttmi_box_number(&chain->box, states);
    uint32_t number = 0;
    for (size_t node = 0; node < chain->nodes; node++)
        number |= (uint32_t)(states[node] == TTCME_INFECTED) << chain->bit_of_node[node];
    return number;
}

static ttc_status index_steps(tally_job *job)
{
    const ttmi_tally *tally = job->tally;
    ttci_pool *pool = &job->propagator.pool;
    job->by_start = ttmi_group_steps_by_start(tally, pool);
    job->packed_states = ttci_take(pool, tally->state_count, sizeof *job->packed_states);
    if (pool->failed)
        return ttci_no_memory();
    for (size_t i = 0; i < tally->state_count; i++)
        job->packed_states[i] = state_number(&job->propagator.chain, ttmi_tally_state(tally, i));
    return TTC_OK;
}

/* The first worker takes the workspace that came with the propagator. */
static ttc_status make_workers(tally_job *job, size_t wanted, const ttmi_workspace *first_space)
{
    const ttmi_chain *chain = &job->propagator.chain;
    ttci_pool *pool = &job->propagator.pool;
    double terms = MIN_TERMS + chain->rate * job->longest_gap;
    if ((double)job->tally->state_count * (double)chain->states * terms < THREADED_ENTRIES)
        wanted = 1;
    job->threads = ttmi_affordable_threads(wanted, job->tally->state_count, chain->states);
    job->workers = ttci_take(pool, job->threads, sizeof *job->workers);
    if (!job->workers)
        return ttci_no_memory();
    size_t most_targets = ttci_min(job->by_start.most_steps, MAX_TARGETS);
    for (worker *each = job->workers; each < job->workers + job->threads; each++) {
        if (each == job->workers)
            each->space = *first_space;
        else
            ttmi_workspace_init(&each->space, chain, pool);
        ttmi_pruning_init(&each->pruning, chain, pool);
        each->targets = ttci_take(pool, most_targets, sizeof *each->targets);
    }
    return pool->failed ? ttci_no_memory() : TTC_OK;
}

/* Prepares for the longest gap. Each step of more than half that length counts as a use. */
static ttc_status prepare_for_gaps(tally_job *job)
{
    const ttmi_tally *tally = job->tally;
    size_t uses = 0;
    for (size_t i = 0; i < tally->step_count; i++)
        if (2 * tally->gaps[tally->steps[i].gap].length > job->longest_gap)
            uses++;
    return ttmi_exact_prepare(&job->propagator, &job->workers[0].space, job->longest_gap, uses);
}

ttc_status ttmi_exact_steps(const ttmi_system *system, const ttmi_kernel *kernel,
                            const ttmi_tally *tally, double *logs, double *work)
{
    tally_job job = {.tally = tally};
    job.logs = logs;
    for (size_t i = 0; i < tally->gap_count; i++)
        job.longest_gap = fmax(job.longest_gap, tally->gaps[i].length);
    *work = 0;
    ttmi_workspace space;
    ttc_status status = ttmi_exact_open_reordered(&job.propagator, &space, system, kernel);
    if (status)
        goto out;
    status = index_steps(&job);
    if (status)
        goto out;
    status = make_workers(&job, system->settings->threads, &space);
    if (status)
        goto out;
    status = prepare_for_gaps(&job);
    if (status)
        goto out;
    status = ttci_parallel(job.threads, tally->state_count, solve_from_state, &job);
    for (size_t i = 0; i < job.threads; i++)
        *work += TTMI_TILE * (double)job.workers[i].space.work;
out:
    ttmi_exact_propagator_free(&job.propagator);
    return status;
}
