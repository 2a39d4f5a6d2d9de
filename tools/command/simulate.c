/* The command simulate. */
#include "simulate.h"

#include "escape.h"
#include "failure.h"
#include "inputs.h"
#include "model.h"

#include <math.h>
#include <stdlib.h>

/* The most cells of output, which are all held in memory before they are printed. */
#define MAX_CELLS 2e8

/* The quotient 0.3 / 0.1 rounds to just under 3. This relative slack keeps the last snapshot. */
#define ROUNDING_SLACK 1e-12

/* `states` has a row for each snapshot, and a column for each node. */
static void print_snapshots(const ttcme_data *data, size_t snapshots, const double *times,
                            const int8_t *states)
{
    size_t nodes = ttcme_data_node_count(data);
    fputs("time", stdout);
    for (size_t n = 0; n < nodes; n++) {
        putchar(',');
        put_csv_name(stdout, ttcme_data_node_name(data, n));
    }
    for (size_t i = 0; i < snapshots; i++) {
        printf("\n%.15g", times[i]);
        for (size_t n = 0; n < nodes; n++)
            fputs(states[i * nodes + n] ? ",1" : ",0", stdout);
    }
    putchar('\n');
}

static ttc_status simulate_and_print(const request *req, const ttcme_data *data,
                                     const ttcme_model *model, const ttcme_network *network)
{
    size_t nodes = ttcme_data_node_count(data);
    double intervals = floor(req->duration / req->step * (1 + ROUNDING_SLACK));
    if (intervals < 1)
        return failure(TTC_ERROR_ARGUMENT, "--step is longer than --duration");
    if (intervals * (double)(nodes + 1) > MAX_CELLS)
        return failure(TTC_ERROR_LIMIT, "%.3g snapshots are too many; raise --step", intervals);

    ttc_status status;
    size_t snapshots = (size_t)intervals + 1;
    double *times = calloc(snapshots, sizeof *times);
    int8_t *states = calloc(snapshots, nodes);
    int8_t *first_states = calloc(nodes, 1);
    if (!times || !states || !first_states) {
        status = failure(TTC_ERROR_MEMORY, "out of memory");
        goto out;
    }
    for (size_t i = 0; i < snapshots; i++)
        times[i] = (double)i * req->step;
    first_states[0] = TTCME_INFECTED;
    status = ttcme_simulate(model, network, first_states, snapshots, times, req->seed, states);
    if (status)
        goto out;
    print_snapshots(data, snapshots, times, states);
out:
    free(times);
    free(states);
    free(first_states);
    return status;
}

/* Makes data that have the nodes of a LINKS argument, and no snapshots. */
static ttc_status load_nodes(const char *links, ttcme_data **out)
{
    named_shape named;
    if (parse_shape(links, &named))
        return ttcme_data_create(named.nodes, out);
    return ttcme_data_read_nodes(links, out);
}

ttc_status run_simulate(const request *req)
{
    ttcme_data *data = NULL;
    ttcme_network *network = NULL;
    ttcme_model *model = NULL;
    ttc_status status = load_nodes(req->network, &data);
    if (status)
        goto out;
    status = load_network(req->network, NULL, data, &network);
    if (status)
        goto out;
    status = load_model(req, &model);
    if (status)
        goto out;
    status = simulate_and_print(req, data, model, network);
out:
    ttcme_model_destroy(model);
    ttcme_network_destroy(network);
    ttcme_data_destroy(data);
    return status;
}
