/* The exact solver: shares the start states of a tally among threads. */
#include "solvers/exact/exact.h"

#include "base/error.h"
#include "base/parallel.h"

#include <math.h>
#include <string.h>

enum { WORKER_BYTES_PER_STATE = 32, MAX_TARGETS = 1024 /* in one series */ };
#define MAX_WORKER_BYTES 2e9 /* over all threads */

typedef struct {
    _Alignas(64) ttmi_workspace space;
    ttmi_target *targets;
} worker;

typedef struct {
    ttmi_chain chain;
    const ttmi_tally *tally;
    ttmi_steps_by_start by_start;
    uint32_t *packed; /* the tally's states */
    worker *workers;
    double *logs;
} job;

/* Fitted to the solvers benchmark. */
static ttc_status cost(const ttmi_system *system, const ttmi_tally *tally, double *seconds)
{
    const ttcme_model *m = system->model;
    double nodes = (double)system->network->nodes, gaps = 0, intervals = 0;
    if (nodes > TTMI_EXACT_MAX_NODES)
        return ttci_fail(TTC_ERROR_LIMIT,
                         "the exact solver takes at most %d nodes, and there are %g; "
                         "try the tt or the approx solver",
                         TTMI_EXACT_MAX_NODES, nodes);
    for (const ttmi_gap *gap = tally->gaps; gap < tally->gaps + tally->gap_count; gap++) {
        gaps += (double)gap->count * gap->length;
        intervals += (double)gap->count;
    }
    double rate = nodes * (m->gamma + m->epsilon) / 2 + m->beta * (double)system->network->links;
    double terms = 2 + 2 * fmin(rate * gaps / fmax(intervals, 1), 1e4);
    *seconds = 2e-10 * (double)tally->state_count * terms * nodes * exp2(nodes);
    return TTC_OK;
}

/* Settles the targets that the pruned series left, which come by increasing gap. */
static ttc_status long_gaps(const ttmi_chain *c, ttmi_workspace *w, uint32_t start,
                            ttmi_target *targets, size_t count)
{
    double now = 0;
    for (ttmi_target *target = targets; target < targets + count; target++) {
        if (target->mass > 0)
            continue;
        if (now == 0) {
            memset(w->current, 0, c->states * sizeof *w->current);
            w->current[start] = TTMI_MASS;
        }
        ttc_status status = ttmi_exact_propagate(c, w, target->gap - now);
        if (status)
            return status;
        now = target->gap;
        target->mass = w->current[target->state];
        if (target->mass < TTMI_SMALLEST_MASS)
            return ttci_fail(TTC_ERROR_NUMERIC,
                             "a transition over a gap of %g has a probability below 1e-440, which "
                             "is out of range; check the rates and the units of the times",
                             now);
    }
    return TTC_OK;
}

static double log_probability(double mass)
{
    return mass > 1 ? fmin(log(mass / TTMI_MASS), 0) : log(mass) - log(TTMI_MASS);
}

static ttc_status solve_steps(const job *j, worker *w, const uint32_t *steps, size_t count)
{
    const ttmi_tally *tally = j->tally;
    uint32_t start = j->packed[tally->steps[steps[0]].from];
    for (size_t i = 0; i < count; i++) {
        const ttmi_step *step = &tally->steps[steps[i]];
        w->targets[i].state = j->packed[step->to];
        w->targets[i].gap = tally->gaps[step->gap].length;
        w->targets[i].mass = 0;
    }
    ttmi_exact_short_gaps(&j->chain, &w->space, start, w->targets, count);
    ttc_status status = long_gaps(&j->chain, &w->space, start, w->targets, count);
    for (size_t i = 0; i < count && !status; i++)
        j->logs[steps[i]] = log_probability(w->targets[i].mass);
    return status;
}

