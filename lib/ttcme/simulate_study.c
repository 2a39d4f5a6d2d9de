/* ttcme_simulate_study(): filling data with simulated series, at regular times. */
#include "base/error.h"
#include "base/platform/floating.h"
#include "data/cell_kinds.h"
#include "data/networks.h"
#include "data/study.h"
#include "series_run.h"

/* The most cells of a study, counting each time as one. */
#define MAX_CELLS 2e8

/* The quotient 0.3 / 0.1 rounds to just under 3. This relative slack keeps the last snapshot. */
#define ROUNDING_SLACK 1e-12

/* The seeds of a study's series are this far apart, so studies with nearby seeds share none. */
#define SEED_STRIDE UINT64_C(0x9e3779b97f4a7c15)

typedef struct {
    ttcme_data *data;
    const ttcme_network *network;
    ttmi_study study;
    size_t repeats, snapshots;
    double *times;       /* [snapshots] */
    const int8_t *first; /* [nodes of any group], or NULL to draw the first states */
    int8_t *cells;       /* [snapshots][nodes of any group]: room for one series */
    int8_t cell_kind;    /* a test or a state, as all the cells are to be */
    double missed;
    uint64_t series_seed; /* that of the next series */
    uint64_t swab_stream; /* apart from the epidemics' streams, so that `missed` changes none */
} study_plan;

static ttc_status check_schedule(double duration, double step, size_t repeats, double missed)
{
    if (!(isfinite(duration) && duration > 0))
        return ttci_invalid("argument 'duration' is %g; it must be finite, and above 0", duration);
    if (!(isfinite(step) && step > 0))
        return ttci_invalid("argument 'step' is %g; it must be finite, and above 0", step);
    if (repeats == 0)
        return ttci_invalid("argument 'repeats' is 0; it must be at least 1");
    if (!(missed >= 0 && missed < 1))
        return ttci_invalid("argument 'missed' is %g; it must be from 0 to below 1", missed);
    return TTC_OK;
}

static ttc_status count_snapshots(study_plan *plan, double duration, double step)
{
    size_t columns = plan->data->nodes + plan->data->group_count; /* each group has its times */
    double intervals = floor(duration / step * (1 + ROUNDING_SLACK));
    if (intervals < 1)
        return ttci_invalid("--step is longer than --duration");
    double total = (double)plan->repeats * intervals;
    if (total * (double)columns > MAX_CELLS) {
        bool is_repeated = plan->repeats > 1 || plan->data->group_count > 1;
        return ttci_fail(TTC_ERROR_LIMIT, "%.3g snapshots are too many; raise --step%s", total,
                         is_repeated ? ", or lower --groups or --repeats" : "");
    }
    plan->snapshots = (size_t)intervals + 1;
    return TTC_OK;
}

static ttc_status check_model_and_network(const study_plan *plan)
{
    ttc_status status = ttmi_check_known(&plan->study);
    if (status)
        return status;
    status = ttmi_check_read_for(plan->data, &plan->study.model);
    if (status)
        return status;
    return ttmi_check_network(plan->network, plan->data);
}

static ttc_status fill_arrays(study_plan *plan, double step)
{
    size_t most_nodes = 0;
    for (size_t group = 0; group < plan->data->group_count; group++)
        most_nodes = ttci_max(most_nodes, plan->data->groups[group].nodes);
    ttci_pool *pool = &plan->study.pool;
    plan->times = ttci_take(pool, plan->snapshots, sizeof *plan->times);
    plan->cells = ttci_take(pool, plan->snapshots, most_nodes);
    int8_t *first = ttci_take(pool, most_nodes, sizeof *first);
    if (pool->failed)
        return ttci_no_memory();
    for (size_t i = 0; i < plan->snapshots; i++)
        plan->times[i] = (double)i * step;
    first[0] = TTCME_INFECTED;
    plan->first = plan->study.model.first_chosen ? NULL : first;
    return ttmi_check_times(plan->times, plan->snapshots);
}

/* The draw is by Knuth's linear congruential generator. */
static bool misses_swab(study_plan *plan)
{
    plan->swab_stream =
        plan->swab_stream * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return (double)(plan->swab_stream >> 11) * 0x1p-53 < plan->missed;
}

static ttc_status add_series(study_plan *plan, size_t group, const ttmi_series *series)
{
    ttmi_simulation sim = {.model = &plan->study.model,
                           .network = plan->network,
                           .first = plan->data->groups[group].first,
                           .nodes = plan->data->groups[group].nodes,
                           .random = ttci_seeded(plan->series_seed)};
    plan->series_seed += SEED_STRIDE;
    ttci_pool pool = {0};
    ttc_status status = ttmi_run_series(&sim, &pool, series, false, plan->first, plan->cells);
    if (status)
        goto out;
    for (size_t i = 0; i < plan->snapshots * sim.nodes; i++) {
        plan->cells[i] = ttmi_simulation_observe(&sim, plan->cell_kind, plan->cells[i]);
        if (misses_swab(plan))
            plan->cells[i] = TTCME_MISSING;
    }
    status = ttcme_data_add_series(plan->data, group, plan->snapshots, plan->times, plan->cells);
out:
    ttci_pool_free(&pool);
    return status;
}

static ttc_status simulate_group(study_plan *plan, size_t group)
{
    ttmi_series series = {.length = plan->snapshots, .times = plan->times};
    ttc_status status =
        ttmi_study_fill_series(&plan->study, plan->data, &plan->data->groups[group], &series);
    for (size_t repeat = 0; repeat < plan->repeats && !status; repeat++)
        status = add_series(plan, group, &series);
    return status;
}

ttc_status ttcme_simulate_study(ttcme_data *data, const ttcme_model *model,
                                const ttcme_network *network, double duration, double step,
                                size_t repeats, int tested, double missed, uint64_t seed)
{
    TTCI_GUARD_FLOATING();
    if (!data)
        return ttci_null("data");
    ttc_status status = check_schedule(duration, step, repeats, missed);
    if (status)
        return status;
    study_plan plan = {.data = data,
                       .network = network,
                       .repeats = repeats,
                       .missed = missed,
                       .series_seed = seed,
                       .swab_stream = seed * SEED_STRIDE};
    status = count_snapshots(&plan, duration, step);
    if (status)
        return status;

    status = ttmi_study_open_model(&plan.study, data, model);
    if (status)
        goto out;
    status = check_model_and_network(&plan);
    if (status)
        goto out;
    bool shows_tests = tested || plan.study.model.compartments == TTCME_SIS;
    plan.cell_kind = shows_tests ? TTCME_NEGATIVE : TTCME_SUSCEPTIBLE;
    status = fill_arrays(&plan, step);
    for (size_t group = 0; group < data->group_count && !status; group++)
        status = simulate_group(&plan, group);
out:
    ttmi_study_close(&plan.study);
    return status;
}
