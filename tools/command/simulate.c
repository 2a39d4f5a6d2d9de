/* ttcme simulate. */
#include "command.h"

#include <math.h>
#include <stdlib.h>

#define MAX_CELLS 2e8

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
            fputs(*states++ ? ",1" : ",0", stdout);
    }
    putchar('\n');
}

static ttc_status simulate(const request *r, const ttcme_data *data, const ttcme_model *model,
                           const ttcme_network *network)
{
    size_t nodes = ttcme_data_node_count(data);
    double intervals = floor(r->duration / r->step * (1 + 1e-12));
    if (intervals < 1)
        return failure(TTC_ERROR_ARGUMENT, "--step is longer than --duration");
    if (intervals * (double)(nodes + 1) > MAX_CELLS)
        return failure(TTC_ERROR_LIMIT, "%.3g snapshots are too many; raise --step", intervals);
    size_t snapshots = (size_t)intervals + 1;
    double *times = calloc(snapshots, sizeof *times);
    int8_t *states = calloc(snapshots, nodes), *first = calloc(nodes, 1);
    ttc_status status = TTC_ERROR_MEMORY;
    if (times && states && first) {
        for (size_t i = 0; i < snapshots; i++)
            times[i] = (double)i * r->step;
        first[0] = TTCME_INFECTED;
        status = ttcme_simulate(model, network, first, snapshots, times, r->seed, states);
    } else {
        ttc_set_last_error("out of memory");
    }
    if (!status)
        print_snapshots(data, snapshots, times, states);
    free(times);
    free(states);
    free(first);
    return status;
}

ttc_status run_simulate(const request *r)
{
    ttcme_data *data;
    ttcme_model *model = NULL;
    ttcme_network *network = NULL;
    size_t nodes;
    ttc_status status = named_shape(r->network, &nodes) < 0
                            ? ttcme_data_read_nodes(r->network, &data)
                            : ttcme_data_create(nodes, &data);
    status = status ? status : load_network(r->network, NULL, data, &network);
    status = status ? status : load_model(r, &model);
    status = status ? status : simulate(r, data, model, network);
    ttcme_model_destroy(model);
    ttcme_network_destroy(network);
    ttcme_data_destroy(data);
    return status;
}