static ttc_status solve_start(void *context, size_t thread, size_t state)
{
    const job *j = context;
    ttc_status status = TTC_OK;
    size_t end = j->by_start.first[state + 1];
    for (size_t i = j->by_start.first[state]; i < end && !status; i += MAX_TARGETS)
        status = solve_steps(j, &j->workers[thread], j->by_start.order + i,
                             ttci_min(end - i, MAX_TARGETS));
    return status;
}

static ttc_status run(job *j, size_t threads, double *work)
{
    ttmi_chain *c = &j->chain;
    const ttmi_tally *tally = j->tally;
    size_t affordable = (size_t)(MAX_WORKER_BYTES / WORKER_BYTES_PER_STATE) / c->states;
    threads = ttci_max(ttci_min(threads, ttci_min(affordable, tally->state_count)), 1);
    j->by_start = ttmi_group_steps_by_start(tally, &c->pool);
    j->packed = ttci_take(&c->pool, tally->state_count, sizeof *j->packed);
    j->workers = ttci_take(&c->pool, threads, sizeof *j->workers);
    for (size_t i = 0; i < threads && j->workers; i++) {
        ttmi_workspace_init(&j->workers[i].space, c, &c->pool);
        j->workers[i].targets =
            ttci_take(&c->pool, ttci_min(j->by_start.most_steps, MAX_TARGETS), sizeof(ttmi_target));
    }
    if (!j->workers || c->pool.failed)
        return ttci_no_memory();
    for (size_t s = 0; s < tally->state_count; s++)
        j->packed[s] = ttmi_pack_state(ttmi_tally_state(tally, s), tally->nodes);
    double longest = 0;
    for (size_t i = 0; i < tally->gap_count; i++)
        longest = fmax(longest, tally->gaps[i].length);
    size_t uses = 0;
    for (size_t i = 0; i < tally->step_count; i++)
        uses += 2 * tally->gaps[tally->steps[i].gap].length > longest;
    ttc_status status = ttmi_exact_prepare(c, &j->workers[0].space, longest, uses);
    status = status ? status : ttci_parallel(threads, tally->state_count, solve_start, j);
    for (size_t i = 0; i < threads; i++)
        *work += TTMI_TILE * (double)j->workers[i].space.work;
    return status;
}

ttc_status ttmi_exact_steps(const ttmi_system *system, const ttmi_kernel *kernel,
                            const ttmi_tally *tally, double *logs, double *work)
{
    job j = {.tally = tally};
    j.logs = logs;
    *work = 0;
    ttc_status status = ttmi_chain_init(&j.chain, system, kernel);
    status = status ? status : run(&j, system->settings->threads, work);
    ttci_pool_free(&j.chain.pool);
    return status;
}

static ttc_status steps(const ttmi_system *system, const ttmi_tally *tally, double *logs)
{
    double work;
    return ttmi_exact_steps(system, ttmi_best_kernel(), tally, logs, &work);
}

static ttc_status forecast(const ttmi_system *system, const int8_t *from, double gap,
                           double *infected)
{
    ttmi_chain c;
    ttmi_workspace w;
    ttc_status status = ttmi_exact_open(&c, &w, system, gap, 1);
    if (!status) {
        memset(w.current, 0, c.states * sizeof *w.current);
        w.current[ttmi_pack_state(from, c.nodes)] = TTMI_MASS;
        status = ttmi_exact_propagate(&c, &w, gap);
    }
    for (size_t n = 0; n < c.nodes && !status; n++) {
        double sums[2] = {0};
        for (size_t s = 0; s < c.states; s++)
            sums[s >> n & 1] += w.current[s];
        infected[n] = sums[1] / (sums[0] + sums[1]);
    }
    ttci_pool_free(&c.pool);
    return status;
}

const ttmi_solver ttmi_exact_solver = {.id = TTCME_SOLVER_EXACT,
                                       .max_nodes = TTMI_EXACT_MAX_NODES,
                                       .cost = cost,
                                       .steps = steps,
                                       .incomplete = ttmi_exact_incomplete,
                                       .forecast = forecast};
