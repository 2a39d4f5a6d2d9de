/* Running the simulator through the times of one series. */
#include "series_run.h"

#include "base/error.h"
#include "data/study.h"

#include <string.h>

/* A simulation that may take more events than this is refused. */
#define MAX_EVENTS 1e10

/* Who is away at a snapshot. A series without cells has no one away. */
static const int8_t *cells_at(const ttmi_series *series, size_t nodes, size_t snapshot)
{
    return series->states ? series->states + snapshot * nodes : NULL;
}

/* Whether other rates hold after this snapshot than before it. */
static bool rates_change(const ttmi_simulation *sim, const ttmi_series *series, size_t snapshot)
{
    if (snapshot == 0)
        return true;
    size_t nodes = sim->nodes;
    if (series->covariates_change &&
        memcmp(ttmi_covariates_at(sim->model, series, nodes, snapshot - 1),
               ttmi_covariates_at(sim->model, series, nodes, snapshot),
               nodes * sim->model->effect_count * sizeof *series->covariates) != 0)
        return true;
    const int8_t *before = cells_at(series, nodes, snapshot - 1);
    for (size_t node = 0; before && node < nodes; node++)
        if ((before[node] == TTCME_AWAY) != (before[nodes + node] == TTCME_AWAY))
            return true;
    return false;
}

static void write_rates(ttmi_simulation *sim, const ttmi_series *series, size_t snapshot)
{
    ttmi_rates_of_nodes(sim->model, sim->nodes,
                        ttmi_covariates_at(sim->model, series, sim->nodes, snapshot),
                        cells_at(series, sim->nodes, snapshot), sim->rates);
}

/* Goes through all the rates beforehand, so that a refusal comes at once and writes nothing. */
static ttc_status check_rates(ttmi_simulation *sim, const ttmi_series *series, bool draws_first)
{
    double events = 0, event_rate = 0;
    for (size_t i = 0; i == 0 || i + 1 < series->length; i++) {
        if (rates_change(sim, series, i)) {
            write_rates(sim, series, i);
            if (!ttmi_simulation_is_in_range(sim))
                return ttci_invalid("the rates, weights and hazard ratios multiply to a rate that "
                                    "is too large to simulate");
            event_rate = ttmi_simulation_event_rate(sim);
        }
        if (i == 0 && draws_first && event_rate * ttmi_simulation_burn_in(sim) > MAX_EVENTS)
            return ttci_fail(TTC_ERROR_LIMIT,
                             "reaching the stationary state may take over %.0e events, since the "
                             "rates differ so much; give the share first infected",
                             MAX_EVENTS);
        if (i + 1 < series->length)
            events += event_rate * (series->times[i + 1] - series->times[i]);
    }
    if (events > MAX_EVENTS)
        return ttci_fail(TTC_ERROR_LIMIT,
                         "the simulation may take %.2g events, past the limit of %.0e; shorten it",
                         events, MAX_EVENTS);
    return TTC_OK;
}

/* Puts the nodes that had not started by this snapshot back in their first states. They have no
 * links, so that undoes all that they did since. `started` has an entry for each node. */
static void hold_late_nodes(ttmi_simulation *sim, const int8_t *cells, const int8_t *first,
                            bool *started)
{
    bool moved = false;
    for (size_t node = 0; node < sim->nodes; node++) {
        started[node] |= cells[node] != TTCME_MISSING;
        if (!started[node] && sim->states[node] != first[node]) {
            sim->states[node] = first[node];
            moved = true;
        }
    }
    if (moved)
        ttmi_simulation_restart(sim);
}

ttc_status ttmi_run_series(ttmi_simulation *sim, ttci_pool *pool, const ttmi_series *series,
                           bool is_cohort, const int8_t *first, int8_t *states)
{
    bool *started = is_cohort ? ttci_take(pool, sim->nodes, sizeof *started) : NULL;
    if (!ttmi_simulation_allocate(sim, pool))
        return ttci_no_memory();
    ttc_status status = check_rates(sim, series, !first);
    if (status)
        return status;

    write_rates(sim, series, 0);
    if (first)
        memcpy(sim->states, first, sim->nodes);
    else
        ttmi_simulation_draw_first(sim);
    memcpy(states, sim->states, sim->nodes);
    for (size_t i = 0; i + 1 < series->length; i++) {
        if (rates_change(sim, series, i)) {
            write_rates(sim, series, i);
            ttmi_simulation_restart(sim);
        }
        ttmi_simulation_advance(sim, series->times[i + 1] - series->times[i]);
        if (started)
            hold_late_nodes(sim, series->states + i * sim->nodes, states, started);
        memcpy(states + (i + 1) * sim->nodes, sim->states, sim->nodes);
    }
    return TTC_OK;
}
