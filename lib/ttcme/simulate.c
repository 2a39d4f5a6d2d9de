/* ttcme_simulate() and ttcme_simulate_series(): one epidemic, written to the caller's arrays. */
#include "base/error.h"
#include "base/platform/floating.h"
#include "data/cell_kinds.h"
#include "data/networks.h"
#include "data/study.h"
#include "data/subgroup.h"
#include "series_run.h"

/* The study must be closed even if this fails. */
static ttc_status open_known_model(ttmi_study *study, const ttcme_data *design,
                                   const ttcme_model *model)
{
    ttc_status status = ttmi_study_open_model(study, design, model);
    if (status)
        return status;
    return ttmi_check_known(study);
}

ttc_status ttcme_simulate(const ttcme_model *model, const ttcme_network *network,
                          const int8_t *first, size_t snapshots, const double *times, uint64_t seed,
                          int8_t *states)
{
    TTCI_GUARD_FLOATING();
    if (!network)
        return ttci_null("network");
    if (!states)
        return ttci_null("states");
    ttmi_study study;
    ttc_status status = open_known_model(&study, NULL, model);
    if (status)
        goto out;
    status = ttmi_check_times(times, snapshots);
    if (status)
        goto out;
    status = ttmi_check_states(&study.model, "first", first, network->nodes);
    if (status)
        goto out;

    const ttmi_series series = {.length = snapshots, .times = times};
    ttmi_simulation sim = {.model = &study.model,
                           .network = network,
                           .nodes = network->nodes,
                           .random = ttci_seeded(seed)};
    status = ttmi_run_series(&sim, &study.pool, &series, false, first, states);
out:
    ttmi_study_close(&study);
    return status;
}

/* It looks at no other group, so that simulating a whole study takes linear time. */
static ttc_status check_design(const ttcme_data *design, size_t group, const ttmi_model *model,
                               const ttcme_network *network, const int8_t *first)
{
    ttc_status status = ttmi_check_read_for(design, model);
    if (status)
        return status;
    status = ttmi_check_group_links(network, design, group);
    if (status)
        return status;
    if (!first)
        return TTC_OK;
    return ttmi_check_states(model, "first", first, design->groups[group].nodes);
}

ttc_status ttcme_simulate_series(const ttcme_data *design, size_t group, size_t series,
                                 const ttcme_model *model, const ttcme_network *network,
                                 const int8_t *first, uint64_t seed, int8_t *states,
                                 int8_t *observed)
{
    TTCI_GUARD_FLOATING();
    if (!design)
        return ttci_null("design");
    if (!states)
        return ttci_null("states");
    ttc_status status = ttmi_check_series(design, group, series);
    if (status)
        return status;
    const ttmi_group *members = &design->groups[group];
    ttmi_series planned = members->series[series];

    ttmi_study study;
    status = open_known_model(&study, design, model);
    if (status)
        goto out;
    status = check_design(design, group, &study.model, network, first);
    if (status)
        goto out;
    status = ttmi_study_fill_series(&study, design, members, &planned);
    if (status)
        goto out;

    ttmi_simulation sim = {.model = &study.model,
                           .network = network,
                           .first = members->first,
                           .nodes = members->nodes,
                           .random = ttci_seeded(seed)};
    status = ttmi_run_series(&sim, &study.pool, &planned, ttmi_is_cohort(design, network), first,
                             states);
    if (status)
        goto out;
    /* The tests are drawn last, so that a seed gives one epidemic however it is observed. */
    for (size_t i = 0; observed && i < planned.length * members->nodes; i++)
        observed[i] = ttmi_simulation_observe(&sim, planned.states[i], states[i]);
out:
    ttmi_study_close(&study);
    return status;
}
