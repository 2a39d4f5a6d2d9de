/* The tensor-train solver: a propagator for each gap that repays one, and tAMEn for the rest. */
#include "base/error.h"
#include "solvers/tt/propagator.h"
#include "solvers/tt/starts.h"
#include "solvers/tt/tamen.h"

#include <math.h>
#include <stdlib.h>

enum { MAX_NODES = 1000, MAX_WIDTH = 8, SMALL_NETWORK = 16, PROPAGATOR_WIDTH = 3 };

/* Small networks pass whatever their width, as their size bounds the ranks. */
static ttc_status lay_out(const ttmi_system *system, ttmi_layout *l)
{
    *l = (ttmi_layout){0};
    if (system->network->nodes > MAX_NODES)
        return ttci_fail(TTC_ERROR_LIMIT,
                         "the tensor-train solver takes at most %d nodes, and there "
                         "are %zu; try the approx solver",
                         MAX_NODES, system->network->nodes);
    ttc_status status = ttmi_layout_init(l, system);
    if (!status && l->width > MAX_WIDTH && l->nodes > SMALL_NETWORK)
        return ttci_fail(TTC_ERROR_LIMIT,
                         "the network is too tangled for the tensor-train solver: "
                         "its generator has rank %zu, and the limit is %d; try the %s solver",
                         2 * l->width + 2, 2 * MAX_WIDTH + 2, l->nodes <= 24 ? "exact" : "approx");
    return status;
}

/* These two estimates are fitted to the solvers benchmark. */
static double seconds_by_starts(const ttmi_layout *l, const ttmi_tally *tally, const ttmi_gap *gap)
{
    double length = 1 + gap->length * (l->model->beta + l->model->gamma + l->model->epsilon);
    double starts = (double)ttci_min(gap->count, tally->state_count), nodes = (double)l->nodes;
    return 1e-3 * starts * nodes * fmax(1, nodes / 10) * (1 + (double)l->width) * length * length;
}

static double seconds_by_propagator(const ttmi_layout *l)
{
    return l->width > PROPAGATOR_WIDTH && l->nodes > 6 ? INFINITY : 1e-2 * (double)l->nodes;
}

static ttc_status read_propagator(const ttmi_layout *l, const ttmi_settings *settings,
                                  const ttmi_tally *tally, size_t gap, double *logs)
{
    ttmi_propagator p;
    ttc_status status = ttmi_propagator_build(&p, l, settings, tally->gaps[gap].length,
                                              seconds_by_starts(l, tally, &tally->gaps[gap]));
    int32_t *index = malloc(l->nodes * sizeof *index);
    status = status || index ? status : ttci_no_memory();
    for (size_t i = 0; i < tally->step_count && !status; i++)
        if (tally->steps[i].gap == gap)
            logs[i] = ttmi_propagator_read(&p, ttmi_tally_state(tally, tally->steps[i].from),
                                           ttmi_tally_state(tally, tally->steps[i].to), index);
    free(index);
    ttmi_propagator_free(&p);
    return status == TTC_ERROR_LIMIT ? TTC_OK : status;
}

static ttc_status steps(const ttmi_system *system, const ttmi_tally *tally, double *logs)
{
    ttmi_layout l;
    ttc_status status = lay_out(system, &l);
    for (size_t i = 0; i < tally->step_count; i++)
        logs[i] = NAN;
    for (size_t gap = 0; gap < tally->gap_count && !status; gap++)
        if (seconds_by_propagator(&l) < seconds_by_starts(&l, tally, &tally->gaps[gap]))
            status = read_propagator(&l, system->settings, tally, gap, logs);
    status = status ? status : ttmi_solve_starts(&l, system->settings, tally, logs);
    ttci_pool_free(&l.pool);
    return status;
}

static ttc_status forecast(const ttmi_system *system, const int8_t *from, double gap,
                           double *infected)
{
    ttmi_layout l;
    ttmi_evolution e = {.layout = &l, .settings = system->settings};
    ttc_status status = lay_out(system, &l);
    double *marginals = ttci_take(&l.pool, 2 * l.nodes, sizeof *marginals);
    status = status ? status : marginals ? ttmi_evolution_start(&e, from) : ttci_no_memory();
    status = status ? status : ttmi_evolve(&e, gap);
    status = status ? status : ttc_tt_marginals(e.train, NULL, marginals);
    for (size_t k = 0; k < l.nodes && !status; k++)
        infected[l.node_at[k]] = fmin(fmax(marginals[2 * k + 1], 0), 1); /* the error is absolute */
    ttci_tt_destroy(e.train);
    ttci_pool_free(&l.pool);
    return status;
}

/* Only a chain's propagator can be counted on to keep its ranks low. */
static ttc_status cost(const ttmi_system *system, const ttmi_tally *tally, double *seconds)
{
    ttmi_layout l;
    ttc_status status = lay_out(system, &l);
    *seconds = 0;
    for (const ttmi_gap *gap = tally->gaps; gap < tally->gaps + tally->gap_count && !status; gap++)
        *seconds += fmin(seconds_by_starts(&l, tally, gap),
                         l.width > 1 ? INFINITY : seconds_by_propagator(&l));
    ttci_pool_free(&l.pool);
    return status;
}

const ttmi_solver ttmi_tt_solver = {
    .id = TTCME_SOLVER_TT, .cost = cost, .steps = steps, .forecast = forecast};
