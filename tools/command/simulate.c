/* The command simulate. */
#include "simulate.h"

#include "common/failure.h"
#include "common/uniform.h"
#include "front/model.h"
#include "front/population.h"
#include "print_snapshots.h"
#include "status_line.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The most cells of output, which are all held in memory before they are printed. */
#define MAX_CELLS 2e8

/* The quotient 0.3 / 0.1 rounds to just under 3. This relative slack keeps the last snapshot. */
#define ROUNDING_SLACK 1e-12

/* The seeds of a study's series are this far apart, so studies with nearby seeds share none. */
#define SEED_STRIDE UINT64_C(0x9e3779b97f4a7c15)

typedef struct {
    ttcme_model *model;
    ttcme_format *format;
    ttcme_data *design;
    ttcme_network *network;
    simulated_study study;
    int8_t *first;  /* [nodes]: the first node is infected, and the others are susceptible */
    int8_t *states; /* [snapshots][nodes]: room for the true states of any one series */
} simulation;

static ttc_status load_inputs(const request *req, simulation *run)
{
    ttc_status status = load_model(req, &run->model);
    if (status)
        return status;
    status = load_format(req, run->model, &run->format);
    if (status)
        return status;
    return load_population(req, run->format, &run->design, &run->network);
}

static ttc_status plan_study(const request *req, simulation *run)
{
    size_t nodes = ttcme_data_node_count(run->design);
    size_t columns = nodes + ttcme_data_group_count(run->design); /* each group has its times */
    double repeats = req->repeats ? (double)req->repeats : 1;
    double intervals = floor(req->duration / req->step * (1 + ROUNDING_SLACK));
    if (intervals < 1)
        return failure(TTC_ERROR_ARGUMENT, "--step is longer than --duration");
    if (repeats * intervals * (double)columns > MAX_CELLS)
        return failure(TTC_ERROR_LIMIT, "%.3g snapshots are too many; raise --step%s",
                       repeats * intervals,
                       req->groups || req->repeats ? ", or lower --groups or --repeats" : "");

    simulated_study *study = &run->study;
    *study = (simulated_study){
        .design = run->design, .repeats = (size_t)repeats, .snapshots = (size_t)intervals + 1};
    study->times = calloc(study->snapshots, sizeof *study->times);
    study->cells = calloc(study->repeats * study->snapshots, nodes);
    run->states = calloc(study->snapshots, nodes);
    run->first = calloc(nodes, 1);
    if (!study->times || !study->cells || !run->states || !run->first)
        return failure(TTC_ERROR_MEMORY, "out of memory");
    for (size_t i = 0; i < study->snapshots; i++)
        study->times[i] = (double)i * req->step;
    run->first[0] = TTCME_INFECTED;
    return TTC_OK;
}

/* Each group gets one series in the design, which says whether tests or states are seen, and which
 * is simulated once for each repeat. */
static ttc_status simulate_study(const request *req, simulation *run)
{
    const simulated_study *study = &run->study;
    bool shows_tests = req->has_test || req->compartments == TTCME_SIS;
    const int8_t *first = req->first.given ? NULL : run->first;
    int8_t *cells = study->cells;
    uint64_t seed = req->seed;
    for (size_t group = 0; group < ttcme_data_group_count(run->design); group++) {
        size_t count = study->snapshots * ttcme_data_group_size(run->design, group);
        memset(cells, shows_tests ? TTCME_NEGATIVE : TTCME_SUSCEPTIBLE, count);
        ttc_status status =
            ttcme_data_add_series(run->design, group, study->snapshots, study->times, cells);
        if (status)
            return status;
        for (size_t repeat = 0; repeat < study->repeats; repeat++) {
            status = ttcme_simulate_series(run->design, group, 0, run->model, run->network, first,
                                           seed, run->states, cells);
            if (status)
                return status;
            cells += count;
            seed += SEED_STRIDE;
        }
    }
    return TTC_OK;
}

/* This comes last, so that a seed gives the same results whatever share of them is missed. */
static void miss_swabs(const request *req, const simulated_study *study)
{
    size_t count = study->repeats * study->snapshots * ttcme_data_node_count(study->design);
    uint64_t random = req->seed * SEED_STRIDE;
    for (size_t i = 0; i < count; i++)
        if (next_uniform(&random) < req->missed)
            study->cells[i] = TTCME_MISSING;
}

ttc_status run_simulate(const request *req)
{
    simulation run = {0};
    ttc_status status = load_inputs(req, &run);
    if (status)
        goto out;
    status = plan_study(req, &run);
    if (status)
        goto out;
    set_status("simulating");
    status = simulate_study(req, &run);
    if (status)
        goto out;
    miss_swabs(req, &run.study);
    stop_status_line();
    print_snapshots(req, &run.study);
out:
    free(run.study.times);
    free(run.study.cells);
    free(run.states);
    free(run.first);
    ttcme_network_destroy(run.network);
    ttcme_data_destroy(run.design);
    ttcme_format_destroy(run.format);
    ttcme_model_destroy(run.model);
    return status;
}
