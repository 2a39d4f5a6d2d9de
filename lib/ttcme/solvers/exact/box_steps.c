/* Solving each step on the box between its two states. The box has an axis only for each node that
 * changes, so the size of the group hardly matters. */
#include "solvers/exact/box_steps.h"

#include "base/error.h"
#include "base/parallel.h"
#include "solvers/exact/propagate.h"

#include <math.h>

/* What one thread owns. */
typedef struct {
    _Alignas(TTMI_CACHE_LINE) ttmi_exact_propagator propagator;
    ttmi_workspace space;
} worker;

typedef struct {
    const ttmi_system *system;
    const ttmi_tally *tally;
    ttmi_node_rates *rates; /* [nodes] */
    uint8_t *places;        /* [the tally's states][nodes] */
    worker *workers;        /* [threads] */
    double *logs;           /* [steps] */
} tally_job;

void ttmi_measure_step_boxes(const ttmi_state_table *table, const ttmi_tally *tally,
                             double *largest, double *total)
{
    static const int8_t every_state[TTMI_STATES] = {0, 1, 2, 3};
    uint8_t place_of[TTMI_STATES];
    ttmi_places_of(table, every_state, TTMI_STATES, place_of);
    *largest = 1;
    *total = 0;
    for (const ttmi_step *step = tally->steps; step < tally->steps + tally->step_count; step++) {
        const int8_t *from = ttmi_tally_state(tally, step->from);
        const int8_t *to = ttmi_tally_state(tally, step->to);
        double states = 1;
        /* A node that moves back makes the step impossible, and such a step is never solved. */
        for (size_t node = 0; node < tally->nodes; node++)
            if (place_of[to[node]] > place_of[from[node]])
                states *= place_of[to[node]] - place_of[from[node]] + 1;
        *largest = fmax(*largest, states);
        *total += states;
    }
}

/* The task of the parallel loop. The step runs from the first state of its box to the last. */
static ttc_status solve_step(void *context, size_t thread, size_t index)
{
    const tally_job *job = context;
    worker *self = &job->workers[thread];
    const ttmi_step *step = &job->tally->steps[index];
    size_t nodes = job->tally->nodes;
    double gap = job->tally->gaps[step->gap].length;
    ttmi_box box;
    ttmi_box_between(&box, ttmi_table_of(job->system->model->compartments), nodes,
                     job->places + step->from * nodes, job->places + step->to * nodes);
    ttc_status status = ttmi_exact_set(&self->propagator, &box, job->system->network, job->rates);
    if (status)
        return status;
    status = ttmi_exact_prepare(&self->propagator, &self->space, gap, 1);
    if (status)
        return status;
    const ttmi_chain *chain = &self->propagator.chain;
    ttmi_start_in_state(&self->space, chain, 0);
    status = ttmi_exact_propagate(&self->propagator, &self->space, gap);
    if (status)
        return status;
    double mass = self->space.distribution[box.states - 1];
    if (mass < TTMI_SMALLEST_MASS)
        return ttmi_transition_underflow(gap);
    job->logs[index] = ttmi_log_probability(mass) - chain->steady_loss * gap;
    return TTC_OK;
}

static ttc_status make_workers(worker *workers, size_t threads, const ttmi_kernel *kernel,
                               size_t most_states)
{
    for (worker *each = workers; each < workers + threads; each++) {
        ttc_status status =
            ttmi_exact_reserve(&each->propagator, &each->space, kernel, most_states);
        if (status)
            return status;
    }
    return TTC_OK;
}

ttc_status ttmi_box_steps(const ttmi_system *system, const ttmi_kernel *kernel,
                          const ttmi_tally *tally, double *logs)
{
    const ttmi_state_table *table = ttmi_table_of(system->model->compartments);
    double largest, total;
    ttmi_measure_step_boxes(table, tally, &largest, &total);
    size_t threads =
        ttmi_affordable_threads(system->settings->threads, tally->step_count, (size_t)largest);
    ttci_pool pool = {0};
    tally_job job = {.system = system, .tally = tally};
    job.logs = logs;
    job.rates = ttci_take(&pool, tally->nodes, sizeof *job.rates);
    job.places = ttci_take(&pool, tally->state_count, tally->nodes);
    job.workers = ttci_take(&pool, threads, sizeof *job.workers);
    ttc_status status = pool.failed ? ttci_no_memory()
                                    : make_workers(job.workers, threads, kernel, (size_t)largest);
    if (status)
        goto out;
    ttmi_rates_of_nodes(system->model, tally->nodes, system->covariates, NULL, job.rates);
    ttmi_places_of(table, ttmi_tally_state(tally, 0), tally->state_count * tally->nodes,
                   job.places);
    status = ttci_parallel(threads, tally->step_count, solve_step, &job);
out:
    for (size_t i = 0; job.workers && i < threads; i++)
        ttmi_exact_propagator_free(&job.workers[i].propagator);
    ttci_pool_free(&pool);
    return status;
}
