/* Impossible data. The model judges a transition between complete snapshots; the rest takes the
 * forward algorithm of the exact solver. */
#include "solvers/impossible.h"

#include "base/error.h"
#include "model/possible.h"

#include <stdlib.h>

bool ttmi_are_steps_possible(const ttmi_system *system, const ttmi_tally *tally, int32_t *scratch)
{
    if (ttmi_is_irreducible(system->model))
        return true;
    for (size_t i = 0; i < tally->step_count; i++) {
        const int8_t *from = ttmi_tally_state(tally, tally->steps[i].from);
        const int8_t *to = ttmi_tally_state(tally, tally->steps[i].to);
        if (ttmi_blocked_node(system->model, system->network, from, to, scratch) >= 0)
            return false;
    }
    return true;
}

/* Looks for an impossible transition between two complete snapshots. */
static bool find_blocked_step(const ttmi_system *system, const ttmi_group *group, int32_t *scratch,
                              ttmi_obstacle *obstacle)
{
    for (size_t s = 0; s < group->series_count; s++) {
        const ttmi_series *series = &group->series[s];
        for (size_t i = 1; i < series->length; i++) {
            const int8_t *from = series->states + (i - 1) * group->nodes;
            const int8_t *to = from + group->nodes;
            if (!ttmi_is_complete(from, group->nodes) || !ttmi_is_complete(to, group->nodes))
                continue;
            int32_t node = ttmi_blocked_node(system->model, system->network, from, to, scratch);
            if (node >= 0) {
                *obstacle = (ttmi_obstacle){.series = series, .snapshot = i, .node = (size_t)node};
                return true;
            }
        }
    }
    return false;
}

ttc_status ttmi_find_obstacle(const ttmi_system *system, const ttmi_group *group,
                              ttmi_obstacle *obstacle)
{
    int32_t *scratch = malloc(2 * group->nodes * sizeof *scratch);
    if (!scratch)
        return ttci_no_memory();
    bool found =
        ttmi_is_perfect(system->model) && find_blocked_step(system, group, scratch, obstacle);
    free(scratch);
    if (found)
        return TTC_OK;
    double log_likelihood;
    return ttmi_exact_solver.incomplete(system, group, &log_likelihood, obstacle);
}
