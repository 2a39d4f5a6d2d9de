/* Reading the probabilities of steps from the distribution that evolves from their start state.
 *
 * One evolution serves all the steps from a start. Its error is relative to the norm of the whole
 * distribution, and would swamp the entry of an improbable step. So the nodes that the steps move
 * are scaled, to make those entries a fair share of the norm. A step whose entry is still too small
 * is solved for alone, to a tighter tolerance, with scales that are corrected after each attempt.
 */
#include "solvers/tt/starts.h"

#include "base/error.h"
#include "base/parallel.h"
#include "solvers/tt/scaling.h"
#include "solvers/tt/tamen.h"

#include <math.h>
#include <string.h>

/* An entry is trusted if the tolerance is at most this fraction of it. */
#define MAX_RELATIVE_ERROR 3e-4

/* A step that is solved for alone gets this many attempts. Each divides the tolerance by
 * TIGHTENING, down to MIN_TOLERANCE. */
enum { MAX_ATTEMPTS = 4 };
#define TIGHTENING 30.0
#define MIN_TOLERANCE 1e-12

/* What all the threads share. Each writes the logs of its own start's steps only. */
typedef struct {
    const ttmi_layout *layout;
    const ttmi_settings *settings;
    const ttmi_tally *tally;
    ttmi_steps_by_start by_start;
    double *logs;
} tally_job;

/* The work on one start state. */
typedef struct {
    const ttmi_layout *layout;
    const ttmi_tally *tally;
    const int8_t *from;
    ttmi_settings settings; /* a copy, whose tolerance may be tightened */
    ttmi_evolution evolution;
    ttmi_goal *goals; /* [nodes], by position */
    ttmi_mode *modes; /* [nodes], by position */
    int32_t *index;   /* [nodes], by position: scratch for reading an entry */
    double *shares;   /* [nodes], by node: scratch for a correction */
} start_solver;

static double gap_length(const start_solver *solver, const ttmi_step *step)
{
    return solver->tally->gaps[step->gap].length;
}

static void clear_goals(start_solver *solver)
{
    memset(solver->goals, 0, solver->layout->nodes * sizeof *solver->goals);
}

/* Extends the goals to cover a step. A node that moves takes its gap from the steps that move it.
 */
static void add_goals(start_solver *solver, const ttmi_step *step)
{
    const ttmi_layout *layout = solver->layout;
    const int8_t *to = ttmi_tally_state(solver->tally, step->to);
    for (size_t k = 0; k < layout->nodes; k++) {
        size_t node = layout->node_at[k];
        ttmi_mode whole = ttmi_whole_mode(layout->table, solver->from[node]);
        size_t stage = ttmi_stage_of(&whole, to[node]);
        ttmi_goal *goal = &solver->goals[k];
        if (stage > 0 || goal->stage == 0)
            goal->gap = gap_length(solver, step);
        goal->stage = ttci_max(goal->stage, stage);
    }
}

/* Returns the evolution to the start state, under the current modes. */
static ttc_status restart_evolution(start_solver *solver)
{
    ttci_tt_destroy(solver->evolution.train);
    solver->evolution = (ttmi_evolution){
        .layout = solver->layout, .settings = &solver->settings, .modes = solver->modes};
    return ttmi_evolution_start(&solver->evolution, solver->from);
}

/* The log-probability of a step's end state, or NaN if its entry is too small for the tolerance. */
static double read_step(start_solver *solver, const ttmi_step *step)
{
    const int8_t *to = ttmi_tally_state(solver->tally, step->to);
    double log_scale = solver->evolution.log_norm;
    for (size_t k = 0; k < solver->layout->nodes; k++) {
        const ttmi_mode *mode = &solver->modes[k];
        size_t stage = ttmi_stage_of(mode, to[solver->layout->node_at[k]]);
        solver->index[k] = (int32_t)stage;
        log_scale -= log(mode->scales[stage]);
    }
    double entry = ttc_tt_value(solver->evolution.train, solver->index);
    if (!(MAX_RELATIVE_ERROR * entry >= solver->settings.tolerance))
        return NAN;
    return fmin(log(entry) + log_scale, 0);
}

/* Corrects the scales after an attempt at the one step that the goals are for. */
static ttc_status correct_scales(start_solver *solver, const ttmi_step *step)
{
    const ttmi_layout *layout = solver->layout;
    const int8_t *to = ttmi_tally_state(solver->tally, step->to);
    ttc_status status = ttmi_evolution_shares(&solver->evolution, to, solver->shares);
    if (status)
        return status;
    for (size_t k = 0; k < layout->nodes; k++) {
        double share = fmax(solver->shares[layout->node_at[k]], solver->settings.tolerance);
        ttmi_correct_mode(layout, solver->modes, k, solver->goals[k], share);
    }
    return TTC_OK;
}

/* Solves for one step, whose entry was too small at `tolerance`. */
static ttc_status solve_alone(start_solver *solver, const ttmi_step *step, double tolerance,
                              double *log_probability)
{
    double gap = gap_length(solver, step);
    clear_goals(solver);
    add_goals(solver, step);
    ttmi_choose_modes(solver->layout, solver->from, solver->goals, solver->modes);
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
        status = correct_scales(solver, step);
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
    clear_goals(solver);
    for (size_t i = 0; i < count; i++)
        if (isnan(logs[numbers[i]]))
            add_goals(solver, &steps[numbers[i]]);
    ttmi_choose_modes(solver->layout, solver->from, solver->goals, solver->modes);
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
    solver.goals = ttci_take(&pool, nodes, sizeof *solver.goals);
    solver.modes = ttci_take(&pool, nodes, sizeof *solver.modes);
    solver.index = ttci_take(&pool, nodes, sizeof *solver.index);
    solver.shares = ttci_take(&pool, nodes, sizeof *solver.shares);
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
