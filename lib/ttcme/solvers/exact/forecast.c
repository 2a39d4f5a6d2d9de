/* Propagating one state over all those that it can reach, and summing the result by node. */
#include "solvers/exact/forecast.h"

#include "base/error.h"
#include "solvers/exact/dispatch.h"
#include "solvers/exact/propagate.h"

#include <string.h>

static double share_of_place(const ttmi_box *box, const double *distribution, size_t node,
                             size_t place)
{
    if (box->low[node] == box->high[node])
        return place == box->low[node];
    const ttmi_axis *axis = &box->axes[ttmi_axis_of(box, node)];
    double masses[TTMI_STATES] = {0}, total = 0;
    for (size_t state = 0; state < box->states;)
        for (size_t digit = 0; digit < axis->radix; digit++)
            for (size_t i = 0; i < axis->stride; i++)
                masses[axis->low + digit] += distribution[state++];
    for (size_t i = 0; i < TTMI_STATES; i++)
        total += masses[i];
    return masses[place] / total;
}

/* For a table that is not cyclic: opens the box of the states that lie ahead of `from`. Its corners
 * are taken from the pool. */
static ttc_status open_ahead(ttmi_exact_propagator *propagator, ttmi_workspace *space,
                             const ttmi_system *system, const int8_t *from, ttci_pool *pool)
{
    const ttmi_state_table *table = ttmi_table_of(system->model->compartments);
    size_t nodes = system->network->nodes;
    uint8_t *low = ttci_take(pool, nodes, sizeof *low),
            *high = ttci_take(pool, nodes, sizeof *high);
    if (pool->failed)
        return ttci_no_memory();
    ttmi_places_of(table, from, nodes, low);
    memset(high, (int)table->count - 1, nodes);
    ttc_status status = ttmi_check_box_size(table, nodes, ttmi_box_size(nodes, low, high));
    if (status)
        return status;
    ttmi_box box;
    ttmi_box_between(&box, table, nodes, low, high);
    return ttmi_exact_open_box(propagator, space, system, ttmi_best_kernel(), &box);
}

ttc_status ttmi_exact_forecast(const ttmi_system *system, const int8_t *from, double gap,
                               int8_t state, double *probabilities)
{
    const ttmi_state_table *table = ttmi_table_of(system->model->compartments);
    ttci_pool pool = {0};
    ttmi_exact_propagator propagator = {0};
    ttmi_workspace space = {0};
    const ttmi_box *box = &propagator.chain.box;
    ttc_status status = table->cyclic
                            ? ttmi_exact_open(&propagator, &space, system, ttmi_best_kernel())
                            : open_ahead(&propagator, &space, system, from, &pool);
    if (status)
        goto out;
    status = ttmi_exact_prepare(&propagator, &space, gap, 1);
    if (status)
        goto out;
    ttmi_start_in_state(&space, &propagator.chain, ttmi_box_number(box, from));
    status = ttmi_exact_propagate(&propagator, &space, gap);
    if (status)
        goto out;
    size_t place = (size_t)ttmi_place_of_state(table, state);
    for (size_t node = 0; node < box->nodes; node++)
        probabilities[node] = share_of_place(box, space.distribution, node, place);
out:
    ttmi_exact_propagator_free(&propagator);
    ttci_pool_free(&pool);
    return status;
}
