/* Reading the probabilities of steps from the distribution that evolves from their start state.
 *
 * One evolution serves all the steps from a start. Its error is relative to the norm of the whole
 * distribution, and would swamp the entry of an improbable step. So the nodes that the steps flip
 * are scaled, to make those entries a fair share of the norm. A step whose entry is still too small
 * is solved for alone, to a tighter tolerance, with scales that are corrected after each attempt.
 */
#include "solvers/tt/starts.h"

#include "base/error.h"
#include "base/parallel.h"
#include "solvers/tt/tamen.h"

#include <math.h>

/* An entry is trusted if the tolerance is at most this fraction of it. */
#define MAX_RELATIVE_ERROR 3e-4

/* A step that is solved for alone gets this many attempts. Each divides the tolerance by
 * TIGHTENING, down to MIN_TOLERANCE. */
enum { MAX_ATTEMPTS = 4 };
#define TIGHTENING 30.0
#define MIN_TOLERANCE 1e-12

/* A correction multiplies a node's odds of its end state by this power of the factor that would
 * make them even. */
#define CORRECTION_DAMPING 0.7

/* The most that scaling may let flow from one state of a node into the other over a gap, as a
 * multiple of the first state's entry: at first, and after a correction. */
#define INITIAL_MAX_FLOW 1.0
#define CORRECTED_MAX_FLOW 4.0

/* A node's start state may be scaled up by at most this, relative to its other state. Beyond that,
 * the early growth of the other state would be lost to truncation. */
#define MAX_START_SCALE 1e3

/* These keep the square of a scale within the range of doubles. */
#define MIN_SCALE 1e-150
#define MAX_SCALE 1e150

/* What all the threads share. Each writes the logs of its own start's steps only. */
typedef struct {
    const ttmi_layout *layout;
    const ttmi_settings *settings;
    const ttmi_tally *tally;
    ttmi_steps_by_start by_start;
    double *logs;
} tally_job;

/* The work on one start state. The arrays are by position. */
typedef struct {
    const ttmi_layout *layout;
    const ttmi_tally *tally;
    const int8_t *from;
    ttmi_settings settings; /* a copy, whose tolerance may be tightened */
    ttmi_evolution evolution;
    double *scales;    /* [nodes]: the factor on the infected state */
    double *marginals; /* [nodes][TTMI_SIS_STATES] */
    int32_t *end;      /* [nodes]: the end state of the step that was read last */
} start_solver;

static double gap_length(const start_solver *solver, const ttmi_step *step)
{
    return solver->tally->gaps[step->gap].length;
}

/* The scale nearest to `wanted` that is safe at position k. Scaling a state up also scales up the
 * flow into it, so that paths too small to be kept could come to matter. */
static double bounded_scale(const start_solver *solver, size_t k, double wanted, double gap,
                            double max_flow)
{
    const ttmi_layout *layout = solver->layout;
    size_t node = layout->node_at[k];
    double contacts = ttmi_degree(layout->network, node) > 0 ? 1 : 0;
    double infection = ttmi_transition_rate(layout->sis.infection, contacts);
    double highest = max_flow / fmin(1, infection * gap);
    double lowest = fmin(1, layout->sis.recovery.spontaneous * gap) / max_flow;
    if (solver->from[node] == TTCME_INFECTED) {
        highest = fmin(highest, MAX_START_SCALE);
        lowest = fmax(lowest, MIN_SCALE);
    } else {
        highest = fmin(highest, MAX_SCALE);
        lowest = fmax(lowest, 1 / MAX_START_SCALE);
    }
    return fmax(fmin(wanted, highest), lowest);
}

static void reset_scales(start_solver *solver)
{
    for (size_t k = 0; k < solver->layout->nodes; k++)
        solver->scales[k] = 1;
}

/* Favours the end state of each node that the step flips, as far as is safe. */
static void scale_flips(start_solver *solver, const ttmi_step *step)
{
    const int8_t *to = ttmi_tally_state(solver->tally, step->to);
    for (size_t k = 0; k < solver->layout->nodes; k++) {
        size_t node = solver->layout->node_at[k];
        if (solver->from[node] == to[node])
            continue;
        double wanted = to[node] == TTCME_INFECTED ? INFINITY : 0;
        solver->scales[k] =
            bounded_scale(solver, k, wanted, gap_length(solver, step), INITIAL_MAX_FLOW);
    }
}

/* Returns the evolution to the start state, under the current scales. */
static ttc_status restart_evolution(start_solver *solver)
{
    ttci_tt_destroy(solver->evolution.train);
    solver->evolution = (ttmi_evolution){
        .layout = solver->layout, .settings = &solver->settings, .scales = solver->scales};
    return ttmi_evolution_start(&solver->evolution, solver->from);
}

/* The log-probability of a step's end state, or NaN if its entry is too small for the tolerance. */
static double read_step(start_solver *solver, const ttmi_step *step)
{
    const int8_t *to = ttmi_tally_state(solver->tally, step->to);
    double log_scale = solver->evolution.log_norm;
    for (size_t k = 0; k < solver->layout->nodes; k++) {
        solver->end[k] = to[solver->layout->node_at[k]] == TTCME_INFECTED;
        if (solver->end[k] == TTCME_INFECTED)
            log_scale -= log(solver->scales[k]);
    }
    double entry = ttc_tt_value(solver->evolution.train, solver->end);
    if (!(MAX_RELATIVE_ERROR * entry >= solver->settings.tolerance))
        return NAN;
    return fmin(log(entry) + log_scale, 0);
}

