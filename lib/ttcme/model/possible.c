/* Judging what is possible, from which rates are 0. */
#include "model/possible.h"

#include "model/network.h"

bool ttmi_is_irreducible(const ttmi_model *model)
{
    ttmi_sis sis = ttmi_compile_sis(model);
    return sis.infection.spontaneous > 0 && sis.recovery.spontaneous > 0;
}

ttmi_model ttmi_with_unit_rates(const ttmi_model *model)
{
    ttmi_model unit = *model;
    for (int i = 0; i < TTMI_RATES; i++)
        unit.parameters[i] = model->parameters[i] > 0 ? 1 : 0;
    return unit;
}

/* Marks in `reached` the nodes that can be infected at some time between `from` and `to`, by a
 * breadth-first search from those that are infected at first. */
static void mark_reachable(const ttmi_sis *sis, const ttcme_network *network, const int8_t *from,
                           const int8_t *to, int32_t *reached, int32_t *queue)
{
    size_t queued = 0;
    for (size_t node = 0; node < network->nodes; node++) {
        reached[node] = from[node] == TTCME_INFECTED || sis->infection.spontaneous > 0;
        if (from[node] == TTCME_INFECTED)
            queue[queued++] = (int32_t)node;
    }
    bool spreads = sis->infection.per_contact > 0;
    bool recovers = sis->recovery.spontaneous > 0;
    if (!spreads)
        return;
    for (size_t i = 0; i < queued; i++) {
        int32_t source = queue[i];
        for (size_t j = network->first[source]; j < network->first[source + 1]; j++) {
            int32_t node = network->neighbours[j];
            /* Without recovery, the infection can only have passed through nodes that keep it. */
            if (!reached[node] && (recovers || to[node] == TTCME_INFECTED)) {
                reached[node] = true;
                queue[queued++] = node;
            }
        }
    }
}

int32_t ttmi_blocked_node(const ttmi_model *model, const ttcme_network *network, const int8_t *from,
                          const int8_t *to, int32_t *scratch)
{
    ttmi_sis sis = ttmi_compile_sis(model);
    int32_t *reached = scratch, *queue = scratch + network->nodes;
    mark_reachable(&sis, network, from, to, reached, queue);
    for (size_t node = 0; node < network->nodes; node++) {
        if (to[node] == TTCME_INFECTED && !reached[node])
            return (int32_t)node;
        bool recovered = from[node] == TTCME_INFECTED && to[node] == TTCME_SUSCEPTIBLE;
        if (recovered && sis.recovery.spontaneous == 0)
            return (int32_t)node;
    }
    return -1;
}

const char *ttmi_why_blocked(int8_t state)
{
    if (state == TTCME_INFECTED)
        return "is infected with no source, and epsilon is 0";
    return "recovers, and gamma is 0";
}
