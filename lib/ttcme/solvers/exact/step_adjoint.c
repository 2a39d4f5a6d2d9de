/* Pulling back the steps of a tally. Under a cyclic table, one series serves all the steps from a
 * state. Under the others each step has its own box, and so its own series. */
#include "solvers/exact/step_adjoint.h"

#include "base/error.h"
#include "base/parallel.h"
#include "solvers/exact/adjoint.h"
#include "solvers/exact/box_steps.h"
#include "solvers/exact/dispatch.h"
#include "solvers/exact/pieces.h"
#include "solvers/exact/propagate.h"

#include <math.h>

/* What one thread owns. */
typedef struct {
    _Alignas(TTMI_CACHE_LINE) ttmi_exact_propagator propagator;
    ttmi_workspace space;
    ttmi_adjoint adjoint;
    ttmi_series_end *ends; /* [the most steps from one state] */
} worker;

typedef struct {
    ttci_pool pool;
    const ttmi_system *system;
    const ttmi_state_table *table;
    const ttmi_tally *tally;
    const double *logs; /* [steps] */
    ttmi_steps_by_start by_start;
    ttmi_node_rates *rates; /* [nodes] */
    uint8_t *places;        /* [the tally's states][nodes] */
    size_t series_count, piece_count, threads;
    ttmi_derivatives *derivatives; /* [piece_count] */
    worker *workers;               /* [threads] */
} tally_job;

/* Differentiates steps from one state on the worker's chain, given by their numbers in the tally.
 */
static ttc_status pull_back_steps(const tally_job *job, worker *self, const uint32_t *steps,
                                  size_t count)
{
    const ttmi_tally *tally = job->tally;
    const ttmi_chain *chain = &self->propagator.chain;
    for (size_t i = 0; i < count; i++) {
        const ttmi_step *step = &tally->steps[steps[i]];
        double gap = tally->gaps[step->gap].length;
        double log_mass = job->logs[steps[i]] + chain->steady_loss * gap + log(TTMI_MASS);
        self->ends[i] = (ttmi_series_end){
            .gap = gap,
            .count = step->count,
            .scale = exp(-log_mass),
            .state = ttmi_box_number(&chain->box, ttmi_tally_state(tally, step->to))};
    }
    ttc_status status =
        ttmi_adjoint_enter(&self->adjoint, chain, job->rates, job->system->covariates);
    if (status)
        return status;
    const int8_t *from = ttmi_tally_state(tally, tally->steps[steps[0]].from);
    ttmi_start_in_state(&self->space, chain, ttmi_box_number(&chain->box, from));
    return ttmi_pull_back(&self->adjoint, chain, &self->space, self->space.distribution, self->ends,
                          count, NULL);
}

static ttc_status pull_back_state(const tally_job *job, worker *self, size_t state)
{
    size_t first = job->by_start.first[state], count = job->by_start.first[state + 1] - first;
    return count ? pull_back_steps(job, self, job->by_start.order + first, count) : TTC_OK;
}

static ttc_status pull_back_box(const tally_job *job, worker *self, uint32_t index)
{
    const ttmi_step *step = &job->tally->steps[index];
    size_t nodes = job->tally->nodes;
    ttmi_box box;
    ttmi_box_between(&box, job->table, nodes, job->places + step->from * nodes,
                     job->places + step->to * nodes);
    ttc_status status = ttmi_exact_set(&self->propagator, &box, job->system->network, job->rates);
    if (status)
        return status;
    return pull_back_steps(job, self, &index, 1);
}

/* The task of the parallel loop. */
static ttc_status pull_back_piece(void *context, size_t thread, size_t piece)
{
    const tally_job *job = context;
    worker *self = &job->workers[thread];
    self->adjoint.out = &job->derivatives[piece];
    size_t end = ttmi_piece_start(job->series_count, job->piece_count, piece + 1);
    for (size_t i = ttmi_piece_start(job->series_count, job->piece_count, piece); i < end; i++) {
        ttc_status status = job->table->cyclic ? pull_back_state(job, self, i)
                                               : pull_back_box(job, self, (uint32_t)i);
        if (status)
            return status;
    }
    return ttmi_adjoint_flush(&self->adjoint);
}

static ttc_status open_worker(tally_job *job, worker *self, size_t most_states)
{
    ttc_status status = ttmi_adjoint_init(&self->adjoint, job->system, most_states);
    if (status)
        return status;
    self->ends = ttci_take(&job->pool, job->by_start.most_steps, sizeof *self->ends);
    if (!self->ends)
        return ttci_no_memory();
    if (job->table->cyclic)
        return ttmi_exact_open(&self->propagator, &self->space, job->system, ttmi_best_kernel());
    return ttmi_exact_reserve(&self->propagator, &self->space, ttmi_best_kernel(), most_states);
}

static ttc_status open_job(tally_job *job, const ttmi_derivatives *derivatives)
{
    const ttmi_tally *tally = job->tally;
    const ttmi_system *system = job->system;
    job->series_count = job->table->cyclic ? tally->state_count : tally->step_count;
    double largest = ttmi_whole_size(job->table, tally->nodes);
    double total = largest * (double)job->series_count;
    if (!job->table->cyclic)
        ttmi_measure_step_boxes(job->table, tally, &largest, &total);
    total += (double)job->series_count * (double)tally->nodes; /* a node costs about as a state */
    job->piece_count = ttmi_piece_count(job->series_count, total, tally->nodes, derivatives);
    job->threads = ttmi_affordable_threads(system->settings->threads, job->piece_count,
                                           ttmi_adjoint_size((size_t)largest));
    ttci_pool *pool = &job->pool;
    job->by_start = ttmi_group_steps_by_start(tally, pool);
    job->rates = ttci_take(pool, tally->nodes, sizeof *job->rates);
    job->places = ttci_take(pool, tally->state_count, tally->nodes);
    job->derivatives = ttmi_take_derivatives(pool, job->piece_count, tally->nodes, derivatives);
    job->workers = ttci_take(pool, job->threads, sizeof *job->workers);
    if (pool->failed)
        return ttci_no_memory();
    ttmi_rates_of_nodes(system->model, tally->nodes, system->covariates, NULL, job->rates);
    ttmi_places_of(job->table, ttmi_tally_state(tally, 0), tally->state_count * tally->nodes,
                   job->places);
    ttc_status status = TTC_OK;
    for (size_t i = 0; i < job->threads && !status; i++)
        status = open_worker(job, &job->workers[i], (size_t)largest);
    return status;
}

ttc_status ttmi_differentiate_steps(const ttmi_system *system, const ttmi_tally *tally,
                                    const double *logs, ttmi_derivatives *derivatives)
{
    tally_job job = {.system = system,
                     .table = ttmi_table_of(system->model->compartments),
                     .tally = tally,
                     .logs = logs};
    ttc_status status = open_job(&job, derivatives);
    if (status)
        goto out;
    status = ttci_parallel(job.threads, job.piece_count, pull_back_piece, &job);
    if (status)
        goto out;
    ttmi_sum_derivatives(derivatives, job.derivatives, job.piece_count, tally->nodes);
out:
    for (size_t i = 0; job.workers && i < job.threads; i++) {
        ttmi_adjoint_free(&job.workers[i].adjoint);
        ttmi_exact_propagator_free(&job.workers[i].propagator);
    }
    ttci_pool_free(&job.pool);
    return status;
}