/* Favours each node's state in the step that was read last, if it has less than half the mass. */
static ttc_status correct_scales(start_solver *solver, double gap)
{
    ttc_status status = ttc_tt_marginals(solver->evolution.train, NULL, solver->marginals);
    if (status)
        return status;
    for (size_t k = 0; k < solver->layout->nodes; k++) {
        const double *marginal = solver->marginals + TTMI_SIS_STATES * k;
        double mass = fmax(marginal[solver->end[k]], solver->settings.tolerance);
        double factor = pow(fmax((1 - mass) / mass, 1), CORRECTION_DAMPING);
        double wanted =
            solver->scales[k] * (solver->end[k] == TTCME_INFECTED ? factor : 1 / factor);
        solver->scales[k] = bounded_scale(solver, k, wanted, gap, CORRECTED_MAX_FLOW);
    }
    return TTC_OK;
}

/* Solves for one step, whose entry was too small at `tolerance`. */
static ttc_status solve_alone(start_solver *solver, const ttmi_step *step, double tolerance,
                              double *log_probability)
{
    double gap = gap_length(solver, step);
    reset_scales(solver);
    scale_flips(solver, step);
    for (int attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
        tolerance = fmax(tolerance / TIGHTENING, MIN_TOLERANCE);
        solver->settings.tolerance = tolerance;
        ttc_status status = restart_evolution(solver);
        if (status)
            return status;
        status = ttmi_evolve(&solver->evolution, gap);
        if (status)
            return status;
        *log_probability = read_step(solver, step);
        if (!isnan(*log_probability))
            return TTC_OK;
        status = correct_scales(solver, gap);
        if (status)
            return status;
    }
    return ttci_fail(TTC_ERROR_NUMERIC,
                     "a transition over a gap of %g is too improbable for the "
                     "tensor-train solver's tolerance; try the exact solver",
                     gap);
}

/* Tries all the steps whose logs are NaN in one evolution. `numbers` lists the steps from this
 * start, by increasing gap. */
static ttc_status solve_together(start_solver *solver, const uint32_t *numbers, size_t count,
                                 double *logs)
{
    const ttmi_step *steps = solver->tally->steps;
    reset_scales(solver);
    for (size_t i = 0; i < count; i++)
        if (isnan(logs[numbers[i]]))
            scale_flips(solver, &steps[numbers[i]]);
    ttc_status status = restart_evolution(solver);
    if (status)
        return status;
    double elapsed = 0;
    for (size_t i = 0; i < count; i++) {
        if (!isnan(logs[numbers[i]]))
            continue;
        const ttmi_step *step = &steps[numbers[i]];
        double gap = gap_length(solver, step);
        status = ttmi_evolve(&solver->evolution, gap - elapsed);
        if (status)
            return status;
        elapsed = gap;
        logs[numbers[i]] = read_step(solver, step);
    }
    return TTC_OK;
}

static ttc_status solve_start(void *context, size_t thread, size_t state)
{
    (void)thread;
    const tally_job *job = context;
    const uint32_t *numbers = job->by_start.order + job->by_start.first[state];
    size_t count = job->by_start.first[state + 1] - job->by_start.first[state];
    size_t nodes = job->layout->nodes;

    ttc_status status;
    ttci_pool pool = {0};
    start_solver solver = {.layout = job->layout,
                           .tally = job->tally,
                           .from = ttmi_tally_state(job->tally, state),
                           .settings = *job->settings};
    solver.scales = ttci_take(&pool, nodes, sizeof *solver.scales);
    solver.marginals = ttci_take(&pool, TTMI_SIS_STATES * nodes, sizeof *solver.marginals);
    solver.end = ttci_take(&pool, nodes, sizeof *solver.end);
    if (pool.failed) {
        status = ttci_no_memory();
        goto out;
    }
    status = solve_together(&solver, numbers, count, job->logs);
    if (status)
        goto out;
    for (size_t i = 0; i < count; i++) {
        double *log_probability = &job->logs[numbers[i]];
        if (!isnan(*log_probability))
            continue;
        status = solve_alone(&solver, &job->tally->steps[numbers[i]], job->settings->tolerance,
                             log_probability);
        if (status)
            goto out;
    }
out:
    ttci_tt_destroy(solver.evolution.train);
    ttci_pool_free(&pool);
    return status;
}

ttc_status ttmi_solve_starts(const ttmi_layout *layout, const ttmi_settings *settings,
                             const ttmi_tally *tally, double *logs)
{
    ttc_status status;
    ttci_pool pool = {0};
    tally_job job = {.layout = layout, .settings = settings, .tally = tally, .logs = logs};
    job.by_start = ttmi_group_steps_by_start(tally, &pool);
    if (pool.failed)
        status = ttci_no_memory();
    else
        status = ttci_parallel(settings->threads, tally->state_count, solve_start, &job);
    ttci_pool_free(&pool);
    return status;
}
