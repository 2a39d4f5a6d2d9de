/* Gillespie's exact simulation of an epidemic. */
#include "base/error.h"
#include "base/random.h"
#include "model/model.h"
#include "model/network.h"
#include "model/snapshots.h"

#include <math.h>
#include <string.h>

#define MAX_EVENTS 1e10

typedef struct {
    const ttcme_model *model;
    const ttcme_network *network;
    int8_t *state;
    int32_t *sources;   /* each node's infected neighbours */
    double *cumulative; /* of the rates at which the nodes change */
} epidemic;

static void flip(epidemic *e, size_t node)
{
    e->state[node] = (int8_t)!e->state[node];
    for (size_t j = e->network->first[node]; j < e->network->first[node + 1]; j++)
        e->sources[e->network->neighbours[j]] += e->state[node] ? 1 : -1;
}

static double total_rate(epidemic *e)
{
    const ttcme_model *m = e->model;
    double total = 0;
    for (size_t n = 0; n < e->network->nodes; n++)
        e->cumulative[n] = total += e->state[n] ? m->gamma : m->epsilon + m->beta * e->sources[n];
    return total;
}

/* Waiting times have no memory, so each interval may draw its first one afresh. */
static void advance(epidemic *e, double gap, ttci_random *random)
{
    for (;;) {
        double total = total_rate(e);
        if (total == 0)
            return;
        gap += log1p(-ttci_uniform(random)) / total;
        if (gap <= 0)
            return;
        double pick = ttci_uniform(random) * total;
        size_t node = 0;
        while (node + 1 < e->network->nodes && e->cumulative[node] <= pick)
            node++;
        flip(e, node);
    }
}

ttc_status ttcme_simulate(const ttcme_model *model, const ttcme_network *network,
                          const int8_t *first, size_t snapshots, const double *times, uint64_t seed,
                          int8_t *states)
{
    if (!network || !states)
        return ttci_null(!network ? "network" : "states");
    size_t nodes = network->nodes;
    ttc_status status = ttmi_check_known(model);
    status = status ? status : ttmi_check_times(times, snapshots);
    status = status ? status : ttmi_check_states("first", first, nodes, false);
    if (status)
        return status;
    double pressure = model->epsilon * (double)nodes + model->beta * (double)network->links;
    double events = 2 * fmin(model->gamma * (double)nodes, pressure);
    events *= times[snapshots - 1] - times[0];
    if (events > MAX_EVENTS)
        return ttci_fail(TTC_ERROR_LIMIT,
                         "the simulation may take %.2g events, past the limit of %.0e; shorten it",
                         events, MAX_EVENTS);

    ttci_pool pool = {0};
    epidemic e = {.model = model, .network = network};
    e.state = ttci_take(&pool, nodes, sizeof *e.state);
    e.sources = ttci_take(&pool, nodes, sizeof *e.sources);
    e.cumulative = ttci_take(&pool, nodes, sizeof *e.cumulative);
    status = pool.failed ? ttci_no_memory() : TTC_OK;
    for (size_t n = 0; n < nodes && !status; n++)
        if (first[n])
            flip(&e, n);
    ttci_random random = ttci_seeded(seed);
    for (size_t i = 0; i < snapshots && !status; i++) {
        if (i > 0)
            advance(&e, times[i] - times[i - 1], &random);
        memcpy(states + i * nodes, e.state, nodes);
    }
    ttci_pool_free(&pool);
    return status;
}
